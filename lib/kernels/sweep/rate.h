/* du/dt of a batch. */
#ifndef BNDG_LIB_KERNELS_SWEEP_RATE_H
#define BNDG_LIB_KERNELS_SWEEP_RATE_H

#include "kernels/sweep/faces.h"
#include "kernels/sweep/sources.h"
#include "kernels/sweep/subcells.h"
#include "kernels/sweep/volume.h"

/* Subcells take a share of the volume term's place. The surface terms stay whole. A lane that is
 * all subcells keeps nothing, not even the sign of a zero, since the other lanes decide whether its
 * volume term is found. */
ROUTINE void make_room_for_subcells(const Batch *batch) {
    const vec share = batch->blending;
    const mask keeps = share < 1;
    for (int i = 0; i < batch->count; i++)
        FOR_EACH_VALUE (v, UNKNOWNS)
            batch->rate[i].v[v] = (vec)(keeps & (mask)((1 - share) * batch->rate[i].v[v]));
    add_surface_terms(batch, share, batch->rate);
}

/* Sets batch->blending, and batch->rate but for the subcells and the sources. */
ROUTINE void start_rate(Batch *batch) {
    evaluate_nodes(&batch->physics, batch->count, state_array(batch, batch->states), batch->nodes);
    if (has_tension(batch))
        load_capillarity(batch);
    solve_faces(batch);
    if (batch->method.source.host != NULL)
        ask_host_source(batch);
    batch->blending = find_blending(batch);
    const bool troubled = any(batch->blending > 0);
    if (troubled)
        prefetch_for_subcells(batch);
    if (any(batch->blending < 1))
        set_dg_terms(batch, batch->rate);
    if (troubled)
        make_room_for_subcells(batch);
}

#endif
