/* Whether the non-reflecting boundaries of a mesh open into one boundless fluid. */
#ifndef BNDG_LIB_SOLVER_SCHEME_AMBIENT_H
#define BNDG_LIB_SOLVER_SCHEME_AMBIENT_H

#include "solver/scheme/scheme.h"
#include "space/storage/solution.h"

/* Then all sound comes from within and spreads, so the pressure returns to the far field's.
 * Otherwise a plane wave may raise it for good. Collective. */
bndg_status bndgi_sound_spreads(const bndg_scheme *scheme, const Solution *solution, bool *spreads);

#endif
