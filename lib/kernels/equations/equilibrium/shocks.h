/* What shocks need beyond the Riemann solver: some diffusion, and a rule for their heat. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_SHOCKS_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_SHOCKS_H

#include "kernels/equations/equilibrium/hllc.h"
#include "kernels/equations/equilibrium/unknowns.h"

/* Waves that compress by less than this share dissipate too little to matter. */
static const double faintest_shock = 1e-4;

/* The share of the sound speed at which states may diffuse. The time step allows no more. */
static const double fastest_diffusion = 0.25;

/* A phase takes at most this many times the work that the viscous pressure does on it, so a trace
 * of gas is not cooked by the sound in a liquid. Below 8, shocks in water with 1% of air come out
 * too weak. */
static const double most_heat_per_work = 8;

/* HLLC holds a strong shock in a soft mixture within one subcell, which then fills and stops like a
 * water hammer. So the states diffuse, as in Rusanov's flux, at about the speed of such a shock.
 * They also diffuse along the front of a strong shock, which would otherwise break up (Quirk 1994).
 */
FORMULA void add_shock_diffusion(Unknowns *h, const Node *left, const Node *right, int axis,
                                 Contact contact, vec transverse_shock) {
    const vec closing = left->u_I[axis] - right->u_I[axis],
              c = vmin(left->mixture.c, right->mixture.c);
    const mask shocked =
        ~contact.stratified & ((closing > faintest_shock * c) | (transverse_shock > 0));
    if (!any(shocked))
        return;
    const vec nonlinearity = vmax(left->mixture.nonlinearity, right->mixture.nonlinearity);
    const vec fastest = fastest_diffusion * vmax(left->mixture.c, right->mixture.c);
    const vec speed = vmax(vmin(2 * nonlinearity * closing, fastest), transverse_shock * fastest);
    State phases;
    Unknowns one, two;
    conserved_state(left, &phases);
    unknowns_of(&phases, &one);
    conserved_state(right, &phases);
    unknowns_of(&phases, &two);
    FOR_EACH_VALUE (v, UNKNOWNS)
        h->v[v] = choose(shocked, h->v[v] - speed * (two.v[v] - one.v[v]), h->v[v]);
}

/* What a flux carries of total energy beyond the kinetic and internal energies of a cell. Over the
 * cell's two faces, that adds up to the heat which the scheme dissipates in it. */
FORMULA vec dissipated_power(const Unknowns *h, const Node *cell, int axis) {
    const vec *u = cell->u_I;
    const vec kinetic = dot(u, h->momentum) - 0.5 * dot(u, u) * (h->mass[0] + h->mass[1]);
    return h->energy - kinetic - h->internal[0] - h->internal[1] + cell->p_I * u[axis];
}

/* The end of a stage would share that heat in proportion to what the phases hold. In a shock each
 * instead ends on its own Hugoniot curve (Saurel et al. 2007). A phase is then heated by the area
 * between its isentrope v(p) and the chord, so its share is that of the curvature,
 * alpha (gamma + 1) / K^2 for a bulk modulus K. This moves the difference. */
FORMULA void share_shock_heat(const Physics *physics, Unknowns *h, const Node *cell,
                              const Node *face, int axis, mask shocked, vec closing) {
    const vec power = dissipated_power(h, cell, axis), viscous_pressure = vabs(power) / closing;
    vec curvature[2], most[2], heat[2], share[2];
    FOR_EACH_PHASE (i) {
        const Gas *gas = &physics->gas[i];
        const PhaseNode *phase = &face->phase[i];
        const vec K = bulk_modulus(phase), gamma = K / (phase->p + gas->p_inf);
        curvature[i] = phase->alpha * (gamma + 1) / (K * K);
        /* The first term keeps the heat from making a phase swell. */
        most[i] = phase->alpha * face->mixture.modulus /
                  (vabs(gamma - 1) * viscous_pressure + K * (1 / most_heat_per_work));
        heat[i] = phase->alpha * thermal_energy(gas, splat(1), phase->rho, phase->rho_e);
    }
    FOR_EACH_PHASE (i)
        share[i] = vmin(most[i], curvature[i] / (curvature[0] + curvature[1]));
    /* A shock that brings more heat than there is must not take half of a phase's in passing. */
    const vec moved = power * (share[0] * heat[1] - share[1] * heat[0]) /
                      vmax(heat[0] + heat[1], 2 * viscous_pressure);
    FOR_EACH_PHASE (i)
        h->internal[i] += signed_for(i, choose(shocked, moved, splat(0)));
}

FORMULA void add_shock_heat(const Physics *physics, const FaceNodes *at, int axis, Contact contact,
                            Unknowns *below, Unknowns *above) {
    const Node *const *cell = at->cell;
    const vec closing = cell[0]->u_I[axis] - cell[1]->u_I[axis];
    const mask shocked = ~contact.stratified &
                         (closing > faintest_shock * vmin(cell[0]->mixture.c, cell[1]->mixture.c));
    if (!any(shocked))
        return;
    share_shock_heat(physics, below, cell[0], at->face[0], axis, shocked, closing);
    share_shock_heat(physics, above, cell[1], at->face[1], axis, shocked, closing);
}

#endif
