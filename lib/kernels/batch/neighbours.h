/* The nodes that face a batch across one of its sides. */
#ifndef BNDG_LIB_KERNELS_BATCH_NEIGHBOURS_H
#define BNDG_LIB_KERNELS_BATCH_NEIGHBOURS_H

#include "kernels/batch/boundary.h"

/* Where one lane reads its outer states. Its own node j faces node i = nodes[facing[j]] there,
 * whose variable v is values[i * node_step + v * variable_step]. */
typedef struct {
    const double *values;
    const int *nodes, *facing;
    int node_step, variable_step;
} SideView;

FORMULA SideView lane_view(StateList side, int lane, const int *facing) {
    return (SideView){(const double *)side.base + lane, side.index, facing, VARIABLES * LANES,
                      LANES};
}

/* `depth` counts the layers of nodes from the side, which is 0. */
FORMULA StateList layer_of_batch(const Batch *batch, size_t index, int side, int depth) {
    return (StateList){states_of(batch, batch->sweep->in, index) + depth * inwards(batch, side),
                       side_nodes(batch, side)};
}

FORMULA SideView listed_view(const Batch *batch, const double *faces, size_t face,
                             const int *facing) {
    return (SideView){faces + face * face_values(&batch->layout->space), batch->layout->all_nodes,
                      facing, VARIABLES, 1};
}

FORMULA SideView flux_view(const Batch *batch, const Unknowns *fluxes, LaneLink across) {
    return (SideView){(const double *)fluxes + across.lane, batch->layout->all_nodes,
                      batch->layout->facing[across.orientation], UNKNOWNS * LANES, LANES};
}

/* Of a hanging side. */
FORMULA State *hanging_ghosts(const Batch *batch, size_t index) {
    return (State *)batch->layout->mortars.ghosts + index * (size_t)batch->face_count;
}

FORMULA Unknowns *hanging_fluxes(const Batch *batch, size_t index) {
    return (Unknowns *)batch->layout->mortars.fluxes + index * (size_t)batch->face_count;
}

/* Of a neighbour on this rank or another, or what a hanging face has left in its place. */
FORMULA SideView neighbour_view(const Batch *batch, LaneLink across, int depth) {
    const int *facing = batch->layout->facing[across.orientation];
    if (across.kind == NEIGHBOUR_LOCAL)
        return lane_view(layer_of_batch(batch, across.index, across.side, depth), across.lane,
                         facing);
    if (across.kind == NEIGHBOUR_HANGING)
        return lane_view(state_array(batch, hanging_ghosts(batch, across.index)), across.lane,
                         facing);
    return listed_view(batch, batch->layout->halo.received,
                       across.index * halo_layers(&batch->method) + (size_t)depth, facing);
}

FORMULA SideView own_view(const Batch *batch, int side, int lane) {
    return lane_view(layer_of_batch(batch, batch->index, side, 0), lane, batch->layout->all_nodes);
}

/* At a boundary, the states from which its condition starts. */
FORMULA SideView boundary_view(const Batch *batch, LaneLink across, int side, int lane) {
    const Condition *condition = &batch->method.conditions[across.boundary];
    const int *in_turn = batch->layout->all_nodes;
    if (condition->has_state)
        return (SideView){condition->state, in_turn, in_turn, 0, 1};
    if (has_own_far_field(condition))
        return listed_view(batch, batch->sweep->in->far_field, across.index, in_turn);
    if (condition->varies)
        return listed_view(batch, batch->sweep->in->initial.far_field, across.index, in_turn);
    return own_view(batch, side, lane);
}

/* The first variable of what faces node j. */
FORMULA const double *viewed_node(const SideView *view, int j) {
    return view->values + view->nodes[view->facing[j]] * view->node_step;
}

/* One node of each lane, whose variables lie steps[lane] apart. Mostly all lie in vectors, and the
 * compiler then knows the steps. */
FORMULA void gather_state(const double *const values[LANES], const int steps[LANES], State *state) {
    bool in_vectors = true;
    UNROLLED FOR_EACH_LANE (lane) in_vectors &= steps[lane] == LANES;
    if (in_vectors)
        FOR_EACH_VARIABLE (v)
            state->v[v] = gather(values, v);
    else
        for (int v = 0; v < VARIABLES; v++) {
            vec value = splat(0);
            UNROLLED FOR_EACH_LANE (lane) value[lane] = values[lane][v * steps[lane]];
            state->v[v] = value;
        }
}

ROUTINE void copy_views(const Batch *batch, const SideView *views, State *ghosts) {
    int steps[LANES];
    UNROLLED FOR_EACH_LANE (lane) steps[lane] = views[lane].variable_step;
    for (int j = 0; j < batch->face_count; j++) {
        const double *values[LANES];
        UNROLLED FOR_EACH_LANE (lane) values[lane] = viewed_node(&views[lane], j);
        gather_state(values, steps, &ghosts[j]);
    }
}

