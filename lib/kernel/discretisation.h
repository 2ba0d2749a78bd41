/* The equations and the method that a sweep applies. The scheme fills this afresh for each sweep,
 * so the kernels follow changes to its parts without knowing their handles. */
#ifndef BNDG_LIB_KERNEL_DISCRETISATION_H
#define BNDG_LIB_KERNEL_DISCRETISATION_H

#include "bndg/scheme.h"
#include "formula/flux.h"
#include "formula/limiter.h"
#include "formula/model.h"

typedef struct {
    bndg_boundary kind;
    bool has_state;
    double state[BNDG_MAX_VARIABLES]; /* conserved */
    bndg_boundary_fn host;            /* replaces `kind` unless NULL */
    void *context;
} Condition;

typedef struct {
    bndg_indicator kind;
    bndg_indicator_fn host; /* replaces `kind` unless NULL */
    void *context;
} Indicator;

typedef struct {
    bndg_source_fn host; /* or NULL */
    void *context;
} SourceTerm;

typedef struct {
    const Model *model;
    Flux volume_flux, surface_flux;
    bool has_limiter;
    Limiter limiter; /* with the bounds that hold for the solution in hand */
    Indicator indicator;
    bndg_subcells subcells;
    bndg_positivity positivity;
    SourceTerm source;
    const Condition *conditions; /* [boundary] */
} Discretisation;

#endif
