/* The sides of a box. Those that are not periodic are its boundaries, numbered in order. */
#ifndef BNDG_LIB_MESH_SIDES_H
#define BNDG_LIB_MESH_SIDES_H

#include "mesh/mesh.h"

/* The index of the boundary on a side of the box that is not periodic. */
int bndgi_mesh_side_boundary(const bndg_mesh *mesh, int side);

/* The index of a named boundary; the message for an unknown name lists the known ones. */
bndg_status bndgi_mesh_find_boundary(const bndg_mesh *mesh, const char *name, int *index);

/* Whether a boundary is the axis r = 0 of an axisymmetric mesh. */
bool bndgi_mesh_is_axis(const bndg_mesh *mesh, int boundary);

#endif
