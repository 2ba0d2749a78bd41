#ifndef BNDG_LIB_MESH_MESH_H
#define BNDG_LIB_MESH_MESH_H

#include "base/memory.h"
#include "bndg/mesh.h"
#include "mesh/forest/forest.h"

#include <float.h>
#include <math.h>

/* One axis of a box. An unstructured mesh is numbered and partitioned as one row along the first,
 * which stands for its space-filling curve. */
typedef struct {
    size_t elements;
    double lower, upper;
    bool periodic;
    size_t first, count; /* this rank's block */
    double *edges;       /* of the whole axis, or NULL if they are evenly spaced */
    size_t parts;        /* of the process grid, or 0 if the mesh is bisected instead */
} BoxAxis;

/* A named set of faces. It stays in the mesh's list when it ceases to be a boundary. */
typedef struct {
    char name[BNDG_MAX_NAME + 1];
    int number; /* the host's */
    int index;  /* among the boundaries, or -1 */
    int whole;  /* the group that a patch was first cut from, or else its own number in the list */
    bool periodic;
    bool stays;   /* a boundary, even without faces */
    size_t faces; /* the outer ones */
    double size;
    size_t inner_sides; /* two for each of its faces between two cells */
} FaceGroup;

/* A side that has no neighbour, or a periodic one. */
typedef struct {
    CellSide at; /* by global id */
    int group;
    double size;
} OuterFace;

struct bndg_mesh {
    Owners owners;
    atomic_bool frozen; /* set once a scheme is built on it */
    int dim;
    bndg_geometry geometry;
    bndg_communicator communicator; /* rank 0 of 1, with no functions, unless partitioned */

    /* For the mesh layer alone. */
    BoxAxis axes[BNDG_MAX_DIM];
    Cells *cells; /* NULL for a box */
    FaceGroup *groups;
    int group_count, boundaries;
    OuterFace *outer; /* sorted; NULL on a box without patches, where a face's group is its side */
    size_t outer_count;
    int *inner_groups; /* [cell][side]: 1 + the group of a face between two cells, or 0; NULL if
                          none has one */

    /* These are NULL unless it is refined. Its axes then span all the roots. */
    bndg_mesh *unrefined; /* from which it borrows what is above */
    Forest *forest;
    size_t *first_leaves; /* of each rank, and then the number of all */
};

static inline char axis_name(int axis) {
    return (char)('x' + axis);
}

static inline bool is_box(const bndg_mesh *mesh) {
    return mesh->cells == NULL;
}

static inline bool is_refined(const bndg_mesh *mesh) {
    return mesh->forest != NULL;
}

static inline bndg_mesh *unrefined_mesh(bndg_mesh *mesh) {
    return mesh->unrefined != NULL ? mesh->unrefined : mesh;
}

static inline Roots roots_of(const bndg_mesh *mesh) {
    const BoxAxis *axes = mesh->axes;
    return (Roots){mesh->dim,
                   {axes[0].elements, axes[1].elements, axes[2].elements},
                   {axes[0].periodic, axes[1].periodic, axes[2].periodic},
                   mesh->cells};
}

/* Of the element with this global id. */
static inline Octant octant_of(const bndg_mesh *mesh, size_t id) {
    return is_refined(mesh) ? mesh->forest->leaves[id] : (Octant){.root = id};
}

static inline int compare_sides(CellSide a, CellSide b) {
    return a.cell != b.cell ? (a.cell < b.cell ? -1 : 1) : a.side - b.side;
}

/* The face must be in the mesh's list. */
static inline OuterFace *find_outer_face(const bndg_mesh *mesh, CellSide face) {
    size_t low = 0;
    for (size_t high = mesh->outer_count - 1; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (compare_sides(mesh->outer[middle].at, face) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return &mesh->outer[low];
}

/* The axis of space that is the radius, unless the mesh is Cartesian. */
static inline int radial_axis(const bndg_mesh *mesh) {
    return mesh->dim - 1;
}

/* A radius up to this counts as 0. Mesh generators leave round-off there, and a box has none. */
static inline double least_radius(const bndg_mesh *mesh) {
    const BoxAxis *axes = mesh->axes;
    return is_box(mesh) ? 0 : 1e-13 * fmax(axes[0].upper - axes[0].lower, axes[1].upper);
}

/* The spacing of doubles at the axis's largest coordinate, within a factor of 2. */
static inline double axis_resolution(const BoxAxis *axis) {
    return DBL_EPSILON * fmax(fabs(axis->lower), fabs(axis->upper));
}

/* The closest nodes of the highest degree are 1/66 of a width apart, which is then 60 ulp. The
 * floor keeps the volume of an element, and its inverse, within the range of a double. */
static inline double smallest_width(const BoxAxis *axis) {
    return fmax(1e-100, 4096 * axis_resolution(axis));
}

/* Refuses a NULL mesh, and one that a scheme has been built on. */
bndg_status bndgi_mesh_check_unfrozen(const bndg_mesh *mesh);

/* The name of a geometry, for messages. */
const char *bndgi_geometry_name(bndg_geometry geometry);

#endif
