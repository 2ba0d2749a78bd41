/* Open boundaries in regimes other than that of a plane wave which leaves. */
#include "support/examples.h"

#include <stdio.h>
#include <string.h>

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

/* ---- Bubbles ---- */

/* Air at 1 bar in water at 10, five radii from the boundary. */
#define BUBBLE(radius, centre)                                                                     \
    "[state water]\nalpha1 = 0\nrho2 = 1000\np = 10e5\n"                                           \
    "[state air]\nwhere = " radius " < 1e-3\nalpha1 = 1\nrho1 = 1.2\np = 1e5\n"                    \
    "[probe centre]\nat = " centre "\n[time]\nend = 2e-5\n"

static const char RADIAL_BUBBLE[] =
    "[mesh]\ngeometry = spherical\nlower = 0\nupper = 5e-3\nelements = 10\n" BUBBLE("x", "0");

static const char BUBBLE_IN_A_BOX[] =
    "[mesh]\nlower = 0 0\nupper = 5e-3 5e-3\nelements = 5 5\n"
    "[boundary]\nx_lower = wall\ny_lower = wall\n" BUBBLE("hypot(x, y)", "0 0");

/* The same elements, and a few more that grow so wide that nothing comes back in time. */
#define WIDENED(axis, width) " --set 'mesh." axis "_spacing=" width " + max(" axis " - 5e-3, 0)'"

/* How far the collapse has come. The trace of air in a wide mesh does not count. */
static double compression(const char *text, const char *options, const char *more) {
    char all[512];
    snprintf(all, sizeof all, "%s %s", options, more);
    const Csv final = run_text(text, all);
    const double *alpha1 = csv_column(final, "alpha1"), *rho1 = csv_column(final, "rho1");
    const double *weight = csv_column(final, "weight");
    double volume = 0, mass = 0;
    for (size_t i = 0; i < final.rows; i++)
        if (alpha1[i] > 1e-6) {
            volume += weight[i] * alpha1[i];
            mass += weight[i] * alpha1[i] * rho1[i];
        }
    return 1 - 1.2 * volume / mass;
}

/* The volume falls with the square of the time, so 3% of that are 6% of the compression. A
 * plane-wave condition misses it by a fifth. */
TEST(a_bubble_collapses_as_it_does_far_from_the_boundary) {
    const char *const flows[] = {
        "", "--set time.end=3e-5",
        "--set model.velocity_relaxation=1e9 --set model.pressure_relaxation=instant",
        "--set mesh.geometry=cylindrical --set time.end=6e-5"};
    const char *const wide =
        "--set mesh.upper=7.8707e-2 --set mesh.elements=15" WIDENED("x", "5e-4");
    for (size_t i = 0; i < COUNT(flows); i++)
        CHECK_NEAR(compression(RADIAL_BUBBLE, flows[i], "") /
                       compression(RADIAL_BUBBLE, flows[i], wide),
                   1, 0.06);
}

TEST(so_it_does_in_a_box_whose_sides_are_flat) {
    const char *const flows[] = {"--set mesh.geometry=axisymmetric", "--set time.end=4e-5"};
    const char *const wide =
        "--set 'mesh.upper=5.8598e-2 5.8598e-2' --set 'mesh.elements=9 9'" WIDENED("x", "1e-3")
            WIDENED("y", "1e-3");
    for (size_t i = 0; i < COUNT(flows); i++)
        CHECK_NEAR(compression(BUBBLE_IN_A_BOX, flows[i], "") /
                       compression(BUBBLE_IN_A_BOX, flows[i], wide),
                   1, 0.06);
}

static const char BUMPY_SHOCK_IN_A_DUCT[] =
    "[mesh]\nlower = 0 0\nupper = 1 0.1\nelements = 20 2\n[time]\nend = 3.5e-3\n"
    "[boundary]\nall = wall\nx_upper = nonreflecting\n"
    "[state air]\nalpha1 = 1\nrho1 = 1.2\np = 1e5\n"
    "[state driver]\nwhere = x < 0.7 + y\nalpha1 = 1\nrho1 = 1.2\np = 1.2e5\n";

/* A weak wave takes the mean of the two pressures, which lasts until the wall's echo comes. */
TEST(a_duct_keeps_the_pressure_of_a_wave_that_has_left) {
    const Csv final = run_text(BUMPY_SHOCK_IN_A_DUCT, "");
    CHECK_NEAR(mean_between(final, "p1", 0.8, 1), 1.1e5, 1e3);
}

/* ---- Eddies ---- */

