/* Open boundaries, where each phase has waves of its own. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_BOUNDARY_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_BOUNDARY_H

#include "kernels/equations/boundary/outer_state.h"

FORMULA void outer_state(const Physics *physics, const Opening *at, State *outer) {
    for (int i = 0; i < 2; i++)
        open_medium(at, (Medium){physics->gas, i, i}, outer);
    const Node *carrier = at->kind == BNDG_BOUNDARY_INFLOW ? at->far : at->inner;
    const vec entering =
        entering_share(at->outward * carrier->u_I[at->axis], fastest_wave(at->inner, at->axis));
    outer->alpha = at->kind == BNDG_BOUNDARY_MASS_FLUX
                       ? at->far->phase[0].alpha
                       : mix(at->inner->phase[0].alpha, at->far->phase[0].alpha, entering);
}

/* A trace has none. */
FORMULA vec say_in_mean(const Node *inner, const Node *node, int phase, vec one_fluid) {
    (void)one_fluid;
    return vmin(node->phase[phase].alpha / inner->phase[phase].alpha, splat(1));
}

#endif
