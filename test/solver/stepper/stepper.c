/* The course of an advance: landing, hooks, retries and giving up. */
#include "support/rig.h"

#include <float.h>

enum {
    MAX_STEPS = 256
};

/* A run that notes its accepted steps, and whose hooks reply as they are told. */
typedef struct {
    Rig rig;
    bndg_stepper *stepper;
    int steps, stages; /* calls of each hook */
    double dt[MAX_STEPS], time;
    int odd_step, odd_stages; /* the step hook's call that differs; how many stage hooks do */
    bndg_reply reply;
    const double *replacement; /* values that an odd call sets */
    bndg_variables variables;
} Run;

static bndg_reply be_odd(const Run *run, bndg_field *field) {
    if (run->replacement != NULL)
        CHECK_OK(bndg_field_set_values(field, run->variables, run->replacement));
    return run->reply;
}

static bndg_reply after_step(void *context, bndg_field *field, double dt) {
    Run *run = context;
    CHECK(field == run->rig.field);
    CHECK_NEAR(bndg_field_time(field), run->time + dt, 4 * DBL_EPSILON * fabs(run->time + dt));
    run->time = bndg_field_time(field);
    run->dt[run->steps++ % MAX_STEPS] = dt;
    return run->steps == run->odd_step ? be_odd(run, field) : BNDG_CONTINUE;
}

/* Odd at the last stage of SSPRK(3,3), from the third step on. */
static bndg_reply after_stage(void *context, bndg_field *field, int stage) {
    Run *run = context;
    CHECK(field != run->rig.field);
    CHECK(stage == run->stages++ % 3);
    if (stage < 2 || run->steps < 2 || run->odd_stages == 0)
        return BNDG_CONTINUE;
    run->odd_stages--;
    return be_odd(run, field);
}

static void start(Run *run, bndg_preset preset) {
    *run = (Run){.rig = rig_create(&(Setup){.dim = 1,
                                            .degree = 3,
                                            .elements = {11},
                                            .bounded = true,
                                            .preset = preset,
                                            .isa = widest_isa()})};
    rig_set_primitive(&run->rig, rig_blast_states(&run->rig));
    run->stepper = rig_stepper(&run->rig, BNDG_SSPRK33);
    CHECK_OK(bndg_stepper_set_step_hook(run->stepper, after_step, run));
    CHECK_OK(bndg_stepper_set_stage_hook(run->stepper, after_stage, run));
}

static bndg_status advance(Run *run, double end_time) {
    return bndg_stepper_advance(run->stepper, run->rig.field, end_time);
}

static size_t count(const Run *run, bndg_counter counter) {
    return bndg_stepper_count(run->stepper, counter);
}

static void finish(Run *run) {
    bndg_stepper_destroy(run->stepper);
    rig_destroy(&run->rig);
}

static void finish_alike(Run *a, Run *b) {
    CHECK(bndg_field_time(a->rig.field) == bndg_field_time(b->rig.field));
    CHECK(largest_difference(a->rig.size, rig_values(&a->rig, BNDG_CONSERVED),
                             rig_values(&b->rig, BNDG_CONSERVED)) == 0);
    finish(a);
    finish(b);
}

static void stop_after(Run *run, int steps) {
    run->odd_step = steps;
    run->reply = BNDG_STOP;
    CHECK(advance(run, 1) == BNDG_STOPPED);
    CHECK(run->steps == steps);
}

TEST(an_advance_lands_exactly_on_its_end_time) {
    Run run;
    start(&run, BNDG_PRESET_ROBUST);
    CHECK_OK(bndg_stepper_set_step_hook(run.stepper, NULL, NULL));
    CHECK_OK(bndg_field_set_time(run.rig.field, -1e-4));
    CHECK_OK(advance(&run, 1e-10)); /* which -1e-4 plus the step does not round to */
    CHECK(bndg_field_time(run.rig.field) == 1e-10 && count(&run, BNDG_COUNT_STEPS) == 1);
    finish(&run);
    start(&run, BNDG_PRESET_ROBUST);
    for (int i = 0; i < 40; i++) {
        const double end_time = run.time + random_log_uniform(1e-14, 0.05);
        CHECK_OK(advance(&run, end_time));
        CHECK(bndg_field_time(run.rig.field) == end_time);
    }
    const int steps = run.steps;
    CHECK_OK(advance(&run, run.time));
    CHECK(run.steps == steps);
    CHECK_OK(advance(&run, nextafter(run.time, 1)));
    CHECK(count(&run, BNDG_COUNT_STEPS) == (size_t)steps + 1);
    CHECK(count(&run, BNDG_COUNT_STAGES) == (size_t)run.stages);
    finish(&run);
}

