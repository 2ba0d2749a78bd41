/* What the scheme knows of a mesh: elements, their faces and their neighbours. Elements are those
 * of this rank, in the order of their global ids. */
#ifndef BNDG_LIB_MESH_MESH_H
#define BNDG_LIB_MESH_MESH_H

#include "base/memory.h"
#include "bndg/mesh.h"

/* Side 2 a of an element is its lower face along axis a, and side 2 a + 1 its upper one. */
enum {
    MAX_SIDES = 2 * BNDG_MAX_DIM,
    MAX_BOUNDARIES = MAX_SIDES
};

/* One axis of a box. */
typedef struct {
    size_t elements;
    double lower, upper;
    bool periodic;
    size_t first, count; /* this rank's block */
    double *edges;       /* the block's count + 1, or NULL if they are evenly spaced */
    size_t parts;        /* of the process grid, or 0 if the mesh is bisected instead */
} BoxAxis;

struct bndg_mesh {
    Owners owners;
    atomic_bool frozen; /* set once a scheme is built on it */
    int dim;
    bndg_geometry geometry;
    bndg_communicator communicator; /* rank 0 of 1, with no functions, unless partitioned */
    BoxAxis axes[BNDG_MAX_DIM];     /* for the grid layer alone */
};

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

/* The index of a named boundary; the message for an unknown name lists the known ones. */
bndg_status bndgi_mesh_find_boundary(const bndg_mesh *mesh, const char *name, int *index);

typedef enum {
    LOCATION_HERE,
    LOCATION_OTHER_RANK,
    LOCATION_OUTSIDE
} Location;

/* Finds the element that holds x, and the coordinates of x in [-1, 1] there. */
Location bndgi_mesh_locate(const bndg_mesh *mesh, const double *x, size_t *element,
                           double *reference);

#endif
