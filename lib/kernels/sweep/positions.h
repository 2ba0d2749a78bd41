/* The positions of a batch's nodes, as NODES_INSIDE has them: a region that ends on a face then
 * lies on one side of it. */
#ifndef BNDG_LIB_KERNELS_SWEEP_POSITIONS_H
#define BNDG_LIB_KERNELS_SWEEP_POSITIONS_H

#include "kernels/batch/boundary.h"

FORMULA void find_box_positions(const Batch *batch, int axis, vec *x) {
    const double distance = bndgi_inward_distance(&batch->layout->space, axis);
    const int *first = side_nodes(batch, 2 * axis);
    for (int k = 0; k < batch->points; k++) {
        const vec position = position_at(batch->metric[axis].extent, batch->basis->nodes[k]) +
                             ((k == 0) - (k == batch->points - 1)) * distance;
        for (int j = 0; j < batch->face_count; j++)
            x[first[j] + k * batch->stride[axis]] = position;
    }
}

/* Each node moves towards the next one within the element. */
FORMULA void move_side_inwards(const Batch *batch, int side, int stride, vec *x) {
    const double distance = bndgi_inward_distance(&batch->layout->space, side / 2);
    for (int j = 0; j < batch->face_count; j++) {
        vec way[DIM], *own = x + side_nodes(batch, side)[j];
        FOR_EACH_AXIS (a)
            way[a] = own[a * stride + inwards(batch, side)] - own[a * stride];
        const vec share = distance / length_of(way);
        FOR_EACH_AXIS (a)
            own[a * stride] += share * way[a];
    }
}

/* Coordinate a of node i is x[a * stride + i]. */
ROUTINE void find_inner_positions(const Batch *batch, int stride, vec *x) {
    if (!is_curved(batch)) {
        FOR_EACH_AXIS (a)
            find_box_positions(batch, a, x + a * stride);
        return;
    }
    for (int i = 0; i < batch->count; i++)
        FOR_EACH_AXIS (a)
            x[a * stride + i] = node_position(batch, i, a);
    for (int side = 0; side < SIDES; side++)
        move_side_inwards(batch, side, stride, x);
}

#endif
