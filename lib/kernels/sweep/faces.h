/* The surface terms. A worker solves the upper sides of its batches, and hands them on to a lower
 * side whose lanes all meet one. Any other face is solved from both sides, by the same routines and
 * with the same left and right, and so to the same bits. */
#ifndef BNDG_LIB_KERNELS_SWEEP_FACES_H
#define BNDG_LIB_KERNELS_SWEEP_FACES_H

#include "kernels/batch/neighbours.h"
#include "kernels/sweep/indicator.h"
#include "kernels/sweep/transverse.h"

#include <string.h>

static const size_t no_owner = SIZE_MAX;

FORMULA void empty_caches(Batch *batch) {
    FOR_EACH_AXIS (a)
        for (size_t slot = 0; slot < batch->caches[a].slots; slot++)
            batch->caches[a].owners[slot] = no_owner;
}

/* index % slots, without the division, for a batch within a turn of the cache's present one. Any
 * other gets slot 0. */
FORMULA size_t slot_of(const FluxCache *cache, size_t index) {
    const size_t ahead = index - cache->turn;
    const size_t slot = index < cache->turn    ? ahead + cache->slots
                        : ahead < cache->slots ? ahead
                                               : ahead - cache->slots;
    return slot < cache->slots ? slot : 0;
}

FORMULA void turn_cache_to(FluxCache *cache, size_t index) {
    if (index - cache->turn == cache->slots)
        cache->turn = index;
    else if (index - cache->turn > cache->slots)
        cache->turn = index - index % cache->slots;
}

FORMULA Unknowns *cached_fluxes(const Batch *batch, const FluxCache *cache, size_t slot) {
    return cache->fluxes + slot * (size_t)batch->face_count;
}

/* ---- Solving a side ---- */

/* A lower side sums its jumps in the order of the other side's nodes, as if they were handed on. */
FORMULA void find_side_jumps(const Batch *batch, int side, Link link, NodeList inner,
                             Jumps *jumps) {
    const NodeList outer = node_array(batch, batch->layer_nodes);
    if (!is_curved(batch) || side % 2 == 1 || link.whole) {
        find_jumps(batch, inner, outer, jumps);
        return;
    }
    const LaneLink *lane_links = batch->layout->lane_links + link.index;
    mask orientations = ~everywhere();
    FOR_EACH_LANE (lane)
        orientations[lane] = inverse_orientation(lane_links[lane].orientation);
    for (mask left = everywhere(); any(left);) {
        const int64_t orientation = orientations[first_lane(left)];
        const int *order = batch->layout->facing[orientation];
        const mask lanes = orientations == orientation;
        Jumps found;
        find_jumps(batch, (NodeList){inner.base, order}, (NodeList){outer.base, order}, &found);
        FOR_EACH_SENSOR (s)
            jumps->squares[s] = choose(lanes, found.squares[s], jumps->squares[s]);
        jumps->interface = found.interface;
        left &= ~lanes;
    }
}

ROUTINE void swap_nodes(const Batch *batch, mask lanes, Node *first, Node *second) {
    for (int j = 0; j < batch->face_count; j++) {
        vec *a = (vec *)&first[j], *b = (vec *)&second[j];
        FOR_EACH_VALUE (v, NODE_VALUES) {
            const vec one = a[v], two = b[v];
            a[v] = choose(lanes, two, one);
            b[v] = choose(lanes, one, two);
        }
    }
}

FORMULA void surface_fluxes(const Batch *batch, int axis, int count, const FaceSide *left,
                            const FaceSide *right, FaceContext context, FaceFlux fluxes) {
    two_point_fluxes(&batch->physics, &batch->method.surface_flux, axis, count, left, right,
                     context, fluxes);
}

/* The jumps in pressure that surface tension holds across a side, from left to right; or NULL. */
FORMULA const vec *laplace_across(const Batch *batch, int side, mask reversed) {
    if (!RARELY(feels_tension(batch)))
        return NULL;
    const vec *along_axis = batch->capillary.laplace + side_face(batch, side, 0);
    vec *across = batch->diffusion.fetched;
    for (int j = 0; j < batch->face_count; j++)
        across[j] = choose(reversed, -along_axis[j], along_axis[j]);
    return across;
}

/* Solves along an axis. In the reversed lanes the inner and outer nodes trade places, and so do the
 * two fluxes. */
