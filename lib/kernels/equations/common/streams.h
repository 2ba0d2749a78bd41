/* The memory that the volume term fetches, a little at a time, for the batches to come. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_STREAMS_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_STREAMS_H

#include "base/memory.h"
#include "kernels/equations/common/state.h"

/* What is left of whole batches. */
typedef struct {
    const char *in, *start, *out, *terms;
} Streams;

FORMULA void prefetch(const void *start, size_t bytes) {
    UNROLLED for (size_t offset = 0; offset < bytes; offset += CACHE_LINE)
        __builtin_prefetch((const char *)start + offset);
}

/* The share of a batch's bytes that falls to one or both phases of a line. */
FORMULA size_t bytes_per_line(int points, int phases) {
    return sizeof(State) * (size_t)(points * phases) / (size_t)(2 * DIM);
}

/* The cache lines that start within part k of that, of one part for each gap between two nodes. A
 * node's metric terms take no more room than its state. */
FORMULA void prefetch_share(const Streams *next, bool curved, int points, int k, int phases) {
    const size_t bytes = (bytes_per_line(points, phases) - 1) / (size_t)(points - 1) + 1;
    const size_t first = ((size_t)k * bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    for (size_t offset = first; offset < (size_t)(k + 1) * bytes; offset += CACHE_LINE) {
        prefetch(next->in + offset, 1);
        prefetch(next->start + offset, 1);
        prefetch(next->out + offset, 1);
        if (curved)
            prefetch(next->terms + offset, 1);
    }
}

FORMULA void advance_streams(Streams *next, bool curved, int points, int phases) {
    const size_t bytes = bytes_per_line(points, phases);
    next->in += bytes;
    next->start += bytes;
    next->out += bytes;
    if (curved)
        next->terms += bytes;
}

#endif
