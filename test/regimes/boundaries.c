/* Open boundaries in regimes other than that of a plane wave which leaves. */
#include "support/examples.h"

#include <stdio.h>

#define FLUIDS                                                                                     \
    "[phase1]\ngamma = 1.4\ncv = 717.5\n[phase2]\ngamma = 4.4\np_inf = 6e8\ncv = 602\n"            \
    "[output]\nformats = csv\nhistory_every = 1\n"

/* Leaves the results in the folder "out". */
static Csv run_text(const char *text, const char *options) {
    check_context("%s", options);
    write_text("case.ini", "%s%s", FLUIDS, text);
    CHECK_DONE(run_bndg("run case.ini --out out --overwrite --threads 1 %s", options));
    return read_csv("out/final.csv");
}

static double highest_in(const char *file, const char *column) {
    const Csv csv = read_csv(file);
    const double *values = csv_column(csv, column);
    double highest = -INFINITY;
    for (size_t i = 0; i < csv.rows; i++)
        highest = larger(highest, values[i]);
    return highest;
}

/* ---- What a boundary sends in ---- */

static const char WATER_ENTERS[] =
    "[mesh]\nlower = 0\nupper = 1\nelements = 20\n"
    "[model]\nchi = 1\nvelocity_relaxation = none\npressure_relaxation = none\n"
    "[boundary]\nx_lower = state feed\n[time]\nend = 1e-4\n"
    "[state air]\nalpha1 = 1\nrho1 = 1.2\nu = 100\np = 1e5\n"
    "[state feed]\nalpha1 = 0\nrho1 = 1.2\nrho2 = 1000\nu = 100\np = 1e5\n";

/* A contact keeps its pressure. With too long a step, the jump oscillates by megapascals. */
TEST(water_enters_a_pipe_of_air_at_its_pressure) {
    const char *const feeds[] = {"", "--set 'state.feed.alpha1=t < 3e-5'",
                                 "--set 'state.feed.alpha1=abs(t - 4e-5) > 2e-5'",
                                 "--set 'boundary.x_lower=inflow feed'"};
    for (size_t i = 0; i < COUNT(feeds); i++)
        CHECK_AT_MOST(largest_departure(run_text(WATER_ENTERS, feeds[i]), "p", 1e5), 100);
}

static const char JET_STARTS[] =
    "[mesh]\nlower = 0\nupper = 1\nelements = 20\n"
    "[boundary]\nx_lower = state jet\n[time]\nend = 2e-4\n"
    "[state air]\nalpha1 = 1\nrho1 = 1.2\np = 1e5\n"
    "[state jet]\nalpha1 = 1\nrho1 = 1.2\nu = if(t < 5e-5, 0, 3000)\np = 1e5\n";

/* The first step of still air is 8e-5 long. Two equal gases collide, so the pressure between the
 * shocks is that on a piston at half the speed. */
TEST(a_jet_that_starts_within_a_step_shortens_that_step) {
    const char *const models[] = {"", UNRELAXED};
    const double u = 1500, p = 1e5 + 1.2 * u * (0.6 * u + sqrt(0.36 * u * u + 1.4e5 / 1.2));
    for (size_t i = 0; i < COUNT(models); i++) {
        CHECK_NEAR(mean_between(run_text(JET_STARTS, models[i]), "p1", 0.2, 0.25) / p, 1, 0.05);
        CHECK_AT_MOST(summary_number("out", "rejected_steps"), 0);
    }
}

#define PULSE "1e6 * exp(-((t - 8e-6) / 1e-6)^2)"

#define STILL_WATER                                                                                \
    "[mesh]\nlower = 0\nupper = 0.1\nelements = 5\n[adapt]\nlevels = 6\n"                          \
    "[time]\nend = 2.6e-5\n[probe gauge]\nat = 0.025\n"                                            \
    "[state water]\nalpha1 = 0\nrho2 = 1000\np = 1e5\n"

/* A simple wave with this excess of pressure. */
#define DRIVEN(excess)                                                                             \
    STILL_WATER                                                                                    \
    "[boundary]\nx_lower = state driven\n"                                                         \
    "[state driven]\nalpha1 = 0\nrho2 = 1000 + " excess " / 1625^2\nu = " excess " / 1625e3\n"     \
    "p = 1e5 + " excess "\n"

static double pulse_height(const char *text, const char *options) {
    run_text(text, options);
    return highest_in("out/probes.csv", "pressure_gauge") - 1e5;
}

/* The pulse is a seventh as long as a step of the roots. */
TEST(a_pulse_enters_an_adaptive_mesh_as_it_does_a_fine_one) {
    const double fine = pulse_height(DRIVEN(PULSE), "--set adapt.levels=0 --set mesh.elements=320");
    CHECK_NEAR(pulse_height(DRIVEN(PULSE), "") / fine, 1, 0.03);
    CHECK_NEAR(pulse_height(DRIVEN(PULSE), "--set 'boundary.x_lower=inflow driven'") / fine, 1,
               0.03);
    CHECK_NEAR(pulse_height(STILL_WATER "[boundary]\nx_lower = pressure 1e5 + " PULSE, "") / fine,
               1, 0.03);
}

/* Its shortest wave is four roots long. A step of the finest level is 1.1e-7. */
TEST(a_slow_signal_does_not_take_the_boundary_to_the_finest_level) {
    run_text(DRIVEN("1e5 * sin(3e4 * t)^4"), "--set time.end=2e-4");
    CHECK_AT_MOST(summary_number("out", "steps"), 2e-4 / 1.1e-7 / 8);
}

/* The pressure has no value after the end. */
TEST(no_boundary_is_asked_about_a_time_after_the_end) {
    const Csv final =
        run_text(STILL_WATER, "--set 'boundary.x_lower=pressure 1e5 + 0 * sqrt(2.6e-5 - t)'");
    CHECK_AT_MOST(largest_departure(final, "p", 1e5), 1e-3);
}
