/* One Runge-Kutta stage of a batch, from its old states to its new ones in a single pass. */
#ifndef BNDG_LIB_KERNELS_SWEEP_STAGE_H
#define BNDG_LIB_KERNELS_SWEEP_STAGE_H

#include "kernels/equations/relaxation/relaxation.h"
#include "kernels/sweep/limiting.h"
#include "kernels/sweep/positivity.h"
#include "kernels/sweep/time_step.h"

#include <string.h>

ROUTINE void check_states(const Batch *batch, const State *states) {
    const Sweep *sweep = batch->sweep;
    const double time = (sweep->out != NULL ? sweep->out : sweep->in)->time;
    for (int i = 0; i < batch->count; i++)
        if (!all(is_admissible(&batch->physics, &states[i])))
            require_admissible(batch, &states[i], i, time, "inadmissible state");
}

typedef struct {
    mask untroubled; /* the Euler step keeps `troubled_share` of its margins */
    mask admissible; /* the combination is */
} StageCheck;

FORMULA StageCheck take_euler_steps(const Batch *batch, bool equilibrium, State *out) {
    const Physics physics = batch->physics;
    const State *states = batch->states, *rate = batch->rate;
    const vec dt = splat(batch->sweep->dt);
    mask untroubled = everywhere(), admissible = everywhere();
    for (int i = 0; i < batch->count; i++) {
        State now, u;
        advanced_variables(equilibrium, &states[i], &now);
        euler_step(&now, &rate[i], dt, &u);
        untroubled &= equilibrium ? mixture_keeps_margins(&physics, &now, &u, troubled_share)
                                  : keeps_margins(&physics, &now, &u, troubled_share);
        if (!equilibrium)
            admissible &= is_admissible(&physics, &u);
        copy_state(&out[i], &u);
    }
    return (StageCheck){untroubled, admissible};
}

/* The Runge-Kutta combination of the Euler steps in `out`. Differences from the start keep a steady
 * state to the bit. Returns where the phases are then admissible. */
FORMULA mask mix_with_start(const Batch *batch, bool equilibrium, State *out) {
    const Sweep sweep = *batch->sweep;
    const Physics physics = batch->physics;
    const State *start = states_of(batch, sweep.start, batch->index);
    const State *kept = sweep.kept_share > 0 ? states_of(batch, sweep.kept, batch->index) : NULL;
    mask admissible = everywhere();
    for (int i = 0; i < batch->count; i++) {
        State first, u;
        advanced_variables(equilibrium, &start[i], &first);
        interpolate(&u, &first, &out[i], splat(sweep.share));
        if (kept != NULL)
            FOR_EACH_VARIABLE (v)
                u.v[v] += sweep.kept_share * (kept[i].v[v] - first.v[v]);
        if (!equilibrium)
            admissible &= is_admissible(&physics, &u);
        copy_state(&out[i], &u);
    }
    return admissible;
}

FORMULA StageCheck combine_as(const Batch *batch, bool equilibrium, State *out) {
    const Sweep *sweep = batch->sweep;
    StageCheck check = take_euler_steps(batch, equilibrium, out);
    if (sweep->kept != NULL && sweep->kept_share == 0)
        memcpy(states_of(batch, sweep->kept, batch->index), out,
               (size_t)batch->count * sizeof *out);
    if (sweep->share < 1)
        check.admissible = mix_with_start(batch, equilibrium, out);
    return check;
}

ROUTINE void combine_phases(const Batch *batch, State *out, StageCheck *check) {
    *check = combine_as(batch, false, out);
}

ROUTINE void combine_mixtures(const Batch *batch, State *out, StageCheck *check) {
    *check = combine_as(batch, true, out);
    for (int first = 0; first < batch->count; first += CHUNK)
        check->admissible &=
            split_mixtures(&batch->physics, next_chunk(first, batch->count), out + first);
}

FORMULA StageCheck combine(const Batch *batch, State *out) {
    StageCheck check;
    (batch->physics.equilibrium ? combine_mixtures : combine_phases)(batch, out, &check);
    return check;
}

/* From batch->rate. Returns the blending factor. All that is left to do is to relax `out`. */
ROUTINE vec find_stage(Batch *batch, State *out) {
    vec blending = batch->blending;
    StageCheck check = combine(batch, out);
    if (!all(check.untroubled) && batch->method.positivity == BNDG_POSITIVITY_SUBCELLS) {
        blending += (1 - blending) * restore_positivity(batch, check.untroubled);
        check = combine(batch, out);
    }
    if (limit_batch(batch, out) || !all(check.admissible))
        check_states(batch, out);
    return blending;
}

FORMULA void relax_batch(const Batch *batch, State *states) {
    const Model *model = batch->physics.model;
    const double dt = batch->sweep->relaxation_time;
    const bool equalised =
        batch->physics.equilibrium && !has_custom_eos(model) && !batch->method.has_limiter;
    const bool mechanical = !equalised && (model->drag > 0 || model->compaction > 0);
    if (has_failed(batch) || (!mechanical && model->heat_transfer == 0))
        return;
    if (dt > 0) {
        relax_over_time(&batch->physics, dt, batch->count, states);
    } else {
        if (mechanical)
            relax_stage(&batch->physics, batch->sweep->drift_time, batch->count, states);
        transfer(&batch->physics, WITHIN_STAGE, batch->sweep->drift_time, batch->count, states);
    }
    check_states(batch, states);
}

/* Returns 1 / dt of the CFL condition, if the sweep asks for it. */
ROUTINE vec run_stage(Batch *batch) {
    const Sweep *sweep = batch->sweep;
    State *out = states_of(batch, sweep->out, batch->index);
    *blending_of(sweep->out, batch->index) = find_stage(batch, out);
    relax_batch(batch, out);
    return sweep->finds_dt ? inverse_cfl_dt(batch, sweep->out) : splat(0);
}

#endif
