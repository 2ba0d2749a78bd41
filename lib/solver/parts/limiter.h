#ifndef BNDG_LIB_SOLVER_PARTS_LIMITER_H
#define BNDG_LIB_SOLVER_PARTS_LIMITER_H

#include "physics/limiter.h"
#include "solver/parts/model.h"

struct bndg_limiter {
    Owners owners;
    bndg_model *model;
    Limiter description;
    bool has_bounds; /* the bounds are 0 and 1 until the host sets them */
};

#endif
