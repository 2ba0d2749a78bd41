#ifndef BNDG_LIB_SOLVER_FIELD_SAMPLE_H
#define BNDG_LIB_SOLVER_FIELD_SAMPLE_H

#include "solver/field/field.h"

/* What becomes of a position outside the mesh. */
typedef enum {
    OUTSIDE_REFUSED,
    OUTSIDE_INFINITE
} Outside;

bndg_status bndgi_field_sample(const bndg_field *field, bndg_quantity quantity, Outside outside,
                               size_t n, const double *x, double *values);

#endif
