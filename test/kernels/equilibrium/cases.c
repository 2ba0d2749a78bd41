/* The cases of examples/cases in which a liquid meets a gas. */
#include "support/examples.h"

#include <stdio.h>

/* The exact solution has 509 kPa behind a front at 0.835. The front may be an element off; the
 * overshoot is a guard. */
TEST(a_shock_enters_water_on_time_and_without_ringing_in_any_frame) {
    const double speeds[] = {0, 20, 100, -100};
    for (size_t k = 0; k < COUNT(speeds); k++) {
        char options[256];
        snprintf(options, sizeof options,
                 "--set state.air.u=%g --set state.water.u=%g --set state.shocked.u=%g+229.15317",
                 speeds[k], speeds[k], speeds[k]);
        const Csv final = run_case("air_shock_water", options);
        const double *x = csv_column(final, "x"), *alpha1 = csv_column(final, "alpha1");
        const double *p = csv_column(final, "p2"), rise = 509e3 - 101325;
        double highest = 0, front = 0;
        for (size_t i = 0; i < final.rows; i++) {
            highest = alpha1[i] < 0.01 ? larger(highest, p[i]) : highest;
            front = p[i] > 101325 + rise / 2 ? x[i] : front;
        }
        check_context("at %g m/s", speeds[k]);
        CHECK_NEAR((highest - 509e3) / rise, 0, 0.05);
        CHECK_NEAR(front, 0.835 + speeds[k] * 495.368e-6, 0.01);
    }
}

/* Their equation gives 0.526 us and a radius of 0.076. Frames are 2% of that time apart, and the
 * radius may be twice as large, since the true one is less than half an element. */
TEST(a_bubble_collapses_at_the_time_of_keller_and_miksis) {
    run_case("collapse_axisymmetric",
             "--set output.formats=csv --set output.every=1e-8 --set time.end=0.56e-6");
    double least = INFINITY, time = 0;
    for (int frame = 50; frame <= 56; frame++) {
        char name[64];
        snprintf(name, sizeof name, "collapse_axisymmetric/frame_%04d.csv", frame);
        const Csv csv = read_csv(name);
        double volume = 0;
        for (size_t i = 0; i < csv.rows; i++)
            volume += csv_column(csv, "weight")[i] * csv_column(csv, "alpha1")[i];
        time = volume < least ? frame * 1e-8 : time;
        least = smaller(least, volume);
    }
    CHECK_NEAR(time / 0.526e-6, 1, 0.03);
    CHECK_AT_MOST(cbrt(1.5 * least / M_PI) / 1e-4, 0.15);
}

/* The edge may be displaced by two thirds of the mean spacing of the nodes, 1/64, and be one and a
 * half nodes wide. */
TEST(a_disc_of_water_arrives_sharp) {
    const Csv final = run_case("disc", "--set time.end=0.0025");
    const double *x = csv_column(final, "x"), *y = csv_column(final, "y");
    const double *weight = csv_column(final, "weight"), *alpha1 = csv_column(final, "alpha1");
    double error = 0, edge = 0;
    for (size_t i = 0; i < final.rows; i++) {
        error += weight[i] * fabs(alpha1[i] - (hypot(x[i] - 0.75, y[i] - 0.5) >= 0.25));
        edge += alpha1[i] > 0.05 && alpha1[i] < 0.95;
    }
    CHECK_AT_MOST(error, 0.016);
    CHECK_AT_MOST(edge / (2 * M_PI * 0.25 * 64), 1.5);
}

/* Unbalanced gravity would bring 0.2 m/s in 0.02 s. The bound is a guard. */
TEST(a_tank_stays_at_rest_wherever_its_surface_lies) {
    CHECK_AT_MOST(largest_departure(run_case("tank_at_rest", ""), "u", 0), 1e-4);
    const Csv final =
        run_case("tank_at_rest", "--set 'state.air.where=x > 0.52' --set time.end=0.02 "
                                 "--set 'state.water.p=1e5 + 9810 * (0.52 - x)' "
                                 "--set 'state.air.p=1e5 - 1.2 * 9.81 * (x - 0.52)'");
    /* As with the surface on a face, where the rounding of water's pressure leaves 2e-9. */
    CHECK_AT_MOST(largest_departure(final, "u", 0), 1e-7);
}

TEST(results_do_not_depend_on_the_size_of_a_trace) {
    const double pure = mean_between(run_case("air_shock_water", ""), "p2", 0.5, 0.7);
    const Csv traced =
        run_case("air_shock_water", "--set state.water.alpha1=1e-11 --set state.water.rho1=30");
    CHECK_NEAR(mean_between(traced, "p2", 0.5, 0.7) / pure, 1, 1e-4);
}
