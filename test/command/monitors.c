/* [monitor] and monitors.csv. */
#include "command/tube.h"

#include <string.h>

static double first_value(const char *name) {
    return csv_column(read_csv("tube.out/monitors.csv"), name)[0];
}

/* The left state has the masses 1.6 and 3.8, and the moduli 1.35 * 3 and 3 * 5.4. */
TEST(monitors_know_the_variables_of_the_state) {
    const double speed = hypot(1.6 * 3, 3.8 * 4) / 5.4;
    const struct {
        const char *text;
        double value;
    } formulas[] = {{"alpha2", 0.2},
                    {"rho2 - 2*u1 + v2", 17},
                    {"T1", 3 / 0.7},
                    {"t2", 5.4 / 38},
                    {"slip", 5},
                    {"density", 5.4},
                    {"pressure", 2.8},
                    {"speed", speed},
                    {"mach", speed / sqrt((0.8 * 4.05 + 0.2 * 16.2) / 5.4)},
                    {"x * y + t", 0.125},
                    {"if(0 < y < 0.25, 2^2, -p2)", -0.5}};
    write_tube("[monitor m]\nwhere = x < 0.5\n");
    for (size_t i = 0; i < COUNT(formulas); i++) {
        check_context("%s", formulas[i].text);
        CHECK_DONE(run_bndg("run tube.ini --overwrite --set time.end=0 --set state.left.u1=3 --set "
                            "state.left.v2=4 --set 'monitor.m.mean=%s'" IN_2D,
                            formulas[i].text));
        CHECK_NEAR(first_value("m"), formulas[i].value, 1e-13);
    }
    CHECK_DONE(run_bndg(
        "run tube.ini --overwrite --set time.end=0 --set state.left.u=1 --set monitor.m.max=mach "
        "--set model.velocity_relaxation=instant --set model.pressure_relaxation=instant"));
    CHECK_NEAR(first_value("m"), sqrt(5.4 * (0.8 / 4.05 + 0.2 / 16.2)), 1e-13);
}

/* Couette flow: the stress is viscosity times shear, and its work enters through the moving wall.
 */
TEST(monitors_give_the_load_on_a_wall) {
    write_tube("[phase1]\nviscosity = 0.5\n[boundary]\nall = periodic\ny_lower = no_slip\ny_upper "
               "= no_slip lid\n[wall lid]\nu = 2\n"
               "[monitor drag]\nboundary = y_lower\nintegral = force_x\nwhere = x < 0.5\n"
               "[monitor lift]\nboundary = y_lower\nmean = force_y * ny\n"
               "[monitor power]\nboundary = y_upper\nintegral = -energy_flux\n"
               "[monitor leak]\nboundary = y_upper\nmax = abs(mass_flux)\n");
    CHECK_DONE(run_bndg(
        "run tube.ini --set time.end=0 --set state.right.where=0 --set state.left.u=2*y" IN_2D));
    CHECK_NEAR(first_value("drag"), 0.8 * 0.5 * 2 / 2, 1e-12);
    CHECK_NEAR(first_value("lift"), 2.8, 1e-12);
    CHECK_NEAR(first_value("power"), 0.8 * 0.5 * 2 * 2, 1e-12);
    CHECK_NEAR(first_value("leak"), 0, 1e-12);
}

TEST(monitors_have_the_same_bits_on_any_threads_and_after_a_restart) {
    write_tube("[adapt]\nlevels = 1\n[output]\nevery = 0.002\n[monitor a]\nintegral = pressure * "
               "y\n[monitor b]\nmean = T1\nwhere = alpha1 > 0.5\n"
               "[monitor c]\nmin = u1\n[monitor d]\nboundary = y_upper\nintegral = force_y\n");
    const char *mesh = IN_2D " --set 'mesh.elements=16 12' --set output.formats=none";
    CHECK_DONE(run_bndg("run tube.ini %s --set time.end=0.004 --threads 3 --out whole", mesh));
    CHECK_DONE(run_bndg("run tube.ini %s --set time.end=0.002 --threads 1", mesh));
    CHECK_DONE(run_bndg("run tube.ini %s --set time.end=0.004 --threads 2 --restart", mesh));
    CHECK((double)read_csv("whole/monitors.csv").rows == summary_number("whole", "steps") + 1);
    CHECK(strcmp(read_text("whole/monitors.csv"), read_text("tube.out/monitors.csv")) == 0);
}

TEST(monitors_without_a_value_get_a_note) {
    write_tube("[monitor a, b]\nmax = p1\nwhere = x > 2\n[monitor c]\nintegral = sqrt(x - 0.5)\n"
               "[monitor d]\nmin = 1 + 0 * sqrt(x - 0.5)\nwhere = x > 0.5\n[monitor e]\nmax = "
               "1\nwhere = log(x - 0.5)\n");
    const Ending ending = run_bndg("run tube.ini --set time.end=0");
    CHECK_DONE(ending);
    CHECK_HOLDS(ending.out, "Note: [monitor c] is nan at t = 0");
    CHECK_HOLDS(read_text("tube.out/monitors.csv"),
                "step,time,\"a, b\",c,d,e\n0,0,nan,nan,1,nan\n");
}

TEST(monitors_faults_are_explained) {
    static const char *const faults[][2] = {
        {"[monitor a]\nwhere = 1",
         "the key 'integral' is missing from [monitor a]; or give it a mean"},
        {"[monitor a]\nmin = x\nmax = x", "line 29: [monitor a] gives both min and max"},
        {"[monitor a]\nmax = T", "T would be the time"},
        {"[monitor a]\nmax = force_x", "force_x has a value only on a boundary"},
        {"[monitor a]\nmax = massflux\nboundary = x_lower", "did you mean 'mass_flux'?"},
        {"[monitor a]\nmax = x\nboundary = x_lowr", "did you mean 'x_lower'?"},
        {"[monitor a]\nmax = x\nboundary = x_lower\n[boundary]\nall = periodic",
         "'x_lower' is periodic"},
        {"[monitor =1+1]\nmax = x", "must start with a letter"},
        {"[monitor 007]\nmax = x", "must start with a letter"},
        {"[monitor Time]\nmax = x", "has a column 'time' already"}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        write_tube(faults[i][0]);
        CHECK_EXIT(run_bndg("check tube.ini"), 2, faults[i][1]);
    }
    write_tube("");
    CHECK_EXIT(run_shell("$BNDG check tube.ini $(seq -f '--set monitor.m%%g.max=x' 65)"), 2,
               "too many monitors: the limit is 64");
}

TEST(monitors_and_probes_are_plotted_with_their_names_as_text) {
    write_tube("[monitor a<b]\nmax = p1\n[probe c&d]\nat = 0.5\n");
    CHECK_DONE(run_bndg("run tube.ini --set output.formats=picture --set time.end=0"));
    CHECK_DONE(run_bndg("run tube.ini --set output.formats=picture --restart"));
    CHECK_HOLDS(read_text("tube.out/monitors.svg"), ">a&lt;b<");
    CHECK_HOLDS(read_text("tube.out/probes.svg"), ">c&amp;d<");
    CHECK_DONE(run_bndg("run tube.ini --overwrite"));
    CHECK(!file_exists("tube.out/monitors.svg") && !file_exists("tube.out/probes.svg"));
}
