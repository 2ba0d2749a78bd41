/* du/dt of a batch. */
#ifndef BNDG_LIB_KERNEL_RATE_H
#define BNDG_LIB_KERNEL_RATE_H

#include "kernel/faces.h"
#include "kernel/sources.h"
#include "kernel/subcells.h"
#include "kernel/volume.h"

/* Subcells take a share of the volume term's place. The surface terms stay whole. */
ROUTINE void blend_with_subcells(const Batch *batch, vec share) {
    for (int i = 0; i < batch->count; i++)
        FOR_EACH_VARIABLE (v)
            batch->rate[i].v[v] *= 1 - share;
    add_surface_terms(batch, share, batch->rate);
    add_subcells(batch, batch->method.subcells, share, batch->rate);
}

/* Fills batch->rate, and returns the blending factor. */
FORMULA vec find_rate(Batch *batch) {
    evaluate_nodes(&batch->physics, batch->count, state_array(batch, batch->states), batch->nodes);
    solve_faces(batch);
    if (batch->method.source.host != NULL)
        ask_host_source(batch);
    prefetch_for_subcells(batch);
    set_dg_terms(batch, batch->rate);
    const vec blending = find_blending(batch);
    if (any(blending > 0))
        blend_with_subcells(batch, blending);
    add_sources(batch, blending, batch->rate);
    return blending;
}

#endif
