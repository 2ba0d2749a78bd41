/* Meshes whose elements are the leaves of a forest. Each borrows all else from the mesh of its
 * roots, and is destroyed as any other. */
#ifndef BNDG_LIB_MESH_REFINED_H
#define BNDG_LIB_MESH_REFINED_H

#include "mesh/mesh.h"

/* Refuses a level at which the elements of a box would be too thin for double precision. */
bndg_status bndgi_mesh_check_level(const bndg_mesh *mesh, int level);

/* A mesh on the roots of `other`, whose leaves have these levels. The ranks get ranges of them with
 * equal sums of `work`, or equal numbers if that is NULL. */
bndg_status bndgi_mesh_create_refined(bndg_mesh **mesh, bndg_mesh *other, size_t count,
                                      const uint8_t *levels, const uint8_t *work);

#endif
