/* MUSCL reconstruction (van Leer 1979): the states at the faces of a subcell, from limited slopes.
 */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_MUSCL_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_MUSCL_H

#include "kernels/equations/common/node.h"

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
    double below, above;               /* the distances from the node to the subcell's faces */
    double beyond_below, beyond_above; /* and from these to the next nodes */
} Stencil;

/* Of subcell k, in a line of nodes at s with the widths w. */
static inline Stencil subcell_stencil(int points, const double *s, const double *w, int k) {
    const double end_slope = 1 / (s[1] - s[0]), end_bound = steepest_end / w[0];
    if (k == 0)
        return (Stencil){0, end_slope, end_bound, end_slope, 0, w[0], 0, s[1] - s[0] - w[0]};
    if (k == points - 1)
        return (Stencil){end_slope, 0, end_slope, end_bound, w[0], 0, s[1] - s[0] - w[0], 0};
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
                     above,
                     s[k] - s[k - 1] - below,
                     s[k + 1] - s[k] - above};
}

/* The value nearest to 0 within a range. */
FORMULA vec nearest_to_zero(vec lowest, vec highest) {
    return vmax(lowest, vmin(highest, splat(0)));
}

FORMULA vec minmod(vec a, vec b) {
    return nearest_to_zero(vmin(a, b), vmax(a, b));
}

FORMULA vec limited_slope(const Stencil *stencil, vec back, vec ahead) {
    const vec central = stencil->central_back * back + stencil->central_ahead * ahead;
    const vec a = stencil->bound_back * back, b = stencil->bound_ahead * ahead;
    return nearest_to_zero(vmin(vmin(a, b), central), vmax(vmax(a, b), central));
}

/* What a phase's differences to the next nodes are multiplied by, and its slope at either face. */
typedef struct {
    vec back, ahead, below, above;
} Weights;

FORMULA Weights scaled_weights(const Stencil *stencil, vec kept, vec back, vec ahead) {
    return (Weights){back, ahead, stencil->below * kept, stencil->above * kept};
}

FORMULA void extrapolate(const Stencil *stencil, Weights weights, const vec q[3], vec *lower,
                         vec *upper) {
    const vec back = q[1] - q[0], ahead = q[2] - q[1];
    const vec slope = limited_slope(stencil, weights.back * back, weights.ahead * ahead);
    *lower = q[1] - minmod(weights.below * slope, longest_way * back);
    *upper = q[1] + minmod(weights.above * slope, longest_way * ahead);
}

/* The same with weights of at most 1, for which the stencil's bounds suffice. */
FORMULA void extrapolate_within_bounds(const Stencil *stencil, Weights weights, const vec q[3],
                                       vec *lower, vec *upper) {
    const vec slope =
        limited_slope(stencil, weights.back * (q[1] - q[0]), weights.ahead * (q[2] - q[1]));
    *lower = q[1] - weights.below * slope;
    *upper = q[1] + weights.above * slope;
}

/* A shock that creeps through the subcells changes its shape with each, and leaves ripples behind.
 * So slopes are flattened (Colella and Woodward 1984) where the next nodes close in at more than
 * `flattened_closing` of the sound speed, on a jump that moves at less than `flattened_speed` of
 * it. Both act fully at a factor of 2 from there. A relative jump in alpha counts against the
 * closing, by `interface_weight`, since it is no shock. */
static const double flattened_closing = 0.1, flattened_speed = 0.4, interface_weight = 4;

/* A phase keeps half of its slopes, since switching them off makes ripples of its own behind a
 * strong shock. A mixture keeps none: its flux damps less. */
static const double phase_flattening = 0.5, mixture_flattening = 1;

typedef struct {
    vec alpha, rho, u;
} Stream;

/* The share of the slopes that is kept between two streams. */
FORMULA vec flattening(Stream a, Stream b, vec c, double most) {
    const vec interface = vabs(b.alpha - a.alpha), least = vmin(a.alpha, b.alpha);
    const vec closing = (a.u - b.u) * least - interface_weight * interface * c;
    const vec onset = flattened_closing * c * least;
    if (!any(closing > onset))
        return splat(1);
    const vec speed = vabs(b.rho * b.u - a.rho * a.u) / vabs(b.rho - a.rho);
    return choose(closing > onset,
                  1 - most * vmin(closing / onset - 1, splat(1)) *
                          clamp(2 - 2 * speed / (flattened_speed * c), 0, 1),
                  splat(1));
}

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

