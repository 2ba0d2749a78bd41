#ifndef BNDG_LIB_PHYSICS_LIMITER_H
#define BNDG_LIB_PHYSICS_LIMITER_H

#include "bndg/limiter.h"
#include "physics/model.h"

/* Bounds on alpha1. */
typedef struct {
    double lower, upper;
    double kept_share; /* of each of the mean state's volume fractions, at least */
} Bounds;

struct bndg_limiter {
    Owners owners;
    bndg_model *model;
    bool has_bounds;
    Bounds bounds;        /* 0 and 1 until the host sets them */
    bndg_limiter_fn host; /* replaces the scaling unless NULL */
    void *context;
};

#endif
