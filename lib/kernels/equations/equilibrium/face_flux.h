/* The Riemann solver of the equilibrium limit. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_FACE_FLUX_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_FACE_FLUX_H

#include "kernels/equations/common/face.h"
#include "kernels/equations/common/interface.h"
#include "kernels/equations/equilibrium/terms.h"
#include "kernels/equations/equilibrium/unknowns.h"
#include "physics/flux.h"

/* A shock outruns sound by about this many times its jump in velocity (Bouchut 2004). */
static const double shock_lead = 1.2;

/* Where an interface of this ratio of odds parts two cells, the phases lie side by side, and waves
 * cross the face at the frozen sound speed. */
static const double stratified_ratio = 1.5;

/* The share of the higher pressure with which two fluids may pull at each other. */
static const double residual_tension = 1e-3;

/* Waves that compress by less than this share dissipate too little to matter who gets it. */
static const double faintest_shock = 1e-4;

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
    vec compression;          /* the density at the face over the upwind one */
    vec slowed[2], p_jump[2]; /* by how much each side's wave slows it, and raises its pressure */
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
    return (Star){from_left,
                  choose(from_left, speed, -speed),
                  choose(from_left, left->p_I, right->p_I) + z * slowed,
                  z / (z - rho * slowed),
                  {slowed_left, slowed_right},
                  {z_left * slowed_left, z_right * slowed_right}};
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

/* HLLC holds a strong shock in a soft mixture within one subcell, which then fills and stops like a
 * water hammer. So the states diffuse, as in Rusanov's flux, at about the speed of such a shock.
 * The time step bounds that by a quarter of the sound speed. */
FORMULA void add_shock_diffusion(Unknowns *h, const Node *left, const Node *right, int axis,
                                 Contact contact) {
    const vec closing = left->u_I[axis] - right->u_I[axis],
              c = vmin(left->mixture.c, right->mixture.c);
    const mask shocked = ~contact.stratified & (closing > faintest_shock * c);
    if (!any(shocked))
        return;
    const vec nonlinearity = vmax(left->mixture.nonlinearity, right->mixture.nonlinearity);
    const vec speed = vmin(2 * nonlinearity * closing, 0.25 * c);
    State phases;
    Unknowns one, two;
    conserved_state(left, &phases);
    unknowns_of(&phases, &one);
    conserved_state(right, &phases);
    unknowns_of(&phases, &two);
    FOR_EACH_VALUE (v, UNKNOWNS)
        h->v[v] = choose(shocked, h->v[v] - speed * (two.v[v] - one.v[v]), h->v[v]);
}

/* A shock in a true mixture dissipates the power `slowed` times `p_jump`. Each phase takes its
 * share of the volume that the shock removes, and so ends on its own Hugoniot curve (Saurel et al.
 * 2007).
 */
FORMULA void add_shock_heat(Unknowns *sum, const Node *node, Contact contact, vec slowed,
                            vec p_jump) {
    const mask shocked = ~contact.stratified & (p_jump > faintest_shock * node->mixture.modulus);
    if (!any(shocked))
        return;
    vec yield[2];
    FOR_EACH_PHASE (i)
        yield[i] = node->phase[i].alpha * (bulk_modulus(&node->phase[1 - i]) + shock_lead * p_jump);
    const vec power = slowed * p_jump / (yield[0] + yield[1]);
    FOR_EACH_PHASE (i)
        sum->internal[i] += choose(shocked, power * yield[i], splat(0));
}

/* The two sides of the face meet at pressures that differ by Laplace's, as in the Riemann solver of
 * Garrick, Owkes and Regele (2017). The flux takes the one between them that leaves each cell with
 * its own, once that has its share of the force. */
FORMULA void add_laplace_pressure(const Node *lower, const Node *upper, int axis, Contact contact,
                                  const Star *star, FaceFlux flux) {
    const vec share = share_of_force(lower->mixture.rho, upper->mixture.rho);
    const vec p = contact.laplace * choose(star->from_left, share, share - 1);
    Unknowns *const felt[2] = {flux.below, flux.above};
    for (int i = 0; i < 2; i++) {
        felt[i]->momentum[axis] += p;
        felt[i]->energy += star->u * p;
    }
}

FORMULA void mixture_flux(const Physics *physics, int axis, const FaceSide *left,
                          const FaceSide *right, int j, Contact contact, const Star *star,
                          FaceFlux flux) {
    const Node *one = node_at(left->at_face, j), *two = node_at(right->at_face, j);
    Unknowns below, above;
    hllc_flux(physics, one, two, axis, *star, &below);
    BARRIER();
    add_shock_diffusion(&below, one, two, axis, contact);
    copy_values(&above, &below);
    add_dilatation(&below, node_at(left->cells, j), -star->u);
    add_dilatation(&above, node_at(right->cells, j), -star->u);
    add_shock_heat(&below, one, contact, -star->slowed[0], star->p_jump[0]);
    add_shock_heat(&above, two, contact, star->slowed[1], star->p_jump[1]);
    copy_values(flux.below, &below);
    copy_values(flux.above, &above);
}

/* The roots and divisions wait for each other, so three short loops let the processor overlap more
 * faces than one long one. `laplace` is NULL, or has the jump in pressure that surface tension
 * holds at each face. */
ROUTINE void two_point_fluxes(const Physics *physics, const Flux *choice, int axis, int count,
                              const FaceSide *left, const FaceSide *right, const vec *laplace,
                              FaceFlux fluxes) {
    (void)choice;
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        Contact contacts[CHUNK];
        Impedances impedances[CHUNK];
        Star stars[CHUNK];
        for (int i = 0, j = first; i < n; i++, j++) {
            contacts[i] =
                contact_between(physics, node_at(left->cells, j), node_at(right->cells, j));
            impedances[i] = wave_impedances(node_at(left->at_face, j), node_at(right->at_face, j),
                                            axis, contacts[i]);
        }
        for (int i = 0, j = first; i < n && RARELY(laplace != NULL); i++, j++)
            contacts[i].laplace = laplace[j];
        for (int i = 0, j = first; i < n; i++, j++)
            stars[i] = hllc_star(node_at(left->at_face, j), node_at(right->at_face, j), axis,
                                 contacts[i], impedances[i]);
        /* A constant axis keeps the states in registers. */
        FOR_EACH_AXIS (a)
            for (int i = 0, j = first; i < n && a == axis; i++, j++)
                mixture_flux(physics, a, left, right, j, contacts[i], &stars[i],
                             flux_at(fluxes, j));
        for (int i = 0, j = first; i < n && RARELY(laplace != NULL); i++, j++)
            add_laplace_pressure(node_at(left->cells, j), node_at(right->cells, j), axis,
                                 contacts[i], &stars[i], flux_at(fluxes, j));
    }
}

#endif
