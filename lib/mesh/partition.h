/* Which rank holds what. */
#ifndef BNDG_LIB_MESH_PARTITION_H
#define BNDG_LIB_MESH_PARTITION_H

#include "mesh/mesh.h"

/* A root's place along each axis. */
static inline void get_root_indices(const bndg_mesh *mesh, size_t root,
                                    size_t index[BNDG_MAX_DIM]) {
    const size_t row = root / mesh->axes[0].elements;
    index[0] = root % mesh->axes[0].elements;
    index[1] = row % mesh->axes[1].elements;
    index[2] = row / mesh->axes[1].elements;
}

/* The rank that holds the element with this global id. */
int bndgi_mesh_owner(const bndg_mesh *mesh, size_t id);

#endif
