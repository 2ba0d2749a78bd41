/* A batch's part of an auxiliary field, and what its neighbours have left there for it. */
#ifndef BNDG_LIB_KERNELS_BATCH_AUXILIARY_H
#define BNDG_LIB_KERNELS_BATCH_AUXILIARY_H

#include "kernels/batch/batch.h"

/* [component][node] */
FORMULA vec *auxiliary_nodes(const Batch *batch, const Auxiliary *auxiliary) {
    return (vec *)auxiliary->nodes + batch->index * auxiliary->width * (size_t)batch->count;
}

/* [component][node of the side] */
FORMULA vec *auxiliary_side(const Batch *batch, const Auxiliary *auxiliary, size_t index,
                            int side) {
    return (vec *)auxiliary->sides +
           (index * SIDES + (size_t)side) * auxiliary->width * (size_t)batch->face_count;
}

/* Offers the neighbours what lies at the nodes of the sides. */
FORMULA void store_own_sides(const Batch *batch, const Auxiliary *auxiliary) {
    const vec *values = auxiliary_nodes(batch, auxiliary);
    vec *stored = auxiliary_side(batch, auxiliary, batch->index, 0);
    for (int side = 0; side < SIDES; side++)
        for (int c = 0; c < (int)auxiliary->width; c++)
            for (int j = 0; j < batch->face_count; j++)
                *stored++ = values[c * batch->count + side_nodes(batch, side)[j]];
}

/* What faces a side of the mortars, in the same form. */
FORMULA vec *auxiliary_hanging(const Batch *batch, const Auxiliary *auxiliary, size_t index) {
    return (vec *)auxiliary->hanging + index * auxiliary->width * (size_t)batch->face_count;
}

FORMULA void gather_lane(const Batch *batch, const Auxiliary *auxiliary, LaneLink across, int lane,
                         vec *outer) {
    const int n = batch->face_count, items = (int)auxiliary->width * n;
    const int *facing = batch->layout->facing[across.orientation];
    const bool local = across.kind != NEIGHBOUR_REMOTE;
    const double *values =
        across.kind == NEIGHBOUR_LOCAL
            ? (const double *)auxiliary_side(batch, auxiliary, across.index, across.side) +
                  across.lane
        : local ? (const double *)auxiliary_hanging(batch, auxiliary, across.index) + across.lane
                : auxiliary->received + across.index * (size_t)items;
    for (int first = 0; first < items; first += n)
        for (int j = 0; j < n; j++)
            outer[first + j][lane] = values[(first + facing[j]) * (local ? LANES : 1)];
}

/* What faces a side, in the order of its own nodes, and 0 at a boundary. May overwrite `scratch`.
 */
ROUTINE const vec *fetch_side(const Batch *batch, const Auxiliary *auxiliary, int side,
                              vec *scratch) {
    const Link link = link_at(batch->layout, batch->index, side);
    if (link.whole)
        return auxiliary_side(batch, auxiliary, link.index, side ^ 1);
    for (int i = 0; i < (int)auxiliary->width * batch->face_count; i++)
        scratch[i] = splat(0);
    FOR_EACH_LANE (lane) {
        const LaneLink across = batch->layout->lane_links[link.index + (size_t)lane];
        if (across.kind != NEIGHBOUR_BOUNDARY)
            gather_lane(batch, auxiliary, across, lane, scratch);
    }
    return scratch;
}

#endif
