/* The nodes that face a batch across one of its sides. */
#ifndef BNDG_LIB_BATCH_NEIGHBOURS_H
#define BNDG_LIB_BATCH_NEIGHBOURS_H

#include "batch/boundary.h"

/* Where one lane reads its outer states: from one lane of a side of a batch, or else variable v of
 * node j is listed[j * step + v]. Its own node j faces node facing[j] there. */
typedef struct {
    StateList side;
    const double *listed;
    const int *facing;
    int lane, step;
    bool is_listed;
} Trace;

/* `depth` counts the layers of nodes from the side, which is 0. */
FORMULA StateList layer_of_batch(const Batch *batch, size_t index, int side, int depth) {
    return (StateList){states_of(batch, batch->sweep->in, index) + depth * inwards(batch, side),
                       side_nodes(batch, side)};
}

FORMULA Trace listed_trace(const Batch *batch, const double *faces, size_t face,
                           const int *facing) {
    return (Trace){.is_listed = true,
                   .listed = faces + face * face_values(&batch->layout->space),
                   .facing = facing,
                   .step = VARIABLES};
}

/* The ghosts or the fluxes of a hanging side. */
FORMULA State *hanging_states(const Batch *batch, double *all, size_t index) {
    return (State *)all + index * (size_t)batch->face_count;
}

FORMULA Trace hanging_trace(const Batch *batch, double *all, Source source) {
    return (Trace){.side = state_array(batch, hanging_states(batch, all, source.index)),
                   .facing = batch->layout->facing[source.orientation],
                   .lane = source.lane};
}

/* Of a neighbour on this rank or another, or what a hanging face has left in its place. */
FORMULA Trace neighbour_trace(const Batch *batch, Source source, int depth) {
    const int *facing = batch->layout->facing[source.orientation];
    if (source.kind == NEIGHBOUR_LOCAL)
        return (Trace){.side = layer_of_batch(batch, source.index, source.side, depth),
                       .facing = facing,
                       .lane = source.lane};
    if (source.kind == NEIGHBOUR_HANGING)
        return hanging_trace(batch, batch->layout->mortars.ghosts, source);
    return listed_trace(batch, batch->layout->halo.received,
                        source.index * halo_layers(&batch->method) + (size_t)depth, facing);
}

FORMULA Trace own_trace(const Batch *batch, int side, int lane) {
    return (Trace){.side = layer_of_batch(batch, batch->index, side, 0),
                   .facing = batch->layout->all_nodes,
                   .lane = lane};
}

/* At a boundary, the states from which its condition starts. */
FORMULA Trace boundary_trace(const Batch *batch, Source source, int side, int lane) {
    const Condition *condition = &batch->method.conditions[source.boundary];
    const int *in_turn = batch->layout->all_nodes;
    if (condition->has_state)
        return (Trace){.is_listed = true, .listed = condition->state, .facing = in_turn};
    if (condition->varies || condition->kind == BNDG_BOUNDARY_NONREFLECTING)
        return listed_trace(batch, batch->sweep->in->initial.far_field, source.index, in_turn);
    return own_trace(batch, side, lane);
}

/* The first variable of what faces node j, and the step to the next. */
FORMULA const double *traced_node(const Trace *trace, bool listed, int j) {
    const int node = trace->facing[j];
    return listed ? trace->listed + node * trace->step
                  : (const double *)&trace->side.base[trace->side.index[node]] + trace->lane;
}

FORMULA int variable_step(const Trace *trace) {
    return trace->is_listed ? 1 : LANES;
}

/* One node of each lane, whose variables lie steps[lane] apart. */
FORMULA void gather_state(const double *const *values, const int *steps, State *state) {
    FOR_EACH_VARIABLE (v) {
        vec value = splat(0);
        UNROLLED FOR_EACH_LANE (lane) value[lane] =
            values[lane][v * (steps != NULL ? steps[lane] : LANES)];
        state->v[v] = value;
    }
}

/* Mostly no trace is listed, and the steps are then known to the compiler. */
ROUTINE void copy_traces(const Batch *batch, const Trace *traces, State *ghosts) {
    int steps[LANES];
    bool listed = false;
    FOR_EACH_LANE (lane) {
        steps[lane] = variable_step(&traces[lane]);
        listed |= traces[lane].is_listed;
    }
    for (int j = 0; j < batch->face_count; j++) {
        const double *values[LANES];
        UNROLLED FOR_EACH_LANE (lane) values[lane] =
            traced_node(&traces[lane], listed && traces[lane].is_listed, j);
        if (listed)
            gather_state(values, steps, &ghosts[j]);
        else
            gather_state(values, NULL, &ghosts[j]);
    }
}

