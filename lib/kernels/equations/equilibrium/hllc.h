/* The Riemann solver of the equilibrium limit. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_HLLC_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_HLLC_H

#include "kernels/equations/common/face.h"
#include "kernels/equations/common/interface.h"
#include "kernels/equations/equilibrium/closure.h"

/* A shock outruns sound by about this many times its jump in velocity (Bouchut 2004). */
static const double shock_lead = 1.2;

/* Where an interface of this ratio of odds parts two cells, the phases lie side by side, and waves
 * cross the face at the frozen sound speed. */
static const double stratified_ratio = 1.5;

/* The share of the higher pressure with which two fluids may pull at each other. */
static const double residual_tension = 1e-3;

/* The share of a phase's heat that the strongest expansion leaves at a face. */
static const double least_star_heat = 0.1;

/* The mass flux through the wave that enters `node`. That of a shock is enough to keep the density
 * positive, and so is the estimate of Davis (1988), which the time step covers. */
FORMULA vec wave_impedance(const Node *node, const Node *other, vec closing, mask stratified) {
    const MixtureNode *own = &node->mixture;
    const vec frozen = impedance(node) * own->c, lead = shock_lead * own->nonlinearity;
    const vec modulus = choose(stratified, frozen, vmin(own->modulus, frozen));
    const vec p_jump = vmax(other->p_I - node->p_I, splat(0));
    const vec shock = vsqrt(own->rho * (modulus + lead * p_jump)) + own->rho * lead * vabs(closing);
    return vmin(shock, own->rho * vmax(own->c, other->mixture.c + closing));
}

/* The state at a face: that of the upwind side, compressed by the acoustic wave between them. */
typedef struct {
    mask from_left;
    vec u, p;
    vec compression; /* the density at the face over the upwind one */
    vec viscosity;   /* what a unit of closing speed adds to the pressure */
} Star;

/* What two cells mean for the face between them. */
typedef struct {
    mask stratified;
    vec least_p; /* that the face can have if it is stratified */
    vec laplace; /* the jump in pressure from left to right that surface tension holds */
} Contact;

/* Two cells can pull at each other only as far as both hold the stiffer phase. So a gas that rushes
 * off does not spall a liquid. A trace of tension remains, lest a cell drain for ever into a
 * vacuum. */
FORMULA Contact contact_between(const Physics *physics, const Node *left, const Node *right) {
    const double soft = softer_p_inf(&physics->gas[0], &physics->gas[1]);
    vec strength = splat(soft);
    FOR_EACH_PHASE (i) {
        const vec shared = vmin(left->phase[i].alpha, right->phase[i].alpha);
        strength += shared * shared * (physics->gas[i].p_inf - soft);
    }
    return (Contact){is_interface(left, right, stratified_ratio),
                     -strength - residual_tension * (vmax(left->p_I, right->p_I) + soft), splat(0)};
}

typedef struct {
    vec left, right;
} Impedances;

FORMULA Impedances wave_impedances(const Node *left, const Node *right, int axis, Contact contact) {
    const vec closing = left->u_I[axis] - right->u_I[axis];
    return (Impedances){wave_impedance(left, right, closing, contact.stratified),
                        wave_impedance(right, left, closing, contact.stratified)};
}

FORMULA Star hllc_star(const Node *left, const Node *right, int axis, Contact contact,
                       Impedances impedances) {
    const vec u_left = left->u_I[axis], u_right = right->u_I[axis], closing = u_left - u_right;
    const vec z_left = impedances.left, z_right = impedances.right;
    const vec per_sum = 1 / (z_left + z_right), p_jump = right->p_I - left->p_I - contact.laplace;
    /* By how much each side is slowed on its way into the other. */
    vec slowed_left = (z_right * closing + p_jump) * per_sum,
        slowed_right = (z_left * closing - p_jump) * per_sum;
    const vec least_p = contact.least_p;
    const mask parted = contact.stratified & (left->p_I + z_left * slowed_left < least_p);
    if (RARELY(any(parted))) {
        /* Each side ends in a free surface, and the gap between them may cover the face. */
        slowed_left = choose(parted, (least_p - left->p_I) / z_left, slowed_left);
        slowed_right = choose(parted, (least_p - right->p_I) / z_right, slowed_right);
    }
    const mask from_left = (u_left - slowed_left) + (u_right + slowed_right) > 0;
    const vec z = choose(from_left, z_left, z_right), u = choose(from_left, u_left, -u_right);
    const vec rho = choose(from_left, left->mixture.rho, right->mixture.rho);
    const vec slowed = choose(rho * u < z, choose(from_left, slowed_left, slowed_right), splat(0));
    const vec speed = vmax(u - slowed, splat(0));
    return (Star){from_left, choose(from_left, speed, -speed),
                  choose(from_left, left->p_I, right->p_I) + z * slowed, z / (z - rho * slowed),
                  choose(parted, splat(0), z_left * z_right * per_sum)};
}

/* HLLC (Toro, Spruce and Speares 1994). */
FORMULA void hllc_flux(const Physics *physics, const Node *left, const Node *right, int axis,
                       Star star, Unknowns *h) {
#define UPWIND(member) choose(star.from_left, left->member, right->member)
    const vec p = UPWIND(p_I), squeeze = star.compression - 1;
    vec internal = 0.5 * (p + star.p) * squeeze, u[DIM];
    h->alpha = star.u * UPWIND(phase[0].alpha);
    FOR_EACH_PHASE (i) {
        const Gas *gas = &physics->gas[i];
        const vec alpha = UPWIND(phase[i].alpha), compressed = star.compression * alpha;
        const vec mass = compressed * UPWIND(phase[i].rho),
                  carried = compressed * UPWIND(phase[i].rho_e);
        const vec work = alpha * (UPWIND(phase[i].p) + gas->p_inf) * squeeze;
        const vec most_spent =
            (1 - least_star_heat) * thermal_energy(gas, compressed, mass, carried);
        h->mass[i] = star.u * mass;
        h->internal[i] =
            star.u * (carried + vmax(work, -most_spent) - alpha * gas->p_inf * squeeze);
        internal += carried;
    }
    const vec mass = h->mass[0] + h->mass[1];
    FOR_EACH_AXIS (d) {
        u[d] = d == axis ? star.u : UPWIND(u_I[d]);
        h->momentum[d] = d == axis ? mass * u[d] + star.p : mass * u[d];
    }
    h->energy = star.u * (internal + star.p) + 0.5 * mass * dot(u, u);
#undef UPWIND
}

#endif
