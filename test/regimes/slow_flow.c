/* Flows of real water, far slower than its sound. The right values are in the cases' headers. */
#include "support/examples.h"

#include <stdio.h>

typedef struct {
    double value, time;
} Peak;

static Peak peak_after(const char *probes, const char *column, double start) {
    const Csv csv = read_csv(probes);
    const double *time = csv_column(csv, "time"), *values = csv_column(csv, column);
    Peak peak = {-INFINITY, NAN};
    for (size_t i = 0; i < csv.rows; i++)
        if (time[i] > start && values[i] > peak.value)
            peak = (Peak){values[i], time[i]};
    return peak;
}

/* Radiation leaves 0.96 of the amplitude, and the scheme may take as much again. */
TEST(a_bubble_rings_at_the_frequency_of_minnaert_and_is_hardly_damped) {
    run_case("minnaert", "");
    const Peak peak = peak_after("minnaert/probes.csv", "p1_centre", 2e-4);
    CHECK_NEAR((peak.value - 1e5) / 2e3, 0.95, 0.05);
    CHECK_NEAR(peak.time / 0.307e-3, 1, 0.01);
}

/* The gas is nearly uniform, so its density gives the radius. The bounds are a third of the least
 * radius of Keller and Miksis, which is less than one subcell, and 4% of their time. */
TEST(a_cavity_collapses_under_one_bar) {
    run_case("cavity", "");
    const Peak peak = peak_after("cavity/probes.csv", "rho1_centre", 0);
    CHECK_NEAR(cbrt(0.036 / peak.value), 0.12, 0.04);
    CHECK_NEAR(peak.time / 95.2e-6, 1, 0.04);
}

/* On a quarter of the case's elements. A viscosity of c dx would leave nothing. */
TEST(water_sloshes_for_half_a_period) {
    run_case("slosh", "--set 'mesh.elements=4 4'");
    const Csv history = read_csv("slosh/history.csv");
    const double *energy = csv_column(history, "kinetic_energy");
    CHECK_NEAR(energy[history.rows - 1] / energy[0], 0.85, 0.15);
}

static double front_of_dam(const char *options) {
    const Csv final = run_case("dam", options);
    const double *x = csv_column(final, "x"), *alpha1 = csv_column(final, "alpha1");
    double front = 0;
    for (size_t i = 0; i < final.rows; i++)
        front = alpha1[i] < 0.5 ? larger(front, x[i]) : front;
    return front;
}

/* The front lies near 3 m, and the nodes of this mesh are up to 0.22 m apart. */
TEST(a_column_of_water_falls_whatever_its_stiffness) {
    const double real = front_of_dam("--set 'mesh.elements=8 5'");
    CHECK_NEAR(real, 2.95, 0.35);
    CHECK_NEAR(front_of_dam("--set 'mesh.elements=8 5' --set phase2.p_inf=1e6"), real, 0.23);
}

/* The discrete balance is exact, so only round-off moves the water. */
TEST(a_level_tank_stays_at_rest_in_two_dimensions) {
    const Csv final = run_case("slosh", "--set 'mesh.elements=3 4' --set time.end=0.05 "
                                        "--set state.water.u=0 --set state.water.v=0 "
                                        "--set state.air.u=0 --set state.air.v=0");
    CHECK_AT_MOST(largest_departure(final, "u", 0), 1e-9);
    CHECK_AT_MOST(largest_departure(final, "v", 0), 1e-9);
}
