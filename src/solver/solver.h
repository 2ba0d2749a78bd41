/* The library's handles for a case. All functions are collective. */
#ifndef BNDG_SRC_SOLVER_SOLVER_H
#define BNDG_SRC_SOLVER_SOLVER_H

#include "case/case.h"

typedef struct Solver Solver;

/* The context of a boundary whose state varies in space. */
typedef struct {
    const Solver *solver;
    const State *state;
} Inlet;

struct Solver {
    const Case *c;
    Box box; /* the case's, or a miniature of it */
    int threads;
    bndg_model *model;
    bndg_mesh *mesh;
    bndg_scheme *scheme;
    bndg_field *field;
    bndg_stepper *stepper;
    Inlet inlets[MAX_SIDES];
};

/* With an empty field. `box` is the case's, or a miniature: a box with fewer elements of the same
 * size and the same lower corner, into which the case's states are squeezed. The solver must not
 * move, and is to be destroyed even if this fails. */
bool solver_create(Solver *solver, const Case *c, const Box *box, int threads);
void solver_destroy(Solver *solver);

/* An estimate of the bytes that a run of the case needs, over all ranks. */
double solver_memory(const Case *c);

/* Refuses a case that cannot fit in the machine. */
bool require_memory(const Case *c);

#endif
