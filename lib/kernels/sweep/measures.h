/* The host's measures. Each element or face is summed in its own lane, and those sums are added
 * exactly, so no result depends on how the mesh is shared out. */
#ifndef BNDG_LIB_KERNELS_SWEEP_MEASURES_H
#define BNDG_LIB_KERNELS_SWEEP_MEASURES_H

#include "kernels/capillary/force.h"
#include "kernels/sweep/diffusion.h"
#include "kernels/sweep/faces.h"
#include "kernels/sweep/kernels.h"
#include "kernels/sweep/positions.h"

/* Arrays of n vectors, for the nodes of some elements or of a side. */
typedef struct {
    int n, nodes; /* in all, and in each of those */
    vec *x, *state, *face, *weights, *values, *inside;
    Tally *tallies;
} Sample;

FORMULA Sample start_sample(const Worker *worker, int n, int nodes) {
    const Measures *measures = worker->batch->sweep->measures;
    Sample sample = {.n = n, .nodes = nodes};
    sample.x = (vec *)(measures->arrays + (size_t)worker->number * measures->room);
    sample.state = sample.x + DIM * n;
    sample.face = sample.state + MEASURED_STATE(DIM) * n;
    sample.weights = sample.face + MEASURED_FACE(DIM) * n;
    sample.values = sample.weights + n;
    sample.inside = sample.values + measures->count * n;
    sample.tallies = measures->tallies + worker->number * measures->count;
    return sample;
}

/* ---- Tallies ---- */

FORMULA void add_lanes(Tally *tally, ExactSum *sum, vec terms) {
    if (!all(is_finite(terms)))
        tally->undefined = true;
    else if (any(terms != 0))
        FOR_EACH_LANE (lane)
            add_exactly(sum, terms[lane]);
}

ROUTINE void tally_sums(const Sample *sample, const vec *values, const vec *inside, bool sized,
                        Tally *tally) {
    for (int first = 0; first < sample->n; first += sample->nodes) {
        vec integral = splat(0), size = splat(0);
        for (int i = first; i < first + sample->nodes; i++) {
            const vec weight = choose(inside[i] != 0, sample->weights[i], splat(0));
            integral += weight * choose(inside[i] != 0, values[i] + 0 * inside[i], splat(0));
            size += weight;
        }
        add_lanes(tally, &tally->integral, integral);
        if (sized)
            add_lanes(tally, &tally->size, size);
    }
}

ROUTINE void tally_lowest(int n, const vec *values, const vec *inside, double sign, Tally *tally) {
    vec lowest = splat(tally->lowest);
    mask undefined = ~everywhere();
    for (int i = 0; i < n; i++) {
        lowest = vmin(lowest, choose(inside[i] != 0, sign * values[i], splat(INFINITY)));
        undefined |= (inside[i] != 0) & ~is_finite(values[i] + 0 * inside[i]);
    }
    FOR_EACH_LANE (lane)
        tally->lowest = lowest[lane] < tally->lowest ? lowest[lane] : tally->lowest;
    tally->undefined |= any(undefined);
}

ROUTINE void take_sample(const Batch *batch, const Sample *sample, int boundary) {
    const Measures *measures = batch->sweep->measures;
    const int n = sample->n;
    for (int i = 0; i < measures->count * n; i++)
        sample->inside[i] = splat(1);
    CALL_HOST(batch->physics.outcome, "measure",
              measures->host(measures->context, DIM, (size_t)n * LANES, measures->count, boundary,
                             (double *)sample->x, (double *)sample->state,
                             boundary != BNDG_VOLUME ? (double *)sample->face : NULL,
                             (double *)sample->values, (double *)sample->inside));
    for (int m = 0; m < measures->count && !has_failed(batch); m++) {
        const int statistic = measures->statistics[m];
        const vec *values = sample->values + m * n, *inside = sample->inside + m * n;
        if (measures->boundaries[m] != boundary)
            continue;
        if (statistic <= BNDG_STATISTIC_MEAN)
            tally_sums(sample, values, inside, statistic == BNDG_STATISTIC_MEAN,
                       &sample->tallies[m]);
        else
            tally_lowest(n, values, inside, statistic == BNDG_STATISTIC_MIN ? 1 : -1,
                         &sample->tallies[m]);
    }
}

/* ---- Nodes ---- */

ROUTINE void describe_nodes(const Sample *sample, int first, NodeList nodes) {
    const int n = sample->n;
    for (int j = 0; j < sample->nodes; j++) {
        const Node *node = node_at(nodes, j);
        vec *state = sample->state + first + j;
        State primitive;
        primitive_state(node, &primitive);
        FOR_EACH_VARIABLE (v)
            state[v * n] = primitive.v[v];
        FOR_EACH_PHASE (i) {
            state[(VARIABLES + i) * n] = 1 / node->phase[i].thermal.theta;
            state[(VARIABLES + 2 + i) * n] = sound_speed(&node->phase[i]);
        }
    }
}

/* Without the full angle; 0 in the lanes that are padding. */
ROUTINE vec element_volume(const Batch *batch) {
    vec volume = splat(1);
    FOR_EACH_AXIS (a) {
        vec length = splat(0);
        for (int k = 0; k < batch->points; k++)
            length += batch->metric[a].volume[k];
        volume *= is_curved(batch) ? splat(batch->basis->weights[0]) : length;
    }
    if (is_curved(batch))
        volume /= batch->terms[0].per_jacobian * batch->weights[0];
    FOR_EACH_LANE (lane)
        if (is_padding(batch->layout, batch->index, (size_t)lane))
            volume[lane] = 0;
    return volume;
}

/* ---- The volume ---- */

