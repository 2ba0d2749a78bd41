/* How fast signals travel in the seven equations. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_WAVES_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_WAVES_H

#include "kernels/equations/seven/paper_flux.h"
#include "kernels/equations/seven/robust_flux.h"

FORMULA const vec *signal_velocity(const Node *node, int signal) {
    return node->phase[signal].u;
}

FORMULA vec signal_speed(const Node *node, int signal) {
    return sound_speed(&node->phase[signal]);
}

FORMULA vec carried_density(const Node *node, int signal) {
    return node->phase[signal].rho;
}

/* If the interface moves with a light phase and feels the pressure of a stiff one, a jump in alpha
 * oscillates like a small mass on a hard spring. This is the speed of sound that asks for as short
 * a step. Upwinding does not damp the oscillation, so it counts for more than sound, unless it is
 * about as slow. */
FORMULA vec interface_signal_speed(const Physics *physics, const Node *node, double jump) {
    const int carrier = physics->model->closure == BNDG_CHI_ZERO;
    const double undamped = 1.6, damped = 2;
    const vec speed =
        jump * vsqrt(bulk_modulus(&node->phase[1 - carrier]) / node->phase[carrier].rho);
    const vec sound = vmax(sound_speed(&node->phase[0]), sound_speed(&node->phase[1]));
    return vmax(undamped * speed - damped * sound, splat(0));
}

/* The flux spares a slow interface some of its damping. */
FORMULA mask interface_lasts(const Node *node) {
    const vec c2 = vmax(node->phase[0].thermal.c2, node->phase[1].thermal.c2);
    return upwind_odds() * upwind_odds() * dot(node->u_I, node->u_I) < c2;
}

#endif
