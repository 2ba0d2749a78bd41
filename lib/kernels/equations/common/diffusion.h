/* Viscosity and heat conduction at one node. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_DIFFUSION_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_DIFFUSION_H

#include "kernels/equations/common/state.h"
#include "physics/diffusion.h"

#include <float.h>

/* A gradient, or the flux of one quantity. */
typedef struct {
    vec along[DIM];
} Vector;

/* ---- What a term sees of a state ---- */

/* The sum over its phases. */
FORMULA vec held(const DiffusionTerm *term, vec first, vec second) {
    return term->phase == BOTH_PHASES ? first + second : term->phase == 0 ? first : second;
}

/* The mass or the heat capacity in a unit of volume. */
FORMULA vec inertia_of(const Physics *physics, const DiffusionTerm *term, const State *state) {
    const vec one = state->phase[0].mass, two = state->phase[1].mass;
    return term->diffused == MOMENTUM
               ? held(term, one, two)
               : held(term, physics->gas[0].cv * one, physics->gas[1].cv * two);
}

FORMULA vec coefficient_of(const DiffusionTerm *term, const State *state) {
    return term->coefficient[0] * volume_fraction(state, 0) +
           term->coefficient[1] * volume_fraction(state, 1);
}

/* What drives the term: the velocity, or the temperature. Returns how much the node can spare of
 * what diffuses, up to a constant: a trace has little, and so has a cold node of heat. */
FORMULA vec find_potential(const Physics *physics, const DiffusionTerm *term, const State *state,
                           vec potential[DIM]) {
    const vec per_inertia = 1 / inertia_of(physics, term, state);
    const vec fraction =
        term->phase == BOTH_PHASES ? splat(1) : volume_fraction(state, term->phase);
    if (term->diffused == MOMENTUM) {
        FOR_EACH_AXIS (a)
            potential[a] =
                per_inertia * held(term, state->phase[0].momentum[a], state->phase[1].momentum[a]);
        return fraction;
    }
    vec heat = splat(0);
    FOR_EACH_PHASE (i)
        if (holds(term, i))
            heat += heat_of(physics, state, i);
    potential[0] = per_inertia * heat;
    return fraction * potential[0];
}

/* A flux reaches all the nodes of an element, and would swamp one that can spare far less than its
 * own. So it is throttled where they differ by more than this, which no resolved flow does. */
static const double steepest_supply = 20;

FORMULA vec throttled(vec coefficient, vec supply, vec least_supply) {
    const vec most = steepest_supply * least_supply;
    return choose(supply > most, coefficient * most / supply, coefficient);
}

/* What a term holds is rarefied if it has less than this share of the mass that the denser fluid
 * would have in the node. Air at 1 bar has a hundred times that of water. */
static const double rarefied_share = 1e-5;

/* The mass of a term, and that below which it is rarefied; both times alpha1 alpha2. */
FORMULA vec scaled_mass(const DiffusionTerm *term, const State *state) {
    return held(term, state->phase[0].mass, state->phase[1].mass) * volume_fraction(state, 0) *
           volume_fraction(state, 1);
}

FORMULA vec scaled_rarefied_mass(const State *state) {
    return rarefied_share * vmax(state->phase[0].mass * volume_fraction(state, 1),
                                 state->phase[1].mass * volume_fraction(state, 0));
}

FORMULA mask is_rarefied(const DiffusionTerm *term, const State *state) {
    return scaled_mass(term, state) < scaled_rarefied_mass(state);
}

/* A coefficient does not fall with the density, so the diffusivity of a rarefied gas grows without
 * bound. Yet its molecules carry nothing faster than sound. This is the greatest coefficient that
 * keeps to that over a width; it is infinite unless they are rarefied. */
FORMULA vec free_streaming_limit(const Physics *physics, const DiffusionTerm *term,
                                 const State *state, vec width) {
    const vec depth = 1 - scaled_mass(term, state) / scaled_rarefied_mass(state);
    vec pressure = splat(0);
    FOR_EACH_PHASE (i)
        pressure += heat_of(physics, state, i) / physics->gas[i].heat_capacity;
    const vec speed = 0.5 * vsqrt(pressure / density_of(state));
    return choose(is_rarefied(term, state),
                  inertia_of(physics, term, state) * speed * width / depth, splat(INFINITY));
}

/* ---- Stresses ---- */

/* A tensor of a flow without swirl. `hoop` is its component along each direction in which the mesh
 * is turned. */
typedef struct {
    Vector row[DIM];
    vec hoop;
} Tensor;

/* The stress of a Newtonian fluid without bulk viscosity, from the gradient of its velocity. There
 * are `turns` hoop directions. Returns the dissipation. */
FORMULA vec viscous_stress(vec viscosity, const Tensor *gradient, int turns, Tensor *stress) {
    vec dilatation = (double)turns * gradient->hoop;
    FOR_EACH_AXIS (a)
        dilatation += gradient->row[a].along[a];
    const vec isotropic = 2. / 3 * dilatation;
    stress->hoop = viscosity * (2 * gradient->hoop - isotropic);
    vec dissipation = (double)turns * stress->hoop * gradient->hoop;
    FOR_EACH_AXIS (a)
        FOR_EACH_AXIS (b) {
            const vec shear = gradient->row[a].along[b] + gradient->row[b].along[a];
            stress->row[a].along[b] = viscosity * (a == b ? shear - isotropic : shear);
            dissipation += stress->row[a].along[b] * gradient->row[a].along[b];
        }
    return dissipation;
}

/* ---- Who gets what ---- */

/* What a term brings to a node. */
typedef struct {
    vec force[DIM], power;
    vec dissipation; /* the part of the power that viscosity turns into heat there */
} Gain;

/* Phases that share a velocity still dissipate each by its own viscosity. */
FORMULA void share_dissipation(const DiffusionTerm *term, const State *state, vec dissipation,
                               vec shares[2]) {
    const vec strain = dissipation / vmax(coefficient_of(term, state), splat(DBL_MIN));
    FOR_EACH_PHASE (i)
        shares[i] = term->coefficient[i] * volume_fraction(state, i) * strain;
}

#endif
