/* A worker's scratch memory. */
#ifndef BNDG_LIB_KERNELS_SWEEP_SCRATCH_H
#define BNDG_LIB_KERNELS_SWEEP_SCRATCH_H

#include "kernels/batch/batch.h"
#include "kernels/equations/common/line.h"
#include "kernels/sweep/kernels.h"

#include <string.h>

/* In 1D an element is one line of subcells, so troubled batches wait until their lines fill a
 * vector. Each needs scratch memory of its own meanwhile. */
enum {
    MOST_WAITING = DIM == 1 ? LANES : 1
};

/* Hands out one block of memory or, while there is none, measures it. */
typedef struct {
    vec *memory;
    size_t used;
} Arena;

static void *take(Arena *arena, size_t count, size_t size) {
    vec *piece = arena->memory != NULL ? arena->memory + arena->used : NULL;
    arena->used += (count * size + sizeof(vec) - 1) / sizeof(vec);
    return piece;
}

#define TAKE(arena, pointer, count) ((pointer) = take(arena, count, sizeof *(pointer)))

/* A cache that reaches beyond the worker's batches would on a box never be read. */
static void arrange_cache(FluxCache *cache, Arena *arena, const Layout *layout, int axis,
                          size_t batches) {
    const size_t reach = layout->reach[axis], face_nodes = layout->space.face_nodes;
    cache->slots = reach < batches ? reach + 1 : is_on_curve(&layout->space) ? batches : 1;
    TAKE(arena, cache->owners, cache->slots);
    TAKE(arena, cache->jumps, cache->slots);
    TAKE(arena, cache->fluxes, cache->slots * face_nodes);
}

static void arrange_diffusion(DiffusionScratch *work, Arena *arena, const Space *space) {
    const size_t nodes = space->element_nodes, most_rates = 2 * (DIM + 2);
    TAKE(arena, work->walls, SIDES * space->face_nodes);
    TAKE(arena, work->potentials, DIM * nodes);
    TAKE(arena, work->fluxes, DIM * nodes);
    TAKE(arena, work->jumps, SIDES * space->face_nodes);
    TAKE(arena, work->coefficients, nodes);
    TAKE(arena, work->supplies, nodes);
    TAKE(arena, work->hoop_stresses, nodes);
    TAKE(arena, work->losses, most_rates * nodes);
    TAKE(arena, work->fetched, most_rates * space->face_nodes);
}

static void arrange_capillarity(CapillaryScratch *work, Arena *arena, const Space *space) {
    const size_t line = (size_t)space->basis->points + 1;
    TAKE(arena, work->forces, DIM * line * space->face_nodes);
    TAKE(arena, work->laplace, DIM * line * space->face_nodes);
    TAKE(arena, work->alpha_jumps, DIM * line * space->face_nodes);
    TAKE(arena, work->bulk, space->element_nodes);
    TAKE(arena, work->outer_densities, SIDES * space->face_nodes);
    TAKE(arena, work->corners, line * (DIM > 1 ? line : 1) * (DIM > 2 ? line : 1));
}

