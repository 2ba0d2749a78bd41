/* MUSCL reconstruction (van Leer 1979): the states at the faces of a subcell, from limited slopes.
 */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_MUSCL_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_MUSCL_H

#include "kernels/equations/common/face.h"
#include "kernels/equations/common/interface.h"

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

/* A line of subcells along the first axis. */
typedef struct {
    const Physics *physics;
    int points;
    const Stencil *stencils;
    const Sharpness *sharpness;
    const Node *nodes;  /* [-1] and [points] face the ends */
    vec gravity;        /* along it, for a unit of the reference element */
    const vec *laplace; /* the jumps in pressure that surface tension holds at its faces; or NULL */
    const Transverse *transverse; /* of the faces between the subcells */
    bool sharpens;
} SubcellLine;

#endif
