/* A choice of limiter, as the formulas read it. */
#ifndef BNDG_LIB_PHYSICS_LIMITER_H
#define BNDG_LIB_PHYSICS_LIMITER_H

#include "bndg/limiter.h"

/* Bounds on alpha1. */
typedef struct {
    double lower, upper;
    double kept_share; /* of each of the mean state's volume fractions, at least */
} Bounds;

typedef struct {
    Bounds bounds;
    bndg_limiter_fn host; /* replaces the scaling unless NULL */
    void *context;
} Limiter;

#endif
