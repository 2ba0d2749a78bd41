/* Heat exchange and phase change of single states, through bndg_model_relax. */
#include "kernels/relaxation/water.h"
#include "kernels/sources/fluids.h"
#include "support/rig.h"

#include <float.h>
#include <string.h>

typedef struct {
    double lambda, mu, H, nu;
} Rates;

#define INSTANT ((double)INFINITY)

static bndg_model *create_fluids(const Fluid fluids[2], Rates rates) {
    bndg_eos *eos[2];
    for (int i = 0; i < 2; i++) {
        const Gas *gas = &fluids[i].gas;
        CHECK_OK(bndg_eos_create_with_entropy(&eos[i], gas->gamma, gas->p_inf, gas->cv, gas->b,
                                              gas->q, fluids[i].q_prime));
    }
    bndg_model *model = join_phases(eos[0], eos[1], BNDG_CHI_HALF);
    set_relaxation(model, rates.lambda, rates.mu);
    CHECK_OK(bndg_model_set_thermal_relaxation(model, rates.H));
    CHECK_OK(bndg_model_set_phase_change(model, rates.nu));
    return model;
}

/* Takes primitive states in 1D through equal steps. */
static double *relaxed(const Fluid fluids[2], Rates rates, size_t n, const double *primitive,
                       double time, int steps) {
    bndg_model *model = create_fluids(fluids, rates);
    double *u = converted(model, 1, n, BNDG_PRIMITIVE, primitive, BNDG_CONSERVED);
    for (int i = 0; i < steps; i++)
        CHECK_OK(bndg_model_relax(model, 1, n, time / steps, u));
    double *end = converted(model, 1, n, BNDG_CONSERVED, u, BNDG_PRIMITIVE);
    bndg_model_destroy(model);
    return end;
}

static double *at_rest(double alpha1, double p, double T1, double T2) {
    const double w[7] = {
        alpha1, 1 / fluid_volume(&VAPOUR, p, T1), 0, p, 1 / fluid_volume(&LIQUID, p, T2), 0, p};
    return uniform_states(1, 1, w);
}

/* ---- Harsh states ---- */

enum {
    POINTS = 403
};

/* Either phase may be a trace, and the two are far from every equilibrium. */
static double *harsh_states(const Fluid fluids[2], int dim) {
    double *w = scratch_array(POINTS * (size_t)BNDG_VARIABLES(dim));
    for (size_t i = 0; i < POINTS; i++) {
        const double trace = i % 5 == 0 ? 1e-9 : random_log_uniform(1e-9, 0.5);
        const double p = random_log_uniform(1e2, 1e8);
        w[i] = i % 2 == 0 ? trace : 1 - trace;
        for (int k = 1; k <= 2; k++) {
            variable(w, POINTS, BNDG_INDEX_DENSITY(dim, k))[i] =
                1 / fluid_volume(&fluids[k - 1], p, random_uniform(280, 900));
            for (int a = 0; a < dim; a++)
                variable(w, POINTS, BNDG_INDEX_VELOCITY(dim, k, a))[i] = random_uniform(-100, 100);
            variable(w, POINTS, BNDG_INDEX_PRESSURE(dim, k))[i] = p;
        }
    }
    return w;
}

typedef struct {
    double alpha[2], mass[2], p[2], T[2], g[2];
    double entropy;
} Point;

static Point point_of(const Fluid fluids[2], int dim, size_t n, const double *w, size_t i) {
    Point point = {.alpha = {w[i], 1 - w[i]}};
    for (int k = 0; k < 2; k++) {
        const double rho = variable(w, n, BNDG_INDEX_DENSITY(dim, k + 1))[i];
        const double p = variable(w, n, BNDG_INDEX_PRESSURE(dim, k + 1))[i];
        point.p[k] = p;
        point.T[k] = gas_temperature(&fluids[k].gas, rho, p);
        point.g[k] = fluid_gibbs(&fluids[k], p, point.T[k]);
        point.mass[k] = point.alpha[k] * rho;
        point.entropy += point.mass[k] * fluid_entropy(&fluids[k], p, point.T[k]);
    }
    return point;
}

/* Returns whether it is saturated. Temperatures lose digits to 1 - alpha1, to p + p_inf, and up to
 * one and a half to the kinetic energy, e - q and 1 / rho - b together. */
