/* Relaxation inside time steps. */
#include "kernels/sources/fluids.h"
#include "support/rig.h"

static const Setup LINE = {.dim = 1, .degree = 3, .elements = {8}, .closure = BNDG_CHI_HALF};

/* Smooth flow from an equilibrium of whatever is instantaneous. */
static double *flow_after(double lambda, double mu, int steps) {
    Rig rig = rig_create(&LINE);
    rig_remove_safeguards(&rig);
    set_relaxation(rig.model, lambda, mu);
    double *start =
        converted(rig.model, 1, rig.nodes, BNDG_PRIMITIVE, rig_smooth_states(&rig), BNDG_CONSERVED);
    CHECK_OK(bndg_model_relax(rig.model, 1, rig.nodes, 0, start));
    CHECK_OK(bndg_field_set_values(rig.field, BNDG_CONSERVED, start));
    rig_take_steps(&rig, steps, 0.0625 / steps);
    double *end = rig_values(&rig, BNDG_CONSERVED);
    rig_destroy(&rig);
    return end;
}

static double order_in_time(double lambda, double mu) {
    const size_t size = 7 * 4 * LINE.elements[0];
    const double *coarse = flow_after(lambda, mu, 128), *middle = flow_after(lambda, mu, 256);
    const double *fine = flow_after(lambda, mu, 512);
    return log2(largest_difference(size, coarse, middle) / largest_difference(size, middle, fine));
}

TEST(finite_rates_couple_at_second_order_or_more) {
    CHECK_AT_MOST(1.9, order_in_time(20, 0));
    CHECK_AT_MOST(1.9, order_in_time(0, 2));
    CHECK_AT_MOST(1.9, order_in_time(20, 2));
}

TEST(instantaneous_relaxation_converges_in_time) {
    CHECK_AT_MOST(0.9, order_in_time(INFINITY, 0));
    CHECK_AT_MOST(0.9, order_in_time(INFINITY, INFINITY));
}

static size_t relax_a_blast(const Setup *setup, double rate) {
    Rig rig = rig_create(setup);
    set_relaxation(rig.model, rate, rate);
    rig_set_primitive(&rig, rig_blast_states(&rig));
    double before[BNDG_TOTAL_ENTROPY + 1];
    for (bndg_total total = BNDG_TOTAL_MASS1; total <= BNDG_TOTAL_ENTROPY; total++)
        before[total] = rig_total(&rig, total);
    bndg_stepper *stepper = rig_stepper(&rig, BNDG_SSPRK33);
    CHECK_OK(bndg_stepper_advance(stepper, rig.field, 0.04));
    for (bndg_total total = BNDG_TOTAL_MASS1; total <= BNDG_TOTAL_ENERGY; total++)
        CHECK_NEAR(rig_total(&rig, total), before[total], 1e-14 * before[BNDG_TOTAL_ENERGY]);
    CHECK(rig_total(&rig, BNDG_TOTAL_ENTROPY) < before[BNDG_TOTAL_ENTROPY]);
    CHECK(bndg_stepper_count(stepper, BNDG_COUNT_REJECTED_STEPS) == 0);
    const size_t steps = bndg_stepper_count(stepper, BNDG_COUNT_STEPS);
    bndg_stepper_destroy(stepper);
    rig_destroy(&rig);
    return steps;
}

/* The steps follow the wave speeds, which relaxation changes a little. */
TEST(a_relaxing_blast_conserves_and_takes_the_same_steps_at_any_stiffness) {
    static const double rates[] = {1, 1e3, 1e12, INFINITY};
    Setup setup = {.gases = NOBLE_ABEL_GASES};
    for (int i = 0; short_sweep(i, &setup); i++) {
        setup.stretched = false;
        const double unrelaxed = (double)relax_a_blast(&setup, 0);
        const double rate = rates[(size_t)i % COUNT(rates)];
        CHECK_AT_MOST((double)relax_a_blast(&setup, rate), 1.1 * unrelaxed + 1);
    }
}

