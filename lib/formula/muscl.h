/* MUSCL reconstruction (van Leer 1979): the states at the faces of a subcell, from limited slopes.
 */
#ifndef BNDG_LIB_FORMULA_MUSCL_H
#define BNDG_LIB_FORMULA_MUSCL_H

#include "formula/node.h"

/* A slope may be this many times either one-sided slope. */
static const double steepest_slope = 1.7;

/* Across an end subcell, the change may be this many times the jump at the element's face. From
 * about 2, round-off grows. */
static const double steepest_end = 1.25;

/* A value goes at most this share of the way to the next node's, and so stays admissible. */
static const double longest_way = 0.99;

/* A subcell's slope is the minmod of a central one and of two bounds, as multiples of the
 * differences `back` and `ahead` to the next nodes. */
typedef struct {
    double central_back, central_ahead, bound_back, bound_ahead;
    double below, above; /* the distances from the node to the subcell's faces */
} Stencil;

/* Of subcell k, in a line of nodes at s with the widths w. */
FORMULA Stencil subcell_stencil(int points, const double *s, const double *w, int k) {
    const double end_slope = 1 / (s[1] - s[0]), end_bound = steepest_end / w[0];
    if (k == 0)
        return (Stencil){0, end_slope, end_bound, end_slope, 0, w[0]};
    if (k == points - 1)
        return (Stencil){end_slope, 0, end_slope, end_bound, w[0], 0};
    double below = s[k] + 1;
    for (int l = 0; l < k; l++)
        below -= w[l];
    const double above = w[k] - below, back = 1 / (s[k] - s[k - 1]), ahead = 1 / (s[k + 1] - s[k]);
    const double bound_back = steepest_slope * back, bound_ahead = steepest_slope * ahead;
    return (Stencil){0.5 * back,
                     0.5 * ahead,
                     bound_back * below < longest_way ? bound_back : longest_way / below,
                     bound_ahead * above < longest_way ? bound_ahead : longest_way / above,
                     below,
                     above};
}

FORMULA vec minmod(vec a, vec b) {
    return vmax(vmin(a, b), vmin(vmax(a, b), splat(0)));
}

FORMULA vec limited_slope(const Stencil *stencil, vec back, vec ahead) {
    return minmod(stencil->central_back * back + stencil->central_ahead * ahead,
                  minmod(stencil->bound_back * back, stencil->bound_ahead * ahead));
}

/* What a phase's differences to the next nodes are multiplied by, and its slope at either face. */
typedef struct {
    vec back, ahead, below, above;
} Weights;

FORMULA void extrapolate(const Stencil *stencil, Weights weights, const vec q[3], vec *lower,
                         vec *upper) {
    const vec back = q[1] - q[0], ahead = q[2] - q[1];
    const vec slope = limited_slope(stencil, weights.back * back, weights.ahead * ahead);
    *lower = q[1] - minmod(weights.below * slope, longest_way * back);
    *upper = q[1] + minmod(weights.above * slope, longest_way * ahead);
}

/* What is linear in a subcell is alpha (q - q_node) for rho and p, and alpha rho (u - u_node).
 * Across the u_I wave these are nearly linear in alpha, so the faces lie on that wave and it sends
 * out no sound; a slow shock keeps its momentum; and a mere trace has no say in the slope. */
FORMULA void reconstruct_phase(const Stencil *stencil, const PhaseNode *a, const PhaseNode *node,
                               const PhaseNode *b, PhaseNode *lower, PhaseNode *upper) {
    const vec reciprocal = 1 / (lower->alpha * upper->alpha * node->rho);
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
    const vec alpha = node->phase[0].alpha;
    const vec rise = limited_slope(stencil, alpha - a->phase[0].alpha, b->phase[0].alpha - alpha);
    lower->phase[0].alpha = alpha - stencil->below * rise;
    upper->phase[0].alpha = alpha + stencil->above * rise;
    lower->phase[1].alpha = 1 - lower->phase[0].alpha;
    upper->phase[1].alpha = 1 - upper->phase[0].alpha;
    FOR_EACH_PHASE (i)
        reconstruct_phase(stencil, &a->phase[i], &node->phase[i], &b->phase[i], &lower->phase[i],
                          &upper->phase[i]);
}

#endif
