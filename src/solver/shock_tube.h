/* A shock tube: a 1D case with two uniform states, and its exact solution. */
#ifndef BNDG_SRC_SOLVER_SHOCK_TUBE_H
#define BNDG_SRC_SOLVER_SHOCK_TUBE_H

#include "solver/conditions.h"

enum {
    TUBE_VARIABLES = BNDG_VARIABLES(1)
};

typedef struct {
    double diaphragm;
    bndg_riemann *riemann;
    Phrase obstacle; /* why there is no exact solution */
} ShockTube;

/* False, with the obstacle but no recorded failure, unless the solution of the Riemann problem is
 * that of the 1D case until `time`. The tube is to be destroyed either way. */
bool shock_tube_solve(ShockTube *tube, const Conditions *conditions, double time);
void shock_tube_destroy(ShockTube *tube);

void shock_tube_sample(const ShockTube *tube, double x, double time, double *primitive);

#endif
