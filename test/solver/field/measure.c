/* bndg_field_measure. */
#include "base/exact_sum.h"
#include "support/rig.h"

#include <float.h>

enum {
    FLUXES = BNDG_MAX_DIM + 2
};

/* Measure m takes flux m % FLUXES on boundary m / FLUXES, if the dimension has it. */
static bndg_reply take_fluxes(void *context, int dim, size_t n, int count, int boundary,
                              const double *x, const double *state, const double *face,
                              double *values, double *inside) {
    (void)context, (void)count, (void)x, (void)state;
    for (int f = 0; f < FLUXES; f++)
        for (size_t i = 0; i < n; i++) {
            variable(values, n, boundary * FLUXES + f)[i] =
                f < dim + 2 ? variable(face, n, dim + f)[i] : 0;
            inside[i] = 1;
        }
    return BNDG_CONTINUE;
}

static bndg_reply hot_moving_wall(void *context, int dim, size_t n, double time, const double *x,
                                  double *velocity, double *temperature) {
    (void)context, (void)time;
    for (size_t i = 0; i < n; i++) {
        temperature[i] = 2 + x[i];
        for (int a = 0; a < dim; a++)
            variable(velocity, n, a)[i] = 0.3 * (1 + a);
    }
    return BNDG_CONTINUE;
}

static void check_balance(const Setup *setup, bool equilibrium) {
    Rig rig = rig_create(setup);
    const int dim = rig.dim, count = FLUXES * bndg_mesh_boundaries(rig.mesh);
    CHECK_OK(bndg_model_set_viscosity(rig.model, 1, 0.02));
    CHECK_OK(bndg_model_set_viscosity(rig.model, 2, 0.05));
    CHECK_OK(bndg_model_set_conductivity(rig.model, 1, 0.03));
    CHECK_OK(bndg_model_set_velocity_relaxation(rig.model, equilibrium ? INFINITY : 0));
    CHECK_OK(bndg_model_set_pressure_relaxation(rig.model, equilibrium ? INFINITY : 0));
    CHECK_OK(bndg_scheme_set_no_slip(rig.scheme, "x_upper", hot_moving_wall, NULL));
    if (dim > 1)
        CHECK_OK(bndg_scheme_set_boundary(rig.scheme, "y_upper", BNDG_BOUNDARY_INFLOW,
                                          random_states(dim, 1, 0)));
    rig_set_primitive(&rig, rig_smooth_states(&rig));
    rig_take_steps(&rig, 1, 1e-6);
    int boundaries[BNDG_MAX_MEASURES], statistics[BNDG_MAX_MEASURES] = {0};
    double results[BNDG_MAX_MEASURES];
    for (int m = 0; m < count; m++)
        boundaries[m] = m / FLUXES;
    CHECK_OK(
        bndg_field_measure(rig.field, count, boundaries, statistics, take_fluxes, NULL, results));
    const double *rate = rig_rate(&rig);
    const bool has_hoop = setup->axisymmetric || setup->geometry != BNDG_CARTESIAN;
    for (int f = 0; f < dim + 2; f++) {
        double balance = 0, scale = 0;
        for (int m = f; m < count; m += FLUXES)
            balance += results[m], scale += fabs(results[m]);
        for (int phase = 1; phase <= 2; phase++)
            for (size_t k = 0; k < rig.nodes; k++)
                balance +=
                    rig.weights[k] * variable(rate, rig.nodes, BNDG_INDEX_MASS(dim, phase) + f)[k];
        if (!has_hoop || f != dim)
            CHECK_NEAR(balance, 0, 1e-9 * (1 + scale));
    }
    rig_destroy(&rig);
}

/* The scheme conserves, so the totals change by what leaves, up to the round-off of a rate that the
 * equilibrium limit takes over a step. The hoop stress also changes the radial momentum. */
TEST(measured_fluxes_balance_the_rates_of_the_totals) {
    static const CellPlan plans[] = {{2, 3, {3, 2}, true, 0.3, 0.15, 0.4},
                                     {3, 2, {1, 1, 1}, true, 0.05, 0.05, 0.1},
                                     {2, 3, {3, 2}, true, 0.3, 0, 0}};
    const Setup setups[] = {{.dim = 1, .elements = {7}},
                            {.dim = 1, .elements = {1}, .geometry = BNDG_SPHERICAL},
                            {.dim = 2, .elements = {3, 5}, .stretched = true},
                            {.dim = 2, .elements = {3, 2}, .axisymmetric = true},
                            {.dim = 3, .elements = {2, 3, 1}},
                            {.dim = 2, .cells = &plans[0]},
                            {.dim = 3, .cells = &plans[1]},
                            {.dim = 2, .cells = &plans[2], .axisymmetric = true}};
    for (size_t i = 0; i < 2 * COUNT(setups); i++) {
        Setup setup = setups[i / 2];
        setup.degree = 3;
        setup.bounded = true;
        setup.isa = widest_isa();
        check_balance(&setup, i % 2 == 1);
    }
}

