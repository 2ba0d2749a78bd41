/* Drops under surface tension, by the command. */
#include "command/command.h"

#include <math.h>
#include <stdio.h>

static Csv read_frame(int number) {
    char path[32];
    snprintf(path, sizeof path, "drop/frame_%04d.csv", number);
    return read_csv(path);
}

/* Of r^n cos(n theta) over the liquid, as a share of its mean r^n. */
static double moment(Csv csv, int n) {
    const double *x = csv_column(csv, "x"), *y = csv_column(csv, "y");
    const double *alpha1 = csv_column(csv, "alpha1"), *weight = csv_column(csv, "weight");
    double sum = 0, size = 0;
    for (size_t i = 0; i < csv.rows; i++) {
        const double term = weight[i] * (1 - alpha1[i]) * pow(hypot(x[i], y[i]), n);
        sum += term * cos(n * atan2(y[i], x[i]));
        size += term;
    }
    return sum / size;
}

static double fastest_current(Csv csv) {
    double fastest = 0;
    for (size_t i = 0; i < csv.rows; i++)
        fastest = larger(fastest, hypot(csv_column(csv, "u1")[i], csv_column(csv, "v1")[i]));
    return fastest;
}

/* The jump is sigma / R = 4. Its 3%, and the capillary number of the currents, are guards. */
TEST(a_drop_at_rest_holds_the_jump_of_laplace_and_its_currents_stay_weak) {
    CHECK_DONE(run_bndg("run %s --out drop --set 'mesh.lower=0 0' --set 'mesh.elements=8 8'"
                        " --set phase2.p_inf=1e3 --set 'state gas.p=20' --set 'state drop.p=24'"
                        " --set time.end=2 --set output.every=0.25",
                        EXAMPLE("laplace")));
    const Csv final = read_frame(8);
    const double *p = csv_column(final, "p1"), *weight = csv_column(final, "weight");
    double sums[2] = {0, 0}, areas[2] = {0, 0};
    for (size_t i = 0; i < final.rows; i++) {
        const double r = hypot(csv_column(final, "x")[i], csv_column(final, "y")[i]);
        sums[r < 0.25] += fabs(r - 0.25) > 0.1 ? weight[i] * p[i] : 0;
        areas[r < 0.25] += fabs(r - 0.25) > 0.1 ? weight[i] : 0;
    }
    CHECK_NEAR(sums[1] / areas[1] - sums[0] / areas[0], 4, 0.12);
    /* The capillary number, from the start: an edge with steps would bring 2.7e-3. */
    for (int frame = 1; frame <= 8; frame++)
        CHECK_AT_MOST(0.1 * fastest_current(read_frame(frame)), 1e-3);
}

TEST(a_drop_swings_at_the_frequency_of_rayleigh_and_keeps_its_energy) {
    enum {
        FRAMES = 14
    };
    const double every = 0.2;
    CHECK_DONE(run_bndg(
        "run " EXAMPLE("oscillating_drop") " --out drop --set output.formats=csv"
                                           " --set 'state gas.p=20' --set 'state drop.p=24'"
                                           " --set time.end=%g --set output.every=%g",
        FRAMES * every, every));
    const double period = 2 * M_PI * sqrt(101 * pow(0.25, 3) / 6);
    double half_period = 0, before = moment(read_frame(0), 2);
    for (int frame = 1; frame <= FRAMES; frame++) {
        const double now = moment(read_frame(frame), 2);
        if (before * now < 0)
            half_period += copysign(every * (frame - now / (now - before)), now);
        before = now;
    }
    CHECK_NEAR(2 * half_period / period, 1, 0.05);
    const Csv history = read_csv("drop/history.csv");
    const double *fluids = csv_column(history, "energy"),
                 *surface = csv_column(history, "surface_energy");
    for (size_t i = 0; i < history.rows; i++)
        CHECK_NEAR(fluids[i] + surface[i], fluids[0] + surface[0], 0.005 * surface[0]);
}

/* A square has a moment of -3/7. */
TEST(a_square_drop_a_thousand_times_as_dense_as_its_gas_becomes_round) {
    CHECK_DONE(
        run_bndg("run " EXAMPLE("square_drop") " --out drop --set output.formats=csv"
                                               " --set 'mesh.elements=4 4' --set 'state air.p=5e3' "
                                               "--set 'state water.p=5e3'"
                                               " --set phase2.p_inf=1e6 --set phase2.viscosity=0"));
    CHECK_NEAR(moment(read_csv("drop/final.csv"), 4), 0, 0.04);
}

TEST(surface_tension_is_refused_outside_the_equilibrium_limit) {
    CHECK_EXIT(run_bndg("check " EXAMPLE("laplace") " --set model.velocity_relaxation=instant"), 2,
               "surface tension needs");
    CHECK_EXIT(run_bndg("check " EXAMPLE("laplace") " --set scheme.preset=paper"), 2,
               "surface tension needs");
    CHECK_EXIT(run_bndg("check " EXAMPLE("laplace") " --set model.surface_tension=-1"), 2,
               "surface_tension");
}
