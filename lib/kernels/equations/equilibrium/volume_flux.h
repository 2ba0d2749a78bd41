/* The volume term of the equilibrium limit along a line. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_VOLUME_FLUX_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_VOLUME_FLUX_H

#include "kernels/equations/common/line.h"
#include "kernels/equations/equilibrium/terms.h"

#include "physics/flux.h"

/* Arithmetic means that conserve kinetic energy and keep a uniform pressure (Shima et al. 2021).
 * Returns the velocity. */
FORMULA vec central_mixture_flux(const Node *a, const Node *b, Direction direction, Unknowns *h) {
    const vec u_a = component(direction, a->u_I), u_b = component(direction, b->u_I);
    const vec u = mean(u_a, u_b), quarter_u = 0.25 * u;
    FOR_EACH_PHASE (i) {
        const PhaseNode *left = &a->phase[i], *right = &b->phase[i];
        const vec half_volume = quarter_u * (left->alpha + right->alpha);
        if (i == 0)
            h->alpha = 2 * half_volume;
        h->mass[i] = half_volume * (left->rho + right->rho);
        h->internal[i] = half_volume * (left->rho_e + right->rho_e);
    }
    const vec half_mass = mean(h->mass[0], h->mass[1]);
    FOR_EACH_AXIS (d)
        h->momentum[d] = half_mass * (a->u_I[d] + b->u_I[d]);
    add_along(direction, splat(0.5), a->p_I + b->p_I, h->momentum);
    h->energy = h->internal[0] + h->internal[1] + half_mass * dot(a->u_I, b->u_I) +
                mean(a->p_I * u_b, b->p_I * u_a);
    return u;
}

typedef struct {
    Unknowns h;
    vec u;
} MixturePair;

FORMULA void find_mixture_flux(Line line, int k, int l, MixturePair *pairs) {
    const int pair = pair_index(line, k, l);
    pairs[pair].u = central_mixture_flux(&line.nodes[k * line.stride], &line.nodes[l * line.stride],
                                         pair_direction(line, k, l), &pairs[pair].h);
    finish_pair(line, k, l, 2);
}

FORMULA void add_mixture_fluxes(Line line, int k, const MixturePair *pairs) {
    Unknowns sum, *rate = &line.rate[k * line.stride];
    vec dilatation = splat(0);
    if (line.axis == 0)
        clear_values(&sum);
    else
        copy_values(&sum, rate);
    if (k == 0)
        add_scaled(&sum, line.metric->lift[0], line.lower);
    if (k == line.points - 1)
        add_scaled(&sum, -line.metric->lift[1], line.upper);
    EACH_OTHER(l, pair, k, line.points,
               add_scaled(&sum, -pair_coefficient(line, k, l), &pairs[pair].h),
               dilatation += pair_coefficient(line, k, l) * pairs[pair].u);
    add_dilatation(&sum, &line.nodes[k * line.stride], dilatation);
    copy_values(rate, &sum);
}

FORMULA bool is_usual_volume_flux(const Flux *flux) {
    (void)flux;
    return true;
}

FORMULA void add_line(Line line, bool usual) {
    (void)usual;
    PAIR_ARRAY(MixturePair, pairs, line, 0);
    EACH_PAIR(k, l, line.points, find_mixture_flux(line, k, l, pairs));
    EACH_POINT(k, 0, line.points, add_mixture_fluxes(line, k, pairs));
    advance_streams(line.next, line.curved, line.points, 2);
}

#endif
