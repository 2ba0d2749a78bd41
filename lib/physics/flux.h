/* A choice of two-point flux, as the formulas read it. */
#ifndef BNDG_LIB_PHYSICS_FLUX_H
#define BNDG_LIB_PHYSICS_FLUX_H

#include "bndg/flux.h"

#include <stdbool.h>

typedef struct {
    bndg_flux_kind kind;
    double epsilon_nu; /* 0 for every kind but the entropy-stable one */
    bndg_flux_fn host; /* replaces `kind` unless NULL */
    void *context;
} Flux;

static inline bool is_kind(const Flux *flux, bndg_flux_kind kind) {
    return flux->host == NULL && flux->kind == kind;
}

/* One of the two fluxes of Coquel et al. */
static inline bool is_paper_flux(const Flux *flux) {
    return is_kind(flux, BNDG_FLUX_ENTROPY_CONSERVATIVE) || is_kind(flux, BNDG_FLUX_ENTROPY_STABLE);
}

#endif
