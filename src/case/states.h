/* The [state] sections. */
#ifndef BNDG_SRC_CASE_STATES_H
#define BNDG_SRC_CASE_STATES_H

#include "case/case.h"

/* Needs the case's box. */
bool read_states(Case *c, const Settings *settings);

void state_free(State *state);

void state_evaluate(const State *state, int dim, const double *x, double *primitive);

/* The state that the initial data take at x: the last whose `where` is true or unknown, which
 * `holds` tells apart. NULL if there is none. */
const State *initial_state_at(const Case *c, const double *x, bool *holds);

#endif
