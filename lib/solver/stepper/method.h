/* Strong-stability-preserving Runge-Kutta methods, as convex combinations of forward Euler steps.
 */
#ifndef BNDG_LIB_SOLVER_STEPPER_METHOD_H
#define BNDG_LIB_SOLVER_STEPPER_METHOD_H

#include "bndg/stepper.h"

#include <math.h>

enum {
    MAX_STAGES = 10
};

/* Stage s takes an Euler step E from the stage before, and gives u + share[s] (E - u), where u is
 * the start of the step. The last one adds kept_share (K - u), where K is the E of kept_stage. */
typedef struct {
    int stages, kept_stage;
    double euler_steps; /* in one step: the SSP coefficient */
    double share[MAX_STAGES];
    double kept_share;
    double imaginary_limit; /* the largest angle by which a step may turn an undamped mode */
} Method;

static const Method methods[] = {
    /* No step is short enough for an undamped mode, so none is cut for one. */
    [BNDG_FORWARD_EULER] = {1, 0, 1, {1}, 0, INFINITY},
    /* Shu and Osher (1988) */
    [BNDG_SSPRK33] = {3, 0, 1, {1, 1. / 4, 2. / 3}, 0, 1.7},
    /* Kraaijevanger (1991) */
    [BNDG_SSPRK43] = {4, 0, 2, {1, 1, 1. / 3, 1}, 0, 2.1},
    /* Ketcheson (2008) */
    [BNDG_SSPRK104] = {10, 4, 6, {1, 1, 1, 1, 2. / 5, 1, 1, 1, 1, 3. / 5}, 9. / 25, 4.9},
};

/* The automatic method is SSPRK(10,4): of these it goes furthest in a stage on subcells, and it
 * alone keeps the order of degree 3. */
static inline const Method *method_of(bndg_method method) {
    return &methods[method == BNDG_AUTOMATIC ? BNDG_SSPRK104 : method];
}

static const double default_cfl = 0.9;

#endif
