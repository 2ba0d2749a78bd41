/* Callbacks that call the library on the scheme that is calling them. */
#include "io/flow.h"
#include "kernels/equilibrium/gas_liquid.h"
#include "mesh/world.h"

#include <stdatomic.h>
#include <string.h>

typedef struct {
    Rig rig;
    bndg_stepper *stepper;
    bndg_adapter *adapter;
    double *values;
    atomic_int calls, surprises; /* workers cannot report to the harness */
} Meddler;

/* With surface tension, and enough elements for two threads. */
static void start(Meddler *run) {
    *run = (Meddler){.rig = in_equilibrium(rig_create(&(Setup){
                         .dim = 2, .degree = 3, .elements = {16, 16}, .isa = widest_isa()}))};
    CHECK_OK(bndg_model_set_surface_tension(run->rig.model, 0.1));
    rig_set_primitive(&run->rig, rig_blast_states(&run->rig));
    run->values = rig_values(&run->rig, BNDG_CONSERVED);
    run->stepper = rig_stepper(&run->rig, BNDG_FORWARD_EULER);
    CHECK_OK(bndg_adapter_create(&run->adapter, run->rig.scheme, 1));
    CHECK_OK(bndg_checkpoint_write(scratch_path("start"), run->rig.field, NULL, NULL));
}

static void finish(Meddler *run) {
    CHECK(run->calls > 0 && run->surprises == 0);
    bndg_adapter_destroy(run->adapter);
    bndg_stepper_destroy(run->stepper);
    rig_destroy(&run->rig);
}

static void expect_refusal(Meddler *run, bndg_status status, const char *words) {
    run->calls++;
    run->surprises += status != BNDG_ERROR_UNSUPPORTED || strstr(bndg_last_error(), words) == NULL;
}

static bndg_reply idle_source(void *context, int dim, size_t n, double time, const double *x,
                              const double *conserved, double *rate) {
    (void)context, (void)time, (void)x, (void)conserved;
    memset(rate, 0, n * (size_t)BNDG_VARIABLES(dim) * sizeof *rate);
    return BNDG_CONTINUE;
}

static const char *checkpoint;

static bndg_reply meddling_source(void *context, int dim, size_t n, double time, const double *x,
                                  const double *conserved, double *rate) {
    static const char words[] = "from a callback";
    Meddler *run = context;
    bndg_scheme *scheme = run->rig.scheme;
    bndg_field *field = run->rig.field, *other = NULL;
    double value = 0;
    expect_refusal(run, bndg_field_get_total(field, BNDG_TOTAL_SURFACE_ENERGY, &value), words);
    expect_refusal(run, bndg_scheme_get_time_step(scheme, field, &value), words);
    expect_refusal(run, bndg_scheme_get_rate(scheme, field, run->values), words);
    expect_refusal(run, bndg_scheme_set_threads(scheme, 1), words);
    expect_refusal(run, bndg_field_create(&other, scheme), words);
    expect_refusal(run, bndg_field_set_values(field, BNDG_CONSERVED, run->values), words);
    expect_refusal(run, bndg_field_set_values(field, BNDG_PRIMITIVE, run->values), words);
    expect_refusal(run, bndg_stepper_advance(run->stepper, field, 1), words);
    expect_refusal(run, bndg_adapter_adapt(run->adapter, field, 0), words);
    expect_refusal(run, bndg_checkpoint_read(checkpoint, field, NULL), words);
    run->surprises += bndg_field_get_total(field, BNDG_TOTAL_MASS1, &value) != BNDG_OK;
    return idle_source(context, dim, n, time, x, conserved, rate);
}

TEST(a_callback_of_a_sweep_may_read_a_field_and_is_refused_all_else) {
    checkpoint = scratch_path("start");
    for (int threads = 1; threads <= 2; threads++) {
        Meddler run, plain;
        start(&run);
        start(&plain);
        CHECK_OK(bndg_scheme_set_threads(run.rig.scheme, threads));
        CHECK_OK(bndg_scheme_set_source(run.rig.scheme, meddling_source, &run));
        CHECK_OK(bndg_scheme_set_source(plain.rig.scheme, idle_source, NULL));
        CHECK_OK(bndg_stepper_advance(run.stepper, run.rig.field, 1e-5));
        CHECK_OK(bndg_stepper_advance(plain.stepper, plain.rig.field, 1e-5));
        CHECK(largest_difference(run.rig.size, rig_values(&run.rig, BNDG_CONSERVED),
                                 rig_values(&plain.rig, BNDG_CONSERVED)) == 0);
        CHECK(rig_total(&run.rig, BNDG_TOTAL_SURFACE_ENERGY) > 0);
        plain.calls = 1;
        finish(&run);
        finish(&plain);
    }
}

static bndg_reply adapting_state(void *context, int dim, size_t n, const double *x,
                                 double *primitive) {
    Meddler *run = context;
    (void)x;
    expect_refusal(run, bndg_adapter_adapt(run->adapter, run->rig.field, 0), "cannot change");
    memcpy(primitive, random_states(dim, n, 0), n * run->rig.variables * sizeof *primitive);
    return BNDG_CONTINUE;
}

static bndg_reply adapting_integrand(void *context, int dim, size_t n, const double *x,
                                     const double *primitive, double *values) {
    Meddler *run = context;
    (void)dim, (void)x;
    expect_refusal(run, bndg_adapter_adapt(run->adapter, run->rig.field, 0), "cannot change");
    memcpy(values, primitive, n * sizeof *values);
    return BNDG_CONTINUE;
}

static bndg_reply advancing_stage(void *context, bndg_field *field, int stage) {
    Meddler *run = context;
    (void)field, (void)stage;
    expect_refusal(run, bndg_stepper_advance(run->stepper, run->rig.field, 1), "its stage hook");
    return BNDG_CONTINUE;
}

TEST(a_callback_on_the_calling_thread_cannot_undo_the_call_that_it_serves) {
    Meddler run;
    start(&run);
    CHECK_OK(bndg_field_get_norms(run.rig.field, adapting_integrand, &run, NULL, NULL, NULL));
    CHECK_OK(bndg_field_set_primitive(run.rig.field, adapting_state, &run));
    CHECK_OK(bndg_stepper_set_stage_hook(run.stepper, advancing_stage, &run));
    CHECK_OK(bndg_stepper_advance(run.stepper, run.rig.field, 1e-5));
    CHECK_OK(bndg_adapter_adapt(run.adapter, run.rig.field, 0));
    finish(&run);
}

static bndg_reply summing_source(void *field, int dim, size_t n, double time, const double *x,
                                 const double *conserved, double *rate) {
    double mass = 0;
    CHECK_ERROR(bndg_field_get_total(field, BNDG_TOTAL_MASS1, &mass), BNDG_ERROR_UNSUPPORTED,
                "collective");
    return idle_source(field, dim, n, time, x, conserved, rate);
}

/* The ranks call their sources a different number of times. */
static void sum_within_a_sweep(const bndg_communicator *ranks) {
    FlowPlan plan = flow_plan(1);
    plan.elements[0] = 17;
    plan.communicator = ranks;
    Flow flow;
    CHECK_OK(flow_create(&flow, &plan));
    CHECK_OK(bndg_field_set_primitive(flow.field, ramp_state, NULL));
    CHECK_OK(bndg_scheme_set_source(flow.scheme, summing_source, flow.field));
    CHECK_OK(bndg_stepper_advance(flow.stepper, flow.field, 1e-4));
    flow_destroy(&flow);
}

TEST(a_collective_call_within_a_sweep_is_refused_and_hangs_no_rank) {
    world_run(2, sum_within_a_sweep);
}
