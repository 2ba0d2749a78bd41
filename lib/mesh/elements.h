/* The elements of this rank, in the order of their global ids: their places and neighbours. */
#ifndef BNDG_LIB_MESH_ELEMENTS_H
#define BNDG_LIB_MESH_ELEMENTS_H

#include "mesh/mesh.h"

/* An element of a box. Axes beyond the mesh's have lower 0 and size 1. */
typedef struct {
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM];
    double size[BNDG_MAX_DIM]; /* the same bits for all elements of a uniform axis */
} Cell;

Cell bndgi_mesh_cell(const bndg_mesh *mesh, size_t element);
size_t bndgi_mesh_global_id(const bndg_mesh *mesh, size_t element);

/* The element of an unstructured mesh that has this global id, on whichever rank. */
void bndgi_mesh_shape(const bndg_mesh *mesh, size_t id, Shape *shape);

/* The points that fix an element: its lower and upper corners on a box, and else its cell's. */
size_t bndgi_mesh_outline_size(const bndg_mesh *mesh);
void bndgi_mesh_get_outline(const bndg_mesh *mesh, size_t element, Point *points);

typedef enum {
    NEIGHBOUR_LOCAL,
    NEIGHBOUR_REMOTE,
    NEIGHBOUR_BOUNDARY
} NeighbourKind;

/* A face has one normal, from its left element to its right one. It points along the axes of both
 * where an upper side meets a lower one, as always on a box. Otherwise it is reversed for one. */
typedef struct {
    NeighbourKind kind;
    size_t index; /* a local element, a remote element's global id, or a boundary's index */
    int rank;     /* of a remote element */
    int side, orientation; /* with which an element meets this one */
    bool reversed;         /* the normal runs against this element's axis */
} Neighbour;

static inline bool is_left_of(Neighbour neighbour, int side) {
    return (side % 2 == 1) != neighbour.reversed;
}

/* What lies across a side. A face at radius 0 gets the index after the last boundary's. */
Neighbour bndgi_mesh_neighbour(const bndg_mesh *mesh, size_t element, int side);

/* The global id of a neighbour that is an element. */
size_t bndgi_mesh_neighbour_id(const bndg_mesh *mesh, Neighbour neighbour);

typedef enum {
    LOCATION_HERE,
    LOCATION_OTHER_RANK,
    LOCATION_OUTSIDE
} Location;

/* Finds the element that holds x, and the coordinates of x in [-1, 1] there. */
Location bndgi_mesh_locate(const bndg_mesh *mesh, const double *x, size_t *element,
                           double *reference);

#endif
