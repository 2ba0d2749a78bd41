/* The nodal space: a basis on each of this rank's elements. */
#ifndef BNDG_LIB_MESH_SPACE_H
#define BNDG_LIB_MESH_SPACE_H

#include "bndg/model.h"
#include "mesh/basis.h"
#include "mesh/elements.h"

typedef struct {
    const bndg_mesh *mesh;
    const Basis *basis;
    int dim, variables;
    bool axisymmetric;
    size_t element_nodes, face_nodes, elements;
} Space;

static inline Space space_of(const bndg_mesh *mesh, const Basis *basis) {
    size_t face_nodes = 1;
    for (int axis = 1; axis < mesh->dim; axis++)
        face_nodes *= (size_t)basis->points;
    return (Space){.mesh = mesh,
                   .basis = basis,
                   .dim = mesh->dim,
                   .variables = BNDG_VARIABLES(mesh->dim),
                   .axisymmetric = mesh->geometry == BNDG_AXISYMMETRIC,
                   .element_nodes = face_nodes * (size_t)basis->points,
                   .face_nodes = face_nodes,
                   .elements = bndg_mesh_elements(mesh)};
}

/* The doubles in the states of one element, and of one of its sides. */
static inline size_t element_values(const Space *space) {
    return space->element_nodes * (size_t)space->variables;
}

static inline size_t face_values(const Space *space) {
    return space->face_nodes * (size_t)space->variables;
}

static inline bool is_radial(const Space *space, int axis) {
    return axis == 1 && space->axisymmetric;
}

#endif
