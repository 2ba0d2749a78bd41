/* What the files of the grid layer share about a box. */
#ifndef BNDG_LIB_MESH_BOX_H
#define BNDG_LIB_MESH_BOX_H

#include "mesh/mesh.h"

#include <float.h>
#include <math.h>

/* The spacing of doubles at the axis's largest coordinate, within a factor of 2. */
static inline double axis_resolution(const BoxAxis *axis) {
    return DBL_EPSILON * fmax(fabs(axis->lower), fabs(axis->upper));
}

/* Refuses a NULL mesh, and one that a scheme has been built on. */
bndg_status bndgi_mesh_check_unfrozen(const bndg_mesh *mesh);

/* The index of the boundary on a side of the box that is not periodic. */
int bndgi_mesh_side_boundary(const bndg_mesh *mesh, int side);

/* The rank that holds the element with these indices along the axes. */
int bndgi_mesh_owner(const bndg_mesh *mesh, const size_t index[BNDG_MAX_DIM]);

#endif
