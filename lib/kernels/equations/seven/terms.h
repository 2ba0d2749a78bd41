/* What the terms of the equations add to the rates of the phases. The nonconservative product is
 * c(U) grad alpha1. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_TERMS_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_TERMS_H

#include "kernels/equations/common/diffusion.h"
#include "kernels/equations/common/frame.h"

FORMULA void add_fraction_product(State *sum, const Node *node, Direction direction, vec change) {
    const vec u = component(direction, node->u_I), force = node->p_I * change, work = force * u;
    sum->alpha += u * change;
    FOR_EACH_PHASE (i) {
        add_along(direction, signed_for(i, splat(-1)), force, sum->phase[i].momentum);
        sum->phase[i].energy -= signed_for(i, work);
    }
}

FORMULA void add_dilatation(State *sum, const Node *node, vec dilatation) {
    (void)sum, (void)node, (void)dilatation;
}

FORMULA vec total_mass(const State *unknowns) {
    return density_of(unknowns);
}

FORMULA vec *momentum_of(State *unknowns, int phase) {
    return unknowns->phase[phase].momentum;
}

FORMULA vec *energy_of(State *unknowns, int phase) {
    return &unknowns->phase[phase].energy;
}

FORMULA vec acting_pressure(const Node *node, int phase) {
    return node->phase[phase].p;
}

FORMULA void add_state_rate(State *sum, const Node *node, const State *rates) {
    (void)node;
    add_scaled(sum, splat(1), rates);
}

FORMULA void add_to_one_phase(const Gain *gain, PhaseState *rate) {
    FOR_EACH_AXIS (a)
        rate->momentum[a] += gain->force[a];
    rate->energy += gain->power;
}

/* They accelerate together, and what remains of the power warms both by one factor. */
ROUTINE void add_to_both_phases(const Physics *physics, const DiffusionTerm *term,
                                const State *state, const Gain *gain, State *rate) {
    const vec per_mass = 1 / density_of(state);
    vec heating[2], heat[2], rest = gain->power;
    share_dissipation(term, state, gain->dissipation, heating);
    FOR_EACH_PHASE (i) {
        const PhaseState *own = &state->phase[i];
        const vec power = per_mass * dot(own->momentum, gain->force) + heating[i];
        FOR_EACH_AXIS (a)
            rate->phase[i].momentum[a] += per_mass * own->mass * gain->force[a];
        rate->phase[i].energy += power;
        rest -= power;
        heat[i] = heat_of(physics, state, i);
    }
    FOR_EACH_PHASE (i)
        rate->phase[i].energy += heat[i] / (heat[0] + heat[1]) * rest;
}

FORMULA void add_gain(const Physics *physics, const DiffusionTerm *term, const State *state,
                      const Gain *gain, State *rate) {
    if (term->phase == BOTH_PHASES)
        add_to_both_phases(physics, term, state, gain, rate);
    else
        add_to_one_phase(gain, &rate->phase[term->phase]);
}

#endif
