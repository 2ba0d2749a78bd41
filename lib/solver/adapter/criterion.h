/* The library's own choice of levels. */
#ifndef BNDG_LIB_SOLVER_ADAPTER_CRITERION_H
#define BNDG_LIB_SOLVER_ADAPTER_CRITERION_H

#include "kernels/batch/sweep.h"

/* The spread of each watched quantity over the whole mesh. */
typedef struct {
    double of[WATCHED];
} Ranges;

/* Collective. */
bndg_status bndgi_find_ranges(const Space *space, const Survey *surveys, Ranges *ranges);

typedef enum {
    NEEDS_LESS,
    NEEDS_THE_SAME,
    NEEDS_MORE,
    NEEDS_THE_MOST
} Need;

/* Of an element, in resolution. */
Need bndgi_judge(const Survey *survey, const Ranges *ranges);

#endif