static void arrange_batch(Batch *batch, Arena *arena) {
    const size_t nodes = (size_t)batch->count, face_nodes = (size_t)batch->face_count;
    TAKE(arena, batch->nodes, nodes);
    TAKE(arena, batch->weights, nodes);
    TAKE(arena, batch->rate, nodes);
    for (int side = 0; side < SIDES; side++)
        TAKE(arena, batch->side_fluxes[side], face_nodes);
    for (int i = 0; i < 2; i++) {
        TAKE(arena, batch->layer_states[i], face_nodes);
        TAKE(arena, batch->layer_fluxes[i], face_nodes);
    }
    TAKE(arena, batch->layer_nodes, face_nodes);
    TAKE(arena, batch->turned_nodes, face_nodes);
    TAKE(arena, batch->frames, face_nodes);
    TAKE(arena, batch->transverse, DIM * (size_t)batch->points);
    for (size_t i = 0; i < sizeof batch->sharp_nodes / sizeof(Node *); i++)
        TAKE(arena, batch->sharp_nodes[i], face_nodes);
    for (size_t i = 0; i < sizeof batch->line_fluxes / sizeof(Unknowns *); i++)
        TAKE(arena, batch->line_fluxes[i], (size_t)batch->points);
    TAKE(arena, batch->line_nodes, (size_t)batch->points + 2);
    TAKE(arena, batch->subcell_faces, 2 * (size_t)batch->points);
    TAKE(arena, batch->turned_cells, 2 * (size_t)batch->points);
    for (int side = 0; side < SIDES; side++)
        TAKE(arena, batch->side_ghosts[side], face_nodes);
    TAKE(arena, batch->subcell_rate, nodes);
    TAKE(arena, batch->stepped, nodes);
    TAKE(arena, batch->source, nodes);
    TAKE(arena, batch->host,
         nodes * 2 * VARIABLES + (size_t)(PAIR_ARRAYS * PAIR_VALUES * count_pairs(batch->points)));
    const size_t mortar_nodes =
        batch->layout->mortars.batches > 0 ? 2 * HANGING_SIDES * face_nodes : 0;
    TAKE(arena, batch->mortar_states, mortar_nodes);
    TAKE(arena, batch->mortar_means, mortar_nodes / 2);
    TAKE(arena, batch->mortar_fluxes, mortar_nodes);
    TAKE(arena, batch->mortar_nodes, mortar_nodes);
    arrange_diffusion(&batch->diffusion, arena, &batch->layout->space);
    arrange_capillarity(&batch->capillary, arena, &batch->layout->space);
}

static void set_fixed_part(Batch *batch, const Layout *layout) {
    batch->layout = layout;
    batch->basis = layout->space.basis;
    batch->points = layout->space.basis->points;
    batch->count = (int)layout->space.element_nodes;
    batch->face_count = (int)layout->space.face_nodes;
    for (int a = 0; a < DIM; a++) {
        batch->stride[a] = power_of(batch->points, a);
        set_metric(&batch->metric[a], batch->basis, (Extent){splat(-1), splat(2)}, 0);
    }
    for (int k = 0; k < batch->points; k++) {
        batch->stencils[k] =
            subcell_stencil(batch->points, batch->basis->nodes, batch->basis->weights, k);
        batch->sharpness[k] = subcell_sharpness(batch->points, batch->basis->weights, k);
    }
}

/* The memory starts with `first` and its copies, which share the caches. To measure it, `first` may
 * lie anywhere but on the stack, for which a batch is too large. Returns its size in bytes. */
static size_t arrange(Batch *first, const Layout *layout, size_t batches, vec *memory) {
    Arena arena = {memory, 0};
    take(&arena, MOST_WAITING, sizeof *first);
    set_fixed_part(first, layout);
    for (int a = 0; a < DIM; a++)
        arrange_cache(&first->caches[a], &arena, layout, a, batches);
    for (int i = 0; i < MOST_WAITING; i++) {
        Batch *batch = memory != NULL ? first + i : first;
        if (batch != first)
            *batch = *first;
        arrange_batch(batch, &arena);
        if (memory != NULL)
            set_weights(batch);
    }
    return arena.used * sizeof(vec);
}

static bndg_status scratch_size(const Layout *layout, size_t batches, size_t *bytes) {
    Batch *batch;
    TRY(ALLOCATE(batch, 1));
    *bytes = arrange(batch, layout, batches, NULL);
    free(batch);
    return BNDG_OK;
}

static void arrange_scratch(Worker *worker, const Layout *layout) {
    memset(worker->batch, 0, arrange(worker->batch, layout, worker->planned, NULL));
    arrange(worker->batch, layout, worker->planned, (vec *)worker->batch);
}

#endif
