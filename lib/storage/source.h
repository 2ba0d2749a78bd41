#ifndef BNDG_LIB_STORAGE_SOURCE_H
#define BNDG_LIB_STORAGE_SOURCE_H

#include "storage/halo.h"
#include "storage/lanes.h"

/* What one lane meets across one side. */
typedef struct {
    size_t index; /* a batch, a face of the halo or of the far field, or a hanging side */
    int boundary;
    uint8_t kind;                    /* a NeighbourKind */
    uint8_t lane, side, orientation; /* of an element or a hanging side */
} Source;

/* All but the index of what is no element of this rank. */
static inline Source source_of(Deal deal, Neighbour next) {
    const bool local = next.kind == NEIGHBOUR_LOCAL;
    return (Source){.index = local ? dealt_batch(deal, next.index) : 0,
                    .boundary = next.kind == NEIGHBOUR_BOUNDARY ? (int)next.index : 0,
                    .kind = (uint8_t)next.kind,
                    .lane = (uint8_t)(local ? dealt_lane(deal, next.index) : 0),
                    .side = (uint8_t)next.side,
                    .orientation = (uint8_t)next.orientation};
}

#endif
