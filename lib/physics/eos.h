#ifndef BNDG_LIB_PHYSICS_EOS_H
#define BNDG_LIB_PHYSICS_EOS_H

#include "base/memory.h"
#include "formula/eos.h"

/* It never changes once created, so a model copies `plain`. */
struct bndg_eos {
    Owners owners;
    Eos plain;
};

#endif
