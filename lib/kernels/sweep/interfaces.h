/* Material interfaces: the elements that hold one, and the faces between two of them. */
#ifndef BNDG_LIB_KERNELS_SWEEP_INTERFACES_H
#define BNDG_LIB_KERNELS_SWEEP_INTERFACES_H

#include "kernels/batch/neighbours.h"

/* The lanes whose alpha varies enough for an interface to lie within the element. For SSE2, gcc 12
 * fails on this comparison if it is inlined. */
ROUTINE mask spans_interface(const Batch *batch, AlphaExtremes alpha) {
    return odds_differ(alpha.lowest, alpha.highest, batch->sharpness[0].ratio_below);
}

FORMULA mask has_interface_on_side(const Batch *batch) {
    mask found = ~everywhere();
    for (int side = 0; side < SIDES; side++)
        found |= batch->faces[side].jumps.interface;
    return found;
}

/* Those of `lanes` whose element has an interface within it or on one of its faces. */
FORMULA mask find_interfaces(const Batch *batch, AlphaExtremes alpha, mask lanes) {
    mask found = has_interface_on_side(batch);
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

/* Reconstructs the inner and outer nodes of a side, which stand for the means of their subcells. */
ROUTINE void sharpen_faces(const Batch *batch, int side, FaceSide *inner, FaceSide *outer) {
#if HAS_SHARP_INTERFACES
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
#else
    (void)batch, (void)side, (void)inner, (void)outer;
#endif
}

#endif
