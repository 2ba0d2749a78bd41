/* [source] and the rotating frame. */
#include "command/tube.h"

#define CLOSED "[boundary]\nall = periodic\n"
#define UNIFORM " --set state.right.where=0"

static double gain_of(const char *total) {
    const Csv history = read_csv("tube.out/history.csv");
    return csv_column(history, total)[history.rows - 1] - csv_column(history, total)[0];
}

/* The region ends on faces, and the methods integrate a power of t exactly. */
TEST(sources_add_their_heat_and_impulse_within_their_region) {
    static const char *const models[] = {
        "", "[model]\nvelocity_relaxation = instant\npressure_relaxation = instant\n"};
    for (size_t i = 0; i < COUNT(models); i++) {
        write_text("tube.ini", "%s%s%s[source a]\nwhere = 0.2 < x < 0.7\nheat = 16 * t\n", TUBE,
                   CLOSED, models[i]);
        CHECK_DONE(run_bndg("run tube.ini --overwrite"));
        CHECK_NEAR(gain_of("energy"), 0.5 * 8 * 0.125 * 0.125, 1e-12);
        CHECK_DONE(run_bndg("run tube.ini --overwrite --set 'source.a.where=x>=0.5 and y<0.25' "
                            "--set 'source.a.force=x -3' --set 'source.b.force=0 1'" IN_2D));
        CHECK_NEAR(gain_of("momentum_x"), 0.375 * 0.25 * 0.125, 1e-12);
        CHECK_NEAR(gain_of("momentum_y"), (1 - 3 * 0.125) * 0.125, 1e-12);
    }
}

/* A uniform mixture of mass 5.4 and, with these cv, of heat capacity 7: its speed decays as
 * exp(-t), at no cost in heat, and the warmth of both phases changes by one amount. At first
 * T1 = p / ((gamma - 1) cv rho). The bound is a guard on the error in time. */
TEST(sources_follow_the_state) {
    write_tube(CLOSED "[phase1]\ncv = 2\n[source heater]\nheat = 7 * T1\nforce = -density * u2\n");
    CHECK_DONE(run_bndg("run tube.ini --set state.left.u=2" UNIFORM));
    const Csv final = read_csv("tube.out/final.csv");
    const double decay = exp(-0.125), T1 = 3 / (0.35 * 2 * 2);
    for (size_t i = 0; i < final.rows; i++) {
        CHECK_NEAR(csv_column(final, "u1")[i], 2 * decay, 1e-7);
        CHECK_NEAR(csv_column(final, "p1")[i], 3 / decay, 1e-7);
        CHECK_NEAR(csv_column(final, "p2")[i], 2 + 2 * 19 * T1 * (1 / decay - 1), 1e-6);
    }
}

/* A fluid at rest, seen from the turning frame, has u = -omega x r and a uniform pressure. Without
 * either force it would be off by 0.1. The polynomials hold it exactly but for the split form. */
TEST(sources_of_a_rotating_frame_keep_a_fluid_at_rest) {
    write_tube("[boundary]\nall = state left\n[scheme]\nindicator = none\n");
    CHECK_DONE(run_bndg(
        "run tube.ini --set model.rotation=1 --set state.left.u=y --set state.left.v=-x" UNIFORM
            IN_2D));
    Csv final = read_csv("tube.out/final.csv");
    for (size_t i = 0; i < final.rows; i++)
        CHECK_NEAR(csv_column(final, "v1")[i], -csv_column(final, "x")[i], 1e-9);
    CHECK_DONE(
        run_bndg("run tube.ini --overwrite --set 'model.rotation=1 2 3' --set state.left.u=3*y-2*z "
                 "--set state.left.v=z-3*x --set state.left.w=2*x-y --set 'mesh.lower=0 0 0' "
                 "--set 'mesh.upper=1 1 1' --set 'mesh.elements=2 2 2'" UNIFORM));
    final = read_csv("tube.out/final.csv");
    for (size_t i = 0; i < final.rows; i++) {
        CHECK_NEAR(csv_column(final, "w2")[i],
                   2 * csv_column(final, "x")[i] - csv_column(final, "y")[i], 1e-9);
        CHECK_NEAR(csv_column(final, "p1")[i], 3, 1e-9);
    }
}

