/* Meshes from Gmsh's files. docs/gmsh.md says how to make one, and gives the limits. Since 1.1. */
#ifndef BNDG_GMSH_H
#define BNDG_GMSH_H

#include "mesh.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Reads a 2D or 3D mesh in MSH 2.2 or 4.1, text or binary. If it has triangles, tetrahedra or
 * prisms, every cell is split into one element for each of its corners. An element's label is its
 * cell's tag. Each physical group of boundary faces becomes a boundary with the group's number and
 * name, or with its number as its name.
 *
 * `periodic` names the boundaries that are joined as the file's $Periodic section says, one a
 * line, as in "left\nright". If it is NULL or empty, that section has no effect.
 *
 * BNDG_ERROR_IO if the file cannot be read. BNDG_ERROR_FORMAT, with the line or the cell and the
 * cause, if it is damaged or its mesh cannot be used. BNDG_ERROR_ARGUMENT if `periodic` names a
 * boundary that the file lacks. */
BNDG_API bndg_status bndg_mesh_read_gmsh(bndg_mesh **mesh, const char *path, const char *periodic);

#ifdef __cplusplus
}
#endif

#endif
