/* The robust preset against exact Riemann solutions, and on problems meant to break it. */
#include "kernels/seven/tube.h"

static void check_paper_tube(int number, Setup setup, bndg_method method) {
    const Measures measures = measure_tube(&PAPER_TUBE[number], setup, method);
    check_measures(&measures, PAPER_TUBE_ERROR[number]);
}

TEST(robust_preset_solves_the_riemann_problems_of_the_paper) {
    for (int number = 0; number < PAPER_TUBES; number++)
        check_paper_tube(number, tube_setup(1, 100), BNDG_SSPRK33);
}

TEST(robust_preset_solves_them_with_the_phases_exchanged_and_in_2d) {
    Setup setup = tube_setup(1, 100);
    setup.closure = BNDG_CHI_ONE;
    check_paper_tube(3, setup, BNDG_SSPRK43);
    check_paper_tube(1, tube_setup(2, 100), BNDG_SSPRK104);
}

/* Guards. A step in proportion to alpha would grow a thousandfold from each row to the next. */
TEST(robust_steps_do_not_shrink_with_alpha) {
    const struct {
        double alpha;
        size_t steps;
    } cases[] = {{1e-3, 500}, {1e-6, 1000}, {1e-9, 2500}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const Tube tube = nearly_pure_tube(cases[i].alpha);
        const Measures measures = measure_tube(&tube, tube_setup(1, 100), BNDG_SSPRK33);
        CHECK_AT_MOST(measures.error, 0.012);
        CHECK(measures.run.steps + measures.run.rejected <= cases[i].steps);
    }
}

/* `make study-robust TESTS=random_problems` finds an overshoot above 3% in one problem of 20, so
 * four among twelve would happen for one seed in 400. */
TEST(robust_preset_does_not_ring_on_random_problems) {
    const double strengths[] = {1, 0.3, 0.03};
    int ringing = 0;
    for (size_t i = 0; i < 4 * COUNT(strengths); i++) {
        const Tube tube = random_tube(strengths[i % COUNT(strengths)]);
        const double overshoot = measure_tube(&tube, tube_setup(1, 100), BNDG_SSPRK43).overshoot;
        CHECK(isfinite(overshoot));
        ringing += overshoot > 0.03;
    }
    CHECK(ringing <= 3);
}

TEST(robust_preset_survives_violent_problems) {
    for (int i = 0; i < 63; i++) {
        const Tube tube = violent_tube();
        Rig rig = violent_rig(&tube, i);
        CHECK_OK(run_rig(&rig, BNDG_SSPRK43, tube.end_time, 100000).status);
        CHECK(isfinite(largest(rig.size, rig_values(&rig, BNDG_PRIMITIVE))));
        rig_destroy(&rig);
    }
}
