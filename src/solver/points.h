/* The variables of expressions, from the arrays that the library passes to a callback. Any thread
 * may call these. */
#ifndef BNDG_SRC_SOLVER_POINTS_H
#define BNDG_SRC_SOLVER_POINTS_H

#include "syntax/expression.h"

enum {
    BLOCK = 128 /* points */
};

typedef struct {
    const bndg_model *model;
    const bndg_eos *eos[2];
    bool equilibrium;
} Fluids;

/* Arrays of n points. Those that no variable needs may be NULL. */
typedef struct {
    int dim;
    size_t n;
    double time;
    const double *x, *primitive;
    const double *T, *c; /* of either phase */
    const double *face;  /* as a bndg_measure_fn gets it */
} Arrays;

/* Points, with room for the variables that follow from others. */
typedef struct {
    Points points;
    double derived[OF_STATE - VARIABLE_ALPHA2][BLOCK];
} Block;

/* Takes up to BLOCK points from `first` on, with the variables that are read. */
void take_block(Block *block, const Arrays *arrays, size_t first, VariableSet reads,
                bool equilibrium);

/* Whether those variables need `primitive`, and whether they need T and c. */
bool needs_state(VariableSet reads);
bool needs_eos(VariableSet reads);

#endif
