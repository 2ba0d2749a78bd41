/* The elements of this rank, in the order of their global ids: their places and neighbours. */
#ifndef BNDG_LIB_MESH_ELEMENTS_H
#define BNDG_LIB_MESH_ELEMENTS_H

#include "mesh/mesh.h"

/* An element is an axis-aligned box. Axes beyond the mesh's have lower 0 and size 1. */
typedef struct {
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM];
    double size[BNDG_MAX_DIM]; /* the same bits for all elements of a uniform axis */
} Cell;

Cell bndgi_mesh_cell(const bndg_mesh *mesh, size_t element);
size_t bndgi_mesh_global_id(const bndg_mesh *mesh, size_t element);

typedef enum {
    NEIGHBOUR_LOCAL,
    NEIGHBOUR_REMOTE,
    NEIGHBOUR_BOUNDARY
} NeighbourKind;

typedef struct {
    NeighbourKind kind;
    size_t index; /* a local element, a remote element's global id, or a boundary's index */
    int rank;     /* of a remote element */
} Neighbour;

/* What lies across a side. An element meets it with the opposite side, node for node. */
Neighbour bndgi_mesh_neighbour(const bndg_mesh *mesh, size_t element, int side);

typedef enum {
    LOCATION_HERE,
    LOCATION_OTHER_RANK,
    LOCATION_OUTSIDE
} Location;

/* Finds the element that holds x, and the coordinates of x in [-1, 1] there. */
Location bndgi_mesh_locate(const bndg_mesh *mesh, const double *x, size_t *element,
                           double *reference);

#endif
