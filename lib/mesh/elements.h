/* The elements of this rank, in the order of their global ids: their places and neighbours. */
#ifndef BNDG_LIB_MESH_ELEMENTS_H
#define BNDG_LIB_MESH_ELEMENTS_H

#include "mesh/mesh.h"

/* An element of a box. Axes beyond the mesh's have lower 0 and size 1. */
typedef struct {
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM];
    double size[BNDG_MAX_DIM]; /* the same bits for all elements of a uniform axis */
} Cell;

/* Refuses a range that goes beyond them. */
bndg_status bndgi_mesh_check_elements(const bndg_mesh *mesh, size_t first, size_t count);

size_t bndgi_mesh_global_id(const bndg_mesh *mesh, size_t element);

/* By its global id, on whichever rank. */
Cell bndgi_mesh_any_cell(const bndg_mesh *mesh, size_t id);

static inline Cell bndgi_mesh_cell(const bndg_mesh *mesh, size_t element) {
    return bndgi_mesh_any_cell(mesh, bndgi_mesh_global_id(mesh, element));
}

/* The element of this rank that has a global id, or NO_CELL. */
size_t bndgi_mesh_local_element(const bndg_mesh *mesh, size_t id);

static inline int element_level(const bndg_mesh *mesh, size_t element) {
    return octant_of(mesh, bndgi_mesh_global_id(mesh, element)).level;
}

/* That of the root of the element with this global id. */
static inline size_t label_of(const bndg_mesh *mesh, size_t id) {
    const size_t root = octant_of(mesh, id).root;
    return is_box(mesh) ? root : mesh->cells->labels[root];
}

/* The points that fix an element: its lower and upper corners on a box, and else its root's. */
size_t bndgi_mesh_outline_size(const bndg_mesh *mesh);
void bndgi_mesh_get_outline(const bndg_mesh *mesh, size_t element, Point *points);

typedef enum {
    NEIGHBOUR_LOCAL,
    NEIGHBOUR_REMOTE,
    NEIGHBOUR_BOUNDARY,
    NEIGHBOUR_HANGING /* elements of another level, which the forest lists */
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

static inline bool is_element(Neighbour neighbour) {
    return neighbour.kind == NEIGHBOUR_LOCAL || neighbour.kind == NEIGHBOUR_REMOTE;
}

static inline bool is_left_of(Neighbour neighbour, int side) {
    return (side % 2 == 1) != neighbour.reversed;
}

/* What lies across a side. A face at radius 0 gets the index after the last boundary's. */
Neighbour bndgi_mesh_neighbour(const bndg_mesh *mesh, size_t element, int side);

/* True if the side hangs, and the element is the first of this rank at that face, which is so met
 * once. It then lists the elements there, as a HangingFace does. */
bool bndgi_mesh_leads_hanging_face(const bndg_mesh *mesh, size_t element, int side,
                                   Neighbour sides[MAX_HANGING_SIDES]);

/* The global id of a neighbour that is an element. */
size_t bndgi_mesh_neighbour_id(const bndg_mesh *mesh, Neighbour neighbour);

typedef enum {
    LOCATION_HERE,
    LOCATION_OTHER_RANK,
    LOCATION_OUTSIDE
} Location;

/* The global id of the element that holds x, or NO_CELL, and the coordinates of x in [-1, 1] there.
 */
size_t bndgi_mesh_find(const bndg_mesh *mesh, const double *x, double *reference);

/* The same, for an element of this rank. */
Location bndgi_mesh_locate(const bndg_mesh *mesh, const double *x, size_t *element,
                           double *reference);

#endif
