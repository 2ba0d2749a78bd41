/* Saying why a state is inadmissible. */
#ifndef BNDG_LIB_FORMULA_DEFECT_H
#define BNDG_LIB_FORMULA_DEFECT_H

#include "formula/model.h"

enum {
    DEFECT_SIZE = 160
};

/* Says why one primitive or conserved state is inadmissible: the phase, the variable and its
 * value. Variable v is state[v * stride]. */
void bndgi_describe_defect(const Model *model, int dim, bndg_variables variables,
                           const double *state, size_t stride, char text[DEFECT_SIZE]);

#endif
