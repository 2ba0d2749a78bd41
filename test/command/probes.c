/* [probe] and probes.csv. */
#include "command/tube.h"

#include <string.h>

/* A density that a uniform flow carries along, far from where it enters. */
TEST(probes_follow_a_profile_past_their_positions) {
    write_tube("[state all]\nwhere = 1\nalpha1 = 0.25\nrho1 = 2 + x * y\nrho2 = 4\nu = 1\np = 3\n"
               "[probe a]\nat = 0.71 0.4\n[probe Corner]\nat = 1, 1\n[scheme]\nindicator = none\n");
    CHECK_DONE(run_bndg("run tube.ini" IN_2D " --set time.end=0.02"));
    const Csv probes = read_csv("tube.out/probes.csv");
    CHECK(probes.columns == 2 + 2 * 11);
    CHECK((double)probes.rows == summary_number("tube.out", "steps") + 1);
    CHECK(csv_column(probes, "time")[probes.rows - 1] == 0.02);
    CHECK_NEAR(csv_column(probes, "rho1_corner")[0], 3, 1e-13);
    for (size_t i = 0; i < probes.rows; i++) {
        const double rho1 = 2 + (0.71 - csv_column(probes, "time")[i]) * 0.4;
        CHECK(csv_column(probes, "step")[i] == (double)i);
        CHECK_NEAR(csv_column(probes, "rho1_a")[i], rho1, 1e-5);
        CHECK_NEAR(csv_column(probes, "density_a")[i], rho1 / 4 + 3, 1e-5);
        CHECK_NEAR(csv_column(probes, "pressure_a")[i], 3, 1e-5);
        CHECK_NEAR(csv_column(probes, "u2_a")[i] - csv_column(probes, "v2_a")[i], 1, 1e-5);
    }
}

TEST(probes_keep_their_names_as_text) {
    write_tube("[probe =1+1]\nat = 0\n[probe 007]\nat = 0\n[probe a, \"b\"]\nat = 0\n");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0"));
    const char *text = read_text("tube.out/probes.csv");
    CHECK_HOLDS(text, "step,time,alpha1_=1+1,rho1_=1+1,u1_=1+1,p1_=1+1,rho2_=1+1,");
    CHECK_HOLDS(text, ",pressure_007,\"alpha1_a,  b\",");
    write_tube("");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0 --overwrite"));
    CHECK(!file_exists("tube.out/probes.csv"));
}

TEST(probes_must_be_in_the_mesh) {
    static const char *const faults[][2] = {
        {"[probe a]\nat = 1.001", "line 28: [probe a] is outside the mesh: x = 1.001"},
        {"[probe a]\nat = 0.5 0.5", "expected 1 value but found 2"},
        {"[probe a]", "the key 'at' is missing from [probe a]"},
        {"[probe]\nat = 0", "a probe needs a name"},
        {"[probe a]\nat = 0\n[probe a]", "[probe a] is repeated"}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        write_tube(faults[i][0]);
        CHECK_EXIT(run_bndg("check tube.ini"), 2, faults[i][1]);
    }
}

TEST(probes_that_change_at_a_restart_lose_no_rows) {
    write_tube("");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0.01"));
    const double first = summary_number("tube.out", "steps");
    CHECK_DONE(run_bndg("run tube.ini --restart --set time.end=0.02 --set probe.a.at=0.5"));
    const Csv probes = read_csv("tube.out/probes.csv");
    CHECK(csv_column(probes, "step")[0] == first);
    CHECK_EXIT(run_bndg("run tube.ini --restart --set probe.b.at=0.5"), 2, "has other columns");
    CHECK(strcmp(read_text("tube.out/probes.csv"), probes.text) == 0);
    CHECK_HOLDS(run_bndg("run tube.ini --restart --set probe.a.at=0.6").out, "[probe] has changed");
}
