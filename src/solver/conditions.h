/* A case's states as initial and boundary conditions. */
#ifndef BNDG_SRC_SOLVER_CONDITIONS_H
#define BNDG_SRC_SOLVER_CONDITIONS_H

#include "solver/adaptation.h"

#include <stdatomic.h>

typedef struct Conditions Conditions;

/* The context of a boundary whose state varies in space or time. */
typedef struct {
    Conditions *conditions;
    const Boundary *boundary;
} VaryingBoundary;

/* A scheme keeps pointers into this, so it must not move. */
struct Conditions {
    const Case *c;
    const Domain *domain; /* the case's, or a miniature of it */
    const bndg_model *model;
    const bndg_eos *eos[2];
    atomic_bool pure;         /* alpha1 was 0 or 1 in a state that has been checked on this rank */
    VaryingBoundary *varying; /* one for each boundary, or NULL if none varies; to be freed */
    atomic_bool faulty;       /* one of them has had an inadmissible state */
    Place fault_place;
    Phrase fault;
};

/* The primitive variables of a state at x and a time, with a trace for an absent phase. False, with
 * no recorded failure, if it is inadmissible there. Any thread may call it. */
bool get_primitive(const Conditions *conditions, const State *state, const double *x, double time,
                   double *primitive);

/* Needs no mesh, so a bad state is refused before a large one is allocated. */
bool check_uniform_states(Conditions *conditions);

bool set_boundary_conditions(Conditions *conditions, bndg_scheme *scheme);

/* Checks the other states too, at each node that takes them. Collective. */
bool set_initial_condition(Conditions *conditions, const Adaptation *adaptation, bndg_field *field);

/* Checks the states that vary along a boundary, at the field's time. Needs the memory of a second
 * field. Collective. */
bool try_boundaries(Conditions *conditions, bndg_scheme *scheme, const bndg_field *field);

/* False, with a recorded failure, if such a state has been inadmissible. Collective. */
bool boundaries_held(const Conditions *conditions);

#endif
