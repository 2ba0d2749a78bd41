/* How elements are mapped to the lanes of vectors.
 *
 * On a box each lane walks through its own slab of the mesh, so the neighbours of a batch are
 * another batch. Along a space-filling curve no such slabs match. There a batch holds consecutive
 * elements, which share their neighbours' cache lines and mostly meet a shock together.
 *
 * Lanes beyond the last element repeat lane 0, so every lane always holds a valid problem. */
#ifndef BNDG_LIB_SPACE_STORAGE_LANES_H
#define BNDG_LIB_SPACE_STORAGE_LANES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t elements, lanes, batches;
    bool consecutive;
} LaneMap;

/* The element of a lane, or a number beyond the last if the lane is padding. */
static inline size_t lane_number(LaneMap map, size_t batch, size_t lane) {
    return map.consecutive ? batch * map.lanes + lane : lane * map.batches + batch;
}

static inline size_t element_of_lane(LaneMap map, size_t batch, size_t lane) {
    const size_t element = lane_number(map, batch, lane);
    return element < map.elements ? element : lane_number(map, batch, 0);
}

static inline size_t batch_of_element(LaneMap map, size_t element) {
    return map.consecutive ? element / map.lanes : element % map.batches;
}

static inline size_t lane_of_element(LaneMap map, size_t element) {
    return map.consecutive ? element % map.lanes : element / map.batches;
}

/* Where an element's first value lies in an array of [batch][item][lane]. */
static inline size_t element_offset(LaneMap map, size_t element, size_t items) {
    return batch_of_element(map, element) * items * map.lanes + lane_of_element(map, element);
}

#endif
