/* The exact solution of a 1D Riemann problem, as a function of x / t. It never changes once
 * created, and does not follow later changes to the model. */
#ifndef BNDG_RIEMANN_H
#define BNDG_RIEMANN_H

#include "model.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BNDG_RIEMANN_WAVES 7

typedef struct bndg_riemann bndg_riemann;

/* Solves the problem between two 1D primitive states that meet at x = 0, for built-in gases without
 * gravity, viscosity, conduction, surface tension, heat exchange or phase change. Two kinds are
 * solved, and others get BNDG_ERROR_UNSUPPORTED:
 *
 * - No relaxation, chi = 0 and b = 0. If alpha1 jumps, the u_I wave must lie between the two
 *   acoustic waves of phase 1. Otherwise the phases are independent, and their waves come in any
 *   order.
 * - Two pure fluids, or one: both relaxations are instantaneous, and on each side one phase is
 *   absent or has a volume fraction of at most 1e-5. Such a trace has no effect on the flow. It
 *   keeps its fraction, and shares the waves, the velocity and the pressure of the other phase.
 *
 * BNDG_ERROR_VACUUM if a phase is pulled apart faster than it can expand, or to a pressure that a
 * trace in it cannot hold. */
BNDG_API bndg_status bndg_riemann_create(bndg_riemann **riemann, const bndg_model *model,
                                         const double *left, const double *right);
BNDG_API void bndg_riemann_destroy(bndg_riemann *riemann);

/* The 1D primitive states at n values of x / t, which may be infinite, as one array. A point on a
 * discontinuity takes the state on its right. */
BNDG_API bndg_status bndg_riemann_sample(const bndg_riemann *riemann, size_t n,
                                         const double *x_over_t, double *primitive);

/* The speeds of the left and right edges of the BNDG_RIEMANN_WAVES waves: the u_I wave, then the
 * left wave, the contact and the right wave of each phase. Only the edges of a rarefaction differ.
 * The solution is constant between waves, so sampling there gives the star states. */
BNDG_API bndg_status bndg_riemann_get_waves(const bndg_riemann *riemann, double *left_edges,
                                            double *right_edges);

#ifdef __cplusplus
}
#endif

#endif
