/* How the volume fraction varies within the elements of a batch. */
#ifndef BNDG_LIB_KERNELS_BATCH_FRACTIONS_H
#define BNDG_LIB_KERNELS_BATCH_FRACTIONS_H

#include "kernels/batch/batch.h"

typedef struct {
    vec lowest, highest;
} AlphaExtremes;

FORMULA AlphaExtremes alpha_extremes(const Batch *batch) {
    AlphaExtremes alpha = {splat(1), splat(0)};
    for (int i = 0; i < batch->count; i++) {
        alpha.lowest = vmin(alpha.lowest, batch->nodes[i].phase[0].alpha);
        alpha.highest = vmax(alpha.highest, batch->nodes[i].phase[0].alpha);
    }
    return alpha;
}

/* Whether a material interface lies between two nodes of line j along an axis. */
ROUTINE mask line_has_interface(const Batch *batch, int axis, int j) {
    const Node *node = &batch->nodes[side_nodes(batch, 2 * axis)[j]];
    mask found = ~everywhere();
    for (int k = 0; k + 1 < batch->points; k++, node += batch->stride[axis])
        found |= is_interface(node, node + batch->stride[axis], batch->sharpness[k].ratio_above);
    return found;
}

#endif
