/* How material interfaces are told from smooth mixtures. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_INTERFACE_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_INTERFACE_H

#include "kernels/equations/common/node.h"

/* Across an interface, ln(alpha1 / alpha2) changes by more than this over a mean node spacing. A
 * profile that does so rises from 5% to 95% within four nodes. */
static const double interface_slope = 1.5;

/* Volume fractions below this all count as traces. */
static const double trace_level = 1e-6;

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
    double mean_widths;              /* its width over the mean one */
} Sharpness;

/* Of subcell k, for the Lobatto weights w. */
static inline Sharpness subcell_sharpness(int points, const double *w, int k) {
    const double per_mean = 0.5 * points, width = w[k] / w[0];
    const double below = 0.5 * (w[k] + w[k > 0 ? k - 1 : k]),
                 above = 0.5 * (w[k] + w[k < points - 1 ? k + 1 : k]);
    return (Sharpness){exp(interface_slope * per_mean * below),
                       exp(interface_slope * per_mean * above), width, per_mean * w[k]};
}

#endif
