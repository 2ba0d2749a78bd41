#include "kernels/sweep/kernels.h"

#include "kernels/sweep/mortar.h"
#include "kernels/sweep/mortar_auxiliary.h"
#include "kernels/sweep/stage.h"
#include "kernels/sweep/survey.h"

/* In 1D an element is one line of subcells, so troubled batches wait until their lines fill a
 * vector. Each needs scratch memory of its own meanwhile. */
enum {
    MOST_WAITING = DIM == 1 ? LANES : 1
};

/* ---- Scratch memory ---- */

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
    for (size_t i = 0; i < sizeof batch->layer_states / sizeof(State *); i++)
        TAKE(arena, batch->layer_states[i], face_nodes);
    TAKE(arena, batch->layer_nodes, face_nodes);
    TAKE(arena, batch->turned_nodes, face_nodes);
    TAKE(arena, batch->frames, face_nodes);
    for (size_t i = 0; i < sizeof batch->sharp_nodes / sizeof(Node *); i++)
        TAKE(arena, batch->sharp_nodes[i], face_nodes);
    for (size_t i = 0; i < sizeof batch->line_states / sizeof(State *); i++)
        TAKE(arena, batch->line_states[i], (size_t)batch->points);
    TAKE(arena, batch->line_nodes, (size_t)batch->points + 2);
    TAKE(arena, batch->subcell_faces, 2 * (size_t)batch->points);
    for (int side = 0; side < SIDES; side++)
        TAKE(arena, batch->side_ghosts[side], face_nodes);
    for (int phase = 0; phase < 2; phase++)
        TAKE(arena, batch->logs[phase], nodes);
    TAKE(arena, batch->subcell_rate, nodes);
    TAKE(arena, batch->stepped, nodes);
    TAKE(arena, batch->source, nodes);
    TAKE(arena, batch->host, nodes * 2 * VARIABLES);
    const size_t mortar_nodes =
        batch->layout->mortars.batches > 0 ? 2 * HANGING_SIDES * face_nodes : 0;
    TAKE(arena, batch->mortar_states, mortar_nodes);
    TAKE(arena, batch->mortar_fluxes, mortar_nodes);
    TAKE(arena, batch->mortar_nodes, mortar_nodes);
    arrange_diffusion(&batch->diffusion, arena, &batch->layout->space);
    arrange_capillarity(&batch->capillary, arena, &batch->layout->space);
}

/* The memory starts with copies of `batch`, which share the caches. */
static void arrange(Batch *batch, Arena *arena, size_t batches) {
    Batch *copies = take(arena, MOST_WAITING, sizeof *copies);
    for (int a = 0; a < DIM; a++)
        arrange_cache(&batch->caches[a], arena, batch->layout, a, batches);
    for (int i = 0; i < MOST_WAITING; i++) {
        arrange_batch(batch, arena);
        if (copies != NULL) {
            copies[i] = *batch;
            set_weights(&copies[i]);
        }
    }
}

static bndg_status allocate_scratch(Worker *worker, const Layout *layout) {
    Batch batch = {.layout = layout,
                   .basis = layout->space.basis,
                   .points = layout->space.basis->points,
                   .count = (int)layout->space.element_nodes,
                   .face_count = (int)layout->space.face_nodes,
                   .stride = {1}};
    for (int a = 1; a < DIM; a++)
        batch.stride[a] = batch.stride[a - 1] * batch.points;
    for (int k = 0; k < batch.points; k++) {
        batch.stencils[k] =
            subcell_stencil(batch.points, batch.basis->nodes, batch.basis->weights, k);
        batch.sharpness[k] = subcell_sharpness(batch.points, batch.basis->weights, k);
    }
    for (int a = 0; a < DIM; a++)
        set_metric(&batch.metric[a], batch.basis, (Extent){splat(-1), splat(2)}, 0);
    Arena arena = {NULL, 0};
    arrange(&batch, &arena, worker->end - worker->first);
    TRY(ALLOCATE(arena.memory, arena.used));
    arena.used = 0;
    arrange(&batch, &arena, worker->end - worker->first);
    worker->batch = (Batch *)arena.memory;
    return BNDG_OK;
}

/* ---- Sweeps ---- */

/* The mixture's rate as one of the phases: the slope of an Euler step that ends in equilibrium. */
FORMULA void find_relaxed_rate(Batch *batch) {
    find_stage(batch, batch->stepped);
    relax_batch(batch, batch->stepped);
    for (int i = 0; i < batch->count; i++)
        FOR_EACH_VARIABLE (v)
            batch->rate[i].v[v] =
                (batch->stepped[i].v[v] - batch->states[i].v[v]) / batch->sweep->dt;
}

ROUTINE void export_rate(Batch *batch) {
    const size_t nodes = (size_t)batch->count, n = batch->layout->space.elements * nodes;
    if (batch->physics.equilibrium)
        find_relaxed_rate(batch);
    FOR_EACH_LANE (lane) {
        if (is_padding(batch->layout, batch->index, (size_t)lane))
            break;
        double *rate =
            batch->sweep->rate + element_in(batch->layout, batch->index, (size_t)lane) * nodes;
        for (size_t v = 0; v < VARIABLES; v++)
            for (size_t i = 0; i < nodes; i++) {
                rate[v * n + i] = batch->rate[i].v[v][lane];
                if (!isfinite(rate[v * n + i]))
                    fail_at(batch, BNDG_ERROR_INADMISSIBLE, (int)i, lane, batch->sweep->in->time,
                            "no rate", "a flux or a source is not finite");
            }
    }
}

ROUTINE void copy_relaxed(const Batch *batch) {
    State *out = states_of(batch, batch->sweep->out, batch->index);
    memcpy(out, batch->states, (size_t)batch->count * sizeof *out);
    relax_batch(batch, out);
}

