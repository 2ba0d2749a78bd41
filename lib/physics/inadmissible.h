/* Saying why a state is inadmissible. */
#ifndef BNDG_LIB_PHYSICS_INADMISSIBLE_H
#define BNDG_LIB_PHYSICS_INADMISSIBLE_H

#include "physics/model.h"

enum {
    REASON_SIZE = 160
};

/* Says why one primitive or conserved state is inadmissible: the phase, the variable and its
 * value. Variable v is state[v * stride]. */
void bndgi_describe_inadmissible(const Model *model, int dim, bndg_variables variables,
                                 const double *state, size_t stride, char text[REASON_SIZE]);

#endif
