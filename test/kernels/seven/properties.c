/* What the robust preset keeps over a whole run, with everything switched on. */
#include "kernels/seven/tube.h"
#include "kernels/seven/wave.h"

TEST(robust_preset_has_the_accuracy_of_the_papers_on_a_smooth_wave) {
    for (int degree = 1; degree <= 3; degree++) {
        Setup setup = {.dim = 1, .degree = degree, .closure = (bndg_closure)(degree - 1)};
        const size_t elements = degree == 1 ? 256 : 64;
        const double coarse = wave_error(setup, BNDG_SSPRK33, elements / 2, 1),
                     fine = wave_error(setup, BNDG_SSPRK33, elements, 1);
        CHECK_AT_MOST(degree + 0.8, log2(coarse / fine));
        setup.preset = BNDG_PRESET_PAPER;
        CHECK_AT_MOST(fine, 1.2 * wave_error(setup, BNDG_SSPRK33, elements, 1));
    }
}

static Setup small_periodic_setup(int index) {
    const int dim = 1 + index / 3;
    const size_t count = dim == 1 ? 20 : dim == 2 ? 4 : 2;
    return (Setup){.dim = dim,
                   .degree = 3,
                   .elements = {count, count, count},
                   .closure = (bndg_closure)(index % 3),
                   .isa = widest_isa()};
}

TEST(a_sharp_interface_crosses_the_mesh_at_uniform_velocity_and_pressure) {
    for (int i = 0; i < 9; i++) {
        Rig rig = oblique_tube_rig(&PAPER_TUBE[0], small_periodic_setup(i));
        const double *before = rig_values(&rig, BNDG_PRIMITIVE);
        CHECK_OK(run_rig(&rig, BNDG_SSPRK104, 0.5, SIZE_MAX).status);
        const double *after = rig_values(&rig, BNDG_PRIMITIVE);
        CHECK(largest_difference(rig.nodes, after, before) > 0.3);
        for (int phase = 1; phase <= 2; phase++) {
            const size_t first = (size_t)BNDG_INDEX_VELOCITY(rig.dim, phase, 0) * rig.nodes;
            const size_t count = (size_t)(rig.dim + 1) * rig.nodes;
            CHECK_AT_MOST(largest_difference(count, after + first, before + first), 1e-12);
        }
        rig_destroy(&rig);
    }
}

TEST(round_off_does_not_grow_at_a_jump_in_alpha_within_an_element) {
    static const double fractions[] = {0.1, 0.03, 0.01};
    for (int i = 0; i < 9; i++) {
        const double alpha = fractions[i % 3];
        const Tube tube = {.gases = {{1.4, 0, 1, 0, 0}, {3, 3, 1, 0, 0}},
                           .left = {alpha, 1.1, 0, 1.3, 1.7, 0, 1.3},
                           .right = {1 - alpha, 1.1, 0, 1.3, 1.7, 0, 1.3},
                           .x0 = 0.47};
        Rig rig = oblique_tube_rig(
            &tube, (Setup){.dim = 1, .degree = 1 + i / 3, .elements = {16}, .isa = widest_isa()});
        CHECK_OK(run_rig(&rig, BNDG_SSPRK104, 2, SIZE_MAX).status);
        const double *values = rig_values(&rig, BNDG_PRIMITIVE);
        const double *u = variable(values, rig.nodes, BNDG_INDEX_VELOCITY(1, 1, 0));
        CHECK_AT_MOST(largest(rig.nodes, u), 1e-11);
        rig_destroy(&rig);
    }
}

/* The DGSEM alone would turn round-off in the traces into hundreds of m/s. The bound is a guard. */
TEST(an_interface_between_nearly_pure_air_and_water_stays_at_rest) {
    const Tube tube = {.gases = {{1.4, 0, 717.5, 0, 0}, {4.4, 6e8, 1000, 0, 0}},
                       .left = {1e-6, 1.2, 0, 1e5, 1000, 0, 1e5},
                       .right = {1 - 1e-6, 1.2, 0, 1e5, 1000, 0, 1e5},
                       .x0 = 0.53};
    for (int i = 0; i < 6; i++) {
        const Setup setup = small_periodic_setup(i);
        const Tube posed = posed_for(setup.closure, tube);
        Rig rig = oblique_tube_rig(&posed, setup);
        for (int doubling = 0; doubling < 8; doubling++) {
            CHECK_OK(run_rig(&rig, BNDG_SSPRK43, ldexp(2e-6, doubling), SIZE_MAX).status);
            const double *values = rig_values(&rig, BNDG_PRIMITIVE);
            for (int phase = 1; phase <= 2; phase++) {
                const int u = BNDG_INDEX_VELOCITY(rig.dim, phase, 0);
                CHECK_AT_MOST(largest(rig.nodes, variable(values, rig.nodes, u)), 0.01);
            }
        }
        rig_destroy(&rig);
    }
}