/* p1 x wherever x is below the context's, once for each statistic. */
static bndg_reply take_moment(void *context, int dim, size_t n, int count, int boundary,
                              const double *x, const double *state, const double *face,
                              double *values, double *inside) {
    for (int m = 0; m < count; m++)
        for (size_t i = 0; i < n; i++) {
            variable(values, n, m)[i] = variable(state, n, BNDG_INDEX_PRESSURE(dim, 1))[i] * x[i];
            variable(inside, n, m)[i] = x[i] < *(double *)context;
        }
    return boundary == BNDG_VOLUME && face == NULL && *(double *)context < 2 ? BNDG_CONTINUE
                                                                             : BNDG_RETRY;
}

static const int volumes[] = {BNDG_VOLUME, BNDG_VOLUME, BNDG_VOLUME, BNDG_VOLUME};
static const int each_statistic[] = {BNDG_STATISTIC_INTEGRAL, BNDG_STATISTIC_MEAN,
                                     BNDG_STATISTIC_MIN, BNDG_STATISTIC_MAX};

/* The reference is a plain loop over the nodes, so the bounds are round-off. */
TEST(measures_of_a_region_are_those_of_its_nodes) {
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(i, &setup); i++) {
        Rig rig = rig_create(&setup);
        const double *states = rig_smooth_states(&rig),
                     *p1 = variable(states, rig.nodes, BNDG_INDEX_PRESSURE(rig.dim, 1));
        rig_set_primitive(&rig, states);
        double edge = 0.6180339, found[4], expected[4] = {0, 0, INFINITY, -INFINITY};
        for (size_t k = 0; k < rig.nodes; k++)
            if (rig.x[k] < edge) {
                expected[0] += rig.weights[k] * p1[k] * rig.x[k];
                expected[1] += rig.weights[k];
                expected[2] = smaller(expected[2], p1[k] * rig.x[k]);
                expected[3] = larger(expected[3], p1[k] * rig.x[k]);
            }
        expected[1] = expected[0] / expected[1];
        CHECK_OK(
            bndg_field_measure(rig.field, 4, volumes, each_statistic, take_moment, &edge, found));
        for (int m = 0; m < 4; m++)
            CHECK_NEAR(found[m], expected[m], 1e-12 * (1 + expected[3]));
        edge = -1;
        CHECK_OK(
            bndg_field_measure(rig.field, 4, volumes, each_statistic, take_moment, &edge, found));
        CHECK(found[0] == 0 && isnan(found[1]) && isnan(found[2]) && isnan(found[3]));
        rig_destroy(&rig);
    }
}

TEST(measures_refuse_bad_arguments) {
    Rig rig = rig_create(&(Setup){.dim = 1, .degree = 1, .elements = {2}, .bounded = true});
    double edge = 2, found[4];
    CHECK_ERROR(
        bndg_field_measure(rig.field, 4, volumes, each_statistic, take_moment, &edge, found),
        BNDG_ERROR_UNSUPPORTED, "empty");
    rig_set_primitive(&rig, rig_smooth_states(&rig));
    CHECK_ERROR(
        bndg_field_measure(rig.field, 4, volumes, each_statistic, take_moment, &edge, found),
        BNDG_ERROR_CALLBACK, "measure");
    CHECK_REFUSED(
        bndg_field_measure(rig.field, 0, volumes, each_statistic, take_moment, &edge, found),
        "from 1 to 64");
    CHECK_REFUSED(
        bndg_field_measure(rig.field, 4, each_statistic, each_statistic, take_moment, &edge, found),
        "boundary 2");
    CHECK_REFUSED(bndg_field_measure(rig.field, 4, volumes, volumes, take_moment, &edge, found),
                  "statistic -1");
    CHECK_REFUSED(bndg_field_measure(rig.field, 4, volumes, each_statistic, NULL, &edge, found),
                  "NULL");
    rig_destroy(&rig);
}

TEST(exact_sums_lose_nothing) {
    static const double survivors[] = {0, DBL_TRUE_MIN, -0.1, 3e-310, -DBL_MAX};
    for (size_t s = 0; s < COUNT(survivors); s++) {
        ExactSum sums[2] = {{{0}}, {{0}}};
        add_exactly(&sums[0], survivors[s]);
        for (int i = 0; i < 1000; i++) {
            const double term = random_log_uniform(1e-150, 1e150);
            add_exactly(&sums[i % 2], 2 * term);
            add_exactly(&sums[0], -term);
            add_exactly(&sums[1], -term);
        }
        double digits[SUM_DIGITS] = {0};
        bndgi_add_digits(&sums[0], digits);
        bndgi_add_digits(&sums[1], digits);
        CHECK(bndgi_round_digits(digits) == survivors[s]);
    }
}
