/* The face fluxes of Coquel, Marmignon, Rai and Renac (2021): the entropy-conservative flux, with
 * an upwinding of alpha that costs no entropy, and a dissipation within each phase. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_PAPER_FLUX_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_PAPER_FLUX_H

#include "kernels/equations/seven/symmetric_flux.h"

/* beta_s */
FORMULA vec upwind_speed(const Node *left, const Node *right, int axis) {
    vec speed = splat(0);
    FOR_EACH_PHASE (i)
        speed = vmax(speed, vmax(vabs(left->phase[i].u[axis]), vabs(right->phase[i].u[axis])));
    return speed;
}

/* k22 */
FORMULA vec viscosity(double epsilon_nu, const Node *left, const Node *right, int axis) {
    return 0.5 * epsilon_nu * vmax(fastest_wave(left, axis), fastest_wave(right, axis));
}

FORMULA void paper_phase_flux(const Gas *gas, const PhaseNode *a, const PhaseNode *b, int axis,
                              vec beta_s, vec k22, PhaseState *h) {
    const Means means = entropic_means(gas, a, b);
    symmetric_flux(entropic_mean(gas, means), a, b, on_axis(axis), h);

    /* Both terms move mass that carries the mean velocity and energy. */
    const vec volume = 0.5 * beta_s * (b->alpha - a->alpha);
    const vec mass = volume * means.density + k22 * (b->rho - a->rho);
    /* Viscosity and heat conduction. The jump is in cv T, not in the paper's e: with p_inf > 0
     * the two differ, and the latter can produce entropy. */
    const vec k33 = k22 * mean(a->rho, b->rho);
    const vec heat = gas->cv * (1 / b->thermal.theta - 1 / a->thermal.theta);
    const vec motion = 0.5 * (dot(b->u, b->u) - dot(a->u, a->u));

    h->mass -= mass;
    FOR_EACH_AXIS (d)
        h->momentum[d] -= mass * mean(a->u[d], b->u[d]) + k33 * (b->u[d] - a->u[d]);
    h->energy -= mass * (mean_energy(gas, means) + 0.5 * dot(a->u, b->u)) + volume * gas->p_inf +
                 k33 * (heat + motion);
}

FORMULA void paper_flux(const Physics *physics, double epsilon_nu, const Node *left,
                        const Node *right, int axis, FaceFlux flux) {
    const vec beta_s = upwind_speed(left, right, axis);
    const vec k22 = viscosity(epsilon_nu, left, right, axis);
    State h;
    h.alpha = -0.5 * beta_s * alpha_jump(left, right);
    FOR_EACH_PHASE (i)
        paper_phase_flux(&physics->gas[i], &left->phase[i], &right->phase[i], axis, beta_s, k22,
                         &h.phase[i]);
    set_face_flux(flux, &h, left, right, axis, 0.5 * alpha_jump(left, right));
}

/* The speed at which that flux can carry the mass of one phase out of `node`, on the side
 * `outward` = +-1 of which the face lies. */
FORMULA vec paper_outflow_speed(const Physics *physics, double epsilon_nu, const Node *node,
                                const Node *other, int phase, int axis, double outward) {
    const PhaseNode *a = &node->phase[phase], *b = &other->phase[phase];
    const vec rho = entropic_means(&physics->gas[phase], a, b).density;
    const vec speed = upwind_speed(node, other, axis) + outward * mean(a->u[axis], b->u[axis]);
    return 0.5 * speed * rho / a->rho + viscosity(epsilon_nu, node, other, axis) / a->alpha;
}

#endif
