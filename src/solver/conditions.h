/* A case's states as initial and boundary conditions. */
#ifndef BNDG_SRC_SOLVER_CONDITIONS_H
#define BNDG_SRC_SOLVER_CONDITIONS_H

#include "case/case.h"

typedef struct Conditions Conditions;

/* The context of a boundary whose state varies in space. */
typedef struct {
    const Conditions *conditions;
    const State *state;
} VaryingBoundary;

/* A scheme keeps pointers into this, so it must not move. */
struct Conditions {
    const Case *c;
    const Box *box; /* the case's, or a miniature of it */
    const bndg_model *model;
    const bndg_eos *eos[2];
    bool pure; /* alpha1 was 0 or 1 in a state that has been checked on this rank */
    VaryingBoundary varying[MAX_SIDES];
};

/* The primitive variables of a state at x, with a trace for an absent phase. False, with no
 * recorded failure, if it is inadmissible there. Any thread may call it. */
bool get_primitive(const Conditions *conditions, const State *state, const double *x,
                   double *primitive);

/* Needs no mesh, so a bad state is refused before a large one is allocated. */
bool check_uniform_states(Conditions *conditions);

bool set_boundary_conditions(Conditions *conditions, bndg_scheme *scheme);

/* Checks the other states too, at each node that takes them. Collective. */
bool set_initial_condition(Conditions *conditions, bndg_field *field);

#endif
