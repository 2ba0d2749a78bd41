/* How the elements of a new mesh descend from those of the old one. Every rank knows it of all. */
#ifndef BNDG_LIB_SOLVER_ADAPTER_SUCCESSION_H
#define BNDG_LIB_SOLVER_ADAPTER_SUCCESSION_H

#include "mesh/mesh.h"

typedef struct {
    const bndg_mesh *old, *mesh;
    const size_t *origins; /* by new id, the old one; of a merged element, its first child's */
} Succession;

/* In the level of the new element with this global id: -1, 0 or 1. */
static inline int change_of(const Succession *succession, size_t id) {
    return octant_of(succession->mesh, id).level -
           octant_of(succession->old, succession->origins[id]).level;
}

#endif