FORMULA void solve_row(const Batch *batch, int side, mask reversed, NodeList own, FaceFlux fluxes) {
    const NodeList others = node_array(batch, batch->layer_nodes);
    const bool sharp =
        HAS_SHARP_INTERFACES && sharpens(&batch->method) && any(batch->faces[side].jumps.interface);
    Transverse along = {0};
    survey_side(batch, own, &along);
    survey_side(batch, others, &along);
    const FaceContext context = {laplace_across(batch, side, reversed), &along, 0};
    FaceSide inner = {own, own}, outer = {others, others};
    if (sharp)
        sharpen_faces(batch, side, &inner, &outer);
    if (any(reversed))
        swap_nodes(batch, reversed, batch->turned_nodes, batch->layer_nodes);
    if (any(reversed) && sharp)
        swap_nodes(batch, reversed, batch->sharp_nodes[0], batch->sharp_nodes[1]);
    const FaceSide *left = side % 2 ? &inner : &outer, *right = side % 2 ? &outer : &inner;
    surface_fluxes(batch, normal_axis(batch, side / 2), batch->face_count, left, right, context,
                   fluxes);
}

FORMULA mask reversed_lanes(Link link) {
    mask flags = ~everywhere();
    UNROLLED FOR_EACH_LANE (lane) flags[lane] = 1 << lane;
    return (flags & link.reversed) != 0;
}

/* Unlike an assignment, this moves whole vectors. */
FORMULA void copy_jumps(Jumps *to, const Jumps *from) {
    FOR_EACH_SENSOR (s)
        to->squares[s] = from->squares[s];
    to->interface = from->interface;
}

FORMULA void copy_lane_jumps(Jumps *to, int lane, const Jumps *from, int from_lane) {
    FOR_EACH_SENSOR (s)
        to->squares[s][lane] = from->squares[s][from_lane];
    to->interface[lane] = from->interface[from_lane];
}

FORMULA Jumps *hanging_jumps(const Batch *batch, size_t index) {
    return (Jumps *)batch->layout->mortars.jumps + index;
}

/* Overwrites the lanes that hang with what their faces have left for them. */
ROUTINE void take_hanging_lanes(Batch *batch, int side, Link link) {
    FOR_EACH_LANE (lane) {
        const LaneLink across = batch->layout->lane_links[link.index + (size_t)lane];
        if (across.kind != NEIGHBOUR_HANGING)
            continue;
        const SideView view = flux_view(batch, hanging_fluxes(batch, across.index), across);
        const mask here = only_lane(lane);
        for (int j = 0; j < batch->face_count; j++) {
            const double *flux = viewed_node(&view, j);
            Unknowns *own = &batch->side_fluxes[side][j];
            FOR_EACH_VALUE (v, UNKNOWNS)
                own->v[v] = choose(here, splat(flux[v * LANES]), own->v[v]);
        }
        copy_lane_jumps(&batch->faces[side].jumps, lane, hanging_jumps(batch, across.index),
                        across.lane);
    }
}

/* `others` takes the fluxes that the neighbours of an upper side feel. Those of a curved side carry
 * their areas. */
ROUTINE void solve_side(Batch *batch, int side, Unknowns *others) {
    const int count = batch->face_count;
    const Link link = link_at(batch->layout, batch->index, side);
    const mask reversed = DIM > 1 ? reversed_lanes(link) : ~everywhere();
    const NodeList inner = load_side(batch, side, reversed);
    Unknowns *own = batch->side_fluxes[side];
    Face *face = &batch->faces[side];
    face->flux = own;
    find_side_jumps(batch, side, link, inner, &face->jumps);
    solve_row(batch, side, reversed, inner,
              side % 2 ? (FaceFlux){own, others} : (FaceFlux){others, own});
    for (int j = 0; j < count && any(reversed); j++)
        replace_where(reversed, &own[j], &others[j]);
    if (is_curved(batch))
        turn_fluxes_back(count, batch->frames, own);
    if (is_curved(batch) && side % 2 == 1)
        turn_fluxes_back(count, batch->frames, others);
    if (DIM > 1 && link.hanging)
        take_hanging_lanes(batch, side, link);
}

/* ---- Handing faces on ---- */

/* Where the upper side of this or an earlier batch waits in a cache, or else `no_owner`. */
FORMULA size_t waiting_slot(const Batch *batch, const FluxCache *cache, size_t index) {
    const size_t slot = slot_of(cache, index);
    const bool recent = index <= batch->index && batch->index - index < cache->slots;
    return recent && cache->owners[slot] == index ? slot : no_owner;
}

