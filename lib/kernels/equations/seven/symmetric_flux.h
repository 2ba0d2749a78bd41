/* The physical flux, the nonconservative product, and the symmetric two-point fluxes. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_SYMMETRIC_FLUX_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_SYMMETRIC_FLUX_H

#include "kernels/equations/common/face.h"
#include "kernels/equations/common/log_mean.h"
#include "kernels/equations/seven/terms.h"

FORMULA void physical_flux(const Node *node, const State *state, int axis, State *flux) {
    flux->alpha = splat(0);
    FOR_EACH_PHASE (i) {
        const PhaseState *s = &state->phase[i];
        const vec u = node->phase[i].u[axis], force = node->phase[i].alpha * node->phase[i].p;
        flux->phase[i].mass = s->mass * u;
        FOR_EACH_AXIS (a)
            flux->phase[i].momentum[a] =
                a == axis ? s->momentum[a] * u + force : s->momentum[a] * u;
        flux->phase[i].energy = (s->energy + force) * u;
    }
}

FORMULA void node_flux(const Node *node, int axis, State *flux) {
    State state;
    conserved_state(node, &state);
    physical_flux(node, &state, axis, flux);
}

/* Joins a conservative flux h to the fluctuations d-+ = c [[alpha]] / 2, with c of two nodes. */
FORMULA void set_face_flux(FaceFlux flux, const State *h, const Node *left, const Node *right,
                           int axis, vec half_jump) {
    State below, above;
    copy_values(&below, h);
    copy_values(&above, h);
    add_fraction_product(&below, left, on_axis(axis), half_jump);
    add_fraction_product(&above, right, on_axis(axis), -half_jump);
    copy_values(flux.below, &below);
    copy_values(flux.above, &above);
}

/* A symmetric flux is the physical flux of a mean state, which is all that tells them apart. */
typedef struct {
    vec rho, p;
    vec enthalpy; /* rho e + p */
} MeanState;

FORMULA MeanState arithmetic_mean(const PhaseNode *a, const PhaseNode *b) {
    const vec p = mean(a->p, b->p);
    return (MeanState){mean(a->rho, b->rho), p, mean(a->rho_e, b->rho_e) + p};
}

/* With r for rho, the means of Coquel et al. extend to the Noble-Abel gas. */
FORMULA Operands operands_of(const Gas *gas, const PhaseNode *node) {
    return (Operands){node->rho * covolume_factor(gas, node->rho), node->thermal.theta};
}

/* From the mean of r back to a density. */
FORMULA void restore_covolume(const Gas *gas, Means *means) {
    means->density /= 1 + gas->b * means->density;
}

FORMULA Means entropic_means(const Gas *gas, const PhaseNode *left, const PhaseNode *right) {
    const Operands a = operands_of(gas, left), b = operands_of(gas, right);
    vec widest = splat(0);
    Means means = series_means(spread_of(a, b), &widest);
    if (may_be_wide(widest))
        widen_means(&means, a, b, log_ratios(a, b));
    if (RARELY(gas->has_covolume))
        restore_covolume(gas, &means);
    return means;
}

/* The specific internal energy, less p_inf / rho. */
FORMULA vec mean_energy(const Gas *gas, Means means) {
    return gas->cv * means.temperature + gas->cold_energy;
}

FORMULA MeanState entropic_mean(const Gas *gas, Means means) {
    const vec P = gas->constant * means.ratio;
    return (MeanState){means.density, P - gas->p_inf, means.density * mean_energy(gas, means) + P};
}

/* Conserves kinetic energy for any mean state. */
FORMULA void symmetric_flux(MeanState m, const PhaseNode *a, const PhaseNode *b,
                            Direction direction, PhaseState *h) {
    const vec alpha = mean(a->alpha, b->alpha);
    vec sum[DIM];
    FOR_EACH_AXIS (d)
        sum[d] = a->u[d] + b->u[d];
    const vec volume_flux = alpha * (0.5 * component(direction, sum));
    h->mass = volume_flux * m.rho;
    const vec half_mass = 0.5 * h->mass;
    FOR_EACH_AXIS (d)
        h->momentum[d] = half_mass * sum[d];
    add_along(direction, alpha, m.p, h->momentum);
    h->energy = volume_flux * m.enthalpy + half_mass * dot(a->u, b->u);
}

#endif
