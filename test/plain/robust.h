/* The robust preset in plain scalar C, as docs/robust.md states it. */
#ifndef BNDG_TEST_PLAIN_ROBUST_H
#define BNDG_TEST_PLAIN_ROBUST_H

#include "plain/plain.h"

/* D- and D+ of BNDG_FLUX_RUSANOV or BNDG_FLUX_HLLEM. Returns the speed that the flux took. */
double plain_robust_fluctuations(const PlainModel *model, bndg_flux_kind kind,
                                 const PlainNode *left, const PlainNode *right,
                                 const double *normal, double *minus, double *plus);

/* Adds du/dt to `rate`, and gives each element's blending factor. `u` is also the initial data.
 * False if a state is inadmissible or memory runs out. */
bool plain_robust_rate(const PlainProblem *problem, bndg_subcells subcells, const double *u,
                       double *rate, double *blending);

#endif
