#ifndef BNDG_LIB_PHYSICS_FLUX_H
#define BNDG_LIB_PHYSICS_FLUX_H

#include "formula/flux.h"
#include "physics/model.h"

struct bndg_flux {
    Owners owners;
    bndg_model *model;
    Flux plain;
};

#endif
