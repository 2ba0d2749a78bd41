/* Outlets, inlets, patches, and what varies in time, on a box. */
#include "command/tube.h"

#include <string.h>

/* One gas at rest, with c = 1 and the impedance 1.4. */
static void write_pipe(const char *more) {
    write_text("pipe.ini",
               "[mesh]\nlower = 0\nupper = 1\nelements = 16\n[phase1]\ngamma = 1.4\n[phase2]\n"
               "gamma = 1.4\n[state gas]\nalpha1 = 1\nrho1 = 1.4\np = 1\n[output]\nformats = csv\n"
               "[time]\nend = 0.75\n%s",
               more);
}

/* Each makes the sound wave p - 1 = 1.4 u = 1e-4 sin^4(pi (t - x)). At a tank, p is the stagnation
 * pressure up to the second order. The bound is a guard. */
TEST(boundaries_that_vary_in_time_send_in_sound) {
#define SIGNAL "1e-4 * sin(pi * t)^4"
    static const char *const sources[] = {
        "[boundary]\nx_lower = pressure 1 + " SIGNAL "\n",
        "[boundary]\nx_lower = inflow in\n[state in]\nalpha1 = 1\nrho1 = 1.4 + " SIGNAL
        "\np = 1\nu = " SIGNAL " / 1.4\n",
        "[boundary]\nx_lower = tank in\n[state in]\nalpha1 = 1\nrho1 = 1.4 + " SIGNAL
        "\np = 1 + " SIGNAL "\n",
        "[boundary]\nx_lower = state in\n[state in]\nalpha1 = 1\nrho1 = 1.4\np = 1 + 2 * " SIGNAL
        "\n"};
    for (size_t i = 0; i < COUNT(sources); i++) {
        check_context("%s", sources[i]);
        write_pipe(sources[i]);
        CHECK_DONE(run_bndg("run pipe.ini --overwrite"));
        const Csv final = read_csv("pipe.out/final.csv");
        const double *x = csv_column(final, "x"), *p = csv_column(final, "p1");
        double error = 0;
        for (size_t n = 0; n < final.rows; n++)
            error =
                larger(error, fabs(1e4 * (p[n] - 1) - pow(sin(M_PI * larger(0.75 - x[n], 0)), 4)));
        CHECK_AT_MOST(error, 0.01);
    }
}

TEST(boundaries_that_become_inadmissible_fail_the_run_by_name) {
    write_pipe("[boundary]\nx_upper = pressure if(t < 0.5, 1, -1)\n");
    const Ending outlet = run_bndg("run pipe.ini");
    CHECK_EXIT(outlet, 1, "line 18: the pressure on x_upper is inadmissible at x = 1, t = 0.5");
    CHECK(file_exists("pipe.out/checkpoint.bndg"));
    write_pipe(
        "[boundary]\nx_lower = tank in\n[state in]\nalpha1 = 1 - (t > 0.5)\nrho1=1.4\np=1\n");
    CHECK_EXIT(run_bndg("run pipe.ini --overwrite"), 1, "'rho2' is missing from [state in]");
}

/* The stream is supersonic, so what enters is what the boundaries say. */
TEST(boundaries_of_a_patch_let_in_what_its_faces_carry) {
    write_pipe(
        "[patch slot]\nboundary = x_lower\nwhere = y < 0.3\n[boundary]\nx_lower = inflow gas\n"
        "slot = inflow in\ny_lower = wall\n[state in]\nalpha1 = 1\nrho1 = 14\np = 1\nu = 3\n");
    CHECK_DONE(run_bndg("run pipe.ini --set time.end=0.02 --set state.gas.u=3" IN_2D));
    const Csv history = read_csv("pipe.out/history.csv");
    CHECK_NEAR(csv_column(history, "mass1")[history.rows - 1], 1.4 + 12.6 * 3 * 0.25 * 0.02, 1e-6);
    const char *report = run_bndg("check pipe.ini" IN_2D).out;
    CHECK_HOLDS(report, "x_lower   inflow gas; 3 faces, length 0.75\n");
    CHECK_HOLDS(report, "slot      inflow in; 1 face, length 0.25\n");
}

