#ifndef BNDG_LIB_SOLVER_SCHEME_SCHEME_H
#define BNDG_LIB_SOLVER_SCHEME_SCHEME_H

#include "bndg/scheme.h"
#include "kernels/batch/discretisation.h"
#include "solver/parts/flux.h"
#include "solver/parts/limiter.h"
#include "solver/scheme/workers.h"

/* The context of a condition whose state comes from the host. */
typedef struct {
    const bndg_model *model;
    bndg_boundary_state_fn function;
    void *context;
} VaryingState;

struct bndg_scheme {
    Owners owners;
    bndg_model *model;
    bndg_mesh *mesh;
    bndg_basis *basis;
    Space space;

    bndg_flux *volume_flux, *surface_flux;
    bndg_limiter *limiter;
    Indicator indicator;
    bndg_subcells subcells;
    bndg_sharpening sharpening;
    bndg_positivity positivity;
    SourceTerm source;
    VaryingState *varying; /* [boundary], once one varies */
    Condition *conditions; /* of each boundary, and then of the faces at radius 0 */

    Isa isa;
    Threads threads;
    bndg_field *fields; /* a list of all that exist, which share the layout */
    atomic_int pins;    /* the calls under way that rely on the mesh while the host has control */
    Layout *layout;
    Workers *workers;
};

/* A sweep owns the workers and their scratch memory, and reads the fields from several threads. */
static inline bndg_status check_idle(const bndg_scheme *scheme) {
    if (bndgi_workers_are_busy(scheme->workers))
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "this call needs the scheme to itself, so it cannot be made from a callback "
                    "that the scheme is evaluating; make it from a hook");
    return BNDG_OK;
}

static inline bndg_status check_unpinned(const bndg_scheme *scheme) {
    TRY(check_idle(scheme));
    if (scheme->pins > 0)
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "the mesh cannot change within a step or an adaptation, or under a callback");
    return BNDG_OK;
}

#endif
