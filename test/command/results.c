/* What a run writes. */
#include "command/tube.h"
#include "io/bytes.h"
#include "support/german.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static double sum_of(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

TEST(results_have_the_promised_columns_in_each_dimension) {
    static const struct {
        const char *overrides, *header, *picture;
        double nodes, volume;
    } meshes[] = {
        {"", "x,weight,alpha1,rho1,u1,p1,rho2,u2,p2\n", "tube.out/final.svg", 40, 1},
        {IN_2D " --set mesh.geometry=axisymmetric",
         "x,y,weight,alpha1,rho1,u1,v1,p1,rho2,u2,v2,p2\n", "tube.out/final_schlieren.png", 24 * 16,
         M_PI},
        {"--set 'mesh.lower=0 0 0' --set 'mesh.upper=1 2 3' --set 'mesh.elements=4 1 2' "
         "--set mesh.degree=2",
         "x,y,z,weight,alpha1,rho1,u1,v1,w1,p1,rho2,u2,v2,w2,p2\n", "tube.out/final_alpha1.png",
         8 * 27, 6},
    };
    write_tube("");
    for (size_t i = 0; i < COUNT(meshes); i++) {
        check_context("%zuD", i + 1);
        CHECK_DONE(run_bndg("run tube.ini --overwrite --set 'output.formats=csv, vtu, picture' "
                            "--set time.end=1/128 --set time.dt=1/512 %s",
                            meshes[i].overrides));
        const Csv final = read_csv("tube.out/final.csv");
        CHECK(starts_with(final.text, meshes[i].header));
        CHECK((double) final.rows == meshes[i].nodes);
        CHECK_NEAR(sum_of(csv_column(final, "weight"), final.rows), meshes[i].volume, 1e-13);
        CHECK(file_exists("tube.out/final.vtu") && file_exists(meshes[i].picture));
        CHECK_HOLDS(read_text("tube.out/summary.json"), "\"status\": \"done\"");
        CHECK(summary_number("tube.out", "nodes") == meshes[i].nodes);
        CHECK(summary_number("tube.out", "time") == 1.0 / 128);
        CHECK(summary_number("tube.out", "steps") == 4);
        CHECK(summary_number("tube.out", "stages") == 12);
        CHECK(summary_number("tube.out", "rejected_steps") == 0);
        CHECK(summary_number("tube.out", "seconds") > 0);
    }
}

TEST(results_start_from_a_sharp_jump_on_a_face) {
    write_tube("");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0 --set 'state.right.where=x >= 0.3'"));
    const double *alpha1 = csv_column(read_csv("tube.out/final.csv"), "alpha1");
    for (size_t i = 0; i < 40; i++)
        CHECK(alpha1[i] == (i < 12 ? 0.8 : 0.3));
}

TEST(results_hold_the_totals_of_a_closed_tube) {
    write_tube("[boundary]\nall = wall\n[output]\nhistory_every = 4\n");
    CHECK_DONE(run_bndg("run tube.ini --set time.dt=1/512"));
    const Csv history = read_csv("tube.out/history.csv"), final = read_csv("tube.out/final.csv");
    CHECK(history.rows == 17);
    /* Half of each state: the energy is alpha (p + gamma p_inf) / (gamma - 1). */
    const double energy = ((0.8 * 3 + 0.3) / 0.35 + (0.2 * 12.2 + 0.7 * 14.2) / 2) / 2;
    for (size_t i = 0; i < history.rows; i++) {
        CHECK(csv_column(history, "step")[i] == 4 * (double)i);
        CHECK(csv_column(history, "time")[i] == (double)i / 128);
        CHECK_NEAR(csv_column(history, "mass1")[i], (0.8 * 2 + 0.3) / 2, 1e-13);
        CHECK_NEAR(csv_column(history, "mass2")[i], (0.2 * 19 + 0.7 * 20) / 2, 1e-12);
        CHECK_NEAR(csv_column(history, "energy")[i], energy, 1e-12);
    }
    CHECK(csv_column(history, "entropy")[16] < csv_column(history, "entropy")[0]);
    CHECK(csv_column(history, "alpha1_min")[0] == 0.3 &&
          csv_column(history, "alpha1_max")[0] == 0.8);
    double lowest = INFINITY;
    for (size_t i = 0; i < final.rows; i++)
        lowest = smaller(lowest, csv_column(final, "p2")[i]);
    CHECK_NEAR(csv_column(history, "p2_min")[16], lowest, 1e-13);
}

