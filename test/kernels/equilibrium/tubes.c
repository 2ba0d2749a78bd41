/* Water beside air in one dimension, against the exact solution for pure fluids. */
#include "kernels/equilibrium/gas_liquid.h"
#include "kernels/sources/fluids.h"

typedef struct {
    const char *name;
    Side water, air;
    double x0, end_time;
    double u, log_p, log_rho;
    size_t mixed;
} Bound;

/* Where water drives air these are guards, above the figures of docs/gas-liquid.md. */
static const Bound LIGHT = {"light", {1000, 0, 1e9}, {1, 0, 1e5}, 0.7, 241e-6,
                            0.016,   0.75,           0.04,        14};
static const Bound HEAVY = {"heavy", {1000, 0, 1e9}, {50, 0, 1e5}, 0.7, 241e-6,
                            0.006,   0.07,           0.01,         4};
/* Uniform u and p stay so but for round-off, which 14,000 stages gather from p_inf / p = 6000. The
 * density may err by its jump, ln 833 = 6.7, over an eighth of a node spacing at rest, and over one
 * and a half in motion. */
static const Bound REST = {"rest", {1000, 0, 1e5}, {1.2, 0, 1e5}, 0.5, 5e-3, 1e-7, 1e-8, 0.002, 0};
static const Bound MOVING = {
    "moving", {1000, 100, 1e5}, {1.2, 100, 1e5}, 0.25, 5e-3, 1e-7, 1e-8, 0.026, 5};

static Tube tube_of(const Bound *bound, const Gas *gases, double trace) {
    Tube tube = gas_liquid_tube(gases, bound->water, bound->air, trace);
    tube.x0 = bound->x0;
    tube.end_time = bound->end_time;
    return tube;
}

static MixtureErrors check_tube(const Bound *bound, Tube tube, int dim, bndg_method method) {
    const MixtureErrors errors = measure_gas_liquid(&tube, tube_setup(dim, 100), method);
    check_context("%s tube", bound->name);
    CHECK_AT_MOST(errors.u, bound->u);
    CHECK_AT_MOST(errors.log_p, bound->log_p);
    CHECK_AT_MOST(errors.log_rho, bound->log_rho);
    CHECK_AT_MOST((double)errors.mixed, (double)bound->mixed);
    return errors;
}

TEST(water_drives_light_and_heavy_air_and_no_trace_sets_the_step) {
    const Bound bounds[] = {LIGHT, HEAVY};
    for (size_t i = 0; i < COUNT(bounds); i++) {
        const Tube tube = tube_of(&bounds[i], AIR_AND_WATER, 1e-6);
        const Run run = check_tube(&bounds[i], tube, 1, BNDG_SSPRK33).run;
        CHECK(3 * (run.steps + run.rejected) <= 3000);
        check_tube(&bounds[i], exchanged(tube), 1, BNDG_AUTOMATIC);
        check_tube(&bounds[i], mirrored(tube), 2, BNDG_AUTOMATIC);
    }
    check_tube(&HEAVY, tube_of(&HEAVY, AIR_AND_WATER, 1e-10), 1, BNDG_AUTOMATIC);
}

TEST(an_interface_rests_or_moves_and_disturbs_nothing) {
    check_tube(&REST, tube_of(&REST, AIR_AND_WATER, 1e-6), 1, BNDG_AUTOMATIC);
    check_tube(&MOVING, exchanged(mirrored(tube_of(&MOVING, AIR_AND_NOBLE_ABEL_WATER, 1e-9))), 1,
               BNDG_AUTOMATIC);
}

/* Four times the elements must give orders of 1/2 in u and 3/8 in ln rho, where a smeared jump
 * gives 1/2 to 1. The factor for ln p is a guard. */
TEST(errors_of_the_equilibrium_limit_fall_under_refinement) {
    const Tube tubes[] = {tube_of(&LIGHT, AIR_AND_WATER, 1e-6),
                          tube_of(&HEAVY, AIR_AND_NOBLE_ABEL_WATER, 1e-6)};
    for (size_t i = 0; i < COUNT(tubes); i++) {
        const MixtureErrors coarse =
            measure_gas_liquid(&tubes[i], tube_setup(1, 50), BNDG_AUTOMATIC);
        const MixtureErrors fine =
            measure_gas_liquid(&tubes[i], tube_setup(1, 200), BNDG_AUTOMATIC);
        CHECK_AT_MOST(fine.u, 0.5 * coarse.u);
        CHECK_AT_MOST(fine.log_p, 0.85 * coarse.log_p);
        CHECK_AT_MOST(fine.log_rho, 0.6 * coarse.log_rho);
    }
}