/* `boundaries` holds that of each lane, or -1. */
ROUTINE void apply_conditions(const Batch *batch, int side, mask boundaries, State *ghosts,
                              Node *scratch) {
    while (any(boundaries >= 0)) {
        const int64_t boundary = boundaries[first_lane(boundaries >= 0)];
        const mask lanes = boundaries == boundary;
        apply_condition(batch, &batch->method.conditions[boundary], side, lanes, ghosts, scratch);
        boundaries |= lanes;
    }
}

ROUTINE void gather_ghosts(const Batch *batch, int side, Link link, State *ghosts, Node *scratch) {
    const Source *sources = batch->layout->sources + link.index;
    mask boundaries = everywhere();
    Trace traces[LANES];
    FOR_EACH_LANE (lane) {
        if (sources[lane].kind == NEIGHBOUR_BOUNDARY) {
            traces[lane] = boundary_trace(batch, sources[lane], side, lane);
            boundaries[lane] = sources[lane].boundary;
        } else {
            traces[lane] = neighbour_trace(batch, sources[lane], 0);
        }
    }
    copy_traces(batch, traces, ghosts);
    if (any(boundaries >= 0))
        apply_conditions(batch, side, boundaries, ghosts, scratch);
}

/* Needs the batch's own nodes. May overwrite `ghosts` and `scratch`, which hold a layer each. */
FORMULA StateList outer_states(const Batch *batch, int side, State *ghosts, Node *scratch) {
    const Link link = link_at(batch->layout, batch->index, side);
    if (link.whole)
        return layer_of_batch(batch, link.index, side ^ 1, 0);
    gather_ghosts(batch, side, link, ghosts, scratch);
    return state_array(batch, ghosts);
}

/* The outer states of one lane, which need no gathering unless it is at a boundary. As
 * outer_states, but `ghosts` is overwritten only if not yet `gathered`. */
FORMULA Trace outer_trace(const Batch *batch, int side, int lane, State *ghosts, bool *gathered) {
    const Link link = link_at(batch->layout, batch->index, side);
    StateList outer = state_array(batch, ghosts);
    if (!link.whole && batch->layout->sources[link.index + (size_t)lane].kind != NEIGHBOUR_BOUNDARY)
        return neighbour_trace(batch, batch->layout->sources[link.index + (size_t)lane], 0);
    if (link.whole || !*gathered)
        outer = outer_states(batch, side, ghosts, batch->layer_nodes);
    *gathered = true;
    return (Trace){.side = outer, .facing = batch->layout->all_nodes, .lane = lane};
}

/* The layer behind the outer states, of which only alpha is filled if it overwrites `ghosts`. At a
 * boundary it repeats the inner states, so that the outer ones are an extremum and get no slope. */
ROUTINE StateList second_outer_alphas(const Batch *batch, int side, State *ghosts) {
    const Link link = link_at(batch->layout, batch->index, side);
    if (link.whole)
        return layer_of_batch(batch, link.index, side ^ 1, 1);
    FOR_EACH_LANE (lane) {
        const Source source = batch->layout->sources[link.index + (size_t)lane];
        const Trace trace = source.kind == NEIGHBOUR_BOUNDARY ? own_trace(batch, side, lane)
                                                              : neighbour_trace(batch, source, 1);
        for (int j = 0; j < batch->face_count; j++)
            ghosts[j].alpha[lane] = *traced_node(&trace, trace.is_listed, j);
    }
    return state_array(batch, ghosts);
}

/* Leaves the outer nodes of a side in layer_nodes, and returns the inner ones. On a curved side
 * both are turned into its frames. Overwrites layer_states[0]. */
ROUTINE NodeList load_side(const Batch *batch, int side, mask reversed) {
    Node *outer = batch->layer_nodes;
    evaluate_nodes(&batch->physics, batch->face_count,
                   outer_states(batch, side, batch->layer_states[0], outer), outer);
    if (!is_curved(batch))
        return inner_nodes(batch, side);
    set_side_frames(batch, side, reversed);
    turn_nodes(batch->face_count, batch->frames, inner_nodes(batch, side), batch->turned_nodes);
    turn_nodes(batch->face_count, batch->frames, node_array(batch, outer), outer);
    return node_array(batch, batch->turned_nodes);
}

#endif
