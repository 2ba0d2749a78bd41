/* The [state] sections. */
#ifndef BNDG_SRC_CASE_STATES_H
#define BNDG_SRC_CASE_STATES_H

#include "case/case.h"

/* Needs the case's domain. */
bool read_states(Case *c, const Settings *settings);

/* Sets one of `velocities`. Along an axis that the mesh lacks, the setting must be 0. */
bool read_velocity(const Setting *setting, int dim, int axis, Expression *velocities);

void state_free(State *state);

/* `phase` counts from 0. */
static inline bool is_present(int phase, double alpha1) {
    return alpha1 != phase;
}

/* The values as they are written: some may be temperatures, and those that are missing are 0. */
void state_evaluate(const State *state, int dim, const double *x, double time, double *primitive);

/* The state that the initial data take at x: the last whose `where` is true or unknown, which
 * `holds` tells apart. NULL if there is none. */
const State *initial_state_at(const Case *c, const double *x, bool *holds);

#endif
