/* A case's states as a solver's initial and boundary conditions. */
#ifndef BNDG_SRC_SOLVER_CONDITIONS_H
#define BNDG_SRC_SOLVER_CONDITIONS_H

#include "solver/solver.h"

/* Needs only the model, so a bad state is refused before a large mesh is allocated. */
bool check_uniform_states(const Solver *solver);

bool set_boundary_conditions(Solver *solver);

/* Checks the other states too, at each node that takes them. Collective. */
bool set_initial_condition(Solver *solver);

#endif
