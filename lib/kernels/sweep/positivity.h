/* The positivity step: keeps a forward Euler step inside the phase space by the first-order subcell
 * scheme, after Rueda-Ramirez and Gassner (2021). */
#ifndef BNDG_LIB_KERNELS_SWEEP_POSITIVITY_H
#define BNDG_LIB_KERNELS_SWEEP_POSITIVITY_H

#include "kernels/sweep/rate.h"

/* The first-order result is looked at only in elements where one step takes a margin below this
 * share of what it was. */
static const double troubled_share = 0.25;

/* The margins are then kept above this share of the first-order result's. */
static const double positivity_floor = 0.1;

FORMULA void euler_step(const Unknowns *state, const Unknowns *rate, vec dt, Unknowns *result) {
    FOR_EACH_VALUE (v, UNKNOWNS)
        result->v[v] = state->v[v] + dt * rate->v[v];
}

/* The rate of the first-order scheme alone, into some lanes of batch->subcell_rate. */
FORMULA void find_safe_rate(const Batch *batch, mask lanes) {
    set_surface_terms(batch, batch->subcell_rate);
    add_sources(batch, splat(1), batch->subcell_rate);
    add_subcells(&(Blend){choose(lanes, splat(1), splat(0)), batch, batch->subcell_rate}, 1,
                 BNDG_SUBCELLS_FIRST_ORDER);
}

/* Moves `states` the share of the way to `targets`. Lanes with no share keep their bits. */
FORMULA void blend(int count, Unknowns *states, const Unknowns *targets, vec share) {
    for (int i = 0; i < count; i++) {
        Unknowns blended;
        interpolate(&blended, &states[i], &targets[i], share);
        replace_where(share > 0, &states[i], &blended);
    }
}

/* Blends batch->rate further in the lanes that are troubled, and returns the share that it
 * took. */
ROUTINE vec restore_positivity(const Batch *batch, mask untroubled) {
    const Physics *physics = &batch->physics;
    const vec dt = splat(batch->sweep->dt);
    find_safe_rate(batch, ~untroubled);
    vec kept = splat(1);
    for (int i = 0; i < batch->count; i++) {
        Unknowns now, safe, wanted;
        unknowns_of(&batch->states[i], &now);
        euler_step(&now, &batch->subcell_rate[i], dt, &safe);
        euler_step(&now, &batch->rate[i], dt, &wanted);
        kept = vmin(kept, admissible_unknowns_share(physics, &safe, &wanted, positivity_floor));
    }
    const vec share = choose(untroubled, splat(0), 1 - kept);
    blend(batch->count, batch->rate, batch->subcell_rate, share);
    return share;
}

#endif