TEST(results_have_a_frame_at_each_multiple_and_at_the_end) {
    write_tube("[output]\nevery = 0.05\n");
    CHECK_DONE(run_bndg("run tube.ini --set 'output.formats=csv vtu'"));
    CHECK(count_in_file(scratch_path("tube.out/frame.pvd"), "<DataSet") == 4);
    CHECK(same_files(scratch_path("tube.out/frame_0003.csv"), scratch_path("tube.out/final.csv")));
    CHECK_DONE(run_bndg("run tube.ini --out short --set time.end=0.05"));
    CHECK(same_files(scratch_path("tube.out/frame_0001.csv"), scratch_path("short/final.csv")));

    /* 3 * 0.009 falls just short of 0.027, and must not add a frame. */
    CHECK_DONE(run_bndg("run tube.ini --out thirds --set time.end=0.027 --set output.every=0.009"));
    CHECK(file_exists("thirds/frame_0003.csv") && !file_exists("thirds/frame_0004.csv"));

    CHECK_DONE(run_bndg("run tube.ini --out none --set output.formats=none"));
    const Ending listing = run_shell("ls none");
    CHECK(strcmp(listing.out, "checkpoint.bndg\nhistory.csv\nsummary.json\n") == 0);
}

static void check_same_run(const char *environment, const char *options) {
    static const char line[] = "run tube.ini" IN_2D " --set 'mesh.elements=48 32' --set "
                               "time.end=0.002 --set 'output.formats=csv vtu'";
    write_tube("");
    CHECK_DONE(run_bndg("%s --out a --threads 1", line));
    CHECK_DONE(run_shell("%s $BNDG %s --out b %s", environment, line, options));
    CHECK_DONE(run_shell("diff -rq -x summary.json a b >&2"));
    CHECK(summary_number("a", "time") == summary_number("b", "time"));
}

TEST(results_do_not_depend_on_threads) {
    check_same_run("", "--threads 3");
}

TEST(results_do_not_depend_on_a_german_locale) {
    provide_german_locale();
    check_same_run("LC_ALL=" GERMAN_LOCALE, "");
}

TEST(results_in_a_log_are_plain_lines) {
    write_tube("");
    const Ending run = run_bndg("run tube.ini");
    CHECK_DONE(run);
    CHECK(strpbrk(run.out, "\r\033") == NULL);
    CHECK_HOLDS(run.out, " step 1  dt = ");
    CHECK_HOLDS(run.out, "\nDone: t = 0.125 ");
}

TEST(results_on_a_terminal_have_a_live_line) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0)
        check_skip("there is no pseudo-terminal");
    const int kept_open = open(ptsname(terminal), O_RDWR | O_NOCTTY);
    write_tube("");
    CHECK_DONE(
        run_shell("$BNDG run tube.ini >%s; echo @ >%s", ptsname(terminal), ptsname(terminal)));
    char shown[4096] = "";
    for (size_t i = 0; i + 1 < sizeof shown && strchr(shown, '@') == NULL; i++)
        CHECK(read(terminal, shown + i, 1) == 1);
    CHECK_HOLDS(shown, " step 1  dt = ");
    CHECK_HOLDS(shown, " left\r");
    CHECK_HOLDS(shown, " \rDone: ");
    close(kept_open);
    close(terminal);
}
