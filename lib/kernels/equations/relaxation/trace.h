/* A trace takes up whatever friction and compaction leave it, and can become so hot that its sound
 * would set the time step. It then gives heat to the other phase, which does not notice. Heat flows
 * from hot to cold, so the entropy rises. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_TRACE_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_TRACE_H

#include "kernels/equations/relaxation/mechanical.h"

/* A trace may be this many times as hot as the other phase, which no light gas beside a heavy one
 * is. If it is hotter, its sound may be this many times as fast. */
static const double hottest_trace = 20, fastest_trace = 1.5;

/* Both bounds recede as its share of the volume or of the heat nears this. */
static const double largest_trace = 1e-3;

/* The share of its thermal energy that a phase may keep, which may be above 1. */
FORMULA vec bearable_heat_share(const Physics *physics, const State *state, const Node *node,
                                int phase) {
    const PhaseNode *own = &node->phase[phase], *other = &node->phase[1 - phase];
    const double most_c2 = fastest_trace * fastest_trace;
    const mask hot = (other->thermal.theta > hottest_trace * own->thermal.theta) &
                     (own->thermal.c2 > most_c2 * other->thermal.c2);
    if (!RARELY(any(hot)))
        return splat(1);
    const vec share = vmax(hottest_trace * own->thermal.theta / other->thermal.theta,
                           most_c2 * other->thermal.c2 / own->thermal.c2);
    const vec size =
        vmax(own->alpha, heat_of(physics, state, phase) / heat_of(physics, state, 1 - phase));
    return choose(hot, share / vmax(1 - size / largest_trace, splat(0)), splat(1));
}

/* Where compaction acts, the trace also shrinks as far as keeps its pressure from falling below
 * that of the other phase. It would else be compressed, and so heated, again. */
ROUTINE void cool_trace(const Physics *physics, const Node *node, int phase, vec kept,
                        State *state) {
    const Gas *gas = &physics->gas[phase];
    State cooled = *state;
    const vec released = (1 - kept) * heat_of(physics, state, phase);
    if (physics->model->compaction > 0) {
        const vec P = node->phase[phase].p + gas->p_inf,
                  outside = node->phase[1 - phase].p + gas->p_inf;
        const vec free = free_volume(gas, node->phase[phase].alpha, state->phase[phase].mass);
        const vec shrinking = free * (1 - kept * P / vmin(vmax(outside, kept * P), P));
        expand(&cooled, -signed_for(phase, shrinking), splat(-gas->p_inf));
    }
    cooled.phase[phase].energy -= released;
    cooled.phase[1 - phase].energy += released;
    replace_where((kept < 1) & is_admissible(physics, &cooled), state, &cooled);
}

FORMULA bool holds_trace(int n, const State *states) {
    mask found = ~everywhere();
    for (int j = 0; j < n; j++)
        found |= vmin(states[j].alpha, 1 - states[j].alpha) < largest_trace;
    return any(found);
}

/* Of up to CHUNK states, in some lanes. */
ROUTINE void cool_chunk(const Physics *physics, mask lanes, int n, State *states) {
    if (!holds_trace(n, states))
        return;
    Node nodes[CHUNK];
    evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
    for (int j = 0; j < n; j++)
        FOR_EACH_PHASE (i) {
            const vec kept =
                choose(lanes, bearable_heat_share(physics, &states[j], &nodes[j], i), splat(1));
            if (RARELY(any(kept < 1)))
                cool_trace(physics, &nodes[j], i, kept, &states[j]);
        }
}

/* Only where each phase has its own sound, and relaxation has tied them together. */
FORMULA void cool_traces(const Physics *physics, mask lanes, int count, State *states) {
    if (SIGNALS > 1 && (physics->model->drag > 0 || physics->model->compaction > 0))
        for (int first = 0; first < count; first += CHUNK)
            cool_chunk(physics, lanes, next_chunk(first, count), states + first);
}

#endif
