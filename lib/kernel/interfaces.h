/* Material interfaces: the elements that hold one, and in the equilibrium limit the faces between
 * two of them. */
#ifndef BNDG_LIB_KERNEL_INTERFACES_H
#define BNDG_LIB_KERNEL_INTERFACES_H

#include "formula/mixture_flux.h"
#include "kernel/neighbours.h"

/* The lanes whose element has an interface within it or on one of its faces. */
ROUTINE mask find_interfaces(const Batch *batch) {
    mask found = ~everywhere();
    for (int side = 0; side < SIDES; side++)
        found |= batch->faces[side].jumps.interface;
    const AlphaExtremes alpha = alpha_extremes(batch);
    if (!any(~found & odds_differ(alpha.lowest, alpha.highest, batch->sharpness[0].ratio_below)))
        return found;
    for (int axis = 0; axis < DIM; axis++)
        for (int j = 0; j < batch->face_count; j++)
            found |= line_has_interface(batch, axis, j);
    return found;
}

FORMULA mask is_interface_face(const Batch *batch, NodeList left, NodeList right, int j) {
    return is_interface(node_at(left, j), node_at(right, j), batch->sharpness[0].ratio_below);
}

FORMULA mask side_has_interface(const Batch *batch, NodeList left, NodeList right) {
    mask found = ~everywhere();
    for (int j = 0; j < batch->face_count; j++)
        found |= is_interface_face(batch, left, right, j);
    return found;
}

/* The nodes of one side of a row of faces, with THINC's alpha where there is an interface. `behind`
 * is the next layer of that side. */
ROUTINE void sharpen_side(const Batch *batch, int axis, StateList behind, NodeList own,
                          NodeList other, Node *faces) {
    const Sharpness *sharpness = &batch->sharpness[0];
    for (int j = 0; j < batch->face_count; j++) {
        const Node *node = node_at(own, j);
        const vec alpha = thinc_alpha(sharpness, behind.base[behind.index[j]].alpha, node,
                                      node_at(other, j)->phase[0].alpha, axis);
        const mask sharp = is_interface_face(batch, own, other, j);
        faces[j] = *node;
        set_alpha(&faces[j], choose(sharp, alpha, node->phase[0].alpha));
        weigh_mixture(&faces[j]);
        limit_impedance(sharpness, node, axis, &faces[j]);
        faces[j].mixture.rho = choose(sharp, faces[j].mixture.rho, node->mixture.rho);
        faces[j].mixture.c = choose(sharp, faces[j].mixture.c, node->mixture.c);
    }
}

/* Reconstructs the inner and outer nodes of a side, which stand for the means of their subcells. */
FORMULA void sharpen_faces(const Batch *batch, int side, FaceSide *inner, FaceSide *outer) {
    const int axis = normal_axis(batch, side / 2);
    const StateList own_behind = {batch->states + inwards(batch, side), side_nodes(batch, side)};
    sharpen_side(batch, axis, own_behind, inner->cells, outer->cells, batch->sharp_nodes[0]);
    sharpen_side(batch, axis, second_outer_states(batch, side, batch->layer_states[0]),
                 outer->cells, inner->cells, batch->sharp_nodes[1]);
    inner->at_face = node_array(batch, batch->sharp_nodes[0]);
    outer->at_face = node_array(batch, batch->sharp_nodes[1]);
}

#endif
