/* The picture of a 1D field: a panel a variable, over the exact solution where there is one. */
#ifndef BNDG_SRC_OUTPUT_PROFILES_H
#define BNDG_SRC_OUTPUT_PROFILES_H

#include "solver/solver.h"

/* Without `computed`, shows the exact solution alone. Collective. */
bool write_profiles(const Solver *solver, bool computed, const char *path);

#endif
