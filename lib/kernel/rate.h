/* du/dt of a batch. */
#ifndef BNDG_LIB_KERNEL_RATE_H
#define BNDG_LIB_KERNEL_RATE_H

#include "kernel/faces.h"
#include "kernel/sources.h"
#include "kernel/subcells.h"
#include "kernel/volume.h"

/* Subcells take a share of the volume term's place. The surface terms stay whole. */
ROUTINE void make_room_for_subcells(const Batch *batch) {
    const vec share = batch->blending;
    for (int i = 0; i < batch->count; i++)
        FOR_EACH_VARIABLE (v)
            batch->rate[i].v[v] *= 1 - share;
    add_surface_terms(batch, share, batch->rate);
}

/* Sets batch->blending, and batch->rate but for the subcells and the sources. */
ROUTINE void start_rate(Batch *batch) {
    evaluate_nodes(&batch->physics, batch->count, state_array(batch, batch->states), batch->nodes);
    solve_faces(batch);
    if (batch->method.source.host != NULL)
        ask_host_source(batch);
    prefetch_for_subcells(batch);
    set_dg_terms(batch, batch->rate);
    batch->blending = find_blending(batch);
    if (any(batch->blending > 0))
        make_room_for_subcells(batch);
}

#endif
