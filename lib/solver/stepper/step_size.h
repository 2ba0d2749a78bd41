/* The size of a step. */
#ifndef BNDG_LIB_SOLVER_STEPPER_STEP_SIZE_H
#define BNDG_LIB_SOLVER_STEPPER_STEP_SIZE_H

#include "kernels/batch/sweep.h"
#include "solver/stepper/stepper.h"

/* What the kernels hold each element's Euler step to, when they measure the result of a step. */
CourantLimits bndgi_courant_limits(const bndg_stepper *stepper);

/* The next step from a field. `inverse_dt` is what the kernels found for it under those limits, or
 * 0 if that is still to be found. No boundary is asked about a time beyond `end_time`. Collective.
 */
bndg_status bndgi_next_step_size(bndg_stepper *stepper, const bndg_field *field, double inverse_dt,
                                 double end_time, double *dt);

#endif
