#ifndef BNDG_LIB_PHYSICS_LIMITER_H
#define BNDG_LIB_PHYSICS_LIMITER_H

#include "formula/limiter.h"
#include "physics/model.h"

struct bndg_limiter {
    Owners owners;
    bndg_model *model;
    Limiter plain;
    bool has_bounds; /* the bounds are 0 and 1 until the host sets them */
};

#endif
