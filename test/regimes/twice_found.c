/* Flows of the kinds that `make study-twice` has found, and that are mended. */
#include "command/command.h"
#include "support/states.h"

/* A tube of two mixed gases that start without slip, with every pressure times `unit`. */
static const double *velocities_in(double unit, const char *relaxations) {
    write_text(
        "tube.ini",
        "[mesh]\nlower = 0\nupper = 1\nelements = 12\ndegree = 1\n"
        "[phase1]\ngamma = 1.67\n[phase2]\ngamma = 1.4\n[model]\n%s\n"
        "[state left]\nalpha1 = 0.3\nrho1 = 0.16\nrho2 = 1.2\nu = 0.1 * sqrt(%.17g)\np = %.17g\n"
        "[state right]\nwhere = x > 0.5\nalpha1 = 0.4\nrho1 = 0.5\nrho2 = 3\np = 3 * %.17g\n"
        "[time]\nend = 0.1\n[output]\nformats = csv\n",
        relaxations, unit, unit, unit);
    CHECK_DONE(run_bndg("run tube.ini --overwrite --threads 1"));
    return csv_column(read_csv("tube.out/final.csv"), "u1");
}

/* The results may differ by a thousand times the change in the data. */
TEST(round_off_does_not_decide_how_a_finite_rate_acts) {
    static const char *const models[] = {"velocity_relaxation = 10\npressure_relaxation = instant",
                                         "velocity_relaxation = instant\npressure_relaxation = 3"};
    for (size_t m = 0; m < COUNT(models); m++) {
        const double *first = velocities_in(1, models[m]);
        for (int k = 1; k <= 4; k++)
            CHECK_AT_MOST(relative_difference(24, velocities_in(1 + k * 3e-13, models[m]), first),
                          1e-9);
    }
}

/* The gas in the corner loses heat in every stage, until its kinetic energy could hide the rest. */
TEST(water_that_falls_from_a_corner_cavitates_to_the_end) {
    write_text("corner.ini",
               "[mesh]\nlower = 0 0\nupper = 0.08 0.05\nelements = 4 3\n"
               "[phase1]\ngamma = 1.4\n[phase2]\ngamma = 4.4\np_inf = 6e8\n"
               "[model]\nvelocity_relaxation = instant\npressure_relaxation = instant\n"
               "gravity = 0 -9.81\n[boundary]\nall = wall\n"
               "[state water]\nalpha1 = 7e-6\nrho1 = 1.2\nrho2 = 1000\nu = 62\nv = -134\np = 1e5\n"
               "[time]\nend = 2e-5\nmethod = ssprk43\n[output]\nformats = csv\n");
    CHECK_DONE(run_bndg("run corner.ini --threads 1"));
}

/* The wave that runs inwards tears the drop on its axis, and the cavity closes again. Sound in the
 * liquid asks for 200 steps. */
TEST(a_cavity_on_an_axis_costs_no_steps) {
    write_text(
        "drop.ini",
        "[mesh]\nlower = 0\nupper = 0.0172\nelements = 24\ndegree = 4\ngeometry = cylindrical\n"
        "[phase1]\ngamma = 1.4\n[phase2]\ngamma = 3\np_inf = 2e8\n[boundary]\nall = wall\n"
        "[state air]\nalpha1 = 1\nrho1 = 1.16\np = 1e5\n"
        "[state drop]\nwhere = x < 0.0053\nalpha1 = 0\nrho2 = 2508\np = 1.76e5\n"
        "[time]\nend = 3.6e-5\n[output]\nformats = csv\n");
    CHECK_DONE(run_bndg("run drop.ini --threads 1"));
    CHECK_AT_MOST(summary_number("drop.out", "steps") +
                      summary_number("drop.out", "rejected_steps"),
                  1.1 * 200);
}
