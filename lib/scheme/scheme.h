#ifndef BNDG_LIB_SCHEME_SCHEME_H
#define BNDG_LIB_SCHEME_SCHEME_H

#include "bndg/scheme.h"
#include "mesh/basis.h"
#include "mesh/mesh.h"
#include "physics/flux.h"

typedef struct {
    bndg_boundary kind;
    bool has_state;
    double state[BNDG_MAX_VARIABLES]; /* conserved */
    bndg_boundary_fn host;            /* replaces `kind` unless NULL */
    void *context;
} Condition;

typedef struct {
    int count;
    bndg_parallel_for_fn parallel_for; /* NULL for the library's own threads */
    void *context;
} Threads;

typedef struct Layout Layout;
typedef struct Crew Crew;

struct bndg_scheme {
    Owners owners;
    bndg_model *model;
    bndg_mesh *mesh;
    bndg_basis *basis;
    int dim, variables;
    size_t element_nodes, face_nodes, elements;

    bndg_flux *volume_flux, *surface_flux;
    bndg_limiter *limiter;
    bndg_indicator indicator;
    bndg_indicator_fn host_indicator; /* replaces `indicator` unless NULL */
    bndg_subcells subcells;
    bndg_positivity positivity;
    bndg_source_fn source;
    void *indicator_context, *source_context;
    Condition conditions[MAX_BOUNDARIES];

    Isa isa;
    Threads threads;
    int fields; /* that exist, and so hold the layout fixed */
    Layout *layout;
    Crew *crew;
};

/* The condition that acts on a boundary. */
const Condition *bndgi_scheme_condition(const bndg_scheme *scheme, int boundary);

/* The doubles in the states of one element, and of one of its sides. */
static inline size_t element_values(const bndg_scheme *scheme) {
    return scheme->element_nodes * (size_t)scheme->variables;
}

static inline size_t face_values(const bndg_scheme *scheme) {
    return scheme->face_nodes * (size_t)scheme->variables;
}

static inline bool is_radial(const bndg_scheme *scheme, int axis) {
    return axis == 1 && scheme->mesh->geometry == BNDG_AXISYMMETRIC;
}

#endif