/* The host gets several batches at once, since one in 1D would not repay the call. */
ROUTINE void measure_volume(const Worker *worker) {
    Batch *batch = worker->batch;
    const size_t most = batch->sweep->measures->batches;
    for (size_t index = worker->first; index < worker->end && !has_failed(batch);) {
        const size_t batches = worker->end - index < most ? worker->end - index : most;
        const Sample sample = start_sample(worker, (int)batches * batch->count, batch->count);
        for (int first = 0; first < sample.n; first += batch->count) {
            take_batch(batch, index++);
            evaluate_phases(&batch->physics, batch->count, state_array(batch, batch->states),
                            batch->nodes);
            describe_nodes(&sample, first, node_array(batch, batch->nodes));
            find_inner_positions(batch, sample.n, sample.x + first);
            const vec volume = element_volume(batch);
            for (int i = 0; i < batch->count; i++)
                sample.weights[first + i] = volume * batch->weights[i];
        }
        take_sample(batch, &sample, BNDG_VOLUME);
    }
}

/* ---- Boundaries ---- */

typedef struct {
    vec mass, momentum[DIM], energy;
} Outgoing;

/* The nonconservative products of the phases cancel. */
FORMULA Outgoing surface_outflow(const Batch *batch, int side, int j) {
    Unknowns *flux = &batch->side_fluxes[side][j];
    Outgoing out = {.mass = outward(side) * total_mass(flux)};
    FOR_EACH_VALUE (i, MOMENTA) {
        FOR_EACH_AXIS (a)
            out.momentum[a] += outward(side) * momentum_of(flux, i)[a];
        out.energy += outward(side) * *energy_of(flux, i);
    }
    return out;
}

/* The power that is stored is that at the outer velocity, and a boundary's own lies halfway to it.
 */
ROUTINE void add_diffusive_outflow(const Batch *batch, int side, int j, Outgoing *out) {
    const int n = batch->face_count;
    for (int k = 0; k < batch->method.diffusion.count; k++) {
        const DiffusionTerm *term = &batch->method.diffusion.each[k];
        const vec *gain = auxiliary_side(batch, &batch->layout->diffusion, batch->index, side) +
                          term->first_rate * n + j;
        if (term->diffused == HEAT) {
            out->energy -= gain[0];
            continue;
        }
        vec u[DIM], power = gain[DIM * n];
        const DiffusionTerm viscous = known_as(term, MOMENTUM);
        find_potential(&batch->physics, &viscous, &batch->states[side_nodes(batch, side)[j]], u);
        FOR_EACH_AXIS (a) {
            out->momentum[a] -= gain[a * n];
            power += u[a] * gain[a * n];
        }
        out->energy -= 0.5 * power;
    }
}

/* The inner positions must be in batch->host. */
ROUTINE void describe_side(const Batch *batch, int side, const Sample *sample) {
    const int n = sample->n;
    const vec volume = element_volume(batch);
    describe_nodes(sample, 0, inner_nodes(batch, side));
    for (int j = 0; j < n; j++) {
        const int node = side_nodes(batch, side)[j];
        const vec area = is_curved(batch) ? length_of(side_area(batch, side, j)) : splat(1);
        Outgoing out = surface_outflow(batch, side, j);
        add_diffusive_outflow(batch, side, j, &out);
        vec normal[DIM], *face = sample->face + j;
        set_normal(batch, side, j, normal);
        FOR_EACH_AXIS (a) {
            sample->x[a * n + j] = batch->host[a * batch->count + node];
            face[a * n] = normal[a];
            face[(DIM + 1 + a) * n] = out.momentum[a] / area;
        }
        face[DIM * n] = out.mass / area;
        face[(2 * DIM + 1) * n] = out.energy / area;
        sample->weights[j] = volume * batch->weights[node] * lift_at(batch, side, j) * area;
    }
}

/* The other lanes repeat one of these, and weigh nothing. */
FORMULA void keep_lanes(const Sample *sample, mask lanes) {
    for (vec *value = sample->x; value < sample->weights; value++)
        *value = only_from(lanes, *value);
    for (int j = 0; j < sample->n; j++)
        sample->weights[j] = choose(lanes, sample->weights[j], splat(0));
}

/* The boundary of each lane of a side if it is measured, or else -1. */
FORMULA mask measured_boundaries(const Batch *batch, int side) {
    const Measures *measures = batch->sweep->measures;
    const mask boundaries = boundaries_at(batch, side);
    mask measured = ~everywhere();
    for (int m = 0; m < measures->count; m++)
        measured |= boundaries == measures->boundaries[m];
    return boundaries | ~measured;
}

ROUTINE void measure_side(const Worker *worker, int side, mask boundaries) {
    Batch *batch = worker->batch;
    const Sample sample = start_sample(worker, batch->face_count, batch->face_count);
    solve_side(batch, side, batch->layer_fluxes[1]);
    find_inner_positions(batch, batch->count, batch->host);
    for (mask left = boundaries >= 0; any(left);) {
        const int64_t boundary = boundaries[first_lane(left)];
        describe_side(batch, side, &sample);
        keep_lanes(&sample, boundaries == boundary);
        take_sample(batch, &sample, (int)boundary);
        left &= boundaries != boundary;
    }
}

/* Of the batch in hand. */
ROUTINE void measure_boundaries(const Worker *worker) {
    Batch *batch = worker->batch;
    bool evaluated = false;
    for (int side = 0; side < SIDES; side++) {
        const mask boundaries = measured_boundaries(batch, side);
        if (!any(boundaries >= 0))
            continue;
        if (!evaluated)
            evaluate_nodes(&batch->physics, batch->count, state_array(batch, batch->states),
                           batch->nodes);
        if (!evaluated && has_tension(batch))
            load_capillarity(batch);
        evaluated = true;
        measure_side(worker, side, boundaries);
    }
}

#endif
