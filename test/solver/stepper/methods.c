/* The Runge-Kutta methods: their orders, stages and step sizes. */
#include "support/rig.h"

static const struct {
    int order, stages, euler_steps;
} METHODS[] = {[BNDG_FORWARD_EULER] = {1, 1, 1},
               [BNDG_SSPRK33] = {3, 3, 1},
               [BNDG_SSPRK43] = {3, 4, 2},
               [BNDG_SSPRK104] = {4, 10, 6}};

/* m' = -m^2 cos t for the mass of phase 1, so that 1 / m grows by sin t. It is nonlinear and
 * depends on time, and so feels every condition up to order four. */
static bndg_reply decay(void *context, int dim, size_t n, double time, const double *x,
                        const double *conserved, double *rate) {
    (void)context, (void)x;
    const double *m = variable(conserved, n, BNDG_INDEX_MASS(dim, 1));
    for (size_t i = 0; i < n; i++)
        variable(rate, n, BNDG_INDEX_MASS(dim, 1))[i] = -m[i] * m[i] * cos(time);
    return BNDG_CONTINUE;
}

/* The fluid is uniform and has so little energy that sound never limits the step. */
static double decay_error(bndg_method method, bndg_preset preset, int steps) {
    static const Gas gases[2] = {{.gamma = 1.4, .cv = 1}, {.gamma = 1.4, .cv = 1}};
    const double start = 0.25, end = 1.25, state[7] = {0.5, 2, 0, 1e-6, 2, 0, 1e-6};
    Rig rig = rig_create(
        &(Setup){.dim = 1, .degree = 1, .elements = {1}, .gases = gases, .preset = preset});
    check_context("method %d, preset %d", (int)method, (int)preset);
    rig_set_primitive(&rig, uniform_states(1, rig.nodes, state));
    CHECK_OK(bndg_field_set_time(rig.field, start));
    CHECK_OK(bndg_scheme_set_source(rig.scheme, decay, NULL));
    bndg_stepper *stepper = rig_stepper(&rig, method);
    CHECK_OK(bndg_stepper_set_time_step(stepper, (end - start) / steps));
    CHECK_OK(bndg_stepper_advance(stepper, rig.field, end));
    CHECK(bndg_stepper_count(stepper, BNDG_COUNT_STEPS) == (size_t)steps);
    CHECK(bndg_stepper_count(stepper, BNDG_COUNT_STAGES) ==
          (size_t)steps * (size_t)METHODS[method].stages);
    const double m = variable(rig_values(&rig, BNDG_CONSERVED), rig.nodes, 1)[0];
    bndg_stepper_destroy(stepper);
    rig_destroy(&rig);
    return fabs(m - 1 / (1 + sin(end) - sin(start)));
}

TEST(each_method_has_its_order) {
    for (bndg_method method = 0; method < COUNT(METHODS); method++)
        for (bndg_preset preset = 0; preset <= BNDG_PRESET_PAPER; preset++)
            CHECK_NEAR(log2(decay_error(method, preset, 32) / decay_error(method, preset, 64)),
                       METHODS[method].order, 0.1);
}

static bndg_reply stop(void *context, bndg_field *field, double dt) {
    (void)field;
    *(double *)context = dt;
    return BNDG_STOP;
}

static void check_next_step(bndg_stepper *stepper, const Rig *rig, double expected) {
    double announced = 0, taken = 0;
    CHECK_OK(bndg_stepper_get_next_step(stepper, rig->field, &announced));
    CHECK_OK(bndg_stepper_set_step_hook(stepper, stop, &taken));
    CHECK(bndg_stepper_advance(stepper, rig->field, 100) == BNDG_STOPPED);
    CHECK_NEAR(announced, expected, 1e-14 * expected);
    CHECK_NEAR(taken, expected, 1e-14 * expected);
}

TEST(a_step_is_cfl_times_the_euler_steps_of_its_method) {
    for (int i = 0; i < 2 * (int)COUNT(METHODS); i++) {
        const bndg_method method = (bndg_method)(i / 2);
        Rig rig = rig_create(
            &(Setup){.dim = 2, .degree = 3, .elements = {5, 4}, .preset = (bndg_preset)(i % 2)});
        const double euler_steps = METHODS[method].euler_steps;
        rig_set_primitive(&rig, rig_smooth_states(&rig));
        bndg_stepper *stepper = rig_stepper(&rig, method);
        check_next_step(stepper, &rig, 0.9 * euler_steps * rig_time_step(&rig));
        CHECK_OK(bndg_stepper_set_time_step(stepper, 1e-4));
        check_next_step(stepper, &rig, 1e-4);
        CHECK_OK(bndg_stepper_set_time_step(stepper, 0));
        CHECK_OK(bndg_stepper_set_cfl(stepper, 0.25));
        check_next_step(stepper, &rig, 0.25 * euler_steps * rig_time_step(&rig));
        bndg_stepper_destroy(stepper);
        rig_destroy(&rig);
    }
}

TEST(forward_euler_adds_the_rate_that_a_host_is_given) {
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(i, &setup); i++) {
        setup.preset = (bndg_preset)(i % 2);
        Rig rig = rig_create(&setup);
        CHECK_OK(bndg_scheme_set_limiter(rig.scheme, NULL));
        CHECK_OK(bndg_scheme_set_positivity(rig.scheme, BNDG_POSITIVITY_NONE));
        rig_set_primitive(&rig, rig_blast_states(&rig));
        const double dt = 0.1 * rig_time_step(&rig), *rate = rig_rate(&rig);
        double *expected = rig_values(&rig, BNDG_CONSERVED);
        for (size_t k = 0; k < rig.size; k++)
            expected[k] += dt * rate[k];
        bndg_stepper *stepper = rig_stepper(&rig, BNDG_FORWARD_EULER);
        CHECK_OK(bndg_stepper_advance(stepper, rig.field, dt));
        CHECK_AT_MOST(relative_difference(rig.size, rig_values(&rig, BNDG_CONSERVED), expected),
                      1e-14);
        bndg_stepper_destroy(stepper);
        rig_destroy(&rig);
    }
}

TEST(each_method_conserves_the_totals_of_a_blast) {
    Setup setup = {0};
    for (int i = 0; short_sweep(i, &setup); i++) {
        setup.preset = (bndg_preset)(i / 4 % 2);
        Rig rig = rig_create(&setup);
        double before[BNDG_TOTAL_ENERGY + 1];
        rig_set_primitive(&rig, rig_blast_states(&rig));
        for (bndg_total total = 0; total <= BNDG_TOTAL_ENERGY; total++)
            before[total] = rig_total(&rig, total);
        bndg_stepper *stepper = rig_stepper(&rig, (bndg_method)(i % 4));
        CHECK_OK(bndg_stepper_advance(stepper, rig.field, 8 * rig_time_step(&rig)));
        for (bndg_total total = 0; total <= BNDG_TOTAL_ENERGY; total++)
            CHECK_NEAR(rig_total(&rig, total), before[total], 1e-14 * before[BNDG_TOTAL_ENERGY]);
        bndg_stepper_destroy(stepper);
        rig_destroy(&rig);
    }
}
