/* The surface terms. A face between two batches of one worker is solved once. Any other is solved
 * from both sides, by the same routines and so to the same bits. */
#ifndef BNDG_LIB_KERNEL_FACES_H
#define BNDG_LIB_KERNEL_FACES_H

#include "formula/face_flux.h"
#include "kernel/indicator.h"
#include "kernel/neighbours.h"

#include <string.h>

static const size_t no_owner = SIZE_MAX;

FORMULA void empty_rings(Batch *batch) {
    FOR_EACH_AXIS (a)
        for (size_t slot = 0; slot < batch->rings[a].slots; slot++)
            batch->rings[a].owners[slot] = no_owner;
}

FORMULA State *ring_fluxes(const Batch *batch, const Ring *ring, size_t slot) {
    return ring->fluxes + slot * (size_t)batch->face_count;
}

FORMULA void solve_mixture_side(const Batch *batch, int side, bool sharp, FaceFlux fluxes) {
    const NodeList own = inner_nodes(batch, side), others = node_array(batch, batch->layer_nodes);
    FaceSide inner = {own, own}, outer = {others, others};
    if (sharp)
        sharpen_faces(batch, side, &inner, &outer);
    mixture_fluxes(&batch->physics, side / 2, batch->face_count, side % 2 ? inner : outer,
                   side % 2 ? outer : inner, fluxes);
}

/* `others` takes the fluxes that the neighbour feels. */
ROUTINE void solve_side(Batch *batch, int side, State *others) {
    load_outer_nodes(batch, side, batch->layer_nodes);
    const NodeList inner = inner_nodes(batch, side), outer = node_array(batch, batch->layer_nodes);
    const NodeList left = side % 2 ? inner : outer, right = side % 2 ? outer : inner;
    State *own = batch->side_fluxes[side];
    const FaceFlux fluxes = side % 2 ? (FaceFlux){own, others} : (FaceFlux){others, own};
    Face *face = &batch->faces[side];
    face->flux = own;
    face->jumps = has_modal_indicator(batch) ? face_jumps(batch, left, right) : (Jumps){0};
    if (batch->physics.equilibrium)
        solve_mixture_side(batch, side, sharpens(&batch->method) && any(face->jumps.interface),
                           fluxes);
    else
        face_fluxes(&batch->physics, &batch->method.surface_flux, side / 2, batch->face_count, left,
                    right, fluxes);
}

FORMULA void solve_lower_side(Batch *batch, int axis) {
    const Ring *ring = &batch->rings[axis];
    const size_t slot = batch->index % ring->slots;
    if (ring->owners[slot] == batch->index)
        batch->faces[2 * axis] = (Face){ring_fluxes(batch, ring, slot), ring->jumps[slot]};
    else
        solve_side(batch, 2 * axis, batch->layer_states[1]);
}

FORMULA void solve_upper_side(Batch *batch, int axis) {
    const int side = 2 * axis + 1;
    const Ring *ring = &batch->rings[axis];
    const Link link = link_at(batch->layout, batch->index, side);
    if (!link.whole || link.index <= batch->index || link.index - batch->index >= ring->slots) {
        solve_side(batch, side, batch->layer_states[1]);
        return;
    }
    const size_t slot = link.index % ring->slots;
    solve_side(batch, side, ring_fluxes(batch, ring, slot));
    ring->jumps[slot] = batch->faces[side].jumps;
    ring->owners[slot] = link.index;
}

FORMULA void solve_faces(Batch *batch) {
    for (int axis = 0; axis < DIM; axis++) {
        solve_lower_side(batch, axis);
        solve_upper_side(batch, axis);
    }
}

ROUTINE void add_surface_terms(const Batch *batch, vec share, State *rate) {
    for (int side = 0; side < SIDES; side++) {
        const vec lift = -outward(side) * share * batch->metric[side / 2].lift[side % 2];
        const int *nodes = side_nodes(batch, side);
        const State *flux = batch->faces[side].flux;
        for (int j = 0; j < batch->face_count; j++)
            add_scaled(&rate[nodes[j]], lift, &flux[j]);
    }
}

FORMULA void set_surface_terms(const Batch *batch, State *rate) {
    memset(rate, 0, (size_t)batch->count * sizeof *rate);
    add_surface_terms(batch, splat(1), rate);
}

#endif
