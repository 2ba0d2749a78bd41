/* Small problems for the writers and the checkpoints, in the tests and in the fuzzer. */
#ifndef BNDG_TEST_IO_FLOW_H
#define BNDG_TEST_IO_FLOW_H

#include "support/cells.h"

typedef struct {
    int dim, degree;
    size_t elements[BNDG_MAX_DIM];
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM];
    const CellPlan *cells;   /* instead of the box */
    const char *periodic[2]; /* a pair of boundaries, or NULL */
    bndg_geometry geometry;
    double gamma2, p_inf2;
    bool baseline; /* instead of the widest instruction set */
    int threads;
    const bndg_communicator *communicator;
} FlowPlan;

typedef struct {
    bndg_scheme *scheme;
    bndg_field *field; /* empty at first */
    bndg_stepper *stepper;
} Flow;

/* A box from 0 to (3, 2, 1) with 3 x 2 x 2 elements of degree 2. test/io/data/version1.bndg was
 * made for that of 2D. */
FlowPlan flow_plan(int dim);

/* test/io/data/version2.bndg was made for these. */
extern const CellPlan FIXTURE_CELLS;

bndg_status flow_create(Flow *flow, const FlowPlan *plan);
void flow_destroy(Flow *flow);

/* Primitive variable v is linear in space, and differs from every other. */
double ramp_value(int dim, int v, const double *x);
bndg_reply ramp_state(void *context, int dim, size_t n, const double *x, double *primitive);

/* The ramp, with a high pressure and much of phase 1 in a ball at the origin. */
bndg_reply blast_state(void *context, int dim, size_t n, const double *x, double *primitive);

/* The time and every conserved value have the same bits. */
bool same_fields(const Flow *a, const Flow *b);

#endif