TEST(boundaries_with_faults_are_refused) {
    static const char *const faults[][2] = {
        {"[boundary]\nx_lowr = wall", "line 28: no boundary is named 'x_lowr'; did you mean"},
        {"[boundary]\nend = 1", "that key belongs in [time]"},
        {"[boundary]\nin = wall\nin = wall", "line 29: the key 'in' is repeated"},
        {"[boundary]\nall = pressure",
         "choose nonreflecting, wall, extrapolate, state NAME, press"},
        {"[boundary]\nall = wall left", "cannot be 'wall left'"},
        {"[boundary]\nall = pressure -1", "the pressure on x_lower is inadmissible at x = 0"},
        {"[boundary]\nall = tank none", "no state is named 'none'"},
        {"[boundary]\nx_lower = periodic y_upper", "opposite x_lower is x_upper"},
        {"[patch a]\nboundary = x_lower", "the key 'where' is missing from [patch a]"},
        {"[patch a]\nboundary = top\nwhere = 1", "no boundary is named 'top'"},
        {"[patch all]\nboundary = x_lower\nwhere = 1", "[patch all] needs another name"},
        {"[patch a]\nboundary = x_lower\nwhere = y > 2", "line 27: the patch a is empty"},
        {"[patch a]\nboundary = x_lower\nwhere = log(y - 2)", "[patch a] is not a number"},
        {"[patch a]\nboundary = x_lower\nwhere = t < 1", "where cannot depend on t"},
        {"[patch a]\nboundary = x_lower\nwhere = 1\n[boundary]\nall = periodic", "name the bound"},
        {"[state a]\nwhere = 1\nalpha1 = 1\nrho1 = 1\np = 1 + t", "no boundary uses it"},
        {"dt = t", "cannot depend on t"}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        write_tube(faults[i][0]);
        CHECK_EXIT(run_bndg("check tube.ini" IN_2D), 2, faults[i][1]);
    }
}

TEST(boundaries_and_radial_geometries_may_rule_out_an_exact_solution) {
    write_tube("");
    CHECK_EXIT(run_bndg("exact tube.ini --set 'boundary.x_upper=pressure 1'"), 2, "may send in");
    CHECK_EXIT(run_bndg("exact tube.ini --set mesh.geometry=spherical"), 2, "not cartesian");
}

TEST(the_command_names_a_fault_in_a_wall) {
    static const char *const faults[][2] = {
        {"wall lid.T=0", "needs finite values and T > 0"},
        {"wall lid.w=1", "w must be 0"},
        {"boundary.y_upper=no_slip", "no boundary uses [wall lid]"},
        {"boundary.y_upper=no_slip top", "no wall is named"},
        {"phase2.viscosity=-1", "viscosity"},
        {"phase1.viscosity=0' --set 'phase2.viscosity=0", "a no-slip wall needs"}};
    for (size_t i = 0; i < COUNT(faults); i++)
        CHECK_EXIT(run_bndg("check " EXAMPLE("couette") " --set '%s'", faults[i][0]), 2,
                   faults[i][1]);
    CHECK_HOLDS(run_bndg("check " EXAMPLE("couette")).out, "no_slip lid");
}

TEST(the_command_notes_heat_and_shear_that_a_case_would_not_get) {
    static const char *const notes[][2] = {
        {"'wall lid.T=1'", "a wall's T has no effect"},
        {"phase1.viscosity=0 --set phase2.viscosity=0 --set phase1.conductivity=1",
         "a wall's velocity has no effect"},
        {"phase1.conductivity=1 --set phase2.conductivity=1", "no heat passes between the phases"},
        {"model.thermal_relaxation=instant", "phase 2 exchanges heat, with the default cv = 1"}};
    for (size_t i = 0; i < COUNT(notes); i++) {
        CHECK(strstr(run_bndg("check " EXAMPLE("couette")).out, notes[i][1]) == NULL);
        CHECK_HOLDS(run_bndg("check " EXAMPLE("couette") " --set %s", notes[i][0]).out,
                    notes[i][1]);
    }
}
