/* Steps: their size, their stages and their retries. */
#include "base/outcome.h"
#include "mesh/collective.h"
#include "solver/scheme/ambient.h"
#include "solver/scheme/sweep.h"
#include "solver/stepper/method.h"
#include "solver/stepper/step_size.h"

static const double least_dt_factor = 0x1p-30, recovery = 1.2;

/* A step may grow by this share to reach the end time, rather than leave a sliver of rounding. */
static const double stretch = 1e-9;

/* The buffers around what is sharp last for at least this many steps. */
static const double adapted_steps = 2;

/* One attempt at a step. */
typedef struct {
    bndg_stepper *stepper;
    const bndg_field *start;
    double dt, end_time;
    bndg_field *result;
    double inverse_cfl;    /* 1 / dt of the CFL condition in the result, or 0 if unknown */
    Provenance provenance; /* of the result, which a hook may have changed */
} Attempt;

static bool has_finite_rates(const bndg_model *model) {
    return is_finite_rate(model->description.drag) ||
           is_finite_rate(model->description.compaction) ||
           is_finite_rate(model->description.heat_transfer) ||
           is_finite_rate(model->description.mass_transfer);
}

static bndg_status call_stage_hook(Attempt *attempt, int stage) {
    bndg_stepper *stepper = attempt->stepper;
    const size_t revision = attempt->result->revision;
    Outcome outcome = {BNDG_OK, ""};
    stepper->scheme->pins++;
    stepper->in_stage_hook = true;
    bndgi_note_reply(&outcome, stepper->stage_hook(stepper->stage_context, attempt->result, stage),
                     "stage hook");
    stepper->in_stage_hook = false;
    stepper->scheme->pins--;
    if (attempt->result->revision != revision)
        attempt->inverse_cfl = 0;
    attempt->provenance = attempt->result->provenance;
    return bndgi_agree(stepper->scheme->mesh, bndgi_report(&outcome));
}

/* Relaxation at a finite rate needs the input of the kept stage again. */
static bndg_field *output_of(const bndg_stepper *stepper, int stage) {
    const bool keeps = stage + 1 == method_of(stepper->method)->kept_stage;
    return keeps && stepper->kept_input != NULL ? stepper->kept_input : stepper->stages[stage % 2];
}

static Sweep stage_sweep(const Attempt *attempt, int stage, const bndg_field *in) {
    const bndg_stepper *stepper = attempt->stepper;
    const Method *method = method_of(stepper->method);
    const bool last = stage == method->stages - 1;
    const bool keeps = stepper->kept != NULL && (last || stage == method->kept_stage);
    return (Sweep){.kind = SWEEP_STAGE,
                   .in = &in->solution,
                   .out = &output_of(stepper, stage)->solution,
                   .dt = attempt->dt / method->euler_steps,
                   .share = method->share[stage],
                   .kept_share = last ? method->kept_share : 0,
                   .start = &attempt->start->solution,
                   .kept = keeps ? &stepper->kept->solution : NULL,
                   .kept_input =
                       last && stepper->kept_input != NULL ? &stepper->kept_input->solution : NULL,
                   .spreads = stepper->spreads,
                   .finds_dt = last && stepper->fixed_dt == 0,
                   .limits = bndgi_courant_limits(stepper)};
}

static bndg_status run_stages(Attempt *attempt) {
    bndg_stepper *stepper = attempt->stepper;
    const int stages = method_of(stepper->method)->stages;
    double elapsed = 0;
    for (int stage = 0; stage < stages; stage++) {
        const Sweep sweep =
            stage_sweep(attempt, stage, stage == 0 ? attempt->start : attempt->result);
        elapsed = sweep.share * (elapsed + sweep.dt);
        attempt->result = output_of(stepper, stage);
        sweep.out->time =
            stage < stages - 1 ? attempt->start->solution.time + elapsed : attempt->end_time;
        stepper->progress.counts[BNDG_COUNT_STAGES]++;
        TRY(bndgi_sweep(stepper->scheme, sweep, sweep.finds_dt ? &attempt->inverse_cfl : NULL));
        attempt->result->filled = true;
        attempt->result->provenance = FROM_A_STEP;
        if (stepper->stage_hook != NULL)
            TRY(call_stage_hook(attempt, stage));
    }
    return BNDG_OK;
}

