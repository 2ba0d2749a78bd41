/* What the terms of the equations add to the rates of the equilibrium limit. Its nonconservative
 * products are all multiples of the dilatation div u, of which each phase takes a share phi:
 *
 *     d(alpha) / dt + div(alpha u) = phi div u,
 *     d(alpha rho e) / dt + div(alpha rho e u) = -phi p div u. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_TERMS_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_TERMS_H

#include "kernels/equations/common/diffusion.h"
#include "kernels/equations/common/frame.h"

FORMULA void add_dilatation(Unknowns *sum, const Node *node, vec dilatation) {
    const vec first = node->mixture.dilatation_share * dilatation;
    sum->alpha += first;
    sum->internal[0] -= first * node->phase[0].p;
    sum->internal[1] -= (dilatation - first) * node->phase[1].p;
}

FORMULA void add_fraction_product(Unknowns *sum, const Node *node, Direction direction,
                                  vec change) {
    (void)sum, (void)node, (void)direction, (void)change;
}

FORMULA vec total_mass(const Unknowns *unknowns) {
    return unknowns->mass[0] + unknowns->mass[1];
}

FORMULA vec *momentum_of(Unknowns *unknowns, int phase) {
    (void)phase;
    return unknowns->momentum;
}

FORMULA vec *energy_of(Unknowns *unknowns, int phase) {
    (void)phase;
    return &unknowns->energy;
}

FORMULA vec acting_pressure(const Node *node, int phase) {
    (void)phase;
    return node->p_I;
}

FORMULA void add_state_rate(Unknowns *mixture, const Node *node, const State *rates) {
    mixture->alpha += rates->alpha;
    FOR_EACH_PHASE (i) {
        const PhaseState *rate = &rates->phase[i];
        mixture->mass[i] += rate->mass;
        mixture->internal[i] += rate->energy - dot(node->u_I, rate->momentum) +
                                0.5 * dot(node->u_I, node->u_I) * rate->mass;
        FOR_EACH_AXIS (a)
            mixture->momentum[a] += rate->momentum[a];
        mixture->energy += rate->energy;
    }
}

/* The end of a stage warms both phases by what the total energy holds beyond theirs. */
FORMULA void add_gain(const Physics *physics, const DiffusionTerm *term, const State *state,
                      const Gain *gain, Unknowns *rate) {
    (void)physics;
    rate->energy += gain->power;
    if (term->diffused == HEAT) {
        if (term->phase != BOTH_PHASES)
            rate->internal[term->phase] += gain->power;
        return;
    }
    vec heating[2];
    share_dissipation(term, state, gain->dissipation, heating);
    FOR_EACH_PHASE (i)
        rate->internal[i] += heating[i];
    FOR_EACH_AXIS (a)
        rate->momentum[a] += gain->force[a];
}

#endif
