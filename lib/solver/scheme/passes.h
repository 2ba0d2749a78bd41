/* The passes over the elements that make up a sweep, and the exchanges between them. */
#ifndef BNDG_LIB_SOLVER_SCHEME_PASSES_H
#define BNDG_LIB_SOLVER_SCHEME_PASSES_H

#include "solver/scheme/scheme.h"

/* Raises `inverse_dt` as bndgi_workers_run does. Collective, but the last pass may fail on this
 * rank alone. */
bndg_status bndgi_make_passes(bndg_scheme *scheme, const Discretisation *method, const Sweep *sweep,
                              double *inverse_dt);

#endif