TEST(round_off_in_the_time_adds_no_sliver_of_a_step) {
    const int counts[] = {3, 7, 10, 49, 100, 1000};
    for (size_t i = 0; i < COUNT(counts); i++) {
        Run run;
        start(&run, BNDG_PRESET_PAPER);
        CHECK_OK(bndg_stepper_set_time_step(run.stepper, 1e-3 / counts[i]));
        CHECK_OK(advance(&run, 1e-3));
        CHECK(run.steps == counts[i]);
        finish(&run);
    }
}

TEST(hooks_and_stops_do_not_change_the_result) {
    for (bndg_preset preset = 0; preset <= BNDG_PRESET_PAPER; preset++) {
        Run hooked, plain;
        start(&hooked, preset);
        start(&plain, preset);
        CHECK_OK(bndg_stepper_set_step_hook(plain.stepper, NULL, NULL));
        CHECK_OK(bndg_stepper_set_stage_hook(plain.stepper, NULL, NULL));
        stop_after(&hooked, 3);
        stop_after(&hooked, 4);
        CHECK_OK(advance(&hooked, 0.05));
        CHECK_OK(advance(&plain, 0.05));
        CHECK(plain.steps == 0 && plain.stages == 0);
        finish_alike(&hooked, &plain);
    }
}

/* The new values need a far smaller step than the old. */
TEST(values_that_a_hook_sets_are_those_that_the_run_goes_on_from) {
    for (int i = 0; i < 8; i++) {
        Run hooked, by_hand;
        start(&hooked, (bndg_preset)(i / 4));
        start(&by_hand, (bndg_preset)(i / 4));
        hooked.variables = i / 2 % 2 ? BNDG_CONSERVED : BNDG_PRIMITIVE;
        double *hot = rig_values(&hooked.rig, hooked.variables);
        for (size_t k = 0; k < hooked.rig.nodes; k++)
            variable(hot, hooked.rig.nodes, BNDG_INDEX_ENERGY(1, 1))[k] += 40;
        hooked.replacement = hot;
        hooked.odd_step = i % 2 == 0 ? 3 : 0;
        hooked.odd_stages = i % 2;
        stop_after(&by_hand, 3);
        CHECK_OK(bndg_field_set_values(by_hand.rig.field, hooked.variables, hot));
        const double dt = 0.9 * rig_time_step(&by_hand.rig);
        CHECK_OK(advance(&by_hand, 0.02));
        CHECK_OK(advance(&hooked, 0.02));
        CHECK_NEAR(hooked.dt[3], dt, 1e-14 * dt);
        finish_alike(&hooked, &by_hand);
    }
}

TEST(a_hook_that_fails_leaves_the_last_accepted_step) {
    const struct {
        bool of_stage;
        bndg_reply reply;
    } faults[] = {{true, BNDG_FAIL}, {true, BNDG_STOP}, {false, BNDG_FAIL}, {false, BNDG_RETRY}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        Run failing, sound;
        start(&failing, BNDG_PRESET_ROBUST);
        start(&sound, BNDG_PRESET_ROBUST);
        failing.reply = faults[i].reply;
        failing.odd_stages = faults[i].of_stage;
        failing.odd_step = faults[i].of_stage ? 0 : 2;
        CHECK_ERROR(advance(&failing, 1), BNDG_ERROR_CALLBACK,
                    faults[i].of_stage ? "stage hook" : "step hook");
        stop_after(&sound, 2);
        finish_alike(&failing, &sound);
    }
}

TEST(a_rejected_step_is_halved_and_the_size_then_recovers) {
    const double dt = 0x1p-13;
    Run run;
    start(&run, BNDG_PRESET_ROBUST);
    run.reply = BNDG_RETRY;
    run.odd_stages = 3;
    CHECK_OK(bndg_stepper_set_time_step(run.stepper, dt));
    CHECK_OK(advance(&run, 100 * dt));
    CHECK(run.dt[1] == dt && run.dt[2] == dt / 8 && run.dt[run.steps - 3] == dt);
    for (int step = 3; step < run.steps - 2; step++)
        CHECK(run.dt[step] >= run.dt[step - 1]);
    CHECK(count(&run, BNDG_COUNT_REJECTED_STEPS) == 3);
    CHECK(count(&run, BNDG_COUNT_STAGES) == 3 * ((size_t)run.steps + 3));
    finish(&run);
}