static bool check_point(Rates rates, const Point *start, const Point *end) {
    const double rho = end->mass[0] + end->mass[1];
    const double digits =
        8 * DBL_EPSILON *
        (30 + 1 / end->alpha[1] + LIQUID.gas.p_inf / smaller(fabs(end->p[0]), fabs(end->p[1])));
    CHECK_AT_MOST((start->entropy - end->entropy) / rho, 1e-9);
    /* The last bit of alpha1 strains a little water in phase 2, whose modulus is below 1e10. */
    const double last_bit = 1e10 * DBL_EPSILON / end->alpha[1];
    if (isinf(rates.mu))
        CHECK_NEAR(end->p[0], end->p[1], 1e-4 + 1e-9 * end->p[0] + last_bit);
    if (isinf(rates.H))
        CHECK_NEAR(end->T[0] / end->T[1], 1, digits);
    for (int k = 0; k < 2; k++)
        CHECK(end->mass[k] > 0.999 * smaller(start->mass[k], 1e-9 * rho));
    if (!isinf(rates.nu))
        return false;
    const int giver = end->g[1] > end->g[0];
    const bool saturated = fabs(end->g[0] - end->g[1]) < 1e7 * digits;
    CHECK(saturated || end->alpha[giver] < 1e-6 || end->mass[giver] < 1.001e-9 * rho);
    return saturated;
}

static void check_totals(int dim, const double *start, const double *end) {
    const size_t two = (size_t)(dim + 2) * POINTS;
    for (size_t i = POINTS; i < POINTS + two; i++) {
        Balance balance = {0, 0};
        const double terms[4] = {start[i], start[two + i], -end[i], -end[two + i]};
        for (int k = 0; k < 4; k++)
            add_term(&balance, terms[k]);
        CHECK_NEAR(imbalance(balance), 0, 4 * DBL_EPSILON);
    }
}

static void check_harsh_states(const Fluid fluids[2], int dim, Rates rates) {
    bndg_model *model = create_fluids(fluids, rates);
    const double *w = harsh_states(fluids, dim);
    const double *start = converted(model, dim, POINTS, BNDG_PRIMITIVE, w, BNDG_CONSERVED);
    double *u = converted(model, dim, POINTS, BNDG_PRIMITIVE, w, BNDG_CONSERVED);
    CHECK_OK(bndg_model_relax(model, dim, POINTS, 1, u));
    check_totals(dim, start, u);
    const double *end = converted(model, dim, POINTS, BNDG_CONSERVED, u, BNDG_PRIMITIVE);
    int saturated = 0;
    for (size_t i = 0; i < POINTS; i++) {
        const Point from = point_of(fluids, dim, POINTS, w, i);
        const Point to = point_of(fluids, dim, POINTS, end, i);
        saturated += check_point(rates, &from, &to);
    }
    CHECK(!isinf(rates.nu) || (saturated > POINTS / 5 && saturated < POINTS * 4 / 5));
    bndg_model_destroy(model);
}

TEST(exchange_conserves_and_gains_entropy_at_any_stiffness) {
    static const double rates[] = {1e-12, 1e-6, 1, 1e6, 1e12, 1e300, INFINITY};
    const Fluid fluids[3] = {VAPOUR, LIQUID, VAPOUR};
    for (int i = 0; i < 6 * (int)COUNT(rates); i++) {
        const int dim = 1 + i % 3;
        const double rate = rates[i / 6];
        const Rates kinds[4] = {{0, 0, rate, 0},
                                {1, INSTANT, rate, 0},
                                {INSTANT, INSTANT, rate, 0},
                                {INSTANT, INSTANT, INSTANT, rate}};
        for (int kind = 0; kind < 4; kind++) {
            check_context("%dD, vapour is phase %d, rate %g, kind %d", dim, 1 + i % 2, rate, kind);
            check_harsh_states(fluids + i % 2, dim, kinds[kind]);
        }
    }
}

TEST(exchange_of_a_point_does_not_depend_on_its_neighbours) {
    const Fluid fluids[2] = {VAPOUR, LIQUID};
    const double *w = harsh_states(fluids, 1), *rows = transposed(7, POINTS, w);
    for (int finite = 0; finite < 2; finite++) {
        const Rates rates = {INSTANT, INSTANT, INSTANT, finite ? 1e-6 : INSTANT};
        const double *together = transposed(7, POINTS, relaxed(fluids, rates, POINTS, w, 1, 1));
        for (size_t i = 0; i < POINTS; i++)
            CHECK(largest_difference(7, relaxed(fluids, rates, 1, rows + 7 * i, 1, 1),
                                     together + 7 * i) == 0);
    }
}

