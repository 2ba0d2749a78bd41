/* What the equilibrium limit keeps, in every dimension and with a host's parts. */
#include "kernels/equilibrium/gas_liquid.h"
#include "kernels/sources/fluids.h"

static const double SPEEDS[BNDG_MAX_DIM] = {1, -0.7, 0.4};

static double distance_from_centre(const Rig *rig, size_t i) {
    double distance = 0;
    for (int a = 0; a < rig->dim; a++)
        distance = hypot(distance, variable(rig->x, rig->nodes, a)[i] - 0.5);
    return distance;
}

/* A ball of phase 2 in phase 1, carried along at `speed` times SPEEDS, with its own pressure. */
static double *ball_states(const Rig *rig, double speed, double p) {
    const size_t n = rig->nodes;
    double *states = scratch_array(rig->size);
    for (size_t i = 0; i < n; i++) {
        const bool inside = distance_from_centre(rig, i) < 0.3;
        states[i] = inside ? 1e-8 : 1 - 1e-8;
        for (int phase = 1; phase <= 2; phase++) {
            variable(states, n, BNDG_INDEX_DENSITY(rig->dim, phase))[i] = phase == 1 ? 0.2 : 1.5;
            for (int a = 0; a < rig->dim && a < BNDG_MAX_DIM; a++)
                variable(states, n, BNDG_INDEX_VELOCITY(rig->dim, phase, a))[i] = speed * SPEEDS[a];
            variable(states, n, BNDG_INDEX_PRESSURE(rig->dim, phase))[i] = inside ? p : 1;
        }
    }
    return states;
}

static void take_steps(const Rig *rig, size_t steps) {
    CHECK(run_rig(rig, BNDG_AUTOMATIC, 1e9, steps).status == BNDG_STOPPED);
}

static const double *quantity(const Rig *rig, bndg_quantity which) {
    double *values = scratch_array(rig->nodes);
    CHECK_OK(bndg_field_get_quantity(rig->field, which, 0, rig->elements, values));
    return values;
}

static double departure(const Rig *rig, bndg_quantity which, double expected) {
    double *uniform = scratch_array(rig->nodes);
    fill_variable(uniform, rig->nodes, 0, expected);
    return largest_difference(rig->nodes, quantity(rig, which), uniform);
}

TEST(a_carried_interface_keeps_velocity_and_pressure_uniform) {
    Setup setup = {0};
    for (int i = 0; short_sweep(i, &setup); i++) {
        setup.gases = i % 2 ? NOBLE_ABEL_GASES : STIFFENED_GASES;
        Rig rig = in_equilibrium(rig_create(&setup));
        rig_set_primitive(&rig, ball_states(&rig, 1, 1));
        take_steps(&rig, 3);
        CHECK_AT_MOST(departure(&rig, BNDG_PRESSURE, 1), 1e-11);
        for (int a = 0; a < rig.dim && a < BNDG_MAX_DIM; a++)
            CHECK_AT_MOST(departure(&rig, (bndg_quantity)(BNDG_U2 + a), SPEEDS[a]), 1e-11);
        rig_destroy(&rig);
    }
}

TEST(the_equilibrium_limit_conserves_and_ends_in_equilibrium) {
    Setup setup = {0};
    for (int i = 0; short_sweep(i, &setup); i++) {
        setup.axisymmetric = setup.dim == 2 && i % 2;
        Rig rig = in_equilibrium(rig_create(&setup));
        rig_set_walls(&rig);
        rig_set_primitive(&rig, ball_states(&rig, 1, 20));
        const bndg_total totals[] = {BNDG_TOTAL_MASS1, BNDG_TOTAL_MASS2, BNDG_TOTAL_MOMENTUM_X,
                                     BNDG_TOTAL_ENERGY};
        double before[COUNT(totals)];
        for (size_t t = 0; t < COUNT(totals); t++)
            before[t] = rig_total(&rig, totals[t]);
        take_steps(&rig, 3);
        for (size_t t = 0; t < COUNT(totals); t++)
            CHECK_NEAR(rig_total(&rig, totals[t]) / before[t], 1, 1e-13);
        CHECK_AT_MOST(
            relative_difference(rig.nodes, quantity(&rig, BNDG_U1), quantity(&rig, BNDG_U2)),
            1e-13);
        CHECK_AT_MOST(
            relative_difference(rig.nodes, quantity(&rig, BNDG_P1), quantity(&rig, BNDG_P2)), 1e-6);
        rig_destroy(&rig);
    }
}

