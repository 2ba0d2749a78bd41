/* A limiter corrects the nodal states of an element after each stage and keeps their mean. */
#ifndef BNDG_LIMITER_H
#define BNDG_LIMITER_H

#include "model.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bndg_limiter bndg_limiter;

/* Scales the states of an element towards their mean, just enough to keep each volume fraction,
 * partial density and internal energy above 1e-8 of the mean state's, and alpha1 within its
 * bounds. It needs an admissible mean. */
BNDG_API bndg_status bndg_limiter_create_scaling(bndg_limiter **limiter, bndg_model *model);

/* The host's limiter, with the arguments of bndg_limiter_apply. The states that it gets may be
 * inadmissible; the step is retried if those that it leaves are. The scheme is conservative if it
 * keeps the weighted mean of each element. */
typedef bndg_reply (*bndg_limiter_fn)(void *context, int dim, size_t elements, size_t nodes,
                                      const double *weights, double *conserved);

BNDG_API bndg_status bndg_limiter_create_custom(bndg_limiter **limiter, bndg_model *model,
                                                bndg_limiter_fn function, void *context);

BNDG_API void bndg_limiter_destroy(bndg_limiter *limiter);

/* Bounds on alpha1 for the scaling limiter, with 0 <= lower <= upper <= 1. Without them, it keeps
 * alpha1 within the extremes of the initial field and of the fixed boundary states. A bound that a
 * smooth extremum touches holds the scheme to second order; 0 and 1 never do. There are no
 * such default bounds on the host's own arrays, nor where alpha1 can be produced or brought in:
 * with pressure relaxation, a source or a custom boundary. Under the surface fluxes of Coquel
 * et al., each volume fraction then keeps a tenth of the mean state's. */
BNDG_API bndg_status bndg_limiter_set_bounds(bndg_limiter *limiter, double lower, double upper);

/* Limits, in place, an array of elements * nodes conserved states, element after element, which
 * have one positive quadrature weight each. BNDG_ERROR_INADMISSIBLE names the first element whose
 * mean is inadmissible; the elements before it may have been limited. */
BNDG_API bndg_status bndg_limiter_apply(const bndg_limiter *limiter, int dim, size_t elements,
                                        size_t nodes, const double *weights, double *conserved);

#ifdef __cplusplus
}
#endif

#endif
