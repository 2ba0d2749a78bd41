/* The cases of examples/cases that try the shock capturing and the closure. */
#include "support/examples.h"

/* The relative L1 error of the pressure. */
static double pulse_error(const char *options) {
    const Csv final = run_case("weak_pulse", options);
    const double *x = csv_column(final, "x"), *weight = csv_column(final, "weight");
    const double *p = mixture_column(final, "p");
    double error = 0;
    for (size_t i = 0; i < final.rows; i++)
        error += weight[i] *
                 fabs(p[i] - 1e5 - 1000 * exp(-pow((x[i] - 0.2 - 1624.943 * 370e-6) / 0.03, 2)));
    return error / (1000 * 0.03 * sqrt(M_PI));
}

/* The first two bounds are guards. The third is against the same scheme without shock capturing. */
TEST(a_weak_pulse_is_not_taken_for_a_shock) {
    CHECK_AT_MOST(pulse_error(""), 2e-3);
    CHECK_AT_MOST(pulse_error(UNRELAXED), 2e-3);
    CHECK_AT_MOST(pulse_error("--set mesh.elements=50"),
                  3 * pulse_error("--set mesh.elements=50 --set scheme.indicator=none"));
}

#define VELOCITY_PULSE "--set state.water.p=1e5 --set state.water.rho2=1000 --set time.end=1e-4"

TEST(nor_is_one_that_starts_in_the_velocity_alone) {
    const double *blended = csv_column(run_case("weak_pulse", VELOCITY_PULSE), "p2");
    const Csv alone = run_case("weak_pulse", VELOCITY_PULSE " --set scheme.indicator=none");
    for (size_t i = 0; i < alone.rows; i++)
        CHECK_NEAR(blended[i], csv_column(alone, "p2")[i], 1);
}

/* The exact density is uniform behind the shock. The bound is a guard. */
TEST(a_slow_shock_leaves_a_small_ripple) {
    const Csv final = run_case("slow_shock", "");
    const double *x = csv_column(final, "x"), *rho = csv_column(final, "rho1");
    double lowest = INFINITY, highest = 0;
    for (size_t i = 0; x[i] < 0.6; i++) {
        lowest = smaller(lowest, rho[i]);
        highest = larger(highest, rho[i]);
    }
    CHECK_AT_MOST((highest - lowest) / 3.86, 0.038);
}

#define LEVEL_TANK UNRELAXED " --set model.gravity=0 --set state.water.p=1e5 --set state.air.p=1e5"

TEST(an_interface_at_rest_does_not_spread_in_the_seven_equations) {
    const Csv final = run_case("tank_at_rest", LEVEL_TANK " --set time.end=0.01");
    const double *alpha1 = csv_column(final, "alpha1");
    for (size_t i = 0; i < final.rows; i++)
        CHECK_NEAR(alpha1[i], i >= final.rows / 2, 1e-6);
}

TEST(water_rests_beside_air_that_carries_the_interface_and_the_other_closure_is_named) {
    const Csv final = run_case("tank_at_rest", LEVEL_TANK
                               " --set model.chi=1 --set time.end=1e-3 "
                               "--set state.water.alpha1=1e-6 --set state.water.rho1=1.2 --set "
                               "state.air.alpha1=1-1e-6 --set state.air.rho2=1000");
    CHECK_AT_MOST(largest_departure(final, "u", 0), 1e-4);
    CHECK_HOLDS(run_bndg("check " EXAMPLE("tank_at_rest") LEVEL_TANK " --set model.chi=1").out,
                "chi = 0");
}
