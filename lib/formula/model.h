/* The equations, as the formulas read them. */
#ifndef BNDG_LIB_FORMULA_MODEL_H
#define BNDG_LIB_FORMULA_MODEL_H

#include "bndg/model.h"
#include "formula/eos.h"

#include <math.h>

/* Of a phase that is absent. Small enough that water in air at 1 bar adds a millionth to the mass,
 * and large enough that 1 - alpha1 keeps seven digits. */
static const double trace_fraction = 1e-9;

typedef struct {
    Eos eos[2];
    bndg_closure closure;
    bndg_closure_fn host_closure; /* replaces `closure` unless NULL */
    void *closure_context;
    double drag, compaction;             /* the coefficients of velocity and pressure relaxation */
    double heat_transfer, mass_transfer; /* those of thermal relaxation and phase change */
    double gravity[BNDG_MAX_DIM];
} Model;

static inline bool has_custom_eos(const Model *model) {
    return is_custom(&model->eos[0]) || is_custom(&model->eos[1]);
}

/* Whether a relaxation coefficient is neither off nor instantaneous. */
static inline bool is_finite_rate(double coefficient) {
    return coefficient > 0 && isfinite(coefficient);
}

#endif
