#include "kernels/sweep/kernels.h"

#include "kernels/sweep/far_field.h"
#include "kernels/sweep/foresight.h"
#include "kernels/sweep/measures.h"
#include "kernels/sweep/mortar.h"
#include "kernels/sweep/mortar_auxiliary.h"
#include "kernels/sweep/positivity_limit.h"
#include "kernels/sweep/scratch.h"
#include "kernels/sweep/stage.h"
#include "kernels/sweep/survey.h"

/* The slope of an Euler step with all that is instantaneous. */
FORMULA const State *find_relaxed_rate(Batch *batch) {
    State *rates = (State *)batch->host;
    find_stage(batch, rates);
    relax_batch(batch, rates);
    for (int i = 0; i < batch->count; i++)
        FOR_EACH_VARIABLE (v)
            rates[i].v[v] = (rates[i].v[v] - batch->states[i].v[v]) / batch->sweep->dt;
    return rates;
}

ROUTINE void export_rate(Batch *batch) {
    const size_t nodes = (size_t)batch->count, n = batch->layout->space.elements * nodes;
    const State *rates = STORES_UNKNOWNS ? (const State *)batch->rate : find_relaxed_rate(batch);
    FOR_EACH_LANE (lane) {
        if (is_padding(batch->layout, batch->index, (size_t)lane))
            break;
        double *rate =
            batch->sweep->rate + element_in(batch->layout, batch->index, (size_t)lane) * nodes;
        for (size_t v = 0; v < VARIABLES; v++)
            for (size_t i = 0; i < nodes; i++) {
                rate[v * n + i] = rates[i].v[v][lane];
                if (!isfinite(rate[v * n + i]))
                    fail_at(batch, BNDG_ERROR_INADMISSIBLE, (int)i, lane, batch->sweep->in->time,
                            "no rate", "a flux or a source is not finite");
            }
    }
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
        move_far_field(batch);
        return run_stage(batch);
    case SWEEP_FORESIGHT:
        return foresee_batch(batch);
    case SWEEP_CFL_DT:
        return inverse_cfl_dt(batch, batch->sweep->in);
    case SWEEP_POSITIVITY_DT:
#if HAS_POSITIVITY_THEOREM
        return inverse_positivity_dt(batch);
#else
        break;
#endif
    case SWEEP_DIFFUSION_DT:
        return inverse_diffusion_dt(batch);
    case SWEEP_CAPILLARY:
        return has_tension(batch) ? run_capillary_pass(batch) : splat(0);
    case SWEEP_DIFFUSION:
        find_diffusion(batch);
        break;
    case SWEEP_RATE:
        export_rate(batch);
        break;
    case SWEEP_SURVEY:
        survey_batch(batch);
        break;
    case SWEEP_MEASURE_VOLUME: /* these two need their worker */
    case SWEEP_MEASURE_BOUNDARIES:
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
    if (queue->count < 1)
        return splat(0);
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
        if (batch->sweep->kind == SWEEP_MEASURE_BOUNDARIES)
            measure_boundaries(worker);
        if (needs_rate(batch->sweep))
            start_rate(batch);
        const bool troubled = needs_rate(batch->sweep) && any(batch->blending > 0);
        highest = vmax(highest, troubled ? join_queue(&queue, batch) : visit(batch));
    }
    if (!has_failed(worker->batch))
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
    }
    worker->inverse_dt = 0;
    if (sweep->kind == SWEEP_MEASURE_VOLUME)
        measure_volume(worker);
    else if (selection != MORTARS)
        sweep_elements(worker, selection);
    else if (DIM > 1)
        for (size_t index = worker->first_mortar; index < worker->end_mortar && !has_failed(batch);
             index++)
            (sweep->arriving != NULL ? project_auxiliary : solve_mortars)(batch, index);
}

const SweepKernels THIS_TABLE(SWEEP_KERNELS(SYSTEM)) = {scratch_size, arrange_scratch,
                                                        sweep_batches};
