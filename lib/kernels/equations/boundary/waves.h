/* Acoustic waves and shocks at a boundary, in one phase or in a mixture. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_WAVES_H
#define BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_WAVES_H

#include "kernels/equations/common/evaluation.h"

/* The gamma of the Noble-Abel gas that has this node's sound speed. */
FORMULA vec effective_gamma(const Gas *gas, const PhaseNode *node) {
    const vec free = free_volume(gas, splat(1), node->rho);
    return vmax(bulk_modulus(node) * free / (node->p + gas->p_inf), splat(1.001));
}

/* The density of a node's fluid once its free volume has shrunk by a factor. */
FORMULA vec shrunk_density(const Gas *gas, const PhaseNode *node, vec shrinkage) {
    return node->rho / (shrinkage * free_volume(gas, splat(1), node->rho) + gas->b * node->rho);
}

/* The density on the Hugoniot curve through a node, at the pressure p. */
ROUTINE vec hugoniot_density(const Gas *gas, const PhaseNode *node, vec p) {
    const vec gamma = effective_gamma(gas, node), P = p + gas->p_inf, P0 = node->p + gas->p_inf;
    return shrunk_density(
        gas, node, ((gamma - 1) * P + (gamma + 1) * P0) / ((gamma + 1) * P + (gamma - 1) * P0));
}

/* The secant of that curve, which is rho c^2 for a weak wave. */
FORMULA vec hugoniot_modulus(const Gas *gas, const PhaseNode *node, vec p) {
    const vec gamma = effective_gamma(gas, node);
    const vec strength = vmax((p - node->p) / (node->p + gas->p_inf), splat(-1));
    return bulk_modulus(node) * (1 + (gamma + 1) / (2 * gamma) * strength);
}

/* Phases that carry sound together: one of them, or in the equilibrium limit both. */
typedef struct {
    const Gas *gas; /* of both phases */
    int first, last;
} Medium;

FORMULA vec medium_pressure(Medium medium, const Node *node) {
    return medium.first < medium.last ? node->p_I : node->phase[medium.first].p;
}

FORMULA const vec *medium_velocity(Medium medium, const Node *node) {
    return medium.first < medium.last ? node->u_I : node->phase[medium.first].u;
}

/* The pressure at which the softest phase of a medium keeps a share of what p gives it. */
FORMULA vec lowered_pressure(Medium medium, vec p, double share) {
    const double p_inf = softer_p_inf(&medium.gas[medium.first], &medium.gas[medium.last]);
    return share * (p + p_inf) - p_inf;
}

/* The speed and impedance of a wave. Those of a weak one in a mixture are Wood's (1930). */
typedef struct {
    vec speed, impedance;
} Wave;

/* The wave that takes a medium to the pressure p. */
ROUTINE Wave wave_to(Medium medium, const Node *node, vec p) {
    vec volume = splat(0), mass = splat(0), compliance = splat(0);
    for (int i = medium.first; i <= medium.last; i++) {
        const PhaseNode *phase = &node->phase[i];
        volume += phase->alpha;
        mass += phase->alpha * phase->rho;
        compliance += phase->alpha / hugoniot_modulus(&medium.gas[i], phase, p);
    }
    const vec impedance = vsqrt(mass / compliance);
    return (Wave){impedance * volume / mass, impedance};
}

FORMULA Wave sound_in(Medium medium, const Node *node) {
    return wave_to(medium, node, medium_pressure(medium, node));
}

#endif
