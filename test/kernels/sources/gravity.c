#include "kernels/sources/fluids.h"
#include "support/rig.h"

static const double GRAVITY[] = {-0.7, 0.4, 1.1};

/* The exact solution is quadratic in time, but the stages of a third-order method meet it. */
TEST(a_uniform_mixture_falls_freely_without_heating) {
    Setup setup = {0};
    for (int k = 0; short_sweep(k, &setup); k++) {
        Rig rig = rig_create(&setup);
        CHECK_OK(bndg_model_set_gravity(rig.model, rig.dim, GRAVITY));
        double *expected = random_states(rig.dim, rig.nodes, 0);
        rig_set_primitive(&rig, expected);
        rig_advance(&rig, 0.02);
        for (int phase = 1; phase <= 2; phase++)
            for (int a = 0; a < rig.dim && a < BNDG_MAX_DIM; a++) {
                const int v = BNDG_INDEX_VELOCITY(rig.dim, phase, a);
                fill_variable(expected, rig.nodes, v,
                              *variable(expected, rig.nodes, v) + 0.02 * GRAVITY[a]);
            }
        CHECK_AT_MOST(largest_difference(rig.size, rig_values(&rig, BNDG_PRIMITIVE), expected),
                      1e-12);
        rig_destroy(&rig);
    }
}

/* The largest speed that arises in an isothermal column between walls. */
static double stirring(size_t elements) {
    const Setup setup = {.dim = 1, .degree = 3, .elements = {elements}, .bounded = true};
    Rig rig = rig_create(&setup);
    rig_set_walls(&rig);
    CHECK_OK(bndg_model_set_gravity(rig.model, 1, GRAVITY));
    const size_t n = rig.nodes;
    double *w = scratch_array(rig.size);
    fill_variable(w, n, BNDG_INDEX_ALPHA1, 0.4);
    for (int phase = 1; phase <= 2; phase++)
        for (size_t i = 0; i < n; i++) {
            const double RT = 0.5 * phase, rho = 3 * exp(GRAVITY[0] * rig.x[i] / RT);
            variable(w, n, BNDG_INDEX_DENSITY(1, phase))[i] = rho;
            variable(w, n, BNDG_INDEX_PRESSURE(1, phase))[i] =
                rho * RT - STIFFENED_GASES[phase - 1].p_inf;
        }
    rig_set_primitive(&rig, w);
    rig_advance(&rig, 1);
    w = rig_values(&rig, BNDG_PRIMITIVE);
    rig_destroy(&rig);
    return larger(largest(n, &w[2 * n]), largest(n, &w[5 * n]));
}

TEST(a_hydrostatic_column_rests_to_the_order_of_the_scheme) {
    const double coarse = stirring(8), fine = stirring(16);
    CHECK_AT_MOST(fine, 1e-6);
    CHECK_AT_MOST(3.5, log2(coarse / fine));
}
