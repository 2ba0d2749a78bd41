#ifndef BNDG_LIB_SOLVER_PARTS_FLUX_H
#define BNDG_LIB_SOLVER_PARTS_FLUX_H

#include "physics/flux.h"
#include "solver/parts/model.h"

struct bndg_flux {
    Owners owners;
    bndg_model *model;
    Flux description;
};

#endif