TEST(exchange_does_not_boil_water_by_compression) {
    const Fluid fluids[3] = {VAPOUR, LIQUID, VAPOUR};
    const Rates rates = {INSTANT, INSTANT, INSTANT, INSTANT};
    const double *w = at_rest(0.5, 2e10, 400, 400);
    const double swapped[7] = {0.5, w[4], 0, w[6], w[1], 0, w[3]};
    CHECK(fluid_gibbs(&VAPOUR, 2e10, 400) < fluid_gibbs(&LIQUID, 2e10, 400));
    CHECK_NEAR(relaxed(fluids, rates, 1, w, 1, 1)[0], 0.5, 1e-12);
    CHECK_NEAR(relaxed(fluids + 1, rates, 1, swapped, 1, 1)[0], 0.5, 1e-12);
}

/* ---- Finite rates ---- */

typedef struct {
    Rates rates;
    double mass[2], energy;
} Box;

typedef void (*Slope)(const Box *box, const double y[3], double slope[3]);

/* By 200 classical Runge-Kutta steps. */
static void integrate(Slope slope, const Box *box, double time, double y[3]) {
    static const double ahead[4] = {0, 0.5, 0.5, 1}, weight[4] = {1, 2, 2, 1};
    const double dt = time / 200;
    for (int step = 0; step < 200; step++) {
        double k[3] = {0}, sum[3] = {0}, z[3];
        for (int stage = 0; stage < 4; stage++) {
            for (int v = 0; v < 3; v++)
                z[v] = y[v] + ahead[stage] * dt * k[v];
            slope(box, z, k);
            for (int v = 0; v < 3; v++)
                sum[v] += weight[stage] * k[v];
        }
        for (int v = 0; v < 3; v++)
            y[v] += dt / 6 * sum[v];
    }
}

/* y = (T1, T2, p). Each enthalpy grows by the heat and by v dp, and the volumes add up to 1. */
static void heat_slope(const Box *box, const double y[3], double slope[3]) {
    const Fluid fluids[2] = {VAPOUR, LIQUID};
    const double heat[2] = {box->rates.H * (y[1] - y[0]), box->rates.H * (y[0] - y[1])};
    double free[2], C[2], swelling = 0, softness = 0;
    for (int k = 0; k < 2; k++) {
        const Gas *gas = &fluids[k].gas;
        free[k] = box->mass[k] * (fluid_volume(&fluids[k], y[2], y[k]) - gas->b);
        C[k] = box->mass[k] * gas->gamma * gas->cv;
        swelling += free[k] * heat[k] / (C[k] * y[k]);
        softness += free[k] / (y[2] + gas->p_inf) - free[k] * free[k] / (C[k] * y[k]);
    }
    slope[2] = swelling / softness;
    for (int k = 0; k < 2; k++)
        slope[k] = (heat[k] + free[k] * slope[2]) / C[k];
}

/* At which the masses fill the box. */
static double box_temperature(const Box *box, double p) {
    const double covolume = box->mass[1] * LIQUID.gas.b;
    return (1 - covolume) / (box->mass[0] * fluid_volume(&VAPOUR, p, 1) +
                             box->mass[1] * fluid_volume(&LIQUID, p, 1) - covolume);
}

static double excess_energy(const void *context, double p) {
    const Box *box = context;
    const double T = box_temperature(box, p);
    return box->mass[0] * fluid_enthalpy(&VAPOUR, p, T) +
           box->mass[1] * fluid_enthalpy(&LIQUID, p, T) - p - box->energy;
}

/* y = (m1, m2, unused) */
static void mass_slope(const Box *box, const double y[3], double slope[3]) {
    const Box now = {box->rates, {y[0], y[1]}, box->energy};
    const double p = bisect(excess_energy, &now, 1, 1e8), T = box_temperature(&now, p);
    slope[0] = box->rates.nu * (fluid_gibbs(&LIQUID, p, T) - fluid_gibbs(&VAPOUR, p, T));
    slope[1] = -slope[0];
    slope[2] = 0;
}

