/* The regions of states, whose edges cut the subcells. */
#include "command/tube.h"
#include "support/examples.h"

#include <string.h>

static Ending start_tube(const char *options) {
    const Ending run = run_bndg("run tube.ini --overwrite --set time.end=0 %s", options);
    CHECK_DONE(run);
    return run;
}

static double first_mass(void) {
    return csv_column(read_csv("tube.out/history.csv"), "mass1")[0];
}

/* The nodes are 0.025 apart. Phase 1 has 1.6 on the left, 0.3 on the right and 50 in the spot. */
TEST(a_region_too_small_for_the_mesh_gets_a_note) {
    write_tube("[state spot]\nwhere = abs(x - 0.25) < 0.025\nalpha1=.5\nrho1=100\nrho2=1\np=1\n");
    CHECK(strstr(start_tube("").out, "Note") == NULL);
    CHECK_NEAR(first_mass(), 0.45 * 1.6 + 0.05 * 50 + 0.5 * 0.3, 1e-11);
    CHECK_HOLDS(start_tube("--set 'state.spot.where=abs(x - 0.25) < 0.01'").out,
                "[state spot] is too small for the mesh, with a radius of 0.4 node spacings");
    CHECK_HOLDS(start_tube("--set 'state.spot.where=abs(x - 0.2512) < 1e-6'").out,
                "[state spot] has no effect");
}

TEST(a_gap_between_regions_is_no_fault_unless_it_holds_a_node) {
    write_tube("");
    start_tube("--set 'state.left.where=x < 0.55' --set 'state.right.where=x > 0.55'");
    CHECK_NEAR(first_mass(), 0.55 * 1.6 + 0.45 * 0.3, 1e-11);
    CHECK_EXIT(run_bndg("check tube.ini --set 'state.left.where=x < 0.45'"), 2, "no state applies");
}

/* The star velocity is 492 m/s. Had the air in the cut subcell been heated by the water's
 * expansion, it would drive the rest at 620 m/s. With the diaphragm on a face the overshoot is
 * 0.4%. */
TEST(water_drives_light_air_alike_wherever_the_diaphragm_lies) {
    const Csv final =
        run_case("water_light_air", "--set mesh.elements=100 --set 'state.air.where=x > 0.704'");
    CHECK_NEAR(largest_departure(final, "u", 0) / 491.97, 1, 0.01);
}

/* Rayleigh and Taylor: the ripple grows as cosh(n t), with n^2 = A g k and Atwood's A = 1/2. The
 * kinetic energy of half a wave is (rho1 + rho2) (a n sinh(n t))^2 / (8 k). The bound is on the
 * amplitude, which this coarse mesh damps; at the nodes alone it would be 0 to 7 times as large. */
TEST(a_ripple_of_a_tenth_of_the_node_spacing_grows_wherever_it_lies) {
    static const double heights[] = {0, 0.02, 0.0625};
    const double k = 2 * M_PI, n = sqrt(k / 2), time = 0.5;
    for (size_t i = 0; i < COUNT(heights); i++) {
        write_text(
            "ripple.ini",
            "[mesh]\nlower = 0 -0.5\nupper = 0.5 0.5\nelements = 4 8\n[phase1]\ngamma = 1.4\n"
            "[phase2]\ngamma = 1.4\n[model]\ngravity = 0 -1\n[boundary]\nall = wall\n"
            "[state light]\nalpha1 = 1\nrho1 = 1\np = 100 - (y - %g)\n"
            "[state heavy]\nwhere = y > %g + 0.003 * cos(2 * pi * x)\nalpha1 = 0\n"
            "rho2 = 3\np = 100 - 3 * (y - %g)\n[time]\nend = %g\n[output]\nformats = none\n",
            heights[i], heights[i], heights[i], time);
        CHECK_DONE(run_bndg("run ripple.ini --overwrite"));
        const Csv history = read_csv("ripple.out/history.csv");
        const double energy = csv_column(history, "kinetic_energy")[history.rows - 1];
        CHECK_NEAR(sqrt(energy * 8 * k / 4) / (0.003 * n * sinh(n * time)), 1, 0.3);
    }
}