TEST(sources_faults_are_explained) {
    static const char *const faults[][2] = {
        {"[source a]\nwhere = 1", "the key 'heat' is missing from [source a]; or give it a force"},
        {"[source a]\nheat = 300 - T", "line 28: heat: T would be the time"},
        {"[source a]\nheat = presure", "did you mean 'pressure'?"},
        {"[source a]\nheat = v1", "a 1D mesh has no v1"},
        {"[source a]\nheat = nx", "nx has a value only on a boundary"},
        {"[source a]\nforce = 1 2", "expected 1 value but found 2"},
        {"[model]\nrotation = 1", "rotation needs a cartesian mesh in 2D or 3D"}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        write_tube(faults[i][0]);
        CHECK_EXIT(run_bndg("check tube.ini"), 2, faults[i][1]);
    }
    write_tube("[source a]\nwhere = x > 0.5\nheat = sqrt(x - 0.5) + sqrt(0.1 - t)\n");
    CHECK_EXIT(run_bndg("exact tube.ini"), 2, "there is a source");
    CHECK_EXIT(run_bndg("run tube.ini"), 1, "line 27: heat of [source a] is not finite at x = 0.");
    CHECK(summary_number("tube.out", "time") > 0.05);
}

/* In a steady flow the heat raises the flux of total enthalpy by 1e7 * 0.5, whatever the pressure
 * that the inlet comes to. The bounds are a guard on what is left of the start. */
TEST(sources_heat_a_pipe_that_is_fed_a_mass_flux) {
    static const char *const fluids[] = {"", "--set state.air.alpha1=0.4 --set phase2.gamma=1.6"};
    write_text(
        "pipe.ini",
        "[mesh]\nlower = 0\nupper = 1\nelements = 8\n[phase1]\ngamma = 1.4\ncv = 717.5\n"
        "[phase2]\ngamma = 1.4\ncv = 717.5\n[source heater]\nwhere = 0.25 < x < 0.75\nheat = 1e7\n"
        "[boundary]\nx_lower = pressure 1.5e5\nx_upper = mass_flux 2 * 150 air\n"
        "[state air]\nalpha1 = 1\nT = 300\nu = -200\np = 1.2e5\n[time]\nend = "
        "0.1\n[output]\nformats = none\n"
        "[monitor in]\nboundary = x_upper\nintegral = energy_flux\n[monitor out]\nboundary = "
        "x_lower\nintegral = energy_flux\n"
        "[monitor flow]\nboundary = x_lower\nintegral = mass_flux\n[monitor cold]\nboundary = "
        "x_upper\nmean = T1\n");
    for (size_t i = 0; i < COUNT(fluids); i++) {
        CHECK_DONE(run_bndg("run pipe.ini --overwrite %s", fluids[i]));
        const Csv monitors = read_csv("pipe.out/monitors.csv");
        const size_t last = monitors.rows - 1;
        CHECK_NEAR(csv_column(monitors, "flow")[last], 300, 0.3);
        CHECK_NEAR(csv_column(monitors, "cold")[last], 300, 0.3);
        CHECK_NEAR(csv_column(monitors, "in")[last] + csv_column(monitors, "out")[last], 5e6,
                   2.5e4);
    }
    CHECK_EXIT(run_bndg("check pipe.ini --set 'boundary.x_upper=mass_flux air'"), 2,
               "takes a flux and a state");
    CHECK_EXIT(run_bndg("check pipe.ini --set 'boundary.x_upper=mass_flux -1 air'"), 2,
               "must be greater than 0");
    CHECK_EXIT(run_bndg("check pipe.ini --set 'boundary.x_upper=mass_flux 1 gas'"), 2,
               "no state is named 'gas'");
}
