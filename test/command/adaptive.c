/* The [adapt] section. */
#include "support/examples.h"

#define SMALL_BUBBLE EXAMPLE("helium_bubble") " --set adapt.levels=2 --set 'mesh.elements=10 2'"

TEST(an_adaptive_shock_tube_has_the_exact_plateau_for_a_fraction_of_the_work) {
    CHECK_DONE(run_bndg(
        "run " EXAMPLE("water_air") " --out adaptive --set mesh.elements=13 --set adapt.levels=4"));
    const Csv final = read_csv("adaptive/final.csv");
    CHECK_NEAR(mean_between(final, "u2", 0.5, 0.8), 482.6104, 2);
    const double nodes = summary_number("adaptive", "nodes");
    CHECK(nodes == (double) final.rows && nodes == 4 * summary_number("adaptive", "elements"));
    CHECK_AT_MOST(summary_number("adaptive", "node_stages"),
                  0.4 * 13 * 16 * 4 * summary_number("adaptive", "stages"));
}

static double mixed_area(const char *name) {
    const Csv final = read_csv(name);
    const double *alpha = csv_column(final, "alpha1"), *weight = csv_column(final, "weight");
    double area = 0, volume = 0;
    for (size_t i = 0; i < final.rows; i++) {
        area += 4 * alpha[i] * (1 - alpha[i]) * weight[i];
        volume += weight[i];
    }
    CHECK_NEAR(volume, 0.3 * 0.06, 1e-14);
    return area;
}

TEST(an_adaptive_shock_bubble_is_as_sharp_as_a_uniform_one) {
    const char *options = "--set time.end=150e-6 --set output.formats=csv";
    CHECK_DONE(run_bndg("run " SMALL_BUBBLE " --out adaptive %s", options));
    CHECK_DONE(run_bndg("run " SMALL_BUBBLE
                        " --out uniform %s --set adapt.levels=0 --set 'mesh.elements=40 8'",
                        options));
    CHECK_NEAR(mixed_area("adaptive/final.csv") / mixed_area("uniform/final.csv"), 1, 0.02);
    CHECK(summary_number("uniform", "node_stages") ==
          40 * 8 * 16 * summary_number("uniform", "stages"));
}

TEST(an_adaptive_run_restarts_as_unbroken_and_keeps_its_region_fine) {
    const char *options = "--set 'adapt.where=x < 0.01' --set output.every=20e-6 --set "
                          "'probe.a.at=0.26 0.03' --set output.formats=csv";
    CHECK_DONE(run_bndg("run " SMALL_BUBBLE " --out whole --set time.end=40e-6 %s", options));
    CHECK_DONE(run_bndg("run " SMALL_BUBBLE " --out parts --set time.end=20e-6 %s", options));
    CHECK_DONE(
        run_bndg("run " SMALL_BUBBLE " --out parts --set time.end=40e-6 %s --restart", options));
    CHECK_DONE(run_shell("diff -rq -x summary.json whole parts >&2"));
    CHECK(summary_number("parts", "node_stages") == summary_number("whole", "node_stages"));
    const Csv final = read_csv("whole/final.csv");
    CHECK_NEAR(csv_column(final, "x")[3], 0.03 / 4, 1e-15);
}

TEST(adaptive_cases_are_checked_and_drawn) {
    CHECK_HOLDS(run_bndg("check " SMALL_BUBBLE).out, "2 levels of refinement");
    CHECK_EXIT(run_bndg("check " SMALL_BUBBLE " --set adapt.levels=1.5"), 2,
               "a whole number from 0 to 15");
    CHECK_EXIT(run_bndg("check " SMALL_BUBBLE " --set 'adapt.where=sqrt(x - 0.1)'"), 2,
               "the 'where' of [adapt] is not a number at x = 0");
    CHECK_DONE(run_bndg("run " SMALL_BUBBLE " --out out --set time.end=0"));
    CHECK(file_exists("out/final_level.png"));
}
