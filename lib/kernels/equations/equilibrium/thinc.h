/* How material interfaces are kept sharp. Within
 * a subcell alpha is taken as a hyperbolic tangent between its neighbours' values, which is THINC
 * (Xiao, Honma and Kono 2005; for compressible flow, Shyue and Xiao 2014). */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_THINC_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_THINC_H

#include "kernels/equations/common/interface.h"
#include "kernels/equations/equilibrium/closure.h"

/* THINC's beta in a subcell of the mean width. Gas that is left behind liquid makes a spring on
 * which waves ring, so the profile is far steeper than the usual 2.3. */
static const double thinc_beta = 8;

/* The most that a face may hold of a phase, and have of impedance, as multiples of its subcell's
 * and for each width of the narrowest subcell. The time step allows no more. */
static const double most_face_fraction = 16. / 3, most_face_impedance = 2;

/* The share of a subcell's trace that its steepest face may pass on while sound crosses it. */
static const double fastest_drain = 0.85;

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
    const double own = 2 * thinc_beta * sharpness->mean_widths,
                 most = most_face_fraction * sharpness->width;
    const double steepest = own < most ? own : most;
    const vec steepness =
        vmin(fastest_drain * sharpness->width * (1 + node->mixture.c / vabs(node->u_I[axis])),
             splat(steepest));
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

/* A node at a face, with THINC's alpha in the `sharp` lanes. `behind` is the next one of its
 * element, and `other` lies across the face. */
FORMULA void sharpen_node(const Sharpness *sharpness, int axis, mask sharp, vec behind,
                          const Node *node, const Node *other, Node *face) {
    const vec alpha =
        thinc_alpha(thinc_profile(sharpness, node, axis), behind, node, other->phase[0].alpha);
    set_alpha(face, choose(sharp, alpha, node->phase[0].alpha));
    weigh_mixture(face);
    limit_impedance(sharpness, node, axis, face);
    face->mixture.rho = choose(sharp, face->mixture.rho, node->mixture.rho);
    face->mixture.c = choose(sharp, face->mixture.c, node->mixture.c);
}

#endif