/* Bounds taken from the uniform initial alpha1 would flatten it within each element. */
TEST(the_limiter_lets_compaction_produce_alpha) {
    const double *alpha1[2];
    for (int limited = 0; limited < 2; limited++) {
        Setup setup = LINE;
        setup.preset = BNDG_PRESET_PAPER;
        Rig rig = rig_create(&setup);
        if (!limited)
            rig_remove_safeguards(&rig);
        set_relaxation(rig.model, 0, 1);
        double *start = rig_smooth_states(&rig);
        fill_variable(start, rig.nodes, BNDG_INDEX_ALPHA1, 0.4);
        rig_set_primitive(&rig, start);
        rig_take_steps(&rig, 32, 0.001);
        alpha1[limited] = rig_values(&rig, BNDG_CONSERVED);
        CHECK(largest_difference(rig.nodes, alpha1[limited], start) > 0.005);
        rig_destroy(&rig);
    }
    CHECK_AT_MOST(largest_difference(4 * LINE.elements[0], alpha1[0], alpha1[1]), 1e-14);
}

static bndg_reply stop_if_tiny(void *context, bndg_field *field, double dt) {
    return dt < 1e-5 && bndg_field_time(field) < *(const double *)context ? BNDG_STOP
                                                                          : BNDG_CONTINUE;
}

/* With no hold on alpha1 it rings up to 1 - 1e-8, and the step falls to 1e-10. */
TEST(the_papers_time_step_survives_a_relaxing_blast) {
    const Setup setup = {
        .dim = 2, .degree = 3, .elements = {5, 4}, .stretched = true, .preset = BNDG_PRESET_PAPER};
    Rig rig = rig_create(&setup);
    set_relaxation(rig.model, INFINITY, INFINITY);
    rig_set_primitive(&rig, rig_blast_states(&rig));
    bndg_stepper *stepper = rig_stepper(&rig, BNDG_SSPRK33);
    double end = 0.15;
    CHECK_OK(bndg_stepper_set_step_hook(stepper, stop_if_tiny, &end));
    CHECK_OK(bndg_stepper_advance(stepper, rig.field, end));
    bndg_stepper_destroy(stepper);
    rig_destroy(&rig);
}

/* Water at 1 GPa against air at 1 bar, each with 1e-10 of the other. */
static double stages_of_tube(bndg_closure closure, double lambda, double mu) {
    const Setup setup = {.dim = 1,
                         .degree = 3,
                         .elements = {20},
                         .bounded = true,
                         .gases = AIR_AND_WATER,
                         .closure = closure};
    Rig rig = rig_create(&setup);
    set_relaxation(rig.model, lambda, mu);
    double *w = scratch_array(rig.size);
    for (size_t i = 0; i < rig.nodes; i++) {
        const bool in_water = i / rig.element_nodes < 14;
        const double p = in_water ? 1e9 : 1e5;
        const double state[] = {in_water ? 1e-10 : 1 - 1e-10, 50, 0, p, 1000, 0, p};
        for (size_t v = 0; v < COUNT(state); v++)
            w[v * rig.nodes + i] = state[v];
    }
    rig_set_primitive(&rig, w);
    bndg_stepper *stepper = rig_stepper(&rig, BNDG_SSPRK33);
    CHECK_OK(bndg_stepper_advance(stepper, rig.field, 1e-4));
    const size_t stages = bndg_stepper_count(stepper, BNDG_COUNT_STAGES);
    bndg_stepper_destroy(stepper);
    rig_destroy(&rig);
    return (double)stages;
}

TEST(a_shock_tube_with_traces_of_1e_10_takes_no_more_stages_for_being_stiff) {
    for (bndg_closure closure = BNDG_CHI_ZERO; closure <= BNDG_CHI_ONE; closure++) {
        const double unrelaxed = stages_of_tube(closure, 0, 0);
        CHECK_AT_MOST(stages_of_tube(closure, 1e3, 1e-8), 1.1 * unrelaxed);
        CHECK_AT_MOST(stages_of_tube(closure, 1e9, 1e-2), 1.1 * unrelaxed);
        CHECK_AT_MOST(stages_of_tube(closure, INFINITY, INFINITY), 1.1 * unrelaxed);
    }
}
