/* The paper's tests as they ship in examples/cases, at small sizes. */
#include "command/command.h"

/* The L1 distance between two fields on one mesh, in the mean of the two densities. */
static double density_distance(Csv a, Csv b) {
    const double *weight = csv_column(a, "weight");
    const double *a1 = csv_column(a, "rho1"), *a2 = csv_column(a, "rho2");
    const double *b1 = csv_column(b, "rho1"), *b2 = csv_column(b, "rho2");
    double distance = 0;
    for (size_t i = 0; i < a.rows; i++)
        distance += weight[i] * fabs(a1[i] + a2[i] - b1[i] - b2[i]) / 2;
    return distance;
}

static double wave_error(const char *arguments) {
    CHECK_DONE(run_bndg("run %s --out end --set output.formats=csv --overwrite", arguments));
    CHECK_DONE(run_bndg("run %s --out start --set output.formats=csv --overwrite --set time.end=0",
                        arguments));
    return density_distance(read_csv("end/final.csv"), read_csv("start/final.csv"));
}

/* The errors are those of Coquel et al. on these meshes. */
TEST(paper_cases_of_waves_meet_the_published_errors) {
    CHECK_AT_MOST(wave_error(EXAMPLE("wave_1d") " --set mesh.elements=8"), 0.89e-2);
    CHECK_NEAR(wave_error(EXAMPLE("wave_2d") " --set 'mesh.elements=4 4'"), 1.64e-2, 0.1 * 1.64e-2);
}

/* The error is that of the mesh, so the method must not change it. */
TEST(the_longest_steps_are_stable_at_degree_1) {
    const char *const options =
        EXAMPLE("wave_1d") " --set mesh.degree=1 --set mesh.elements=64 --set time.method=ssprk104";
    CHECK_NEAR(wave_error(options), 7.41e-3, 0.03 * 7.41e-3);
}

static double entropy_change(const char *arguments, double dt) {
    CHECK_DONE(run_bndg("run %s --out out --overwrite --set output.formats=none --set time.dt=%g",
                        arguments, dt));
    const Csv history = read_csv("out/history.csv");
    return csv_column(history, "entropy")[history.rows - 1] - csv_column(history, "entropy")[0];
}

TEST(paper_cases_of_entropy_show_the_order_of_the_time_steps) {
    static const char *const cases[] = {EXAMPLE("entropy_1d") " --set mesh.elements=10",
                                        EXAMPLE("entropy_2d") " --set 'mesh.elements=10 2'"};
    for (size_t i = 0; i < COUNT(cases); i++)
        CHECK_NEAR(log2(entropy_change(cases[i], 1e-3) / entropy_change(cases[i], 5e-4)), 3, 0.1);
}

/* The speeds of the interface come from an independent solver, and depend on all of a case's data.
 * Across discontinuities the error falls as h^(1/2) at the least, once the mesh resolves the
 * thin shell of RP4. */
TEST(paper_cases_of_riemann_problems_tend_to_their_exact_solutions) {
    static const struct {
        const char *path;
        double speed;
    } cases[] = {{EXAMPLE("rp1"), 1},
                 {EXAMPLE("rp2"), -0.1715766},
                 {EXAMPLE("rp3"), 0},
                 {EXAMPLE("rp4"), -6.308349},
                 {EXAMPLE("rp5"), 0.9999985}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        check_context("RP%zu", i + 1);
        double errors[2];
        for (int k = 0; k < 2; k++) {
            const Ending both =
                run_shell("for c in run exact; do $BNDG $c %s --out $c --overwrite --threads 1 "
                          "--set output.formats=csv --set mesh.elements=%d || exit; done",
                          cases[i].path, k == 0 ? 40 : 160);
            CHECK_DONE(both);
            CHECK_NEAR(number_after(both.out, "interface"), cases[i].speed, 1e-6);
            errors[k] = density_distance(read_csv("run/final.csv"), read_csv("exact/final.csv"));
        }
        CHECK_AT_MOST(errors[1], errors[0] / 2);
    }
}

/* Until it meets the bubble's rim, the shock moves at Mach 1.22 along the edge of the box. */
TEST(paper_case_of_the_shock_bubble_has_its_shock_and_its_helium) {
    CHECK_DONE(run_bndg("run " EXAMPLE(
        "shock_bubble") " --out out --set 'mesh.elements=52 14' "
                        "--set time.end=0.25 --set output.formats=csv --set output.every="));
    const Csv final = read_csv("out/final.csv");
    const double *x = csv_column(final, "x"), *y = csv_column(final, "y");
    const double *weight = csv_column(final, "weight"), *alpha1 = csv_column(final, "alpha1");
    const double *p2 = csv_column(final, "p2");
    double front = INFINITY, area = 0;
    for (size_t i = 0; i < final.rows; i++) {
        if (y[i] == 0 && p2[i] > (0.7143 + 1.1213) / 2)
            front = smaller(front, x[i]);
        area += weight[i] * (alpha1[i] - 0.05) / 0.9;
    }
    CHECK_NEAR(front, 4 - 1.22 * 0.25, 0.05);
    CHECK(area < M_PI / 4 && area > 0.8 * M_PI / 4);
}
