/* One phase at a node. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_PHASE_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_PHASE_H

#include "kernels/equations/common/state.h"

typedef struct {
    vec alpha, rho, u[DIM], p;
    vec rho_e;
    Thermal thermal;
} PhaseNode;

FORMULA vec sound_speed(const PhaseNode *node) {
    return vsqrt(node->thermal.c2);
}

FORMULA vec bulk_modulus(const PhaseNode *node) {
    return node->rho * node->thermal.c2;
}

FORMULA void phase_state(const PhaseNode *node, PhaseState *state) {
    state->mass = node->alpha * node->rho;
    FOR_EACH_AXIS (a)
        state->momentum[a] = state->mass * node->u[a];
    state->energy = node->alpha * node->rho_e + 0.5 * dot(state->momentum, node->u);
}

FORMULA void read_phase(const State *state, int phase, PhaseNode *node) {
    const PhaseState *s = &state->phase[phase];
    const vec alpha = volume_fraction(state, phase), reciprocal = 1 / (alpha * s->mass);
    const vec per_mass = reciprocal * alpha, per_volume = reciprocal * s->mass;
    vec u[DIM];
    FOR_EACH_AXIS (a)
        u[a] = s->momentum[a] * per_mass;
    const vec rho = s->mass * per_volume,
              rho_e = (s->energy - 0.5 * dot(s->momentum, u)) * per_volume;
    node->alpha = alpha;
    node->rho = rho;
    FOR_EACH_AXIS (a)
        node->u[a] = u[a];
    node->rho_e = rho_e;
}

#endif
