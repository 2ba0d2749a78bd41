/* Running a sweep on all threads and ranks. */
#ifndef BNDG_LIB_SOLVER_SCHEME_SWEEP_H
#define BNDG_LIB_SOLVER_SCHEME_SWEEP_H

#include "kernels/batch/sweep.h"
#include "solver/scheme/scheme.h"

static inline bool any_condition(const bndg_scheme *scheme, bool (*test)(const Condition *)) {
    bool found = false;
    for (int boundary = 0; boundary < bndg_mesh_boundaries(scheme->mesh); boundary++)
        found |= test(&scheme->conditions[boundary]);
    return found;
}

/* The one place that chooses the equations. It follows the model, which a host may change. */
System bndgi_system_of(const bndg_scheme *scheme);

/* Those to which the limiter holds a solution with these initial data. */
Bounds bndgi_alpha_bounds(const bndg_scheme *scheme, const InitialData *initial);

/* Whether a jump in alpha1 can oscillate faster than sound crosses a subcell. */
bool bndgi_jumps_oscillate(const bndg_scheme *scheme);

/* `inverse_dt` may be NULL. BNDG_ERROR_STEP stands for a callback's BNDG_RETRY. Collective. */
bndg_status bndgi_sweep(bndg_scheme *scheme, Sweep sweep, double *inverse_dt);

/* The largest Euler step from a solution. `inverse_cfl` is 1 / dt of its CFL condition, or 0 if
 * that is still to be found. Collective. */
bndg_status bndgi_euler_step(bndg_scheme *scheme, const Solution *solution, CourantLimits limits,
                             double inverse_cfl, double *dt);

/* Finds the surface of a solution, for its area. Collective. */
bndg_status bndgi_measure_interface(bndg_scheme *scheme, const Solution *solution);

/* du/dt, as one array of all nodes. Collective. */
bndg_status bndgi_rate(bndg_scheme *scheme, const Solution *solution, double *rate);

#endif
