/* The drag on spheres of phase 2 in phase 1, by the law of Gidaspow (1994). */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_PARTICLE_DRAG_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_PARTICLE_DRAG_H

#include "kernels/equations/common/log_mean.h"
#include "kernels/equations/common/state.h"

/* For |z| < 700, to a few ulp. */
FORMULA vec exponential(vec z) {
    /* Adding this rounds to a whole number, which is then left in the lowest bits. */
    const double rounder = 0x1.8p52;
    const vec octaves = M_LOG2E * z + rounder, rest = z - M_LN2 * (octaves - rounder);
    vec sum = splat(1);
    UNROLLED for (int term = 13; term > 0; term--) sum = 1 + sum * rest * (1. / term);
    return (vec)((bits)sum + ((bits)octaves << 52));
}

/* For x > 0. */
FORMULA vec power_of_vector(vec x, double exponent) {
    return exponential(exponent * log_ratio(splat(1), x));
}

/* The drag of a lone sphere over that of Stokes: Schiller and Naumann (1933), and from a Reynolds
 * number of about 1000 Newton's constant drag coefficient. */
FORMULA vec sphere_drag(vec reynolds) {
    const double creeping = 1e-30;
    return vmax(1 + 0.15 * power_of_vector(vmax(reynolds, splat(creeping)), 0.687),
                0.44 / 24 * reynolds);
}

/* lambda. A suspension hinders each sphere as Wen and Yu (1966) found, and a bed is that of Ergun
 * (1952). The Reynolds number is that of the superficial slip. */
FORMULA vec particle_drag(double diameter, double viscosity, const State *state) {
    const double least_suspending = 0.8;
    const PhaseState *fluid = &state->phase[0], *spheres = &state->phase[1];
    const vec voidage = state->alpha, packing = 1 - voidage;
    vec flux[DIM]; /* of the fluid's mass past the spheres */
    FOR_EACH_AXIS (a)
        flux[a] = fluid->momentum[a] - fluid->mass / spheres->mass * spheres->momentum[a];
    const vec reynolds = diameter / viscosity * vsqrt(dot(flux, flux));
    const vec suspended =
        18 * sphere_drag(reynolds) * power_of_vector(vmax(voidage, splat(least_suspending)), -2.65);
    const vec packed = (150 * packing + 1.75 * reynolds) / voidage;
    return viscosity / (diameter * diameter) * packing *
           choose(voidage < least_suspending, packed, suspended);
}

#endif
