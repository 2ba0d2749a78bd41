/* Relaxation coefficients that follow the state: the drag on particles, and the host's. */
#include "kernels/sources/fluids.h"
#include "support/examples.h"

static const Gas AIR_AND_GLASS[2] = {{1.4, 0, 717.5, 0, 0}, {3, 1e9, 800, 0, 0}};
static const double VISCOSITY = 1.8e-5, DIAMETER = 1e-5;

static double *relaxed(const bndg_model *model, const double *primitive, double time, int steps) {
    double *conserved = converted(model, 1, 1, BNDG_PRIMITIVE, primitive, BNDG_CONSERVED);
    for (int step = 0; step < steps; step++)
        CHECK_OK(bndg_model_relax(model, 1, 1, time / steps, conserved));
    return converted(model, 1, 1, BNDG_CONSERVED, conserved, BNDG_PRIMITIVE);
}

/* ---- Particles ---- */

/* As Gidaspow writes it. */
static double gidaspow(double voidage, double rho, double slip) {
    const double packing = 1 - voidage, re = voidage * rho * slip * DIAMETER / VISCOSITY;
    if (voidage < 0.8)
        return 150 * packing * packing * VISCOSITY / (voidage * DIAMETER * DIAMETER) +
               1.75 * packing * rho * slip / DIAMETER;
    const double cd = re < 1000 ? 24 / re * (1 + 0.15 * pow(re, 0.687)) : 0.44;
    return 0.75 * cd * packing * voidage * rho * slip / DIAMETER * pow(voidage, -2.65);
}

TEST(particle_drag_is_that_of_gidaspow_from_dust_to_a_packed_bed) {
    static const double voidages[] = {1 - 1e-6, 0.95, 0.81, 0.79, 0.4};
    static const double slips[] = {1e-6, 1e-2, 1, 100, 3000};
    bndg_model *model = create_model(AIR_AND_GLASS, BNDG_CHI_ZERO);
    CHECK_OK(bndg_model_set_viscosity(model, 1, VISCOSITY));
    CHECK_OK(bndg_model_set_particle_drag(model, DIAMETER));
    for (size_t i = 0; i < COUNT(voidages) * COUNT(slips); i++) {
        const double voidage = voidages[i / COUNT(slips)], slip = slips[i % COUNT(slips)];
        const double w[7] = {voidage, 1.2, 0, 1e5, 2500, -slip, 1e5};
        const double rate =
            gidaspow(voidage, 1.2, slip) * (1 / (voidage * 1.2) + 1 / ((1 - voidage) * 2500));
        const double *end = relaxed(model, w, 1e-6 / rate, 1);
        check_context("voidage %g, slip %g", voidage, slip);
        CHECK_NEAR(-log((end[2] - end[5]) / slip) / 1e-6, 1, 1e-5);
        end = relaxed(model, w, 1e12 / rate, 1);
        CHECK_NEAR((end[2] - end[5]) / slip, 0, 1e-12);
    }
    bndg_model_destroy(model);
}

TEST(the_slip_of_dust_falls_by_the_law_of_stokes) {
    const Csv final = run_case("dust", "");
    CHECK_NEAR((*csv_column(final, "u2") - *csv_column(final, "u1")) / (1e-3 / M_E), 1, 2e-3);
}

/* Behind the shock of `dusty_shock`, in which the beads' volume is neglected, the fluxes of mass,
 * momentum and energy give the air's velocity from theirs. Velocities are over the one ahead. */
static double air_velocity(double beads) {
    const double momentum = 2 + 1 / 5.6 - beads, energy = 1 + 3.5 / 5.6 - beads * beads / 2;
    return (3.5 * momentum - sqrt(3.5 * 3.5 * momentum * momentum - 12 * energy)) / 6;
}

static double beads_slope(double beads) {
    const double air = air_velocity(beads), ahead = 2 * sqrt(1.4e5 / 1.2);
    return gidaspow(1 - 1.2 / 2500 / beads, 1.2 / air, ahead * (beads - air)) * (air - beads) /
           (1.2 * ahead);
}

/* The equation starts from the beads' velocity two elements behind the shock, which has a width.
 * The bound is a guard. */
TEST(the_zone_behind_a_shock_in_dusty_gas_follows_its_steady_equation) {
    const Csv final = run_case("dusty_shock", "");
    const double *x = csv_column(final, "x");
    const double *u1 = csv_column(final, "u1"), *u2 = csv_column(final, "u2");
    size_t first = 8;
    while (first + 1 < final.rows && u1[first - 8] > 0.7 * u1[0])
        first++;
    double beads = u2[first] / u1[0], worst = 0;
    CHECK(beads > 0.8);
    for (size_t i = first + 1; i < final.rows && x[i] < 0.2; i++) {
        const double step = x[i] - x[i - 1];
        beads += step * beads_slope(beads + step / 2 * beads_slope(beads));
        worst = larger(
            worst, larger(fabs(u2[i] / u1[0] - beads), fabs(u1[i] / u1[0] - air_velocity(beads))));
    }
    CHECK(beads < 0.3);
    CHECK_AT_MOST(worst, 5e-3);
}

