/* The nodal space: a basis on each of this rank's elements. */
#ifndef BNDG_LIB_SPACE_SPACE_H
#define BNDG_LIB_SPACE_SPACE_H

#include "base/basis/basis.h"
#include "bndg/model.h"
#include "mesh/elements.h"

/* Points and weights along each axis of an element. */
typedef struct {
    Grid nodes;
    double weights[MAX_POINTS];
} Quadrature;

typedef struct {
    const bndg_mesh *mesh;
    const Basis *basis;
    int dim, variables;
    bool curved;      /* its metric terms differ from node to node, as on any unstructured mesh */
    Grid nodes;       /* for the shapes of such a mesh */
    Quadrature exact; /* for the volumes of its leaves; empty if the nodes find those exactly */
    size_t element_nodes, face_nodes, elements;
} Space;

void bndgi_space_set(Space *space, const bndg_mesh *mesh, const Basis *basis);

/* The doubles in the states of one element, and of one of its sides. */
static inline size_t element_values(const Space *space) {
    return space->element_nodes * (size_t)space->variables;
}

static inline size_t face_values(const Space *space) {
    return space->face_nodes * (size_t)space->variables;
}

/* The place of a node in its line along an axis. */
static inline size_t node_layer(const Space *space, size_t node, int axis) {
    const int points = space->basis->points;
    return (size_t)((int)node / power_of(points, axis) % points);
}

/* A node's share of the volume of the reference element, which is 2^dim. */
static inline double reference_weight(const Space *space, size_t node) {
    double weight = 1;
    for (int axis = 0; axis < space->dim; axis++)
        weight *= space->basis->weights[node_layer(space, node, axis)];
    return weight;
}

static inline bool has_radius(const Space *space) {
    return space->mesh->geometry != BNDG_CARTESIAN;
}

/* The power of the coordinate along an axis with which areas grow. */
static inline int radial_power(const Space *space, int axis) {
    if (!has_radius(space) || axis != radial_axis(space->mesh))
        return 0;
    return space->mesh->geometry == BNDG_SPHERICAL ? 2 : 1;
}

#endif