static bndg_reply check_entropy(void *context, bndg_field *field, double dt) {
    (void)dt;
    double *last = context, entropy = 0;
    CHECK_OK(bndg_field_get_total(field, BNDG_TOTAL_ENTROPY, &entropy));
    CHECK_AT_MOST(entropy, *last);
    *last = entropy;
    return BNDG_CONTINUE;
}

static void check_totals(const Tube *tube, Setup setup) {
    const Tube posed = posed_for(setup.closure, *tube);
    Rig rig = oblique_tube_rig(&posed, setup);
    double before[BNDG_TOTAL_ENERGY + 1], entropy = rig_total(&rig, BNDG_TOTAL_ENTROPY);
    for (bndg_total total = 0; total <= BNDG_TOTAL_ENERGY; total++)
        before[total] = rig_total(&rig, total);
    bndg_stepper *stepper = rig_stepper(&rig, BNDG_SSPRK43);
    CHECK_OK(bndg_stepper_set_step_hook(stepper, check_entropy, &entropy));
    CHECK_OK(bndg_stepper_advance(stepper, rig.field, tube->end_time));
    for (bndg_total total = 0; total <= BNDG_TOTAL_ENERGY; total++)
        CHECK_NEAR(rig_total(&rig, total), before[total], 1e-13 * largest(COUNT(before), before));
    bndg_stepper_destroy(stepper);
    rig_destroy(&rig);
}

TEST(periodic_shocks_conserve_totals_and_lower_the_entropy_at_every_step) {
    for (int i = 0; i < 9; i++)
        for (int number = 1; number <= 3; number++)
            check_totals(&PAPER_TUBE[number], small_periodic_setup(i));
}

/* Water at 1 GPa against air, in units of this density and speed; the result is in SI units. */
static const double *water_against_air(double density, double speed, bndg_closure closure,
                                       size_t *nodes) {
    const double pressure = density * speed * speed;
    const double units[TUBE_VARIABLES] = {1, density, speed, pressure, density, speed, pressure};
    Tube tube = {.gases = {{1.4, 0, 717.5 / (speed * speed), 0, 0},
                           {4.4, 6e8 / pressure, 1000 / (speed * speed), 0, 0}},
                 .left = {0.1, 50, 0, 1e9, 1000, 0, 1e9},
                 .right = {0.9, 50, 0, 1e5, 1000, 0, 1e5},
                 .x0 = 0.5};
    for (int v = 0; v < TUBE_VARIABLES; v++) {
        tube.left[v] /= units[v];
        tube.right[v] /= units[v];
    }
    Setup setup = tube_setup(1, 50);
    setup.closure = closure;
    Rig rig = tube_rig(&tube, setup);
    CHECK_OK(run_rig(&rig, BNDG_SSPRK43, 6e-5 * speed, SIZE_MAX).status);
    double *values = rig_values(&rig, BNDG_PRIMITIVE);
    *nodes = rig.nodes;
    for (size_t k = 0; k < rig.size; k++)
        values[k] *= units[k / rig.nodes];
    rig_destroy(&rig);
    return values;
}

TEST(a_case_in_si_units_agrees_with_its_rescaled_twin) {
    for (bndg_closure closure = 0; closure <= BNDG_CHI_ONE; closure++) {
        size_t n = 0;
        const double *si = water_against_air(1, 1, closure, &n);
        const double *twin = water_against_air(1000, 1624, closure, &n);
        for (int v = 0; v < TUBE_VARIABLES; v++)
            CHECK_AT_MOST(relative_difference(n, variable(twin, n, v), variable(si, n, v)), 1e-9);
    }
}
