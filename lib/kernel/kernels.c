#include "kernel/kernels.h"

#include "base/traps.h"
#include "kernel/stage.h"

/* ---- Scratch memory ---- */

/* Deals out one block of memory or, while there is none, measures it. */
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

/* A ring that reaches beyond the worker's batches would never be read. */
static void arrange_ring(Ring *ring, Arena *arena, size_t reach, size_t batches,
                         size_t face_nodes) {
    ring->slots = reach < batches ? reach + 1 : 1;
    TAKE(arena, ring->owners, ring->slots);
    TAKE(arena, ring->jumps, ring->slots);
    TAKE(arena, ring->fluxes, ring->slots * face_nodes);
}

static void arrange(Batch *batch, Arena *arena, size_t batches) {
    const size_t nodes = batch->scheme->element_nodes, face_nodes = batch->scheme->face_nodes;
    take(arena, 1, sizeof *batch);
    TAKE(arena, batch->nodes, nodes);
    TAKE(arena, batch->weights, nodes);
    TAKE(arena, batch->rate, nodes);
    for (int side = 0; side < SIDES; side++)
        TAKE(arena, batch->side_fluxes[side], face_nodes);
    for (size_t i = 0; i < sizeof batch->layer_states / sizeof(State *); i++)
        TAKE(arena, batch->layer_states[i], face_nodes);
    TAKE(arena, batch->layer_nodes, face_nodes);
    for (size_t i = 0; i < sizeof batch->line_nodes / sizeof(Node *); i++) {
        TAKE(arena, batch->line_states[i], (size_t)batch->points + 2);
        TAKE(arena, batch->line_nodes[i], (size_t)batch->points + 2);
    }
    for (int phase = 0; phase < 2; phase++)
        TAKE(arena, batch->logs[phase], nodes);
    TAKE(arena, batch->subcell_rate, nodes);
    TAKE(arena, batch->source, nodes);
    TAKE(arena, batch->host, nodes * 2 * VARIABLES);
    for (int a = 0; a < DIM; a++)
        arrange_ring(&batch->rings[a], arena, batch->layout->reach[a], batches, face_nodes);
}

static bndg_status equip(Worker *worker, const bndg_scheme *scheme, const Layout *layout) {
    Batch batch = {.scheme = scheme,
                   .layout = layout,
                   .points = scheme->basis->points,
                   .count = (int)scheme->element_nodes,
                   .face_count = (int)scheme->face_nodes,
                   .stride = {1}};
    for (int a = 1; a < DIM; a++)
        batch.stride[a] = batch.stride[a - 1] * batch.points;
    Arena arena = {NULL, 0};
    arrange(&batch, &arena, worker->end - worker->first);
    TRY(ALLOCATE(arena.memory, arena.used));
    arena.used = 0;
    arrange(&batch, &arena, worker->end - worker->first);
    worker->batch = (Batch *)arena.memory;
    *worker->batch = batch;
    return BNDG_OK;
}

/* ---- Sweeps ---- */

ROUTINE void export_rate(Batch *batch) {
    const size_t nodes = (size_t)batch->count, n = batch->layout->elements * nodes;
    find_rate(batch);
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

/* Returns a frequency, or 0. */
FORMULA vec visit(Batch *batch) {
    switch (batch->sweep->kind) {
    case SWEEP_STAGE:
        return run_stage(batch);
    case SWEEP_WAVES:
        return wave_frequency(batch, batch->states);
    case SWEEP_DRAIN:
        return drain_frequency(batch);
    case SWEEP_RATE:
        export_rate(batch);
        break;
    case SWEEP_RELAX:
        copy_relaxed(batch);
        break;
    }
    return splat(0);
}

static void sweep_batches(Worker *worker, const Sweep *sweep, Selection selection) {
    Batch *batch = worker->batch;
    worker->outcome.status = BNDG_OK;
    batch->sweep = sweep;
    batch->physics = physics_of(batch->scheme->model, &worker->outcome);
    empty_rings(batch);
    vec highest = splat(0);
    for (size_t index = worker->first; index < worker->end && !has_failed(batch); index++) {
        if (selection == (batch->layout->awaits_halo[index] ? INNER_BATCHES : HALO_BATCHES))
            continue;
        take_batch(batch, index);
        highest = vmax(highest, visit(batch));
    }
    worker->frequency = 0;
    FOR_EACH_LANE (lane)
        worker->frequency = fmax(worker->frequency, highest[lane]);
}

/* ---- The limiter, on the host's arrays ---- */

/* Up to LANES of the host's elements; lanes beyond the last repeat it. */
typedef struct {
    const double *weights;
    double *conserved;
    size_t elements, nodes, first;
} HostElements;

static size_t host_point(const HostElements *host, int lane, size_t node) {
    const size_t element = host->first + (size_t)lane;
    return (element < host->elements ? element : host->elements - 1) * host->nodes + node;
}

static void load_host_elements(const HostElements *host, State *states, vec *weights) {
    vec total = splat(0);
    for (size_t i = 0; i < host->nodes; i++) {
        FOR_EACH_LANE (lane) {
            const size_t point = host_point(host, lane, i);
            weights[i][lane] = host->weights[point];
            for (size_t v = 0; v < VARIABLES; v++)
                states[i].v[v][lane] = host->conserved[v * host->elements * host->nodes + point];
        }
        total += weights[i];
    }
    for (size_t i = 0; i < host->nodes; i++)
        weights[i] /= total;
}

static void store_host_elements(const HostElements *host, const State *states) {
    for (size_t i = 0; i < host->nodes; i++)
        FOR_EACH_LANE (lane)
            for (size_t v = 0; v < VARIABLES; v++)
                host->conserved[v * host->elements * host->nodes + host_point(host, lane, i)] =
                    states[i].v[v][lane];
}

static bndg_status limit_groups(const bndg_limiter *limiter, HostElements *host, vec *scratch) {
    const Physics physics = physics_of(limiter->model, NULL);
    const Element element = {(State *)(scratch + host->nodes), scratch, (int)host->nodes};
    for (; host->first < host->elements; host->first += LANES) {
        State mean;
        load_host_elements(host, element.states, scratch);
        if (limit_element(&physics, limiter->bounds, element, &mean))
            continue;
        const int lane = first_lane(~is_admissible(&physics, &mean));
        if (lane < LANES) {
            char defect[DEFECT_SIZE];
            describe_lane(&physics, &mean, lane, defect);
            return FAIL(BNDG_ERROR_INADMISSIBLE, "the mean of element %zu is inadmissible: %s",
                        host->first + (size_t)lane, defect);
        }
        store_host_elements(host, element.states);
    }
    return BNDG_OK;
}

static bndg_status limit(const bndg_limiter *limiter, size_t elements, size_t nodes,
                         const double *weights, double *conserved) {
    HostElements host = {weights, NULL, elements, nodes, 0};
    host.conserved = conserved;
    vec *scratch;
    TRY(ALLOCATE(scratch, nodes * (1 + VARIABLES)));
    Traps traps;
    suspend_traps(&traps);
    const bndg_status status = limit_groups(limiter, &host, scratch);
    resume_traps(&traps);
    free(scratch);
    return status;
}

const SchemeKernels THIS_TABLE(bndgi_scheme_kernels) = {equip, sweep_batches, limit};