static void check_second_order(Rates rates, const double *start, double time, double p) {
    const Fluid fluids[2] = {VAPOUR, LIQUID};
    const double coarse = relaxed(fluids, rates, 1, start, time, 16)[3] - p;
    const double fine = relaxed(fluids, rates, 1, start, time, 32)[3] - p;
    CHECK_NEAR(fine / (p - start[3]), 0, 1e-4);
    CHECK_NEAR(coarse / fine, 4, 0.5);
}

TEST(exchange_of_heat_follows_its_equation) {
    const double *w = at_rest(0.999, 1e5, 900, 300);
    const Box box = {{0, INSTANT, 300, 0}, {w[0] * w[1], (1 - w[0]) * w[4]}, 0};
    double y[3] = {900, 300, 1e5};
    integrate(heat_slope, &box, 1, y);
    const Fluid fluids[2] = {VAPOUR, LIQUID};
    CHECK_NEAR(relaxed(fluids, box.rates, 1, w, 1, 32)[3] / y[2], 1, 1e-7);

    const double mobility = 1 / (box.mass[0] * VAPOUR.gas.cv) + 1 / (box.mass[1] * LIQUID.gas.cv);
    const Point end = point_of(fluids, 1, 1, relaxed(fluids, (Rates){.H = 300}, 1, w, 1, 32), 0);
    CHECK_NEAR(end.T[0] - end.T[1], 600 * exp(-300 * mobility), 1e-6);
    CHECK(end.alpha[0] == w[0]);
}

TEST(exchange_of_mass_follows_its_equation) {
    for (int boils = 0; boils < 2; boils++) {
        const double p = boils ? 1e5 : 6e5, *w = at_rest(0.9, p, 400, 400);
        Box box = {{INSTANT, INSTANT, INSTANT, 5e-6}, {w[0] * w[1], (1 - w[0]) * w[4]}, 0};
        box.energy = excess_energy(&box, p);
        double y[3] = {box.mass[0], box.mass[1], 0};
        integrate(mass_slope, &box, 1, y);
        memcpy(box.mass, y, sizeof box.mass);
        check_second_order(box.rates, w, 1, bisect(excess_energy, &box, 1, 1e8));
    }
}

/* ---- Symmetries ---- */

/* In units of mass, speed and temperature that are these many of the old. */
static Fluid in_units(Fluid fluid, double mass, double speed, double degree) {
    const Gas gas = fluid.gas;
    const double energy = speed * speed, entropy = energy / degree;
    const double shift = gas.cv * (gas.gamma * log(degree) - (gas.gamma - 1) * log(mass * energy));
    return (Fluid){
        {gas.gamma, gas.p_inf / (mass * energy), gas.cv / entropy, gas.b * mass, gas.q / energy},
        (fluid.q_prime + shift) / entropy};
}

TEST(exchange_holds_with_the_phases_swapped_and_in_other_units) {
    const double mass = 1e7, speed = 1e3, degree = 300, pressure = mass * speed * speed;
    const Fluid fluids[2] = {VAPOUR, LIQUID};
    const Fluid others[2] = {in_units(LIQUID, mass, speed, degree),
                             in_units(VAPOUR, mass, speed, degree)};
    const Rates all[3] = {{INSTANT, INSTANT, 300, 0},
                          {INSTANT, INSTANT, INSTANT, 5e-6},
                          {INSTANT, INSTANT, INSTANT, INSTANT}};
    const double *w = at_rest(0.9, 1e5, 500, 400);
    const double v[7] = {1 - w[0], w[4] / mass,    0, w[6] / pressure, w[1] / mass,
                         0,        w[3] / pressure};
    for (size_t i = 0; i < COUNT(all); i++) {
        Rates rates = all[i];
        const double *end = relaxed(fluids, rates, 1, w, 1, 1);
        rates.H *= degree / pressure;
        rates.nu *= speed * speed / mass;
        const double *other = relaxed(others, rates, 1, v, 1, 1);
        CHECK_NEAR((1 - other[0] - w[0]) / (end[0] - w[0]), 1, 1e-8);
        CHECK_NEAR(other[6] * pressure / end[3], 1, 1e-10);
    }
}

/* ---- The entropy constant ---- */