/* Takes one step of at most *dt, halving it until it succeeds. */
static bndg_status take_step(bndg_stepper *stepper, bndg_field *field, double end_time, double *dt,
                             double *inverse_cfl) {
    Progress *progress = &stepper->progress;
    progress->dt_factor = dt_factor_for(stepper, field);
    for (bool retrying = false;; retrying = true) {
        const bool lands = *dt * (1 + stretch) >= end_time - field->solution.time;
        *dt = lands ? end_time - field->solution.time : *dt;
        Attempt attempt = {
            stepper, field, *dt,        lands ? end_time : field->solution.time + *dt,
            NULL,    0,     FROM_A_STEP};
        if (!(attempt.end_time > field->solution.time) || progress->dt_factor < least_dt_factor) {
            progress->dt_factor = 1;
            return FAIL(BNDG_ERROR_STEP, "the step from time %.17g has shrunk to %g%s%s",
                        field->solution.time, *dt,
                        retrying ? ": " : ", which no longer moves the time",
                        retrying ? bndg_last_error() : "");
        }
        const bndg_status status = run_stages(&attempt);
        if (status == BNDG_OK) {
            bndgi_solution_swap_values(&field->solution, &attempt.result->solution);
            field->solution.time = attempt.end_time;
            field->provenance = attempt.provenance;
            *inverse_cfl = attempt.inverse_cfl;
            progress->counts[BNDG_COUNT_STEPS]++;
            progress->dt_factor = fmin(1, recovery * progress->dt_factor);
        }
        if (status != BNDG_ERROR_STEP && status != BNDG_ERROR_INADMISSIBLE)
            return status;
        progress->counts[BNDG_COUNT_REJECTED_STEPS]++;
        progress->dt_factor /= 2;
        *dt /= 2;
    }
}

static bndg_status call_step_hook(const bndg_stepper *stepper, bndg_field *field, double dt) {
    const bndg_reply reply = stepper->step_hook(stepper->step_context, field, dt);
    const bndg_mesh *mesh = stepper->scheme->mesh;
    double going_on = reply != BNDG_STOP;
    TRY(bndgi_agree(mesh, reply == BNDG_STOP ? BNDG_OK : bndgi_reply_status(reply, "step hook")));
    TRY(bndgi_reduce(mesh, BNDG_REDUCE_MIN, 1, &going_on));
    if (going_on == 0)
        return FAIL(BNDG_STOPPED, "the step hook stopped the advance at time %g",
                    field->solution.time);
    return BNDG_OK;
}

static bool lacks_kept_input(const bndg_stepper *stepper) {
    return stepper->kept != NULL && stepper->kept_input == NULL &&
           has_finite_rates(stepper->scheme->model);
}

/* The stages of a field need what it remembers of its initial data. Collective. */
static bndg_status prepare_registers(bndg_stepper *stepper, const bndg_field *field) {
    if (lacks_kept_input(stepper))
        TRY(bndgi_register_create(&stepper->kept_input, stepper->scheme));
    if (stepper->kept_input != NULL)
        bndgi_solution_copy_initial(&stepper->kept_input->solution, &field->solution);
    for (int i = 0; i < 2 && i < method_of(stepper->method)->stages; i++)
        bndgi_solution_copy_initial(&stepper->stages[i]->solution, &field->solution);
    return bndgi_sound_spreads(stepper->scheme, &field->solution, &stepper->spreads);
}

/* `dt` comes with the next step on the old mesh, and leaves with that on the new one. */
static bndg_status adapt(bndg_stepper *stepper, bndg_field *field, double end_time, double *dt) {
    const size_t revision = field->revision;
    TRY(bndgi_adapt(stepper->adapter, field, adapted_steps * *dt, end_time));
    if (field->revision == revision)
        return BNDG_OK;
    TRY(prepare_registers(stepper, field));
    return bndgi_next_step_size(stepper, field, 0, end_time, dt);
}

bndg_status bndg_stepper_advance(bndg_stepper *stepper, bndg_field *field, double end_time) {
    REQUIRE_POINTER(stepper);
    TRY(bndgi_check_operands(stepper->scheme, field));
    if (stepper->in_stage_hook)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "a stepper cannot be advanced from its stage hook");
    REQUIRE(isfinite(end_time) && end_time >= field->solution.time,
            "the end time is %g; it must be finite and not before the field's time, %g", end_time,
            field->solution.time);
    double inverse_cfl = 0, dt;
    for (bool touched = true; field->solution.time < end_time;) {
        if (touched || lacks_kept_input(stepper)) {
            TRY(prepare_registers(stepper, field));
            inverse_cfl = 0;
        }
        TRY(bndgi_next_step_size(stepper, field, inverse_cfl, end_time, &dt));
        if (stepper->adapter != NULL && field->solution.time + dt > field->adapted_until)
            TRY(adapt(stepper, field, end_time, &dt));
        TRY(take_step(stepper, field, end_time, &dt, &inverse_cfl));
        const size_t revision = field->revision;
        if (stepper->step_hook != NULL)
            TRY(call_step_hook(stepper, field, dt));
        touched = field->revision != revision;
    }
    return BNDG_OK;
}

bndg_status bndg_stepper_get_next_step(bndg_stepper *stepper, const bndg_field *field, double *dt) {
    REQUIRE_POINTER(stepper);
    TRY(bndgi_check_operands(stepper->scheme, field));
    REQUIRE_POINTER(dt);
    return bndgi_next_step_size(stepper, field, 0, INFINITY, dt);
}
