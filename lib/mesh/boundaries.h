/* The groups of a mesh's outer faces. Those that are not periodic are its boundaries, numbered in
 * order. */
#ifndef BNDG_LIB_MESH_BOUNDARIES_H
#define BNDG_LIB_MESH_BOUNDARIES_H

#include "mesh/mesh.h"

/* Gives a new mesh its first groups: the sides of a box, or else "untagged". */
bndg_status bndgi_mesh_group_faces(bndg_mesh *mesh);

/* The index of a named boundary; the message for an unknown name lists the known ones. */
bndg_status bndgi_mesh_find_boundary(const bndg_mesh *mesh, const char *name, int *index);

/* Visits, in order, the faces that a boundary of an unstructured mesh had before any patch was cut
 * from it. Returns their number, which is 0 for a patch. */
typedef void (*FaceVisitor)(CellSide face, void *data);
size_t bndgi_mesh_visit_uncut_faces(const bndg_mesh *mesh, int boundary, FaceVisitor visit,
                                    void *data);

#endif
