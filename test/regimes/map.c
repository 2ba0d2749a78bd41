/* A sample of the map in docs/regimes.md, and the notes at its edges. */
#include "regimes/map/problems.h"
#include "support/examples.h"

#include <string.h>

/* The bounds of the vortices and the tubes are those of the part that the manual marks as right. */
TEST(a_smooth_slow_vortex_keeps_its_energy_in_both_systems) {
    CHECK_NEAR(smooth_vortex(EQUILIBRIUM, 0.01), 1, 0.05);
    CHECK_NEAR(smooth_vortex(SEVEN, 0.01), 1, 0.05);
}

TEST(viscosity_alone_slows_a_resolved_eddy) {
    CHECK_NEAR(taylor_green(EQUILIBRIUM, 1000), 1, 0.05);
    CHECK_NEAR(taylor_green(SEVEN, 1000), 1, 0.05);
}

TEST(tubes_are_right_at_the_corners_of_the_map) {
    for (System system = EQUILIBRIUM; system <= SEVEN; system++) {
        CHECK_AT_MOST(shock_in_air(system, 20), 0.02);
        CHECK_AT_MOST(shock_in_water(system, 1.001), 0.02);
        CHECK_AT_MOST(release_of_water(system, 1e4), 0.02);
    }
}

static int count_notes(const char *words, const char *arguments) {
    check_context("%s", arguments);
    const Ending ending = run_bndg("%s --out out --overwrite --threads 1", arguments);
    CHECK_DONE(ending);
    int count = 0;
    for (const char *at = ending.out; (at = strstr(at, words)) != NULL; at++)
        count++;
    return count;
}

#define VORTEX "run " MAP_CASE("vortex") " --set 'mesh.elements=2 2' --set parameters.mach_number="
#define INSTANT " --set model.velocity_relaxation=instant --set model.pressure_relaxation=instant"

TEST(a_run_says_once_that_its_flow_stays_slow) {
    CHECK(count_notes("the steps are many", VORTEX "5e-4") == 1);
    CHECK(count_notes("the steps are many", VORTEX "0.05 --set time.end=100") == 0);
    CHECK(count_notes("the steps are many", "run " EXAMPLE("weak_pulse")) == 0);
}

TEST(a_run_says_that_the_seven_equations_damp_a_slow_interface) {
    CHECK(count_notes("damp", VORTEX "5e-3 --set parameters.core=2") == 1);
    CHECK(count_notes("damp", VORTEX "5e-3 --set parameters.core=2" INSTANT) == 0);
    CHECK(count_notes("damp", VORTEX "5e-3") == 0);
}

#define SOFT_SLOSH                                                                                 \
    "run " EXAMPLE("slosh") " --set 'mesh.elements=2 2' --set phase2.p_inf=1e6 --set "             \
                            "time.end=0.4 --set parameters.amplitude="

TEST(a_run_says_that_waves_are_too_low_for_its_mesh) {
    CHECK(count_notes("too low", SOFT_SLOSH "1e-4") == 1);
    CHECK(count_notes("too low", SOFT_SLOSH "0.15") == 0);
    CHECK(count_notes("Note: the ", SOFT_SLOSH "0") == 0);
}

TEST(compaction_without_drag_gets_a_note) {
    const char *const compacts = "check " EXAMPLE("rp2") " --set model.pressure_relaxation=instant";
    CHECK_HOLDS(run_bndg("%s", compacts).out, "ill-posed");
    const Ending dragged = run_bndg("%s --set model.velocity_relaxation=1e3", compacts);
    CHECK_DONE(dragged);
    CHECK(strstr(dragged.out, "ill-posed") == NULL);
}
