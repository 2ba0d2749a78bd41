/* Pure fluids: the model needs both phases everywhere, so an absent one is filled in as a trace. */
#ifndef BNDG_LIB_SOLVER_PARTS_TRACE_H
#define BNDG_LIB_SOLVER_PARTS_TRACE_H

#include "solver/parts/model.h"

/* Whether alpha1 is 0 or 1 in any of n primitive states. */
bool bndgi_has_pure_state(size_t n, const double *primitive);

/* Completes those states in place, as bndg/model.h says. It leaves one that can have no trace as it
 * is, for the caller's check of admissibility to name. */
bndg_status bndgi_add_traces(const bndg_model *model, int dim, size_t n, double *primitive);

#endif
