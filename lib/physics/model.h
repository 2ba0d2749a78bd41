/* The equations, as the formulas read them. */
#ifndef BNDG_LIB_PHYSICS_MODEL_H
#define BNDG_LIB_PHYSICS_MODEL_H

#include "bndg/model.h"
#include "physics/eos.h"

#include <math.h>

/* Of a phase that is absent. Small enough that water in air at 1 bar adds a millionth to the mass,
 * and large enough that 1 - alpha1 keeps seven digits. */
static const double trace_fraction = 1e-9;

/* A relaxation coefficient that follows the state. The model's constant is then 1. */
typedef struct {
    bndg_coefficient_fn host;
    void *context;
    double diameter; /* of the spheres whose drag it is; or 0 */
} Law;

static inline bool is_given(const Law *law) {
    return law->host != NULL || law->diameter > 0;
}

typedef struct {
    Eos eos[2];
    bndg_closure closure;
    bndg_closure_fn host_closure; /* replaces `closure` unless NULL */
    void *closure_context;
    double drag, compaction;             /* the coefficients of velocity and pressure relaxation */
    double heat_transfer, mass_transfer; /* those of thermal relaxation and phase change */
    Law laws[BNDG_RELAXATION_THERMAL + 1];
    double gravity[BNDG_MAX_DIM];
    double viscosity[2], conductivity[2];
    double surface_tension;
} Model;

static inline bool is_viscous(const Model *model) {
    return model->viscosity[0] > 0 || model->viscosity[1] > 0;
}

static inline bool conducts(const Model *model) {
    return model->conductivity[0] > 0 || model->conductivity[1] > 0;
}

static inline bool has_custom_eos(const Model *model) {
    return is_custom(&model->eos[0]) || is_custom(&model->eos[1]);
}

/* Whether a relaxation coefficient is neither off nor instantaneous. */
static inline bool is_finite_rate(double coefficient) {
    return coefficient > 0 && isfinite(coefficient);
}

#endif
