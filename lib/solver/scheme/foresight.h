/* What the boundaries will send in, for the time step and for adaptation. No condition is asked
 * about a time beyond the `horizon`. */
#ifndef BNDG_LIB_SOLVER_SCHEME_FORESIGHT_H
#define BNDG_LIB_SOLVER_SCHEME_FORESIGHT_H

#include "solver/scheme/sweep.h"

/* Whether any condition can change in time. */
bool bndgi_boundaries_vary(const bndg_scheme *scheme);

/* Shortens an Euler step `dt` to what the boundaries allow from now to the horizon. Collective. */
bndg_status bndgi_foresee_step(bndg_scheme *scheme, const Solution *solution, CourantLimits limits,
                               double horizon, double *dt);

/* Adds to each element's survey what its boundaries send in up to the horizon, sampled at intervals
 * of at most `resolution`. Collective. */
bndg_status bndgi_foresee_detail(bndg_scheme *scheme, const Solution *solution, double horizon,
                                 double resolution, Survey *surveys);

#endif