ROUTINE vec run_capillary_pass(const Batch *batch) {
    switch (batch->sweep->capillary.task) {
    case CAPILLARY_COLOUR:
        start_colour(batch);
        break;
    case CAPILLARY_DECAY:
        store_decay(batch);
        break;
    case CAPILLARY_SPACING:
        return interface_spacing(batch);
    case CAPILLARY_STIFFNESS:
        return blur_stiffness(batch);
    case CAPILLARY_PACE:
        set_pace(batch);
        break;
    case CAPILLARY_FLUX:
        store_blur_fluxes(batch);
        break;
    case CAPILLARY_SPREAD:
        spread_blur(batch);
        break;
    case CAPILLARY_GRADIENTS:
        store_level_gradients(batch);
        break;
    case CAPILLARY_NORMALS:
        find_normals(batch);
        break;
    case CAPILLARY_OFFER:
        store_own_sides(batch, &capillary_of(batch)->normals);
        break;
    case CAPILLARY_JOIN:
        return join_normals(batch);
    case CAPILLARY_CURVATURE:
        store_curvature(batch);
        break;
    }
    return splat(0);
}

/* All that follows the subcells. Returns 1 / dt, or what a pass for the surface asks, or 0. */
ROUTINE vec visit(Batch *batch) {
    if (needs_rate(batch->sweep))
        add_sources(batch, batch->blending, batch->rate);
    switch (batch->sweep->kind) {
    case SWEEP_STAGE:
        return run_stage(batch);
    case SWEEP_CFL_DT:
        return inverse_cfl_dt(batch, batch->sweep->in);
    case SWEEP_POSITIVITY_DT:
        return inverse_positivity_dt(batch);
    case SWEEP_DIFFUSION_DT:
        return inverse_diffusion_dt(batch);
    case SWEEP_CAPILLARY:
        return run_capillary_pass(batch);
    case SWEEP_DIFFUSION:
        find_diffusion(batch);
        break;
    case SWEEP_RATE:
        export_rate(batch);
        break;
    case SWEEP_SURVEY:
        survey_batch(batch);
        break;
    case SWEEP_RELAX:
        copy_relaxed(batch);
        break;
    }
    return splat(0);
}

/* The first `count` of a worker's batches wait for their subcells, and the next one is in hand. */
typedef struct {
    Batch *batches[MOST_WAITING];
    int count, troubled; /* the latter counts elements */
} Queue;

/* Returns as visit does. */
ROUTINE vec finish_queue(Queue *queue) {
    Blend blends[MOST_WAITING];
    for (int i = 0; i < queue->count; i++)
        blends[i] =
            (Blend){queue->batches[i]->blending, queue->batches[i], queue->batches[i]->rate};
    add_subcells(blends, queue->count, queue->batches[0]->method.subcells);
    vec highest = splat(0);
    for (int i = 0; i < queue->count; i++)
        highest = vmax(highest, visit(queue->batches[i]));
    queue->count = queue->troubled = 0;
    return highest;
}

/* The batch in hand joins the queue, which is first emptied if its lines would not fit. */
FORMULA vec join_queue(Queue *queue, Batch *batch) {
    const int troubled = __builtin_popcount(lane_bits(batch->blending > 0));
    vec highest = splat(0);
    if (MOST_WAITING > 1 && queue->troubled + troubled > LANES) {
        const int place = queue->count;
        highest = finish_queue(queue);
        queue->batches[place] = queue->batches[0];
        queue->batches[0] = batch;
    }
    queue->troubled += troubled;
    if (++queue->count == MOST_WAITING || queue->troubled == LANES)
        return vmax(highest, finish_queue(queue));
    keep_faces(batch);
    return highest;
}

static void sweep_elements(Worker *worker, Selection selection) {
    Queue queue = {.count = 0};
    for (int i = 0; i < MOST_WAITING; i++)
        queue.batches[i] = worker->batch + i;
    empty_caches(worker->batch);
    vec highest = splat(0);
    for (size_t index = worker->first; index < worker->end && !has_failed(worker->batch); index++) {
        Batch *batch = queue.batches[queue.count];
        if (selection == (batch->layout->awaits_halo[index] ? INNER_BATCHES : HALO_BATCHES))
            continue;
        take_batch(batch, index);
        if (needs_rate(batch->sweep))
            start_rate(batch);
        const bool troubled = needs_rate(batch->sweep) && any(batch->blending > 0);
        highest = vmax(highest, troubled ? join_queue(&queue, batch) : visit(batch));
    }
    if (queue.count > 0 && !has_failed(worker->batch))
        highest = vmax(highest, finish_queue(&queue));
    FOR_EACH_LANE (lane)
        worker->inverse_dt = fmax(worker->inverse_dt, highest[lane]);
}

static void sweep_batches(Worker *worker, const Discretisation *method, const Sweep *sweep,
                          Selection selection) {
    Batch *batch = worker->batch;
    worker->outcome.status = BNDG_OK;
    for (int i = 0; i < MOST_WAITING; i++) {
        batch[i].sweep = sweep;
        batch[i].method = *method;
        batch[i].capillary.is_loaded = false;
        batch[i].physics = physics_of(method->model, &worker->outcome);
        batch[i].physics.equilibrium = method->equilibrium;
    }
    worker->inverse_dt = 0;
    if (selection != MORTARS)
        sweep_elements(worker, selection);
    else if (DIM > 1)
        for (size_t index = worker->first_mortar; index < worker->end_mortar && !has_failed(batch);
             index++)
            (sweep->arriving != NULL ? project_auxiliary : solve_mortars)(batch, index);
}

const SweepKernels THIS_TABLE(bndgi_sweep_kernels) = {allocate_scratch, sweep_batches};