/* The boundary of each lane, or -1. */
FORMULA mask boundaries_at(const Batch *batch, int side) {
    mask boundaries = everywhere();
    if (link_at(batch->layout, batch->index, side).whole)
        return boundaries;
    const LaneLink *lane_links = lane_links_at(batch, side);
    FOR_EACH_LANE (lane)
        if (lane_links[lane].kind == NEIGHBOUR_BOUNDARY)
            boundaries[lane] = lane_links[lane].boundary;
    return boundaries;
}

ROUTINE void apply_conditions(const Batch *batch, int side, mask boundaries, double time,
                              State *ghosts, Node *scratch) {
    while (any(boundaries >= 0)) {
        const int64_t boundary = boundaries[first_lane(boundaries >= 0)];
        const mask lanes = boundaries == boundary;
        apply_condition(batch, &batch->method.conditions[boundary], side, lanes, time, ghosts,
                        scratch);
        boundaries |= lanes;
    }
}

ROUTINE void gather_ghosts(const Batch *batch, int side, Link link, State *ghosts, Node *scratch) {
    const LaneLink *lane_links = batch->layout->lane_links + link.index;
    mask boundaries = everywhere();
    SideView views[LANES];
    FOR_EACH_LANE (lane) {
        if (lane_links[lane].kind == NEIGHBOUR_BOUNDARY) {
            views[lane] = boundary_view(batch, lane_links[lane], side, lane);
            boundaries[lane] = lane_links[lane].boundary;
        } else {
            views[lane] = neighbour_view(batch, lane_links[lane], 0);
        }
    }
    copy_views(batch, views, ghosts);
    if (any(boundaries >= 0))
        apply_conditions(batch, side, boundaries, batch->sweep->in->time, ghosts, scratch);
}

/* Needs the batch's own nodes. May overwrite `ghosts` and `scratch`, which hold a layer each. */
FORMULA StateList outer_states(const Batch *batch, int side, State *ghosts, Node *scratch) {
    const Link link = link_at(batch->layout, batch->index, side);
    if (link.whole)
        return layer_of_batch(batch, link.index, side ^ 1, 0);
    gather_ghosts(batch, side, link, ghosts, scratch);
    return state_array(batch, ghosts);
}

/* The outer states of one lane, which need no gathering unless it is at a boundary. The side's
 * ghosts are then filled, unless they are already `gathered`. */
FORMULA SideView outer_view(const Batch *batch, int side, int lane, bool *gathered) {
    const Link link = link_at(batch->layout, batch->index, side);
    const int *in_turn = batch->layout->all_nodes;
    if (link.whole)
        return lane_view(layer_of_batch(batch, link.index, side ^ 1, 0), lane, in_turn);
    const LaneLink across = batch->layout->lane_links[link.index + (size_t)lane];
    if (across.kind != NEIGHBOUR_BOUNDARY)
        return neighbour_view(batch, across, 0);
    if (!*gathered)
        gather_ghosts(batch, side, link, batch->side_ghosts[side], batch->layer_nodes);
    *gathered = true;
    return lane_view(state_array(batch, batch->side_ghosts[side]), lane, in_turn);
}

/* The layer behind the outer states, of which only alpha is filled if it overwrites `ghosts`. At a
 * boundary it repeats the inner states, so that the outer ones are an extremum and get no slope. */
ROUTINE StateList second_outer_alphas(const Batch *batch, int side, State *ghosts) {
    const Link link = link_at(batch->layout, batch->index, side);
    if (link.whole)
        return layer_of_batch(batch, link.index, side ^ 1, 1);
    FOR_EACH_LANE (lane) {
        const LaneLink across = batch->layout->lane_links[link.index + (size_t)lane];
        const SideView view = across.kind == NEIGHBOUR_BOUNDARY ? own_view(batch, side, lane)
                                                                : neighbour_view(batch, across, 1);
        for (int j = 0; j < batch->face_count; j++)
            ghosts[j].alpha[lane] = *viewed_node(&view, j);
    }
    return state_array(batch, ghosts);
}

ROUTINE void turn_side(const Batch *batch, int side, mask reversed) {
    Node *outer = batch->layer_nodes;
    set_side_frames(batch, side, reversed);
    turn_nodes(batch->face_count, batch->frames, inner_nodes(batch, side), batch->turned_nodes);
    turn_nodes(batch->face_count, batch->frames, node_array(batch, outer), outer);
}

/* Leaves the outer nodes of a side in layer_nodes, and returns the inner ones. On a curved side
 * both are turned into its frames. Overwrites layer_states[0]. */
FORMULA NodeList load_side(const Batch *batch, int side, mask reversed) {
    Node *outer = batch->layer_nodes;
    evaluate_nodes(&batch->physics, batch->face_count,
                   outer_states(batch, side, batch->layer_states[0], outer), outer);
    if (!is_curved(batch))
        return inner_nodes(batch, side);
    turn_side(batch, side, reversed);
    return node_array(batch, batch->turned_nodes);
}

#endif
