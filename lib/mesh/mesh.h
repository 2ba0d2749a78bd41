#ifndef BNDG_LIB_MESH_MESH_H
#define BNDG_LIB_MESH_MESH_H

#include "base/memory.h"
#include "bndg/mesh.h"

#include <float.h>
#include <math.h>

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
    BoxAxis axes[BNDG_MAX_DIM];     /* for the mesh layer alone */
};

/* The spacing of doubles at the axis's largest coordinate, within a factor of 2. */
static inline double axis_resolution(const BoxAxis *axis) {
    return DBL_EPSILON * fmax(fabs(axis->lower), fabs(axis->upper));
}

/* Refuses a NULL mesh, and one that a scheme has been built on. */
bndg_status bndgi_mesh_check_unfrozen(const bndg_mesh *mesh);

#endif