TEST(the_equilibrium_limit_gives_the_same_bits_on_any_threads) {
    const double *results[2];
    size_t size = 0;
    for (int i = 0; i < 2; i++) {
        Rig rig = in_equilibrium(rig_create(&(Setup){
            .dim = 2, .degree = 3, .elements = {23, 19}, .bounded = true, .isa = widest_isa()}));
        CHECK_OK(bndg_scheme_set_threads(rig.scheme, 1 + 2 * i));
        rig_set_primitive(&rig, ball_states(&rig, 1, 20));
        take_steps(&rig, 2);
        results[i] = rig_values(&rig, BNDG_CONSERVED);
        size = rig.size;
        rig_destroy(&rig);
    }
    CHECK(largest_difference(size, results[0], results[1]) == 0);
}

/* ---- Sharpening ---- */

/* The L1 error of alpha1 after the ball has crossed the box `passes` times along a diagonal, over
 * the area of its surface and the mean spacing of the nodes. */
static double ball_error(int dim, size_t elements, int passes, bndg_sharpening sharpening) {
    static const Gas gases[2] = {{1.4, 0, 1, 0, 0}, {2, 1, 1, 0, 0}};
    const Setup setup = {.dim = dim,
                         .degree = 3,
                         .elements = {elements, elements, elements},
                         .gases = gases,
                         .isa = widest_isa()};
    Rig rig = in_equilibrium(rig_create(&setup));
    CHECK_OK(bndg_scheme_set_sharpening(rig.scheme, sharpening));
    double *states = ball_states(&rig, 0, 1);
    for (int phase = 1; phase <= 2; phase++)
        for (int a = 0; a < dim; a++)
            fill_variable(states, rig.nodes, BNDG_INDEX_VELOCITY(dim, phase, a), 1);
    rig_set_primitive(&rig, states);
    CHECK_OK(run_rig(&rig, BNDG_AUTOMATIC, passes, 100000).status);
    const double *alpha1 = quantity(&rig, BNDG_ALPHA1);
    double error = 0;
    for (size_t i = 0; i < rig.nodes; i++)
        error += rig.weights[i] * fabs(alpha1[i] - states[i]);
    rig_destroy(&rig);
    return error * 4 * (double)elements / (dim == 2 ? 2 * M_PI * 0.3 : 4 * M_PI * 0.09);
}

/* Rounding an edge to the nearest node displaces it by a quarter of a spacing on average. Doing so
 * twice, at the start and at the end, makes a half. */
TEST(a_disc_and_a_sphere_keep_their_shape_unless_sharpening_is_off) {
    CHECK_AT_MOST(ball_error(2, 8, 3, BNDG_SHARPENING_THINC), 0.6);
    CHECK_AT_MOST(ball_error(3, 4, 1, BNDG_SHARPENING_THINC), 0.6);
    CHECK(ball_error(2, 8, 1, BNDG_SHARPENING_NONE) > 1.2);
}

static double smooth_alpha(double x) {
    return 0.5 + 0.49 * sin(2 * M_PI * x);
}

static double smooth_error(int degree, size_t elements) {
    Rig rig =
        in_equilibrium(rig_create(&(Setup){.dim = 1, .degree = degree, .elements = {elements}}));
    double *states = ball_states(&rig, 1, 1), error = 0;
    for (size_t i = 0; i < rig.nodes; i++)
        states[i] = smooth_alpha(rig.x[i]);
    rig_set_primitive(&rig, states);
    CHECK_OK(run_rig(&rig, BNDG_AUTOMATIC, 0.3, 100000).status);
    const double *alpha1 = quantity(&rig, BNDG_ALPHA1);
    for (size_t i = 0; i < rig.nodes; i++)
        error += rig.weights[i] * fabs(alpha1[i] - smooth_alpha(rig.x[i] - 0.3));
    rig_destroy(&rig);
    return error;
}

