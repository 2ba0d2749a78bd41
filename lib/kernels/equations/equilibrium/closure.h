/* The mixture at a node, from its phases. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_CLOSURE_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_CLOSURE_H

#include "kernels/equations/common/node.h"

FORMULA vec impedance(const Node *node) {
    return node->mixture.rho * node->mixture.c;
}

FORMULA void weigh_mixture(Node *node) {
    const PhaseNode *one = &node->phase[0], *two = &node->phase[1];
    const vec rho = one->alpha * one->rho + two->alpha * two->rho;
    const vec modulus = one->alpha * bulk_modulus(one) + two->alpha * bulk_modulus(two);
    node->mixture.rho = rho;
    node->mixture.c = vsqrt(modulus * (1 / rho));
}

/* A phase expands at most this many times as fast as the mixture within a stage. */
static const double fastest_compaction = 2;

/* The pressure is the one at which the phases would meet, so that of a
 * stiff phase, which rounding blurs, cannot spoil that of a gas near a vacuum. The same weights
 * share out the dilatation in the model of Kapila et al. (2001). A little gas in a liquid would
 * take more of it than an explicit step can bear, and gets the rest by relaxation. */
FORMULA void close_in_equilibrium(Node *node) {
    const PhaseNode *one = &node->phase[0], *two = &node->phase[1];
    weigh_mixture(node);
    const vec per_sum = 1 / (one->alpha * bulk_modulus(two) + two->alpha * bulk_modulus(one));
    const vec strain1 = bulk_modulus(two) * per_sum, strain2 = bulk_modulus(one) * per_sum;
    const vec by_softness = one->alpha * strain1;
    node->mixture.modulus = bulk_modulus(one) * strain1;
    node->mixture.nonlinearity = by_softness * strain1 + two->alpha * strain2 * strain2;
    const vec by_mass = one->alpha * one->rho * (1 / node->mixture.rho);
    FOR_EACH_AXIS (a)
        node->u_I[a] = two->u[a] + by_mass * (one->u[a] - two->u[a]);
    node->p_I = two->p + by_softness * (one->p - two->p);
    node->mixture.dilatation_share = vmin(vmax(by_softness, 1 - fastest_compaction * two->alpha),
                                          fastest_compaction * one->alpha);
}

FORMULA void apply_closure(const Physics *physics, int count, Node *nodes) {
    (void)physics;
    for (int j = 0; j < count; j++)
        close_in_equilibrium(&nodes[j]);
}

#endif
