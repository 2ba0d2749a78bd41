/* One Runge-Kutta stage of a batch, from its old states to its new ones in a single pass. */
#ifndef BNDG_LIB_KERNEL_STAGE_H
#define BNDG_LIB_KERNEL_STAGE_H

#include "formula/relaxation.h"
#include "kernel/frequency.h"
#include "kernel/limiting.h"
#include "kernel/positivity.h"

ROUTINE void check_states(const Batch *batch, const State *states) {
    for (int i = 0; i < batch->count; i++)
        if (!all(is_admissible(&batch->physics, &states[i])))
            require_admissible(batch, &states[i], i, batch->sweep->out->time, "inadmissible state");
}

typedef struct {
    mask calm;       /* the Euler step raises no alarm */
    mask admissible; /* the combination is */
} Verdict;

/* Takes the Euler step and its Runge-Kutta combination. Differences from the start keep a steady
 * state to the bit. */
ROUTINE void combine(const Batch *batch, State *out, Verdict *verdict) {
    const Sweep sweep = *batch->sweep;
    const Physics physics = batch->physics;
    const State *states = batch->states, *rate = batch->rate;
    const State *start = states_of(batch, sweep.start, batch->index);
    State *kept = sweep.kept != NULL ? states_of(batch, sweep.kept, batch->index) : NULL;
    mask calm = everywhere(), admissible = everywhere();
    for (int i = 0; i < batch->count; i++) {
        State u;
        euler_step(&states[i], &rate[i], splat(sweep.dt), &u);
        calm &= keeps_margins(&physics, &states[i], &u, alarming_share);
        if (kept != NULL && sweep.kept_share == 0)
            copy_state(&kept[i], &u);
        if (sweep.share < 1)
            interpolate(&u, &start[i], &u, splat(sweep.share));
        if (kept != NULL && sweep.kept_share > 0)
            FOR_EACH_VARIABLE (v)
                u.v[v] += sweep.kept_share * (kept[i].v[v] - start[i].v[v]);
        admissible &= is_admissible(&physics, &u);
        copy_state(&out[i], &u);
    }
    *verdict = (Verdict){calm, admissible};
}

FORMULA void relax_batch(const Batch *batch, State *states) {
    const Model *model = batch->physics.model;
    const double dt = batch->sweep->relaxation_time;
    if (has_failed(batch) || (model->drag == 0 && model->compaction == 0))
        return;
    if (dt > 0)
        relax_states(&batch->physics, dt, batch->count, states);
    else
        relax_stage(&batch->physics, batch->sweep->drift_time, batch->count, states);
    check_states(batch, states);
}

/* Returns the frequency of the fastest wave, if the sweep measures it. */
ROUTINE vec run_stage(Batch *batch) {
    const Sweep *sweep = batch->sweep;
    State *out = states_of(batch, sweep->out, batch->index);
    vec blending = find_rate(batch);
    Verdict verdict;
    combine(batch, out, &verdict);
    if (!all(verdict.calm) && batch->method.positivity == BNDG_POSITIVITY_SUBCELLS) {
        blending += (1 - blending) * restore_positivity(batch, verdict.calm);
        combine(batch, out, &verdict);
    }
    *blending_of(sweep->out, batch->index) = blending;
    if (limit_batch(batch, out) || !all(verdict.admissible))
        check_states(batch, out);
    relax_batch(batch, out);
    return sweep->measures ? wave_frequency(batch, out) : splat(0);
}

#endif
