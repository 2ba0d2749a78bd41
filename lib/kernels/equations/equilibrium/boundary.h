/* Open boundaries, where the phases carry sound together. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_BOUNDARY_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_BOUNDARY_H

#include "kernels/equations/boundary/outer_state.h"

/* alpha1 of a mixture in equilibrium, once its phases have the densities of `outer`. */
FORMULA vec compacted_alpha(const Node *node, const State *outer) {
    vec volume[2];
    FOR_EACH_PHASE (i)
        volume[i] = node->phase[i].alpha * node->phase[i].rho / outer->primitive[i].rho;
    return volume[0] / (volume[0] + volume[1]);
}

FORMULA void outer_state(const Physics *physics, const Opening *at, State *outer) {
    const vec entering = open_medium(at, (Medium){physics->gas, 0, 1}, outer);
    outer->alpha =
        at->kind == BNDG_BOUNDARY_MASS_FLUX
            ? at->far->phase[0].alpha
            : mix(compacted_alpha(at->inner, outer), compacted_alpha(at->far, outer), entering);
}

/* Subcells alone hold an interface, so beside one the inner node serves. */
FORMULA vec say_in_mean(const Node *inner, const Node *node, int phase, vec one_fluid) {
    (void)inner, (void)node, (void)phase;
    return one_fluid;
}

#endif