/* An isentropic vortex in air, whose core is 2 kPa below the ambient pressure. */
#define VORTEX(u, v)                                                                               \
    "[mesh]\nlower = -4 -4\nupper = 4 4\nelements = 8 8\n[time]\nend = 0.1\n"                      \
    "[state stream]\nalpha1 = 1\nu = " u " - 35 * y * exp((1 - x^2 - y^2) / 2)\n"                  \
    "v = " v " + 35 * x * exp((1 - x^2 - y^2) / 2)\n"                                              \
    "T = 288 - 35^2 / 2009 * exp(1 - x^2 - y^2)\n"                                                 \
    "p = 1e5 * (1 - 35^2 / 2009 / 288 * exp(1 - x^2 - y^2))^3.5\n"

/* Its pressure never exceeds the ambient one. The bound is a fifth of its depth, and a tenth of
 * what a plane-wave condition gives. */
TEST(a_vortex_leaves_without_an_echo) {
    const char *const vortices[] = {VORTEX("85", "0"), VORTEX("-70", "70")};
    for (size_t i = 0; i < COUNT(vortices); i++) {
        CHECK_AT_MOST(largest_departure(run_text(vortices[i], ""), "p", 1e5), 200);
        CHECK_AT_MOST(highest_in("out/history.csv", "p1_max") - 1e5, 400);
    }
}

/* Without the stream's help, the far field would keep a motion that holds the pressure 300 Pa low.
 */
TEST(a_fast_vortex_leaves_nothing_behind) {
    const Csv final = run_text(VORTEX("240", "0"), "--set time.end=0.3");
    CHECK_AT_MOST(largest_departure(final, "p", 1e5), 50);
}

static const char JET_IN_THE_OPEN[] =
    "[mesh]\nlower = 0 0\nupper = 1.5 1\nelements = 6 4\n[time]\nend = 0.12\n"
    "[boundary]\ny_lower = wall\nx_lower = inflow jet\n"
    "[state air]\nalpha1 = 1\nrho1 = 1.2\np = 1e5\n"
    "[state jet]\nalpha1 = 1\nrho1 = 1.2\np = 1e5\nu = 60 * exp(-(y / 0.25)^2) * min(t / 0.01, "
    "1)\n";

/* A free jet is at the ambient pressure; the bound is a third of its dynamic one. */
TEST(a_jet_leaves_at_the_ambient_pressure) {
    CHECK_NEAR(mean_between(run_text(JET_IN_THE_OPEN, ""), "p1", 0, 1.5), 1e5, 0.6 * 60 * 60 / 3);
}

#define EDDY(x0)                                                                                   \
    "[mesh]\nlower = -1 -1\nupper = 1 1\nelements = 6 6\n[time]\nend = 0.15\n"                     \
    "[boundary]\nall = pressure 1e5\n[state air]\nalpha1 = 1\nrho1 = 1.2\np = 1e5\n"               \
    "u = -40 * y * exp(-4 * ((x - " x0 ")^2 + y^2))\n"                                             \
    "v = 40 * (x - " x0 ") * exp(-4 * ((x - " x0 ")^2 + y^2))\n"

/* Nothing drives it. The bound leaves room for the energy that sound borrows. */
TEST(backflow_at_an_outlet_does_not_feed_itself) {
    const char *const eddies[] = {EDDY("0.5"), EDDY("1")};
    for (size_t i = 0; i < COUNT(eddies); i++) {
        run_text(eddies[i], "");
        const double initial = csv_column(read_csv("out/history.csv"), "kinetic_energy")[0];
        CHECK_AT_MOST(highest_in("out/history.csv", "kinetic_energy") / initial, 1.02);
    }
}

TEST(a_uniform_stream_passes_through_outlets_on_all_sides) {
    const Csv final =
        run_text(EDDY("0"), "--set state.air.u=30 --set state.air.v=-20 --set time.end=0.01");
    CHECK_AT_MOST(largest_departure(final, "u", 30), 1e-9);
    CHECK_AT_MOST(largest_departure(final, "v", -20), 1e-9);
}

TEST(a_restart_goes_on_with_the_far_field_as_it_has_moved) {
    const char *const meshes[] = {"--set output.every=0.02",
                                  "--set output.every=0.02 --set adapt.levels=1"};
    for (size_t i = 0; i < COUNT(meshes); i++) {
        char options[256];
        const char *coarse = "--set 'mesh.elements=4 4' --set time.end";
        snprintf(options, sizeof options, "%s %s=0.06", meshes[i], coarse);
        const Csv whole = run_text(VORTEX("85", "0"), options);
        snprintf(options, sizeof options, "%s %s=0.04", meshes[i], coarse);
        run_text(VORTEX("85", "0"), options);
        CHECK_DONE(run_bndg("run case.ini --out out --restart %s %s=0.06", meshes[i], coarse));
        CHECK(strcmp(whole.text, read_text("out/final.csv")) == 0);
    }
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
