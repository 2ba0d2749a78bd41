/* The states at the faces of the subcells, from a slope for each phase. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_RECONSTRUCTION_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_RECONSTRUCTION_H

#include "kernels/equations/common/muscl.h"

/* A slow shock takes half of the slopes, since switching them off makes ripples of its own behind a
 * strong one. */
static const double phase_flattening = 0.5;

/* What is linear in a subcell is alpha (q - q_node) for rho and p, and alpha rho (u - u_node).
 * Across the u_I wave these are nearly linear in alpha, so the faces lie on that wave and it sends
 * out no sound; a slow shock keeps its momentum; and a mere trace has no say in the slope. */
FORMULA void reconstruct_phase(const Stencil *stencil, const PhaseNode *a, const PhaseNode *node,
                               const PhaseNode *b, PhaseNode *lower, PhaseNode *upper) {
    const vec kept =
        flattening((Stream){a->alpha, a->rho, a->u[0]}, (Stream){b->alpha, b->rho, b->u[0]},
                   sound_speed(node), phase_flattening);
    const vec reciprocal = kept / (lower->alpha * upper->alpha * node->rho);
    const vec below = stencil->below * upper->alpha * reciprocal;
    const vec above = stencil->above * lower->alpha * reciprocal;
    const Weights by_volume = {a->alpha, b->alpha, below * node->rho, above * node->rho};
    const Weights by_mass = {a->alpha * a->rho, b->alpha * b->rho, below, above};
    extrapolate(stencil, by_volume, (vec[]){a->rho, node->rho, b->rho}, &lower->rho, &upper->rho);
    extrapolate(stencil, by_volume, (vec[]){a->p, node->p, b->p}, &lower->p, &upper->p);
    FOR_EACH_AXIS (d) {
        Weights weights = by_mass;
        /* In an expansion, mass would flatten the slopes on the way to a vacuum. */
        if (d == 0) {
            weights.back = choose(node->u[d] > a->u[d], a->alpha * node->rho, by_mass.back);
            weights.ahead = choose(b->u[d] > node->u[d], b->alpha * node->rho, by_mass.ahead);
        }
        extrapolate(stencil, weights, (vec[]){a->u[d], node->u[d], b->u[d]}, &lower->u[d],
                    &upper->u[d]);
    }
}

/* Sets the primitive variables at the faces of the subcell of `node`, which lies between a and b
 * along the first axis. */
FORMULA void reconstruct(const Stencil *stencil, const Node *a, const Node *node, const Node *b,
                         Node *lower, Node *upper) {
    reconstruct_alpha(stencil, a, node, b, lower, upper);
    FOR_EACH_PHASE (i)
        reconstruct_phase(stencil, &a->phase[i], &node->phase[i], &b->phase[i], &lower->phase[i],
                          &upper->phase[i]);
}

ROUTINE void reconstruct_line(const SubcellLine *line, Node *lower, Node *upper) {
    for (int k = 0; k < line->points; k++) {
        const Node *node = &line->nodes[k];
        reconstruct(&line->stencils[k], node - 1, node, node + 1, &lower[k], &upper[k]);
    }
    complete_nodes(line->physics, 2 * (line->points - 1), lower + 1);
}

FORMULA void gather_sloped_cell(const double *const origins[LANES], Node *node) {
    gather_node(origins, node);
}

#endif
