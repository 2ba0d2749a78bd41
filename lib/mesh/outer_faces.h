/* The list of a mesh's outer faces, with their sizes and centres. */
#ifndef BNDG_LIB_MESH_OUTER_FACES_H
#define BNDG_LIB_MESH_OUTER_FACES_H

#include "mesh/mesh.h"

/* Makes the list if there is none, with each face in the group of its side on a box, and else in
 * the first. A box must not be partitioned. */
bndg_status bndgi_mesh_list_outer_faces(bndg_mesh *mesh);

/* Turns each face of a group that lies between two cells into two outer ones. It must have some. */
bndg_status bndgi_mesh_part_cells(bndg_mesh *mesh, int group);

Point bndgi_mesh_face_centre(const bndg_mesh *mesh, CellSide face);

#endif
