/* Which rank holds what. */
#ifndef BNDG_LIB_MESH_PARTITION_H
#define BNDG_LIB_MESH_PARTITION_H

#include "mesh/mesh.h"

/* The rank that holds the element with these indices along the axes. */
int bndgi_mesh_owner(const bndg_mesh *mesh, const size_t index[BNDG_MAX_DIM]);

#endif