TEST(a_retry_starts_from_the_last_accepted_step) {
    const double dt = 0x1p-11;
    for (bndg_preset preset = 0; preset <= BNDG_PRESET_PAPER; preset++) {
        Run retried, direct;
        start(&retried, preset);
        start(&direct, preset);
        retried.reply = BNDG_RETRY;
        retried.odd_stages = 1;
        CHECK_OK(bndg_stepper_set_time_step(retried.stepper, dt));
        CHECK_OK(bndg_stepper_set_time_step(direct.stepper, dt));
        CHECK_OK(advance(&retried, 3 * dt));
        CHECK_OK(advance(&direct, 2 * dt));
        CHECK_OK(advance(&direct, 2.5 * dt));
        CHECK_OK(advance(&direct, 3 * dt));
        CHECK(retried.steps == 4);
        finish_alike(&retried, &direct);
    }
}

TEST(a_step_that_leaves_the_phase_space_is_retried) {
    for (bndg_preset preset = 0; preset <= BNDG_PRESET_PAPER; preset++) {
        Run run;
        start(&run, preset);
        rig_set_walls(&run.rig);
        const double energy = rig_total(&run.rig, BNDG_TOTAL_ENERGY);
        CHECK_OK(bndg_stepper_set_stage_hook(run.stepper, NULL, NULL));
        CHECK_OK(bndg_stepper_set_time_step(run.stepper, 0.2));
        CHECK_OK(advance(&run, 0.2));
        CHECK(count(&run, BNDG_COUNT_REJECTED_STEPS) > 0);
        CHECK_NEAR(rig_total(&run.rig, BNDG_TOTAL_ENERGY), energy, 1e-13 * energy);
        converted(run.rig.model, 1, run.rig.nodes, BNDG_CONSERVED,
                  rig_values(&run.rig, BNDG_CONSERVED), BNDG_PRIMITIVE);
        finish(&run);
    }
}

TEST(a_stepper_gives_up_after_thirty_halvings) {
    Run failing, sound;
    start(&failing, BNDG_PRESET_ROBUST);
    start(&sound, BNDG_PRESET_ROBUST);
    failing.reply = BNDG_RETRY;
    failing.odd_stages = 1000;
    CHECK_ERROR(advance(&failing, 1), BNDG_ERROR_STEP, "stage hook");
    CHECK(failing.odd_stages == 1000 - 31);
    failing.odd_stages = 0;
    stop_after(&failing, 3);
    stop_after(&sound, 3);
    finish_alike(&failing, &sound);
}

TEST(a_step_that_no_longer_moves_the_time_is_an_error) {
    Run run;
    start(&run, BNDG_PRESET_ROBUST);
    CHECK_OK(bndg_field_set_time(run.rig.field, 1e20));
    CHECK_ERROR(advance(&run, 2e20), BNDG_ERROR_STEP, "1e+20");
    finish(&run);
}

/* From t = 0.01, takes all the energy of phase 2 out of element 7 faster than any step. */
static bndg_reply drain(void *context, int dim, size_t n, double time, const double *x,
                        const double *conserved, double *rate) {
    (void)context, (void)conserved;
    for (size_t i = 0; i < n; i++)
        if (time >= 0.01 && fabs(11 * x[i] - 7.5) < 0.4)
            variable(rate, n, BNDG_INDEX_ENERGY(dim, 2))[i] = -1e30;
    return BNDG_CONTINUE;
}

