/* How elements are dealt to the lanes of vectors.
 *
 * Element e lies in lane e / batches of batch e % batches, so each lane walks through its own slab
 * of the mesh. Lanes beyond the last element repeat lane 0, so every lane always holds a valid
 * problem. */
#ifndef BNDG_LIB_STORAGE_LANES_H
#define BNDG_LIB_STORAGE_LANES_H

#include <stddef.h>

typedef struct {
    size_t elements, lanes, batches;
} Deal;

static inline size_t dealt_element(Deal deal, size_t batch, size_t lane) {
    const size_t element = lane * deal.batches + batch;
    return element < deal.elements ? element : batch;
}

/* Where an element's first value lies in an array of [batch][item][lane]. */
static inline size_t dealt_offset(Deal deal, size_t element, size_t items) {
    return element % deal.batches * items * deal.lanes + element / deal.batches;
}

#endif
