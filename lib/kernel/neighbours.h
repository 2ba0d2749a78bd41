/* The nodes that face a batch across one of its sides. */
#ifndef BNDG_LIB_KERNEL_NEIGHBOURS_H
#define BNDG_LIB_KERNEL_NEIGHBOURS_H

#include "kernel/boundary.h"

/* Where one lane reads its outer states: from one lane of a side of a batch, or else variable v of
 * node j is listed[j * step + v]. */
typedef struct {
    StateList side;
    const double *listed;
    int lane, step;
} Trace;

/* `depth` counts the layers of nodes from the side, which is 0. */
FORMULA StateList layer_of_batch(const Batch *batch, size_t index, int side, int depth) {
    return (StateList){states_of(batch, batch->sweep->in, index) + depth * inwards(batch, side),
                       side_nodes(batch, side)};
}

FORMULA Trace element_trace(const Batch *batch, size_t element, int side, int depth) {
    const size_t batches = batch->layout->batches;
    return (Trace){.side = layer_of_batch(batch, element % batches, side, depth),
                   .lane = (int)(element / batches)};
}

FORMULA Trace listed_trace(const Batch *batch, const double *faces, size_t face) {
    return (Trace){.listed = faces + face * face_values(&batch->layout->space), .step = VARIABLES};
}

/* Of a neighbour on this rank or another. */
FORMULA Trace neighbour_trace(const Batch *batch, Source source, int side, int depth) {
    if (source.kind == NEIGHBOUR_LOCAL)
        return element_trace(batch, source.index, side ^ 1, depth);
    return listed_trace(batch, batch->layout->halo.received,
                        source.index * halo_layers(&batch->method) + (size_t)depth);
}

FORMULA Trace own_trace(const Batch *batch, int side, int lane) {
    return element_trace(batch, element_in(batch->layout, batch->index, (size_t)lane), side, 0);
}

/* At a boundary, the states from which its condition starts. */
FORMULA Trace boundary_trace(const Batch *batch, const Condition *condition, int side, int lane,
                             size_t face) {
    if (condition->has_state)
        return (Trace){.listed = condition->state};
    if (condition->varies || condition->kind == BNDG_BOUNDARY_NONREFLECTING)
        return listed_trace(batch, batch->sweep->in->initial.far_field, face);
    return own_trace(batch, side, lane);
}

FORMULA void copy_lane(const Batch *batch, Trace trace, int lane, State *ghosts) {
    for (int j = 0; j < batch->face_count; j++)
        FOR_EACH_VARIABLE (v)
            ghosts[j].v[v][lane] = trace.listed[j * trace.step + v];
}

/* Copies the traces of all the lanes that read where `lane` does, and returns those lanes. */
FORMULA mask copy_lanes(const Batch *batch, const Trace *traces, int lane, State *ghosts) {
    const StateList side = traces[lane].side;
    mask lanes = ~everywhere(), order = lanes;
    FOR_EACH_LANE (other)
        if (traces[other].side.base == side.base && traces[other].side.index == side.index) {
            lanes[other] = -1;
            order[other] = traces[other].lane;
        }
    for (int j = 0; j < batch->face_count; j++)
        FOR_EACH_VARIABLE (v)
            ghosts[j].v[v] =
                choose(lanes, permute(side.base[side.index[j]].v[v], order), ghosts[j].v[v]);
    return lanes;
}

FORMULA void copy_traces(const Batch *batch, const Trace *traces, State *ghosts) {
    mask copied = ~everywhere();
    FOR_EACH_LANE (lane) {
        if (traces[lane].listed != NULL)
            copy_lane(batch, traces[lane], lane, ghosts);
        else if (!copied[lane])
            copied |= copy_lanes(batch, traces, lane, ghosts);
    }
}

ROUTINE void gather_ghosts(const Batch *batch, int side, Link link, State *ghosts, Node *scratch) {
    const Source *sources = batch->layout->sources + link.index;
    const Condition *condition =
        link.boundary == NO_BOUNDARY ? NULL : &batch->method.conditions[link.boundary];
    mask outside = ~everywhere();
    Trace traces[LANES];
    FOR_EACH_LANE (lane) {
        const Source source = sources[lane];
        if (condition != NULL && source.kind == NEIGHBOUR_BOUNDARY) {
            traces[lane] = boundary_trace(batch, condition, side, lane, source.index);
            outside[lane] = -1;
        } else {
            traces[lane] = neighbour_trace(batch, source, side, 0);
        }
    }
    copy_traces(batch, traces, ghosts);
    if (condition != NULL)
        apply_condition(batch, condition, side, outside, ghosts, scratch);
}

/* Needs the batch's own nodes. May overwrite `ghosts` and `scratch`, which hold a layer each. */
FORMULA StateList outer_states(const Batch *batch, int side, State *ghosts, Node *scratch) {
    const Link link = link_at(batch->layout, batch->index, side);
    if (link.whole)
        return layer_of_batch(batch, link.index, side ^ 1, 0);
    gather_ghosts(batch, side, link, ghosts, scratch);
    return state_array(batch, ghosts);
}

/* The layer behind the outer states, which may overwrite `ghosts`. At a boundary it repeats the
 * inner states, so that the outer ones are an extremum and get no slope. */
ROUTINE StateList second_outer_states(const Batch *batch, int side, State *ghosts) {
    const Link link = link_at(batch->layout, batch->index, side);
    if (link.whole)
        return layer_of_batch(batch, link.index, side ^ 1, 1);
    Trace traces[LANES];
    FOR_EACH_LANE (lane) {
        const Source source = batch->layout->sources[link.index + (size_t)lane];
        traces[lane] = source.kind == NEIGHBOUR_BOUNDARY ? own_trace(batch, side, lane)
                                                         : neighbour_trace(batch, source, side, 1);
    }
    copy_traces(batch, traces, ghosts);
    return state_array(batch, ghosts);
}

/* Overwrites layer_states[0]. */
ROUTINE void load_outer_nodes(const Batch *batch, int side, Node *outer) {
    evaluate_nodes(&batch->physics, batch->face_count,
                   outer_states(batch, side, batch->layer_states[0], outer), outer);
}

#endif
