/* The equations and the method that a sweep applies. The scheme fills this afresh for each sweep,
 * so the kernels follow changes to its parts without knowing their handles. */
#ifndef BNDG_LIB_KERNELS_BATCH_DISCRETISATION_H
#define BNDG_LIB_KERNELS_BATCH_DISCRETISATION_H

#include "bndg/scheme.h"
#include "physics/diffusion.h"
#include "physics/flux.h"
#include "physics/limiter.h"
#include "physics/model.h"
#include "space/storage/halo.h"

/* A condition starts from a state: its own, the initial far field or else the inner one. A host's
 * function may replace that, and `kind` says what is then made of it. */
typedef struct {
    bndg_boundary kind;
    bool has_state;
    bool varies;                      /* the host's function starts from the far field */
    double state[BNDG_MAX_VARIABLES]; /* conserved */
    bndg_boundary_fn host;            /* or NULL */
    bool no_slip;                     /* of a wall */
    bndg_wall_fn wall;                /* its velocity and temperature; or NULL */
    void *context;
} Condition;

/* Whether its state is the solution's far field, which moves with the flow. */
static inline bool has_own_far_field(const Condition *condition) {
    return condition->kind == BNDG_BOUNDARY_NONREFLECTING && !condition->has_state &&
           !condition->varies;
}

/* Whether it can bring in what the initial data do not hold. */
static inline bool drives(const Condition *condition) {
    return condition->has_state || condition->host != NULL;
}

typedef struct {
    bndg_indicator kind;
    bndg_indicator_fn host; /* replaces `kind` unless NULL */
    void *context;
} Indicator;

typedef struct {
    bndg_source_fn host; /* or NULL */
    void *context;
} SourceTerm;

/* Each is a folder of kernels/equations. */
typedef enum {
    SEVEN_EQUATIONS,
    EQUILIBRIUM_LIMIT,
    SYSTEMS
} System;

typedef struct {
    const Model *model;
    System system;
    Flux volume_flux, surface_flux;
    bool has_limiter;
    Limiter limiter; /* with the bounds that hold for the solution in hand */
    Indicator indicator;
    bndg_subcells subcells;
    bndg_sharpening sharpening;
    bndg_positivity positivity;
    double stiff_jump; /* in alpha1, that the time step must allow to oscillate; or 0 */
    SourceTerm source;
    DiffusionTerms diffusion;    /* of diffusion */
    const Condition *conditions; /* [boundary] */
} Discretisation;

static inline bool sharpens(const Discretisation *method) {
    return method->sharpening == BNDG_SHARPENING_THINC &&
           method->subcells == BNDG_SUBCELLS_SECOND_ORDER;
}

/* The layers of nodes that an element reads of each neighbour. */
static inline size_t halo_layers(const Discretisation *method) {
    return sharpens(method) ? MOST_HALO_LAYERS : 1;
}

#endif
