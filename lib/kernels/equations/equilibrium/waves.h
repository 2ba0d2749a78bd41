/* How fast signals travel in the equilibrium limit. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_WAVES_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_WAVES_H

#include "kernels/equations/common/node.h"

FORMULA const vec *signal_velocity(const Node *node, int signal) {
    (void)signal;
    return node->u_I;
}

/* The pressures are not equal within a stage, so this is the frozen speed. */
FORMULA vec signal_speed(const Node *node, int signal) {
    (void)signal;
    return node->mixture.c;
}

FORMULA vec carried_density(const Node *node, int signal) {
    (void)signal;
    return node->mixture.rho;
}

FORMULA vec interface_signal_speed(const Physics *physics, const Node *node, double jump) {
    (void)physics, (void)node, (void)jump;
    return splat(0);
}

FORMULA mask interface_lasts(const Node *node) {
    (void)node;
    return everywhere();
}

#endif