FORMULA void reconstruct_alpha(const Stencil *stencil, const Node *a, const Node *node,
                               const Node *b, Node *lower, Node *upper) {
    const vec one = splat(1),
              alphas[3] = {a->phase[0].alpha, node->phase[0].alpha, b->phase[0].alpha};
    vec below, above;
    extrapolate_within_bounds(stencil, scaled_weights(stencil, one, one, one), alphas, &below,
                              &above);
    set_alpha(lower, below);
    set_alpha(upper, above);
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

/* ---- The equilibrium limit ---- */

/* A mixture's stream has the volume fraction of the phase that dominates `centre`. */
FORMULA Stream mixture_stream(const Node *node, const Node *centre) {
    return (Stream){
        choose(centre->phase[0].alpha > 0.5, node->phase[0].alpha, node->phase[1].alpha),
        node->mixture.rho, node->u_I[0]};
}

/* What holds a jump in pressure at rest, around a subcell. */
typedef struct {
    vec gravity;        /* for a unit of the stencil's length */
    const vec *laplace; /* by surface tension, across its two faces; or NULL */
} Balance;

/* The slope is that of the pressure's departure from balance (Kaeppeli and Mishra 2016), so a fluid
 * at rest stays at rest. */
FORMULA void reconstruct_pressure(const Stencil *stencil, Weights weights, Balance balance,
                                  const Node *a, const Node *node, const Node *b, vec *lower,
                                  vec *upper) {
    const vec gravity = balance.gravity;
    const vec weight = gravity * node->mixture.rho;
    const vec below = stencil->below * weight, above = stencil->above * weight;
    vec p[3] = {a->p_I + below + stencil->beyond_below * gravity * a->mixture.rho, node->p_I,
                b->p_I - above - stencil->beyond_above * gravity * b->mixture.rho};
    if (RARELY(balance.laplace != NULL)) {
        p[0] += balance.laplace[0];
        p[2] -= balance.laplace[1];
    }
    extrapolate(stencil, weights, p, lower, upper);
    *lower -= below;
    *upper += above;
}

/* As reconstruct, with one velocity and one pressure. Two cells meet at the velocity of the one
 * with the higher impedance and at the pressure of the other. The slopes aim at these, so a gas
 * does not tilt the velocity of the liquid beside it, nor the liquid the pressure of the gas. A
 * trace has no say in the slope of a density. */
FORMULA void reconstruct_mixture(const Physics *physics, const Stencil *stencil, Balance balance,
                                 const Node *a, const Node *node, const Node *b, Node *lower,
                                 Node *upper) {
    const vec z_a = impedance(a), z = impedance(node), z_b = impedance(b);
    const vec reciprocal = 2 / ((z_a + z) * (z_b + z));
    const vec back = z_a * (z_b + z) * reciprocal, ahead = z_b * (z_a + z) * reciprocal;
    const vec twice_per_alphas = 2 / (node->phase[0].alpha * node->phase[1].alpha);
    const vec kept = flattening(mixture_stream(a, node), mixture_stream(b, node), node->mixture.c,
                                mixture_flattening);
    vec u[2], p[2];
    reconstruct_alpha(stencil, a, node, b, lower, upper);
    FOR_EACH_AXIS (d) {
        extrapolate(stencil, scaled_weights(stencil, kept, back, ahead),
                    (vec[]){a->u_I[d], node->u_I[d], b->u_I[d]}, &u[0], &u[1]);
        FOR_EACH_PHASE (i) {
            lower->phase[i].u[d] = u[0];
            upper->phase[i].u[d] = u[1];
        }
    }
    reconstruct_pressure(stencil, scaled_weights(stencil, kept, 2 - back, 2 - ahead), balance, a,
                         node, b, &p[0], &p[1]);
    FOR_EACH_PHASE (i) {
        const double p_inf = physics->gas[i].p_inf;
        const vec least_p = (1 - longest_way) * (node->phase[i].p + p_inf) - p_inf;
        const vec per_half = twice_per_alphas * node->phase[1 - i].alpha;
        extrapolate_within_bounds(stencil,
                                  scaled_weights(stencil, kept,
                                                 vmin(a->phase[i].alpha * per_half, splat(1)),
                                                 vmin(b->phase[i].alpha * per_half, splat(1))),
                                  (vec[]){a->phase[i].rho, node->phase[i].rho, b->phase[i].rho},
                                  &lower->phase[i].rho, &upper->phase[i].rho);
        lower->phase[i].p = vmax(p[0], least_p);
        upper->phase[i].p = vmax(p[1], least_p);
    }
}

#endif