TEST(a_smooth_alpha_is_not_sharpened_and_keeps_its_order) {
    for (int degree = 1; degree <= 4; degree++) {
        const size_t elements = degree < 3 ? 128 : 24;
        const double order =
            log2(smooth_error(degree, elements) / smooth_error(degree, 2 * elements));
        CHECK_AT_MOST(degree + 0.8, order);
    }
}

/* ---- A host's parts ---- */

static const Setup BALL = {.dim = 2, .degree = 3, .elements = {5, 4}, .gases = NOBLE_ABEL_GASES};

static const double *blast_of(Rig rig, size_t *size) {
    rig_set_primitive(&rig, ball_states(&rig, 0.3, 3));
    CHECK_OK(run_rig(&rig, BNDG_SSPRK33, 0.02, 10000).status);
    const double *result = rig_values(&rig, BNDG_CONSERVED);
    *size = rig.size;
    rig_destroy(&rig);
    return result;
}

TEST(a_hosts_eos_gives_the_equilibrium_limit_of_the_same_built_in_gas) {
    bndg_eos *gases[2] = {create_eos(&BALL.gases[0]), create_eos(&BALL.gases[1])};
    bndg_model *model = join_phases(create_relayed_eos(gases[0], &BALL.gases[0]),
                                    create_relayed_eos(gases[1], &BALL.gases[1]), BNDG_CHI_ZERO);
    size_t size;
    const double *relayed = blast_of(in_equilibrium(rig_create_on(&BALL, model)), &size);
    const double *built_in = blast_of(in_equilibrium(rig_create(&BALL)), &size);
    CHECK_AT_MOST(relative_difference(size, relayed, built_in), 1e-7);
    bndg_eos_destroy(gases[0]);
    bndg_eos_destroy(gases[1]);
}

static bndg_reply weight_along_x(void *context, int dim, size_t n, double time, const double *x,
                                 const double *conserved, double *rate) {
    (void)time, (void)x;
    const double g = *(const double *)context;
    for (int phase = 1; phase <= 2; phase++)
        for (size_t i = 0; i < n; i++) {
            const int mass = BNDG_INDEX_MASS(dim, phase), momentum = mass + 1;
            variable(rate, n, momentum)[i] = g * variable(conserved, n, mass)[i];
            variable(rate, n, BNDG_INDEX_ENERGY(dim, phase))[i] =
                g * variable(conserved, n, momentum)[i];
        }
    return BNDG_CONTINUE;
}

TEST(a_hosts_source_acts_on_a_mixture_as_on_its_phases) {
    double g = 3;
    Rig rig = in_equilibrium(rig_create(&BALL));
    CHECK_OK(bndg_scheme_set_source(rig.scheme, weight_along_x, &g));
    double *states = ball_states(&rig, 1, 1);
    fill_variable(states, rig.nodes, BNDG_INDEX_ALPHA1, 0.3);
    rig_set_primitive(&rig, states);
    CHECK_OK(run_rig(&rig, BNDG_SSPRK104, 0.02, 10000).status);
    CHECK_AT_MOST(departure(&rig, BNDG_U1, SPEEDS[0] + g * 0.02), 1e-12);
    CHECK_AT_MOST(departure(&rig, BNDG_PRESSURE, 1), 1e-7);
    rig_destroy(&rig);
}

TEST(a_host_with_its_own_integrator_gets_the_equilibrium_limit) {
    Rig rig = in_equilibrium(rig_create(&BALL));
    rig_set_primitive(&rig, ball_states(&rig, 0.3, 1.5));
    const double dt = rig_time_step(&rig), *rate = rig_rate(&rig);
    double *states = rig_values(&rig, BNDG_CONSERVED);
    for (size_t i = 0; i < rig.size; i++)
        states[i] += dt * rate[i];
    bndg_stepper *stepper = rig_stepper(&rig, BNDG_FORWARD_EULER);
    CHECK_OK(bndg_stepper_set_time_step(stepper, dt));
    CHECK_OK(bndg_stepper_advance(stepper, rig.field, dt));
    CHECK_AT_MOST(relative_difference(rig.size, states, rig_values(&rig, BNDG_CONSERVED)), 1e-14);
    bndg_stepper_destroy(stepper);
    rig_destroy(&rig);
}
