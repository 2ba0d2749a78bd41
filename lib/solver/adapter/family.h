/* The states of a parent element from those of its children, and the reverse. Both conserve, stay
 * admissible, and keep a uniform velocity and pressure. */
#ifndef BNDG_LIB_SOLVER_ADAPTER_FAMILY_H
#define BNDG_LIB_SOLVER_ADAPTER_FAMILY_H

#include "base/basis/halves.h"
#include "solver/parts/model.h"
#include "space/space.h"

/* One generation of a family, as an array of all its nodes. */
typedef struct {
    size_t nodes;
    double *states;
    double *volumes; /* of the nodes; NULL on a Cartesian box, where they follow the weights */
} Generation;

typedef struct {
    const bndg_model *model;
    const Space *space;
    Halves halves;
    Generation parent, children;
    double *safe;       /* the result by means over the subcells */
    double *scratch;    /* for one variable of the children */
    double *element[2]; /* and for one of an element */
} Family;

/* A family that was zeroed can be released, even if this fails. */
bndg_status bndgi_family_allocate(Family *family, const bndg_model *model, const Space *space);
void bndgi_family_release(Family *family);

/* Fills the states of one generation from the other's. The polynomials are followed as far as they
 * stay well within the phase space and the bounds, and up to 1 - `blending`; means over the
 * subcells do the rest. */
void bndgi_family_transfer(const Family *family, bool to_children, Bounds bounds, double blending);

#endif
