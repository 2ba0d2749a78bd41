/* A field that is known everywhere: each primitive variable is linear along each axis, on a
 * stretched box from 0 to KNOWN_UPPER. */
#ifndef BNDG_TEST_SOLVER_FIELD_KNOWN_H
#define BNDG_TEST_SOLVER_FIELD_KNOWN_H

#include "check.h"

static const double KNOWN_UPPER[] = {2, 1, 0.5};
static const double KNOWN_GAMMA[] = {1.4, 3}, KNOWN_P_INF[] = {0, 2}, KNOWN_CV[] = {2.5, 0.7};

typedef struct {
    bndg_scheme *scheme;
    bndg_field *field;
    bndg_model *model; /* which the scheme keeps alive */
} Known;

/* A scheme for the two gases above, with an empty field. It takes over the mesh. */
Known known_create_on(bndg_mesh *mesh, int degree);

/* `communicator` may be NULL. */
Known known_create(int dim, int degree, bndg_geometry geometry,
                   const bndg_communicator *communicator);
void known_destroy(Known known);

/* Any quantity at one position, from its definition. */
double known_quantity(int dim, bndg_quantity quantity, const double *x);

#endif
