/* The cases of examples/cases with heat exchange and phase change, on small meshes. */
#include "kernels/relaxation/water.h"
#include "support/examples.h"

#include <stdio.h>
#include <string.h>

#define BOILING " --set model.thermal_relaxation=instant --set model.phase_change=instant"

static double temperature(Csv csv, int phase, size_t row) {
    return gas_temperature(phase == 1 ? &VAPOUR.gas : &LIQUID.gas,
                           csv_column(csv, phase == 1 ? "rho1" : "rho2")[row],
                           csv_column(csv, phase == 1 ? "p1" : "p2")[row]);
}

static double reported_entropy(const char *folder, bool at_end) {
    char path[64];
    snprintf(path, sizeof path, "%s/history.csv", folder);
    const Csv history = read_csv(path);
    return csv_column(history, "entropy")[at_end ? history.rows - 1 : 0];
}

TEST(boiling_in_a_box_ends_at_saturation) {
    CHECK_NEAR(saturation_pressure(373.15), 103085, 1);
    CHECK_NEAR(saturation_pressure(400), 244709, 1);
    const Csv end = run_case("mist_box", BOILING " --set state.mist.T2=450 --set time.end=1e-4");
    const double T = temperature(end, 1, 0), p = csv_column(end, "p1")[0];
    CHECK_NEAR(temperature(end, 2, 0) / T, 1, 1e-10);
    CHECK_NEAR(csv_column(end, "p2")[0] / p, 1, 1e-10);
    CHECK_NEAR(saturation_pressure(T) / p, 1, 1e-10);
    const double alpha = csv_column(end, "alpha1")[0];
    const double entropy = alpha * fluid_entropy(&VAPOUR, p, T) / fluid_volume(&VAPOUR, p, T) +
                           (1 - alpha) * fluid_entropy(&LIQUID, p, T) / fluid_volume(&LIQUID, p, T);
    CHECK_NEAR(reported_entropy("mist_box", true) / -entropy, 1, 1e-10);
    CHECK(reported_entropy("mist_box", true) < reported_entropy("mist_box", false));
}

/* The mist takes up next to no volume, so the steam cools at a fixed one and the water at a fixed
 * pressure. */
TEST(boiling_case_of_a_mist_cools_at_its_rate) {
    const Csv end = run_case("mist_box", "--set mesh.elements=2 --set time.end=0.005");
    const double steam = 0.999 * 955 / fluid_volume(&VAPOUR, 1e5, 450);
    const double water = 0.001 * 4285 / fluid_volume(&LIQUID, 1e5, 300);
    CHECK_NEAR(temperature(end, 1, 0) - temperature(end, 2, 0),
               150 * exp(-1e5 * 0.005 * (1 / steam + 1 / water)), 0.01);
}

TEST(boiling_stops_the_pressure_of_a_cavitation_tube_at_saturation) {
    static const char *const options[] = {"--set mesh.elements=40",
                                          "--set mesh.elements=40 --set model.phase_change=1e3"};
    for (size_t i = 0; i < COUNT(options); i++) {
        check_context("%s", options[i]);
        const Csv end = run_case("cavitation_hot", options[i]);
        CHECK_NEAR(mean_between(end, "p1", -0.2, 0.2) / saturation_pressure(355), 1, 1e-3);
        /* The ends still draw water out at 2 m/s, and vapour takes its place. */
        double vapour = 0;
        for (size_t row = 0; row < end.rows; row++)
            vapour += csv_column(end, "weight")[row] * csv_column(end, "alpha1")[row];
        CHECK_NEAR(vapour / (2 * 2 * 2e-4), 0.98, 0.02);
    }
}

/* ---- The evaporation front ---- */

/* The saturated mixture at a temperature that has the entropy of the water in the tube. */
typedef struct {
    double p, vapour, volume; /* the vapour's share of the mass */
} Foam;

static Foam foam_at(double T) {
    const double p = saturation_pressure(T), s = fluid_entropy(&LIQUID, p, T);
    const double Y = (fluid_entropy(&LIQUID, 2e6, 450) - s) / (fluid_entropy(&VAPOUR, p, T) - s);
    return (Foam){p, Y, Y * fluid_volume(&VAPOUR, p, T) + (1 - Y) * fluid_volume(&LIQUID, p, T)};
}

static double vapour_at(const void *context, double T) {
    (void)context;
    return foam_at(T).vapour;
}

/* Behind a shock into the steam. */
static double shock_velocity(double p) {
    const double gamma = VAPOUR.gas.gamma;
    return (p - 1e5) *
           sqrt(2 * fluid_volume(&VAPOUR, 1e5, 450) / ((gamma + 1) * p + (gamma - 1) * 1e5));
}

/* The exact solution follows the isentrope, with du^2 = -dp dv, until it meets the shock. */
TEST(boiling_front_has_the_exact_plateaus) {
    const double onset = bisect(vapour_at, NULL, 400, 450);
    Foam foam = foam_at(onset);
    const double saturated = foam.p;
    double u = sqrt((2e6 - foam.p) * (foam.volume - fluid_volume(&LIQUID, 2e6, 450)));
    const double drawn = u;
    for (int i = 1; u < shock_velocity(foam.p); i++) {
        const Foam next = foam_at(onset - 0.05 * i);
        u += sqrt((foam.p - next.p) * (next.volume - foam.volume));
        foam = next;
    }
    Csv end = run_case("evaporation_front", "--set mesh.elements=60");
    CHECK_NEAR(mean_between(end, "p1", -0.5, -0.1) / saturated, 1, 0.01);
    CHECK_NEAR(mean_between(end, "u1", -0.5, -0.1) / drawn, 1, 0.01);
    /* The fast wave leaves a shorter tube, whose elements then resolve the front. */
    end = run_case("evaporation_front",
                   "--set mesh.lower=-0.02 --set mesh.upper=0.38 --set mesh.elements=120");
    CHECK_NEAR(mean_between(end, "p1", 0.17, 0.27) / foam.p, 1, 0.05);
    CHECK_NEAR(mean_between(end, "u1", 0.17, 0.27) / u, 1, 0.05);
}

/* ---- The command ---- */

#define SHORT_FRONT                                                                                \
    "run " EXAMPLE("evaporation_front") " --set mesh.elements=24 --set model.phase_change=1 "      \
                                        "--set time.dt=1/262144 --set output.formats=csv "

TEST(boiling_restarts_and_shares_threads_to_the_bit) {
    CHECK_DONE(run_bndg(SHORT_FRONT "--set time.end=1/16384 --out whole --threads 1"));
    CHECK_DONE(run_bndg(SHORT_FRONT "--set time.end=1/32768 --out parts --threads 2"));
    CHECK_DONE(run_bndg(SHORT_FRONT "--set time.end=1/16384 --out parts --threads 2 --restart"));
    CHECK(strcmp(read_text("whole/final.csv"), read_text("parts/final.csv")) == 0);
    const Ending changed =
        run_bndg(SHORT_FRONT "--set time.end=1/16384 --out parts --restart --set phase2.q_prime=1");
    CHECK_HOLDS(changed.out, "[model] has changed");
}

TEST(boiling_is_refused_where_it_has_no_answer) {
    CHECK_EXIT(run_bndg("check " EXAMPLE("mist_box") " --set model.phase_change=1"), 2,
               "phase change needs instantaneous thermal relaxation");
    CHECK_EXIT(run_bndg("exact " EXAMPLE("evaporation_front")), 2, "phase change");
}
