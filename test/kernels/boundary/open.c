/* Non-reflecting and zero-gradient boundaries, on the cases of examples/cases. */
#include "support/examples.h"

#include <stdio.h>

static const char *const MODELS[] = {"", UNRELAXED};

static Csv run_model(const char *name, size_t model, const char *options) {
    char all[512];
    snprintf(all, sizeof all, "%s %s", options, MODELS[model]);
    check_context("%s", all);
    return run_case(name, all);
}

/* Behind a piston at the speed u in still air. */
static double piston_pressure(double u) {
    return 1e5 + 1.2 * u * (0.6 * u + sqrt(0.36 * u * u + 1.4e5 / 1.2));
}

TEST(water_leaves_after_air_and_keeps_its_pressure) {
    for (size_t model = 0; model < COUNT(MODELS); model++) {
        CHECK_AT_MOST(
            largest_departure(run_model("slug_leaves", model, ""), "p", piston_pressure(50)), 1e3);
        const Csv mirrored = run_model(
            "slug_leaves", model,
            "--set 'state.air.where=x < 0.04' --set state.water.u=-20 --set time.end=2.4e-3");
        CHECK_AT_MOST(largest_departure(mirrored, "p", piston_pressure(20)), 1e3);
    }
}

#define AIR_AFTER_WATER                                                                            \
    "--set state.water.alpha1=1 --set state.water.rho1=1.2 --set state.air.alpha1=0 "              \
    "--set state.air.rho2=1000 --set state.air.u=50 --set state.water.p=1.02e5 --set "             \
    "time.end=2e-3"

/* The air's excess of 2 kPa hardly moves the water, so the air keeps it. */
TEST(air_leaves_after_water_and_keeps_its_pressure) {
    for (size_t model = 0; model < COUNT(MODELS); model++)
        CHECK_AT_MOST(
            largest_departure(run_model("slug_leaves", model, AIR_AFTER_WATER), "p", 1.02e5), 100);
}

/* The pulse reaches the end after the air has left. Were the far field still air, the water would
 * meet a free surface there. */
TEST(sound_leaves_through_a_fluid_that_has_displaced_the_far_field) {
    const Csv final =
        run_case("slug_leaves", "--set 'state.air.where=x > 0.99' --set state.air.u=200 --set "
                                "state.water.u=200 --set time.end=8e-4 "
                                "--set 'state.water.p=1e5 + 1e4 * exp(-((x - 0.3) / 0.08)^2)'");
    CHECK_AT_MOST(largest_departure(final, "p", 1e5), 100);
}

TEST(a_shock_runs_along_an_open_side) {
    for (size_t model = 0; model < COUNT(MODELS); model++) {
        const Csv final = run_model("shock_along_side", model,
                                    "--set 'mesh.upper=1 0.15' --set 'mesh.elements=20 3'");
        CHECK_AT_MOST(largest_departure(final, "v", 0), 2);
    }
}

TEST(sound_leaves_a_bubbly_liquid) {
    CHECK_AT_MOST(largest_departure(run_case("bubbly_echo", ""), "p", 1e5), 0.02 * 50);
}

TEST(nothing_grows_between_zero_gradients) {
    for (size_t model = 0; model < COUNT(MODELS); model++) {
        const Csv final = run_model(
            "bubbly_echo", model,
            "--set boundary.all=extrapolate --set state.pulse.alpha1=0.5 --set time.end=0.05");
        CHECK_AT_MOST(largest_departure(final, "p", 1e5), 1);
    }
}

TEST(the_pressure_comes_back_to_ambient_after_a_blast) {
    const Csv final =
        run_case("shock_along_side",
                 "--set 'mesh.upper=1 0.5' --set 'mesh.elements=10 5' --set time.end=0.02 "
                 "--set 'state.shocked.where=hypot(x - 0.4, y) < 0.2' --set state.shocked.u=0");
    CHECK_AT_MOST(largest_departure(final, "p", 101325), 0.005 * 101325);
}
