/* Two-point fluxes in fluctuation form. For states U- and U+ and a unit normal that points from
 * U- to U+, a flux gives D- = h - f(U-) + d- and D+ = f(U+) - h + d+, where h approximates the
 * physical flux f and d-, d+ share the nonconservative product. A finite-volume cell of width dx
 * advances as dU/dt = -(D+ at its lower face + D- at its upper face) / dx. */
#ifndef BNDG_FLUX_H
#define BNDG_FLUX_H

#include "model.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bndg_flux bndg_flux;

typedef enum bndg_flux_kind {
    /* Conserves entropy and kinetic energy. Built-in gases only. */
    BNDG_FLUX_ENTROPY_CONSERVATIVE = 0,
    /* The same with the dissipation of Coquel et al. Built-in gases only. */
    BNDG_FLUX_ENTROPY_STABLE = 1,
    /* Arithmetic means that conserve kinetic energy and assume no EOS. */
    BNDG_FLUX_CENTRAL = 2,
    /* Keeps the first-order scheme admissible with a time step that ignores alpha. */
    BNDG_FLUX_RUSANOV = 3,
    /* Rusanov's, less the dissipation of slow waves wherever that stays admissible. */
    BNDG_FLUX_HLLEM = 4
} bndg_flux_kind;

/* BNDG_ERROR_UNSUPPORTED if the flux does not hold for the model's equations of state. */
BNDG_API bndg_status bndg_flux_create(bndg_flux **flux, bndg_model *model, bndg_flux_kind kind);

/* The host's flux, with the arguments of bndg_flux_apply. The scheme is consistent if
 * D- = D+ = 0 for equal states, and conservative if D- + D+ = f(U+) - f(U-) for each mass and for
 * the sums of the momenta and of the energies. With V the entropic variables and
 * q = -sum(alpha rho s u), it is entropy stable if V- . D- + V+ . D+ equals q(U+) - q(U-) in the
 * volume and is no less at faces. It must be isotropic: the library may turn states and normals. */
typedef bndg_reply (*bndg_flux_fn)(void *context, int dim, size_t n, const double *normal,
                                   const double *left, const double *right, double *minus,
                                   double *plus);

BNDG_API bndg_status bndg_flux_create_custom(bndg_flux **flux, bndg_model *model,
                                             bndg_flux_fn function, void *context);

BNDG_API void bndg_flux_destroy(bndg_flux *flux);

/* epsilon_nu >= 0 of BNDG_FLUX_ENTROPY_STABLE; 0.2 at first. */
BNDG_API bndg_status bndg_flux_set_dissipation(bndg_flux *flux, double epsilon_nu);

/* D- and D+ for n pairs of conserved states, U- in `left` and U+ in `right`. */
BNDG_API bndg_status bndg_flux_apply(const bndg_flux *flux, int dim, size_t n, const double *normal,
                                     const double *left, const double *right, double *minus,
                                     double *plus);

#ifdef __cplusplus
}
#endif

#endif