FORMULA void gather_fluxes(const Batch *batch, const SideView *views, Unknowns *fluxes) {
    for (int j = 0; j < batch->face_count; j++) {
        const double *values[LANES];
        UNROLLED FOR_EACH_LANE (lane) values[lane] = viewed_node(&views[lane], j);
        FOR_EACH_VALUE (v, UNKNOWNS)
            fluxes[j].v[v] = gather(values, v);
    }
}

/* Gathers a lower side from the caches, if the faces of all its lanes wait there or hang. */
ROUTINE bool inherit_lanes(Batch *batch, int side, const LaneLink *lane_links) {
    SideView views[LANES];
    const Jumps *jumps[LANES];
    FOR_EACH_LANE (lane) {
        const LaneLink across = lane_links[lane];
        if (across.kind == NEIGHBOUR_HANGING) {
            views[lane] = flux_view(batch, hanging_fluxes(batch, across.index), across);
            jumps[lane] = hanging_jumps(batch, across.index);
            continue;
        }
        if (across.kind != NEIGHBOUR_LOCAL || across.side % 2 == 0)
            return false;
        const FluxCache *cache = &batch->caches[across.side / 2];
        const size_t slot = waiting_slot(batch, cache, across.index);
        if (slot == no_owner)
            return false;
        views[lane] = flux_view(batch, cached_fluxes(batch, cache, slot), across);
        jumps[lane] = &cache->jumps[slot];
    }
    Face *face = &batch->faces[side];
    gather_fluxes(batch, views, batch->side_fluxes[side]);
    face->flux = batch->side_fluxes[side];
    UNROLLED FOR_EACH_LANE (lane)
        copy_lane_jumps(&face->jumps, lane, jumps[lane], lane_links[lane].lane);
    return true;
}

FORMULA bool inherit_side(Batch *batch, int side) {
    const Link link = link_at(batch->layout, batch->index, side);
    if (!link.whole)
        return inherit_lanes(batch, side, batch->layout->lane_links + link.index);
    const FluxCache *cache = &batch->caches[side / 2];
    const size_t slot = waiting_slot(batch, cache, link.index);
    if (slot == no_owner)
        return false;
    batch->faces[side].flux = cached_fluxes(batch, cache, slot);
    copy_jumps(&batch->faces[side].jumps, &cache->jumps[slot]);
    return true;
}

FORMULA void solve_upper_side(Batch *batch, int axis) {
    const FluxCache *cache = &batch->caches[axis];
    const size_t slot = batch->index - cache->turn;
    solve_side(batch, 2 * axis + 1, cached_fluxes(batch, cache, slot));
    copy_jumps(&cache->jumps[slot], &batch->faces[2 * axis + 1].jumps);
    cache->owners[slot] = batch->index;
}

FORMULA void take_lower_side(Batch *batch, int axis) {
    if (!inherit_side(batch, 2 * axis))
        solve_side(batch, 2 * axis, batch->layer_fluxes[1]);
}

/* Along a curve the lower sides come last, since a lane may lie above another of its own batch. */
FORMULA void solve_faces(Batch *batch) {
    const bool lower_last = DIM > 1 && is_on_curve(&batch->layout->space);
    for (int axis = 0; axis < DIM; axis++) {
        turn_cache_to(&batch->caches[axis], batch->index);
        if (!lower_last)
            take_lower_side(batch, axis);
        solve_upper_side(batch, axis);
    }
    for (int axis = 0; axis < DIM && lower_last; axis++)
        take_lower_side(batch, axis);
}

/* For a batch that waits while others go on, and overwrite the caches. */
FORMULA void keep_faces(Batch *batch) {
    for (int side = 0; side < SIDES; side += 2) {
        for (int j = 0; j < batch->face_count; j++)
            copy_values(&batch->side_fluxes[side][j], &batch->faces[side].flux[j]);
        batch->faces[side].flux = batch->side_fluxes[side];
    }
}

ROUTINE void add_surface_terms(const Batch *batch, vec share, Unknowns *rate) {
    for (int side = 0; side < SIDES; side++) {
        const vec lift = -outward(side) * share * batch->metric[side / 2].lift[side % 2];
        const int *nodes = side_nodes(batch, side);
        const Unknowns *flux = batch->faces[side].flux;
        for (int j = 0; j < batch->face_count; j++)
            add_scaled(&rate[nodes[j]], over_jacobian(batch, nodes[j], lift), &flux[j]);
    }
}

FORMULA void set_surface_terms(const Batch *batch, Unknowns *rate) {
    memset(rate, 0, (size_t)batch->count * sizeof *rate);
    add_surface_terms(batch, splat(1), rate);
}

#endif
