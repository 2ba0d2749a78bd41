/* One Runge-Kutta stage of a batch, from its old states to its new ones in a single pass. */
#ifndef BNDG_LIB_KERNELS_SWEEP_STAGE_H
#define BNDG_LIB_KERNELS_SWEEP_STAGE_H

#include "kernels/equations/relaxation/coupling.h"
#include "kernels/equations/relaxation/trace.h"
#include "kernels/sweep/interface_heat.h"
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

/* Into batch->stepped. Returns where they keep `troubled_share` of their margins. */
FORMULA mask take_euler_steps(const Batch *batch) {
    const Physics physics = batch->physics;
    const vec dt = splat(batch->sweep->dt);
    mask untroubled = everywhere();
    for (int i = 0; i < batch->count; i++) {
        Unknowns now, u;
        unknowns_of(&batch->states[i], &now);
        euler_step(&now, &batch->rate[i], dt, &u);
        untroubled &= unknowns_keep_margins(&physics, &now, &u, troubled_share);
        copy_values(&batch->stepped[i], &u);
    }
    return untroubled;
}

/* The register of an Euler step holds unknowns, not states. */
FORMULA Unknowns *kept_step(const Batch *batch) {
    return (Unknowns *)states_of(batch, batch->sweep->kept, batch->index);
}

/* The Runge-Kutta combination of the Euler steps. Differences from the start keep a steady state to
 * the bit. */
FORMULA void mix_with_start(const Batch *batch) {
    const Sweep sweep = *batch->sweep;
    const State *start = states_of(batch, sweep.start, batch->index);
    const Unknowns *kept =
        batch->sweep->kept != NULL && sweep.kept_share > 0 ? kept_step(batch) : NULL;
    for (int i = 0; i < batch->count; i++) {
        Unknowns first, u;
        unknowns_of(&start[i], &first);
        interpolate(&u, &first, &batch->stepped[i], splat(sweep.share));
        if (kept != NULL)
            FOR_EACH_VALUE (v, UNKNOWNS)
                u.v[v] += sweep.kept_share * (kept[i].v[v] - first.v[v]);
        copy_values(&batch->stepped[i], &u);
    }
}

ROUTINE void combine(const Batch *batch, State *out, StageCheck *check) {
    const Sweep *sweep = batch->sweep;
    *check = (StageCheck){take_euler_steps(batch), everywhere()};
    if (sweep->kept != NULL && sweep->kept_share == 0)
        memcpy(kept_step(batch), batch->stepped, (size_t)batch->count * sizeof(Unknowns));
    if (sweep->share < 1)
        mix_with_start(batch);
    for (int first = 0; first < batch->count; first += CHUNK)
        check->admissible &= store_unknowns(&batch->physics, next_chunk(first, batch->count),
                                            batch->stepped + first, out + first);
}

/* From batch->rate. Returns the blending factor. All that is left to do is to relax `out`. */
ROUTINE vec find_stage(Batch *batch, State *out) {
    vec blending = batch->blending;
    StageCheck check;
    combine(batch, out, &check);
    if (!all(check.untroubled) && batch->method.positivity == BNDG_POSITIVITY_SUBCELLS) {
        blending += (1 - blending) * restore_positivity(batch, check.untroubled);
        combine(batch, out, &check);
    }
    if (limit_batch(batch, out) || !all(check.admissible))
        check_states(batch, out);
    return blending;
}

/* Of the nodes from `first` on. */
FORMULA Stage describe_stage(const Batch *batch, int first) {
    const Sweep *sweep = batch->sweep;
    const Solution *kept_input = sweep->kept_input != NULL ? sweep->kept_input : sweep->in;
    return (Stage){
        .n = next_chunk(first, batch->count),
        .dt = sweep->dt,
        .instant_only = sweep->kind == SWEEP_RATE,
        .shares = {sweep->share, sweep->kept_share, 1 - sweep->share - sweep->kept_share},
        .states = {batch->states + first, states_of(batch, kept_input, batch->index) + first,
                   states_of(batch, sweep->start, batch->index) + first},
        .last_nodes = batch->nodes + first};
}

ROUTINE void relax_batch_mechanically(const Batch *batch, State *states) {
    cool_traces(&batch->physics, everywhere(), batch->count, states);
    for (int first = 0; first < batch->count; first += CHUNK) {
        const Stage stage = describe_stage(batch, first);
        relax_stage_mechanically(&batch->physics, &stage, states + first);
    }
}

ROUTINE void relax_batch_thermally(const Batch *batch, State *states) {
    const Interfaces interfaces = locate_interfaces(batch);
    for (int first = 0; first < batch->count; first += CHUNK) {
        const Stage stage = describe_stage(batch, first);
        vec ceilings[CHUNK];
        if (any(interfaces.lanes))
            find_heat_ceilings(batch, &interfaces, first, stage.n, states + first, ceilings);
        relax_stage_thermally(&batch->physics, &stage, any(interfaces.lanes) ? ceilings : NULL,
                              states + first);
    }
}

FORMULA void relax_batch(const Batch *batch, State *states) {
    const Model *model = batch->physics.model;
    const bool equalised = stores_relaxed_states(model) && !batch->method.has_limiter;
    const bool mechanical = !equalised && (model->drag > 0 || model->compaction > 0);
    if (has_failed(batch) || (!mechanical && model->heat_transfer == 0))
        return;
    if (mechanical)
        relax_batch_mechanically(batch, states);
    if (model->heat_transfer > 0)
        relax_batch_thermally(batch, states);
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