TEST(exchange_has_entropic_variables_that_follow_q_prime) {
    const Fluid fluids[2] = {VAPOUR, LIQUID};
    bndg_model *model = create_fluids(fluids, (Rates){0});
    const double *w = at_rest(0.5, 1e5, 400, 350);
    double *v = converted(model, 1, 1, BNDG_PRIMITIVE, w, BNDG_ENTROPIC);
    CHECK_NEAR(v[1], fluid_gibbs(&VAPOUR, 1e5, 400) / 400, 1e-8);
    CHECK_NEAR(v[4], fluid_gibbs(&LIQUID, 1e5, 350) / 350, 1e-8);
    v[0] = w[0];
    CHECK_OK(bndg_model_convert(model, 1, 1, BNDG_ENTROPIC, v, BNDG_PRIMITIVE, v));
    CHECK_NEAR(v[1] / w[1], 1, 1e-12);
    CHECK_NEAR(v[4] / w[4], 1, 1e-12);
    bndg_model_destroy(model);
}

TEST(exchange_is_in_the_rate_of_the_equilibrium_limit_only_if_instantaneous) {
    const Fluid fluids[2] = {VAPOUR, LIQUID};
    for (int instant = 0; instant < 2; instant++) {
        const Rates rates = {INFINITY, INFINITY, INFINITY, instant ? (double)INFINITY : 1};
        Rig rig = rig_create_on(&(Setup){.dim = 1, .degree = 1, .elements = {2}},
                                create_fluids(fluids, rates));
        rig_set_primitive(&rig, uniform_states(1, rig.nodes, at_rest(0.5, 1e5, 400, 400)));
        const double boiling = rig_rate(&rig)[BNDG_INDEX_MASS(1, 1) * rig.nodes];
        CHECK(instant ? boiling > 1 : fabs(boiling) < 1e-9);
        rig_destroy(&rig);
    }
}

/* ---- Refusals ---- */

TEST(exchange_refuses_combinations_by_name) {
    static const struct {
        Rates rates;
        const char *words;
    } refused[] = {{{INFINITY, 0, INFINITY, 1}, "instantaneous pressure"},
                   {{1, INFINITY, INFINITY, 1}, "instantaneous velocity"},
                   {{INFINITY, INFINITY, 1, INFINITY}, "instantaneous thermal"},
                   {{0, 1, 1, 0}, "instantaneous or off"}};
    const Fluid fluids[2] = {VAPOUR, LIQUID};
    const double *w = at_rest(0.5, 1e5, 400, 400);
    for (size_t i = 0; i < COUNT(refused); i++) {
        Rig rig = rig_create_on(&(Setup){.dim = 1, .degree = 1, .elements = {2}},
                                create_fluids(fluids, refused[i].rates));
        double *u = converted(rig.model, 1, 1, BNDG_PRIMITIVE, w, BNDG_CONSERVED);
        CHECK_ERROR(bndg_model_relax(rig.model, 1, 1, 1, u), BNDG_ERROR_UNSUPPORTED,
                    refused[i].words);
        rig_set_primitive(&rig, uniform_states(1, rig.nodes, w));
        bndg_stepper *stepper = rig_stepper(&rig, BNDG_SSPRK33);
        CHECK_ERROR(bndg_stepper_advance(stepper, rig.field, 1), BNDG_ERROR_UNSUPPORTED,
                    refused[i].words);
        bndg_stepper_destroy(stepper);
        rig_destroy(&rig);
    }
}

TEST(exchange_refuses_unsuitable_gases_and_coefficients) {
    bndg_model *model = create_virial_model();
    CHECK_ERROR(bndg_model_set_thermal_relaxation(model, 1), BNDG_ERROR_UNSUPPORTED, "custom EOS");
    CHECK_ERROR(bndg_model_set_phase_change(model, 1), BNDG_ERROR_UNSUPPORTED, "custom EOS");
    bndg_model_destroy(model);
    model = create_model(AIR_AND_WATER, BNDG_CHI_ZERO);
    CHECK_ERROR(bndg_model_set_phase_change(model, 1), BNDG_ERROR_UNSUPPORTED, "q_prime");
    CHECK_REFUSED(bndg_model_set_phase_change(model, NAN), "nu is");
    CHECK_REFUSED(bndg_model_set_thermal_relaxation(model, -1), "H is -1");
    bndg_model_destroy(model);
    bndg_eos *eos = NULL;
    CHECK_REFUSED(bndg_eos_create_with_entropy(&eos, 1.4, 0, 1, 0, 0, INFINITY), "q_prime is");
}
