/* The scaling limiter of Zhang and Shu (2010), on alpha, the partial densities and the internal
 * energies. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_ZHANG_SHU_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_ZHANG_SHU_H

#include "kernels/equations/common/state.h"
#include "physics/limiter.h"

#include <float.h>

/* The least share of the mean state's margins that a node keeps. */
static const double limiter_floor = 1e-8;

/* The states of one element, and their weights, which sum to 1. */
typedef struct {
    State *states;
    const vec *weights;
    int count;
} Element;

/* Summing differences gives a uniform variable its own value, to the bit. */
FORMULA void element_mean(Element element, State *mean) {
    const State *first = element.states;
    State sum = {0};
    for (int i = 1; i < element.count; i++)
        FOR_EACH_VARIABLE (v)
            sum.v[v] += element.weights[i] * (element.states[i].v[v] - first->v[v]);
    FOR_EACH_VARIABLE (v)
        mean->v[v] = first->v[v] + sum.v[v];
}

typedef struct {
    vec lower, upper;
} AlphaRange;

/* Rounding alone must not set the limiter off where alpha sits on a bound. */
FORMULA AlphaRange allowed_range(Bounds bounds, vec mean) {
    return (AlphaRange){vmax(splat(bounds.lower * (1 - 4 * DBL_EPSILON)), bounds.kept_share * mean),
                        vmin(splat(bounds.upper), 1 - bounds.kept_share * (1 - mean)) *
                            (1 + 4 * DBL_EPSILON)};
}

FORMULA mask needs_no_limiting(const Physics *physics, AlphaRange range, Element element,
                               const State *mean) {
    vec least = splat(INFINITY);
    FOR_EACH_PHASE (i) {
        const Margins of_mean = margins(physics, mean, i);
        const vec heat_floor = limiter_floor * of_mean.mass_heat / of_mean.mass;
        for (int j = 0; j < element.count; j++) {
            const Margins node = margins(physics, &element.states[j], i);
            const vec alpha = element.states[j].alpha;
            const vec room = i == 0 ? alpha - range.lower : range.upper - alpha;
            const vec volume = node.volume - limiter_floor * of_mean.volume;
            const vec mass = node.mass - limiter_floor * of_mean.mass;
            const vec heat = node.mass_heat - heat_floor * node.mass;
            least = vmin(least, vmin(vmin(room, volume), vmin(mass, heat)));
        }
    }
    return least >= 0;
}

/* As admissible_share, with alpha held to its range too. */
FORMULA vec bounded_share(const Physics *physics, AlphaRange range, const State *safe,
                          const State *target, double fraction) {
    return vmin(admissible_share(physics, safe, target, fraction),
                vmin(share_above(safe->alpha, target->alpha, range.lower),
                     share_above(-safe->alpha, -target->alpha, -range.upper)));
}

ROUTINE void scale_towards(const Physics *physics, AlphaRange range, Element element,
                           const State *mean, mask lanes) {
    vec theta = splat(1);
    for (int j = 0; j < element.count; j++)
        theta = vmin(theta, bounded_share(physics, range, mean, &element.states[j], limiter_floor));
    for (int j = 0; j < element.count; j++) {
        State scaled;
        interpolate(&scaled, mean, &element.states[j], theta);
        replace_where(lanes & (theta < 1), &element.states[j], &scaled);
    }
}

/* Limits the lanes whose mean is admissible. True if all were left as they were, which shows that
 * they are admissible. */
ROUTINE bool limit_element(const Physics *physics, Bounds bounds, Element element, State *mean) {
    const Physics local = *physics;
    element_mean(element, mean);
    const AlphaRange range = allowed_range(bounds, mean->alpha);
    const mask curable = is_admissible(&local, mean);
    const mask sound = needs_no_limiting(&local, range, element, mean);
    if (all(sound & curable))
        return true;
    scale_towards(physics, range, element, mean, curable & ~sound);
    return false;
}

#endif