TEST(giving_up_names_the_element_position_phase_and_time) {
    static const char *const words[] = {"element 7", "x = ", "phase 2", "time 0.01"};
    for (bndg_preset preset = 0; preset <= BNDG_PRESET_PAPER; preset++) {
        Run run;
        start(&run, preset);
        CHECK_OK(bndg_stepper_set_stage_hook(run.stepper, NULL, NULL));
        CHECK_OK(bndg_scheme_set_source(run.rig.scheme, drain, NULL));
        const bndg_status status = advance(&run, 1);
        for (size_t i = 0; i < COUNT(words); i++)
            CHECK_ERROR(status, BNDG_ERROR_STEP, words[i]);
        CHECK(bndg_field_time(run.rig.field) == run.time);
        CHECK_NEAR(run.time, 0.01, 1e-6);
        CHECK_OK(bndg_scheme_set_source(run.rig.scheme, NULL, NULL));
        CHECK_OK(advance(&run, 0.02));
        finish(&run);
    }
}

TEST(one_stepper_serves_several_fields) {
    Run shared, alone;
    start(&shared, BNDG_PRESET_PAPER);
    start(&alone, BNDG_PRESET_PAPER);
    bndg_field *other = NULL;
    CHECK_OK(bndg_field_create(&other, shared.rig.scheme));
    CHECK_OK(bndg_field_set_values(other, BNDG_PRIMITIVE, rig_smooth_states(&shared.rig)));
    CHECK_OK(bndg_stepper_set_step_hook(shared.stepper, NULL, NULL));
    for (int i = 1; i <= 3; i++) {
        CHECK_OK(bndg_stepper_advance(shared.stepper, other, 0.01 * i));
        CHECK_OK(advance(&shared, 0.01 * i));
        CHECK_OK(advance(&alone, 0.01 * i));
    }
    bndg_field_destroy(other);
    finish_alike(&shared, &alone);
}

TEST(a_stepper_refuses_bad_arguments) {
    const double bad[] = {-1, NAN, INFINITY};
    Run run, stranger;
    start(&run, BNDG_PRESET_ROBUST);
    start(&stranger, BNDG_PRESET_ROBUST);
    bndg_stepper *stepper = run.stepper;
    bndg_field *empty = NULL;
    double dt = 0;
    CHECK_OK(bndg_field_create(&empty, run.rig.scheme));
    CHECK_REFUSED(bndg_stepper_create(NULL, run.rig.scheme, BNDG_SSPRK33), "stepper");
    CHECK_REFUSED(bndg_stepper_create(&stepper, NULL, BNDG_SSPRK33), "scheme");
    CHECK_REFUSED(bndg_stepper_create(&stepper, run.rig.scheme, (bndg_method)5), "method");
    CHECK(stepper == NULL);
    for (size_t i = 0; i < COUNT(bad); i++) {
        CHECK_REFUSED(bndg_stepper_set_cfl(run.stepper, bad[i]), "cfl");
        CHECK_REFUSED(bndg_stepper_set_time_step(run.stepper, bad[i]), "dt");
        CHECK_REFUSED(advance(&run, bad[i]), "end");
    }
    CHECK_REFUSED(bndg_stepper_set_cfl(run.stepper, 0), "cfl");
    CHECK_REFUSED(bndg_stepper_set_cfl(NULL, 1), "stepper");
    CHECK_REFUSED(bndg_stepper_set_time_step(NULL, 1), "stepper");
    CHECK_REFUSED(bndg_stepper_set_stage_hook(NULL, after_stage, NULL), "stepper");
    CHECK_REFUSED(bndg_stepper_set_step_hook(NULL, after_step, NULL), "stepper");
    CHECK_REFUSED(bndg_stepper_advance(NULL, run.rig.field, 1), "stepper");
    CHECK_REFUSED(bndg_stepper_advance(run.stepper, NULL, 1), "field");
    CHECK_REFUSED(bndg_stepper_get_next_step(NULL, run.rig.field, &dt), "stepper");
    CHECK_REFUSED(bndg_stepper_get_next_step(run.stepper, NULL, &dt), "field");
    CHECK_REFUSED(bndg_stepper_get_next_step(run.stepper, run.rig.field, NULL), "dt");
    CHECK_ERROR(bndg_stepper_advance(run.stepper, stranger.rig.field, 1), BNDG_ERROR_UNSUPPORTED,
                "scheme");
    CHECK_ERROR(bndg_stepper_advance(run.stepper, empty, 1), BNDG_ERROR_UNSUPPORTED, "empty");
    CHECK(bndg_stepper_count(NULL, BNDG_COUNT_STEPS) == 0 && count(&run, (bndg_counter)3) == 0);
    bndg_stepper_destroy(NULL);
    bndg_field_destroy(empty);
    finish_alike(&run, &stranger);
}
