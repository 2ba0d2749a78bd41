/* A mesh of segments, quadrilaterals or hexahedra, with named boundaries. Once a scheme has been
 * created on a mesh, the mesh's setters return BNDG_ERROR_UNSUPPORTED. */
#ifndef BNDG_MESH_H
#define BNDG_MESH_H

#include "communicator.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The most elements in a mesh, over all ranks: 2^40. */
#define BNDG_MAX_ELEMENTS 1099511627776

/* The most often that an element can be halved. See bndg/adapter.h. */
#define BNDG_MAX_LEVELS 15

typedef struct bndg_mesh bndg_mesh;

/* A box with elements[a] equal elements from lower[a] to upper[a] on each axis a < dim, numbered
 * with x fastest. Its boundaries are "x_lower", "x_upper", "y_lower" and so on.
 *
 * Coordinates lie within +-1e100. An element is at least 1e-100 wide and, so that its nodes can be
 * told apart, at least 2^-40 of the largest magnitude of a coordinate on its axis. */
BNDG_API bndg_status bndg_mesh_create_box(bndg_mesh **mesh, int dim, const double *lower,
                                          const double *upper, const size_t *elements);

/* A box that is stretched at will. `edges` holds the elements[0] + 1 increasing positions of the
 * element faces along x, then those along y, then those along z. */
BNDG_API bndg_status bndg_mesh_create_stretched_box(bndg_mesh **mesh, int dim, const double *edges,
                                                    const size_t *elements);

/* The highest order of a cell's shape, and the most bytes in a boundary's name. */
#define BNDG_MAX_CELL_ORDER 5
#define BNDG_MAX_NAME 255

/* A mesh of quadrilaterals (dim 2) or hexahedra (dim 3), straight or curved. `positions` is an
 * array of the points. `cell_points` lists, cell after cell, the indices from 0 of the (order +
 * 1)^dim points that are evenly spaced in the cell's own coordinates, with the first coordinate
 * fastest. A cell may be turned or mirrored in any way. Cells are neighbours if they share the
 * points of a face. The other faces form the boundary "untagged", until they are named.
 *
 * Messages call a cell by its entry in `labels`, such as its tag in a file, or by its index if
 * that is NULL. Refused are a cell that is tangled or flat, a face of three cells, and a face that
 * lies against another cell without sharing its points. Each cell becomes one element, but the
 * elements are numbered along a space-filling curve. Since 1.1. */
BNDG_API bndg_status bndg_mesh_create_unstructured(bndg_mesh **mesh, int dim, int order,
                                                   size_t points, const double *positions,
                                                   size_t cells, const size_t *cell_points,
                                                   const size_t *labels);

BNDG_API void bndg_mesh_destroy(bndg_mesh *mesh);

/* Moves faces of an unstructured mesh to the boundary `name`, which is made if it is new. `corners`
 * lists the 2^(dim - 1) corner points of each face, in any order. Faces between two cells keep
 * the name for bndg_mesh_add_thin_wall, and what is no cell's face is refused. A boundary that is
 * left without faces is a boundary no longer. `number` is the host's own for the boundary, such as
 * a group's in a file, or 0 for none. The last one given holds, and another boundary's is refused.
 * Points count from 0, in Fortran too. Since 1.1. */
BNDG_API bndg_status bndg_mesh_name_boundary(bndg_mesh *mesh, const char *name, int number,
                                             size_t faces, const size_t *corners);

/* Parts the cells along the faces between two of them that have this name. Each becomes two faces
 * of the boundary `name`, back to back. Since 1.2. */
BNDG_API bndg_status bndg_mesh_add_thin_wall(bndg_mesh *mesh, const char *name);

/* The names that faces between two cells still have, by an index from 0; NULL past the last.
 * `number` takes the one that came with the name, and may be NULL. Since 1.2. */
BNDG_API const char *bndg_mesh_inner_group(const bndg_mesh *mesh, int index, int *number);

/* Sets inside[i] to 1 for those of the n positions that lie in a region, and to 0 for the rest. */
typedef bndg_reply (*bndg_region_fn)(void *context, size_t n, const double *x, int *inside);

/* Makes a new boundary `name` of those faces of `boundary` whose centres lie in a region, which
 * must hold at least one. `boundary` stays, even if no face is left to it. The callback is called
 * from this thread, and not kept. Patches are added before the mesh is partitioned. Since 1.1. */
