/* What diffuses in a model: momentum and heat, of each phase or of both together. */
#ifndef BNDG_LIB_PHYSICS_DIFFUSION_H
#define BNDG_LIB_PHYSICS_DIFFUSION_H

#include "physics/model.h"

#include <stdbool.h>

typedef enum {
    MOMENTUM, /* driven by the velocity; its rates are a force and a power */
    HEAT      /* driven by the temperature; its rate is a power */
} Diffused;

enum {
    BOTH_PHASES = 2,
    MOST_DIFFUSION_TERMS = 4
};

typedef struct {
    Diffused diffused;
    int phase;             /* 0, 1 or BOTH_PHASES */
    double coefficient[2]; /* the viscosity or conductivity of each phase that it holds */
    int width;             /* the components of what drives it */
    int first_rate, rates; /* among those of all terms; the last is that of energy */
} DiffusionTerm;

typedef struct {
    DiffusionTerm each[MOST_DIFFUSION_TERMS];
    int count, rates;
} DiffusionTerms;

static inline bool holds(const DiffusionTerm *term, int phase) {
    return term->phase != 1 - phase;
}

static inline void add_diffusion_term(DiffusionTerms *diffusion, int dim, Diffused diffused,
                                      int phase, const double coefficient[2]) {
    DiffusionTerm *term = &diffusion->each[diffusion->count++];
    *term = (DiffusionTerm){.diffused = diffused,
                            .phase = phase,
                            .width = diffused == MOMENTUM ? dim : 1,
                            .first_rate = diffusion->rates,
                            .rates = diffused == MOMENTUM ? dim + 1 : 1};
    for (int i = 0; i < 2; i++)
        term->coefficient[i] = holds(term, i) ? coefficient[i] : 0;
    diffusion->rates += term->rates;
}

/* Phases that relax at once have one velocity or one temperature, and so share a term. Only then
 * does a stress or a heat flux pass from one fluid to the other at an interface. */
static inline DiffusionTerms diffusion_terms(const Model *model, int dim) {
    const double *coefficients[] = {[MOMENTUM] = model->viscosity, [HEAT] = model->conductivity};
    const bool shared[] = {[MOMENTUM] = isinf(model->drag), [HEAT] = isinf(model->heat_transfer)};
    const bool needed[] = {
        [MOMENTUM] = is_viscous(model) || model->surface_tension > 0, [HEAT] = conducts(model)};
    DiffusionTerms diffusion = {.count = 0};
    for (Diffused diffused = MOMENTUM; diffused <= HEAT; diffused++) {
        if (shared[diffused] && needed[diffused])
            add_diffusion_term(&diffusion, dim, diffused, BOTH_PHASES, coefficients[diffused]);
        for (int i = 0; i < 2 && !shared[diffused]; i++)
            if (coefficients[diffused][i] > 0)
                add_diffusion_term(&diffusion, dim, diffused, i, coefficients[diffused]);
    }
    return diffusion;
}

#endif
