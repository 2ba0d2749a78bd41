/* The groups of a mesh's outer faces. Those that are not periodic are its boundaries, numbered in
 * order. */
#ifndef BNDG_LIB_MESH_BOUNDARIES_H
#define BNDG_LIB_MESH_BOUNDARIES_H

#include "mesh/mesh.h"

/* Gives a new mesh its first groups: the sides of a box, or else "untagged". */
bndg_status bndgi_mesh_group_faces(bndg_mesh *mesh);

/* The index of a named boundary; the message for an unknown name lists the known ones. */
bndg_status bndgi_mesh_find_boundary(const bndg_mesh *mesh, const char *name, int *index);

#endif