/* Densities in units of 1024 kg/m^3 and pressures in units of 2^30 Pa make speeds of 1024 m/s. */
TEST(the_equilibrium_limit_holds_no_dimensional_constant) {
    const Tube metric = tube_of(&HEAVY, AIR_AND_WATER, 1e-6);
    Tube scaled = metric;
    scaled.gases[1].p_inf *= 0x1p-30;
    scaled.end_time *= 1024;
    for (int phase = 1; phase <= 2; phase++)
        for (double *state = scaled.left; state != NULL;
             state = state == scaled.left ? scaled.right : NULL) {
            state[BNDG_INDEX_DENSITY(1, phase)] /= 1024;
            state[BNDG_INDEX_PRESSURE(1, phase)] *= 0x1p-30;
        }
    const MixtureErrors one = measure_gas_liquid(&metric, tube_setup(1, 30), BNDG_AUTOMATIC);
    const MixtureErrors other = measure_gas_liquid(&scaled, tube_setup(1, 30), BNDG_AUTOMATIC);
    CHECK_NEAR(other.log_p / one.log_p, 1, 1e-9);
    CHECK_NEAR(other.u / one.u, 1, 1e-9);
}

/* The water only loses the pressure that the air had on it, and follows at a 4000th of its speed.
 * So the bound is about the water's own velocity. */
TEST(air_that_rushes_off_does_not_tear_the_water) {
    Tube tube = gas_liquid_tube(AIR_AND_WATER, (Side){1000, 0, 2e5}, (Side){30, 370, 6e5}, 1e-9);
    tube.end_time = 2e-4;
    tube.x0 = 0.51;
    CHECK_AT_MOST(try_gas_liquid(&tube, 0, BNDG_AUTOMATIC).error_of_range, 3e-4);
}

/* `make study-robust TESTS=gas_and_liquid` finds under 1% of the problems over 5% of the range, so
 * two among 21 would happen for one seed in a hundred. */
TEST(the_equilibrium_limit_survives_random_gases_and_liquids) {
    int measured = 0, missed = 0;
    for (int i = 0; i < 28; i++) {
        const Tube tube = random_gas_liquid_tube();
        const Trial trial = try_gas_liquid(&tube, i, BNDG_AUTOMATIC);
        CHECK_OK(trial.run.status);
        CHECK(isfinite(trial.error_of_range));
        missed += trial.error_of_range > 0.05;
        measured += trial.measured;
    }
    CHECK(missed <= 1);
    CHECK(measured >= 14); /* of the 21 on the usual mesh; few open a vacuum */
}

/* With the jump conditions of Saurel et al. (2007), in which each phase follows its own Hugoniot
 * curve. A wall stops the mixture, and sends a shock back into it. */
TEST(a_shock_in_a_true_mixture_has_the_speed_of_its_jump_conditions) {
    const Gas solids[2] = {{2.43, 5.3e9, 1, 0, 0}, {1.62, 141e9, 1, 0, 0}};
    const double alpha1 = 0.595, rho[2] = {1185, 3622}, p0 = 1e5, p = 1e10;
    const double mixture = alpha1 * rho[0] + (1 - alpha1) * rho[1];
    double lost = 0; /* of the volume */
    for (int i = 0; i < 2; i++) {
        const double g = solids[i].gamma, P = p + solids[i].p_inf, P0 = p0 + solids[i].p_inf;
        lost += (i == 0 ? alpha1 : 1 - alpha1) * 2 * (P - P0) / ((g + 1) * P + (g - 1) * P0);
    }
    const double u = sqrt((p - p0) * lost / mixture), speed = u / lost - u;
    const Tube tube = {"epoxy and spinel",
                       {solids[0], solids[1]},
                       {alpha1, rho[0], u, p0, rho[1], u, p0},
                       {alpha1, rho[0], -u, p0, rho[1], -u, p0},
                       0.5,
                       0.3 / speed};
    Rig rig = in_equilibrium(tube_rig(&tube, tube_setup(1, 50)));
    CHECK_OK(run_rig(&rig, BNDG_AUTOMATIC, tube.end_time, 10000).status);
    double behind[3];
    CHECK_OK(bndg_field_sample(rig.field, BNDG_PRESSURE, 3, (double[]){0.65, 0.78, 0.81}, behind));
    CHECK_NEAR(behind[0] / p, 1, 0.025);
    CHECK(behind[1] > 0.5 * p && behind[2] < 0.5 * p);
    rig_destroy(&rig);
}
