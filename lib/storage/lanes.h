/* How elements are dealt to the lanes of vectors.
 *
 * On a box each lane walks through its own slab of the mesh, so the neighbours of a batch are
 * another batch. Along a space-filling curve no such slabs match. There a batch holds consecutive
 * elements, which share their neighbours' cache lines and mostly meet a shock together.
 *
 * Lanes beyond the last element repeat lane 0, so every lane always holds a valid problem. */
#ifndef BNDG_LIB_STORAGE_LANES_H
#define BNDG_LIB_STORAGE_LANES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t elements, lanes, batches;
    bool consecutive;
} Deal;

/* The element of a lane, or a number beyond the last if the lane is padding. */
static inline size_t lane_number(Deal deal, size_t batch, size_t lane) {
    return deal.consecutive ? batch * deal.lanes + lane : lane * deal.batches + batch;
}

static inline size_t dealt_element(Deal deal, size_t batch, size_t lane) {
    const size_t element = lane_number(deal, batch, lane);
    return element < deal.elements ? element : lane_number(deal, batch, 0);
}

static inline size_t dealt_batch(Deal deal, size_t element) {
    return deal.consecutive ? element / deal.lanes : element % deal.batches;
}

static inline size_t dealt_lane(Deal deal, size_t element) {
    return deal.consecutive ? element % deal.lanes : element / deal.batches;
}

/* Where an element's first value lies in an array of [batch][item][lane]. */
static inline size_t dealt_offset(Deal deal, size_t element, size_t items) {
    return dealt_batch(deal, element) * items * deal.lanes + dealt_lane(deal, element);
}

#endif
