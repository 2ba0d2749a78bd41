/* Material interfaces: how they are told from smooth mixtures, and how they are kept sharp. Within
 * a subcell alpha is taken as a hyperbolic tangent between its neighbours' values, which is THINC
 * (Xiao, Honma and Kono 2005; for compressible flow, Shyue and Xiao 2014). */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_THINC_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_THINC_H

#include "kernels/equations/common/node.h"

/* Across an interface, ln(alpha1 / alpha2) changes by more than this over a mean node spacing. A
 * profile that does so rises from 5% to 95% within four nodes. */
static const double interface_slope = 1.5;

/* Volume fractions below this all count as traces. */
static const double trace_level = 1e-6;

/* THINC's beta in a subcell of the mean width. Gas that is left behind liquid makes a spring on
 * which waves ring, so the profile is far steeper than the usual 2.3. */
static const double thinc_beta = 8;

/* The most that a face may hold of a phase, and have of impedance, as multiples of its subcell's
 * and for each width of the narrowest subcell. The time step allows no more. */
static const double most_face_fraction = 16. / 3, most_face_impedance = 2;

/* The share of a subcell's trace that its steepest face may pass on while sound crosses it. */
static const double fastest_drain = 0.85;

FORMULA mask differ_by(vec a, vec b, double ratio) {
    return vmax(a, b) > ratio * vmin(a, b);
}

/* Whether the odds alpha1 / alpha2 of two values of alpha1 differ by more than `ratio`. */
FORMULA mask odds_differ(vec a, vec b, double ratio) {
    return differ_by((a + trace_level) * (1 + trace_level - b),
                     (b + trace_level) * (1 + trace_level - a), ratio);
}

/* Shocks and cavitation change the volume fractions of a mixture, but not its mass fractions. */
FORMULA mask is_interface(const Node *a, const Node *b, double ratio) {
    const mask steep = odds_differ(a->phase[0].alpha, b->phase[0].alpha, ratio);
    if (!any(steep))
        return steep;
    vec cross[2];
    FOR_EACH_PHASE (i)
        cross[i] =
            a->phase[i].alpha * a->phase[i].rho * (b->phase[1 - i].alpha * b->phase[1 - i].rho);
    return steep & differ_by(cross[0], cross[1], ratio);
}

typedef struct {
    double ratio_below, ratio_above; /* of odds, from which a face of it is an interface */
    double width;                    /* over that of the narrowest subcell */
    double steepest;                 /* 2 beta */
} Sharpness;

/* Of subcell k, for the Lobatto weights w. */
static inline Sharpness subcell_sharpness(int points, const double *w, int k) {
    const double per_mean = 0.5 * points, width = w[k] / w[0];
    const double below = 0.5 * (w[k] + w[k > 0 ? k - 1 : k]),
                 above = 0.5 * (w[k] + w[k < points - 1 ? k + 1 : k]);
    return (Sharpness){exp(interface_slope * per_mean * below),
                       exp(interface_slope * per_mean * above), width,
                       fmin(2 * thinc_beta * per_mean * w[k], most_face_fraction * width)};
}

/* exp(z) - 1 for z >= 0, monotone, and good to a few digits where that matters. */
FORMULA vec exponential_growth(vec z) {
    z *= 1. / 8;
    vec growth = z * (1 + z * (1. / 2 + z * (1. / 6 + z * (1. / 24))));
    UNROLLED for (int doubling = 0; doubling < 3; doubling++) growth *= growth + 2;
    return growth;
}

/* The hyperbolic tangent of a subcell. */
typedef struct {
    vec steepness;
    vec whole; /* its exponential growth */
} Profile;

/* A fast flow gets a flatter profile, so that a step cannot drain more than the subcell holds. */
FORMULA Profile thinc_profile(const Sharpness *sharpness, const Node *node, int axis) {
    const vec steepness =
        vmin(fastest_drain * sharpness->width * (1 + node->mixture.c / vabs(node->u_I[axis])),
             splat(sharpness->steepest));
    return (Profile){steepness, exponential_growth(steepness)};
}

/* alpha1 at the face of the subcell of `node` that looks from the value `behind` to that `ahead`.
 */
FORMULA vec thinc_alpha(Profile profile, vec behind, const Node *node, vec ahead) {
    const vec alpha = node->phase[0].alpha, span = ahead - behind, filled = (alpha - behind) / span;
    const vec part = exponential_growth(profile.steepness * filled), whole = profile.whole;
    const vec reached = part * (1 + whole) / (whole * (1 + part));
    return choose((filled > 0) & (filled < 1), behind + vmin(reached, splat(1)) * span, alpha);
}

/* A face full of liquid would shake a subcell that holds little of it faster than the time step
 * follows. So its sound is slowed, though never until the flow outruns it. */
FORMULA void limit_impedance(const Sharpness *sharpness, const Node *node, int axis, Node *face) {
    const vec most = most_face_impedance * sharpness->width * impedance(node) / face->mixture.rho;
    face->mixture.c = vmin(face->mixture.c, vmax(most, 2 * vabs(face->u_I[axis])));
}

#endif
