/* The measures of bndg/measure.h, as a sweep takes them. */
#ifndef BNDG_LIB_KERNELS_BATCH_MEASURES_H
#define BNDG_LIB_KERNELS_BATCH_MEASURES_H

#include "base/exact_sum.h"
#include "bndg/measure.h"

#include <stdbool.h>

/* What one worker has found of one measure. Sums leave out the full angle. */
typedef struct {
    ExactSum integral, size;
    double lowest; /* of the values, which a maximum negates */
    bool undefined;
} Tally;

typedef struct {
    int count;
    const int *boundaries, *statistics;
    bndg_measure_fn host;
    void *context;
    size_t batches; /* of the volume, in one call of the host */
    size_t room;    /* doubles for each worker's arrays */
    double *arrays;
    Tally *tallies; /* [worker][measure] */
} Measures;

#define MEASURED_STATE(dim) (BNDG_VARIABLES(dim) + 4)
#define MEASURED_FACE(dim) (2 * (dim) + 2)

/* The values that a worker's arrays hold of a node: those for the host, and a weight. */
static inline int measured_values(int dim, int count) {
    return dim + MEASURED_STATE(dim) + MEASURED_FACE(dim) + 2 * count + 1;
}

#endif
