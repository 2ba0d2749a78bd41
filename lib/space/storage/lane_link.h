#ifndef BNDG_LIB_SPACE_STORAGE_LANE_LINK_H
#define BNDG_LIB_SPACE_STORAGE_LANE_LINK_H

#include "space/storage/halo.h"
#include "space/storage/lanes.h"

/* What one lane meets across one side. */
typedef struct {
    size_t index; /* a batch, a face of the halo or of the far field, or a hanging side */
    int boundary;
    uint8_t kind;                    /* a NeighbourKind */
    uint8_t lane, side, orientation; /* of an element or a hanging side */
} LaneLink;

/* All but the index of what is no element of this rank. */
static inline LaneLink lane_link(LaneMap map, Neighbour next) {
    const bool local = next.kind == NEIGHBOUR_LOCAL;
    return (LaneLink){.index = local ? batch_of_element(map, next.index) : 0,
                      .boundary = next.kind == NEIGHBOUR_BOUNDARY ? (int)next.index : 0,
                      .kind = (uint8_t)next.kind,
                      .lane = (uint8_t)(local ? lane_of_element(map, next.index) : 0),
                      .side = (uint8_t)next.side,
                      .orientation = (uint8_t)next.orientation};
}

#endif
