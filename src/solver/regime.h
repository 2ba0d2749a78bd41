/* Finds out whether a flow is in a regime that is costly or wrong; see docs/regimes.md. */
#ifndef BNDG_SRC_SOLVER_REGIME_H
#define BNDG_SRC_SOLVER_REGIME_H

#include "solver/solver.h"

/* It starts as zeros. */
typedef struct {
    double speeds[2]; /* the greatest so far, where each phase fills most of a node */
    double mach;      /* the greatest so far, of the fastest flow in the fastest sound */
    bool noted_cost, noted_damping, noted_ripples;
} Regime;

/* To be called after each step. `note` gains a line for each finding, once a run. Collective. */
bool watch_regime(Regime *regime, const Solver *solver, Phrase *note);

#endif
