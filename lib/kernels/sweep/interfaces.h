/* Material interfaces: the elements that hold one, and in the equilibrium limit the faces between
 * two of them. */
#ifndef BNDG_LIB_KERNELS_SWEEP_INTERFACES_H
#define BNDG_LIB_KERNELS_SWEEP_INTERFACES_H

#include "kernels/batch/neighbours.h"
#include "kernels/equations/equilibrium/face_flux.h"

/* The lanes whose alpha varies enough for an interface to lie within the element. */
FORMULA mask spans_interface(const Batch *batch, AlphaExtremes alpha) {
    return odds_differ(alpha.lowest, alpha.highest, batch->sharpness[0].ratio_below);
}

/* Those of `lanes` whose element has an interface within it or on one of its faces. */
FORMULA mask find_interfaces(const Batch *batch, AlphaExtremes alpha, mask lanes) {
    mask found = ~everywhere();
    for (int side = 0; side < SIDES; side++)
        found |= batch->faces[side].jumps.interface;
    const mask steep = lanes & spans_interface(batch, alpha);
    for (int axis = 0; axis < DIM; axis++)
        for (int j = 0; j < batch->face_count && any(steep & ~found); j++)
            found |= line_has_interface(batch, axis, j);
    return lanes & found;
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

/* A node at a face, with THINC's alpha in the `sharp` lanes. `behind` is the next one of its
 * element, and `other` lies across the face. */
FORMULA void sharpen_node(const Sharpness *sharpness, int axis, mask sharp, vec behind,
                          const Node *node, const Node *other, Node *face) {
    const vec alpha =
        thinc_alpha(thinc_profile(sharpness, node, axis), behind, node, other->phase[0].alpha);
    set_alpha(face, choose(sharp, alpha, node->phase[0].alpha));
    weigh_mixture(face);
    limit_impedance(sharpness, node, axis, face);
    face->mixture.rho = choose(sharp, face->mixture.rho, node->mixture.rho);
    face->mixture.c = choose(sharp, face->mixture.c, node->mixture.c);
}

/* Reconstructs the inner and outer nodes of a side, which stand for the means of their subcells. */
ROUTINE void sharpen_faces(const Batch *batch, int side, FaceSide *inner, FaceSide *outer) {
    const int axis = normal_axis(batch, side / 2);
    const StateList behind[2] = {{batch->states + inwards(batch, side), side_nodes(batch, side)},
                                 second_outer_alphas(batch, side, batch->layer_states[0])};
    for (int j = 0; j < batch->face_count; j++) {
        const Node *nodes[2] = {node_at(inner->cells, j), node_at(outer->cells, j)};
        const mask sharp = is_interface_face(batch, inner->cells, outer->cells, j);
        UNROLLED for (int i = 0; i < 2; i++) copy_node(&batch->sharp_nodes[i][j], nodes[i]);
        if (!any(sharp))
            continue;
        UNROLLED for (int i = 0; i < 2; i++) sharpen_node(
            &batch->sharpness[0], axis, sharp, behind[i].base[behind[i].index[j]].alpha, nodes[i],
            nodes[1 - i], &batch->sharp_nodes[i][j]);
    }
    inner->at_face = node_array(batch, batch->sharp_nodes[0]);
    outer->at_face = node_array(batch, batch->sharp_nodes[1]);
}

#endif