BNDG_API bndg_status bndg_mesh_add_patch(bndg_mesh *mesh, const char *name, const char *boundary,
                                         bndg_region_fn region, void *context);

/* Joins two boundaries, of which a translation takes one to the other, face for face. On a box they
 * are opposite sides without patches, such as "x_lower" and "x_upper", or all opposite pairs if
 * both names are NULL or empty. Joined boundaries are boundaries no longer. */
BNDG_API bndg_status bndg_mesh_set_periodic(bndg_mesh *mesh, const char *boundary,
                                            const char *opposite);

typedef enum bndg_geometry {
    BNDG_CARTESIAN = 0,
    /* A 2D mesh turned about the x axis, without swirl: y >= 0 is the radius and cannot be
     * periodic. A boundary on y = 0 is the axis, whatever condition it is given. */
    BNDG_AXISYMMETRIC = 1,
    /* A 1D mesh whose x >= 0 is the radius of a cylinder of unit length, or of a sphere. It cannot
     * be periodic, and a boundary on x = 0 is the centre, whatever condition it is given.
     * Since 1.1. */
    BNDG_CYLINDRICAL = 2,
    BNDG_SPHERICAL = 3
} bndg_geometry;

BNDG_API bndg_status bndg_mesh_set_geometry(bndg_mesh *mesh, bndg_geometry geometry);

/* Splits the mesh among the ranks of a communicator, which is copied. Every rank makes the same
 * mesh and keeps its own part, of at least one element. From then on "the elements" of the mesh
 * and of its fields are this rank's, and calls marked "collective" must be made by every rank,
 * with the same arguments. They return the same status on all. A mesh is split only once. */
BNDG_API bndg_status bndg_mesh_partition(bndg_mesh *mesh, const bndg_communicator *communicator);

BNDG_API int bndg_mesh_dim(const bndg_mesh *mesh);

/* The number of elements on this rank, and on all ranks. */
BNDG_API size_t bndg_mesh_elements(const bndg_mesh *mesh);
BNDG_API size_t bndg_mesh_global_elements(const bndg_mesh *mesh);

/* The numbers that the elements first, ..., first + count - 1 have in the whole mesh. */
BNDG_API bndg_status bndg_mesh_get_global_ids(const bndg_mesh *mesh, size_t first, size_t count,
                                              size_t *ids);

/* The labels of the cells that those elements were made from; on a box, the global ids that
 * those had before any was refined. Since 1.1. */
BNDG_API bndg_status bndg_mesh_get_labels(const bndg_mesh *mesh, size_t first, size_t count,
                                          size_t *labels);

/* How often each of those elements has been halved. Since 1.1. */
BNDG_API bndg_status bndg_mesh_get_levels(const bndg_mesh *mesh, size_t first, size_t count,
                                          int *levels);

/* The least scaled Jacobian in the whole mesh, and the label of the cell that has it. It is 1 where
 * a cell's edges meet at right angles, and tends to 0 as they fall into line. Either may be NULL.
 * Since 1.1. */
BNDG_API bndg_status bndg_mesh_get_quality(const bndg_mesh *mesh, double *worst, size_t *label);

/* The corners of the smallest box that holds the whole mesh, dim values each. */
BNDG_API bndg_status bndg_mesh_get_bounds(const bndg_mesh *mesh, double *lower, double *upper);

/* The number of boundaries, and the name of each; NULL for an index out of range. Indices count
 * from 0, and change when boundaries are named or joined, so keep the names. */
BNDG_API int bndg_mesh_boundaries(const bndg_mesh *mesh);
BNDG_API const char *bndg_mesh_boundary_name(const bndg_mesh *mesh, int index);

/* The number that bndg_mesh_name_boundary gave to a boundary, or else 0. Since 1.1. */
BNDG_API int bndg_mesh_boundary_number(const bndg_mesh *mesh, int index);

/* A boundary's faces on all ranks, and their length (2D) or area (3D), as if Cartesian. In 1D the
 * size of a face is 1. Faces are those of the roots. Either may be NULL. Since 1.1. */
BNDG_API bndg_status bndg_mesh_get_boundary_size(const bndg_mesh *mesh, int index, size_t *faces,
                                                 double *size);

#ifdef __cplusplus
}
#endif

#endif
