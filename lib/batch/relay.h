/* A batch's part of a relay, and what its neighbours have left there for it. */
#ifndef BNDG_LIB_BATCH_RELAY_H
#define BNDG_LIB_BATCH_RELAY_H

#include "batch/batch.h"

/* [component][node] */
FORMULA vec *relayed_nodes(const Batch *batch, const Relay *relay) {
    return (vec *)relay->nodes + batch->index * relay->width * (size_t)batch->count;
}

/* [component][node of the side] */
FORMULA vec *relayed_side(const Batch *batch, const Relay *relay, size_t index, int side) {
    return (vec *)relay->sides +
           (index * SIDES + (size_t)side) * relay->width * (size_t)batch->face_count;
}

/* Offers the neighbours what lies at the nodes of the sides. */
FORMULA void relay_own_sides(const Batch *batch, const Relay *relay) {
    const vec *values = relayed_nodes(batch, relay);
    vec *relayed = relayed_side(batch, relay, batch->index, 0);
    for (int side = 0; side < SIDES; side++)
        for (int c = 0; c < (int)relay->width; c++)
            for (int j = 0; j < batch->face_count; j++)
                *relayed++ = values[c * batch->count + side_nodes(batch, side)[j]];
}

/* What faces a side of the mortars, in the same form. */
FORMULA vec *relayed_hanging(const Batch *batch, const Relay *relay, size_t index) {
    return (vec *)relay->hanging + index * relay->width * (size_t)batch->face_count;
}

FORMULA void gather_lane(const Batch *batch, const Relay *relay, Source source, int lane,
                         vec *outer) {
    const int n = batch->face_count, items = (int)relay->width * n;
    const int *facing = batch->layout->facing[source.orientation];
    const bool local = source.kind != NEIGHBOUR_REMOTE;
    const double *values =
        source.kind == NEIGHBOUR_LOCAL
            ? (const double *)relayed_side(batch, relay, source.index, source.side) + source.lane
        : local ? (const double *)relayed_hanging(batch, relay, source.index) + source.lane
                : relay->received + source.index * (size_t)items;
    for (int first = 0; first < items; first += n)
        for (int j = 0; j < n; j++)
            outer[first + j][lane] = values[(first + facing[j]) * (local ? LANES : 1)];
}

/* What faces a side, in the order of its own nodes, and 0 at a boundary. May overwrite `scratch`.
 */
ROUTINE const vec *fetch_side(const Batch *batch, const Relay *relay, int side, vec *scratch) {
    const Link link = link_at(batch->layout, batch->index, side);
    if (link.whole)
        return relayed_side(batch, relay, link.index, side ^ 1);
    for (int i = 0; i < (int)relay->width * batch->face_count; i++)
        scratch[i] = splat(0);
    FOR_EACH_LANE (lane) {
        const Source source = batch->layout->sources[link.index + (size_t)lane];
        if (source.kind != NEIGHBOUR_BOUNDARY)
            gather_lane(batch, relay, source, lane, scratch);
    }
    return scratch;
}

#endif