/* ---- The host's ---- */

/* Each is in proportion to the gap that it closes, which then falls as 1 / (1 + t / tau). */
static double gap_of(bndg_relaxation kind, size_t n, const double *w) {
    if (kind == BNDG_RELAXATION_VELOCITY)
        return w[2 * n] - w[5 * n];
    if (kind == BNDG_RELAXATION_PRESSURE)
        return w[3 * n] - w[6 * n];
    return gas_temperature(&STIFFENED_GASES[0], w[n], w[3 * n]) -
           gas_temperature(&STIFFENED_GASES[1], w[4 * n], w[6 * n]);
}

static bndg_reply by_gap(void *context, int dim, size_t n, const double *primitive,
                         double *coefficient) {
    (void)dim;
    for (size_t i = 0; i < n; i++)
        coefficient[i] = fabs(gap_of(*(const bndg_relaxation *)context, n, primitive + i));
    return BNDG_CONTINUE;
}

TEST(a_coefficient_of_the_host_is_followed_to_second_order) {
    const Gas *gases = STIFFENED_GASES;
    const double w[7] = {0.4, 1, 0.5, 1 + 1e-6, 2, 0, 1};
    const double mobilities[] = {1 / 0.4 + 1 / 1.2,
                                 gases[0].gamma * (1 + gases[0].p_inf) / 0.4 +
                                     gases[1].gamma * (1 + gases[1].p_inf) / 0.6,
                                 1 / (0.4 * gases[0].cv) + 1 / (1.2 * gases[1].cv)};
    for (bndg_relaxation kind = 0; kind <= BNDG_RELAXATION_THERMAL; kind++) {
        bndg_model *model = create_model(gases, BNDG_CHI_ZERO);
        check_context("relaxation %d", (int)kind);
        CHECK_OK(bndg_model_set_custom_relaxation(model, kind, by_gap, &kind));
        const double gap = gap_of(kind, 1, w), tau = 1 / (mobilities[kind] * fabs(gap));
        const double coarse = gap_of(kind, 1, relaxed(model, w, tau, 4)) / gap - 0.5;
        const double fine = gap_of(kind, 1, relaxed(model, w, tau, 8)) / gap - 0.5;
        CHECK_NEAR(fine, 0, 1e-3);
        CHECK_AT_MOST(1.8, log2(coarse / fine));
        CHECK_NEAR(gap_of(kind, 1, relaxed(model, w, 1e9 * tau, 1)) / gap, 0, 1e-5);
        bndg_model_destroy(model);
    }
}

static bndg_reply constant(void *context, int dim, size_t n, const double *primitive,
                           double *coefficient) {
    (void)dim, (void)primitive;
    for (size_t i = 0; i < n; i++)
        coefficient[i] = *(const double *)context;
    return BNDG_CONTINUE;
}

TEST(a_law_is_refused_if_it_is_unfit_and_gives_way_to_a_constant) {
    bndg_model *model = create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
    const double w[7] = {0.4, 1, 0.5, 1, 2, 0, 1};
    double *conserved = converted(model, 1, 1, BNDG_PRIMITIVE, w, BNDG_CONSERVED), value = -1;
    CHECK_REFUSED(bndg_model_set_particle_drag(model, 0), "diameter");
    CHECK_OK(bndg_model_set_particle_drag(model, 1));
    CHECK_ERROR(bndg_model_relax(model, 1, 1, 1, conserved), BNDG_ERROR_UNSUPPORTED, "viscosity");
    CHECK_OK(bndg_model_set_custom_relaxation(model, BNDG_RELAXATION_VELOCITY, constant, &value));
    CHECK_ERROR(bndg_model_relax(model, 1, 1, 1, conserved), BNDG_ERROR_CALLBACK, "is -1");
    CHECK_OK(bndg_model_set_velocity_relaxation(model, 0.3));
    CHECK_NEAR(gap_of(BNDG_RELAXATION_VELOCITY, 1, relaxed(model, w, 1, 10)), 0.5 / M_E, 1e-9);
    bndg_model_destroy(model);
    CHECK_EXIT(run_bndg("check " EXAMPLE("dust") " --set phase1.viscosity=0"), 2, "viscosity");
    CHECK_EXIT(run_bndg("check " EXAMPLE("wood") " --set model.velocity_relaxation=particles"), 2,
               "particle_diameter");
}
