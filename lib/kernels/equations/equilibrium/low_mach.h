/* Flow far slower than sound. A Riemann solver takes every jump in the normal velocity for sound,
 * and resists it with half the impedance. On subcells that is a viscosity of about c dx, which
 * stops water (Guillard and Viozat 1999).
 *
 * But such a jump is no sound where the flow along the face makes up for it, as it does in any
 * incompressible flow. That much of it is spared, and a plane flow keeps all its damping. So do the
 * faces between elements, which alone damp the DGSEM: there it only makes the normal velocity
 * continuous, and stops nothing. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_LOW_MACH_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_LOW_MACH_H

#include "kernels/equations/equilibrium/hllc.h"

/* The spread is taken over an element, so this serves those that are some ten times as long as
 * wide. */
static const double spared_jump = 4;

/* The viscosity that is left, over rho |u|. At 1 momentum is carried upwind, and no more. */
static const double convective_viscosity = 2;

/* The same over the impedance of an interface's shortest waves. Errors in a liquid's pressure would
 * otherwise blow the gas beside it about. More stops real waves on a coarse mesh. */
static const double interface_viscosity_factor = 3;

/* The jump in pressure over that which sound would bring with the jump in velocity. */
FORMULA vec acoustic_share(const Node *const pair[2], int axis, vec laplace, vec viscosity) {
    return vabs(pair[1]->p_I - pair[0]->p_I - laplace) /
           (2 * viscosity * vabs(pair[1]->u_I[axis] - pair[0]->u_I[axis]));
}

/* The share is of the order of the Mach number in an incompressible flow, and its square then
 * negligible. Between the cells gravity inflates it, and between the faces an interface does. */
FORMULA vec kept_viscosity(const FaceNodes *at, int axis, Contact contact, const Star *star,
                           const Transverse *along) {
    const vec sound = vmin(acoustic_share(at->face, axis, contact.laplace, star->viscosity),
                           acoustic_share(at->cell, axis, contact.laplace, star->viscosity));
    const vec left = at->face[0]->mixture.rho, right = at->face[1]->mixture.rho;
    const vec speed = vsqrt(
        vmax(dot(at->cell[0]->u_I, at->cell[0]->u_I), dot(at->cell[1]->u_I, at->cell[1]->u_I)));
    const vec of_flow = convective_viscosity * speed * left * right / (left + right) +
                        interface_viscosity_factor * along->wave_impedance;
    const vec of_sound = vmax(vmin(sound * sound, splat(1)), along->shock) * star->viscosity;
    return vmin(vmax(of_flow, of_sound), star->viscosity);
}

/* Takes what is spared out of the pressure at the face. The solver still dissipates. */
FORMULA void spare_slow_flow(Unknowns *h, const FaceNodes *at, int axis, Contact contact,
                             const Star *star, const Transverse *along) {
    if (!any(along->spread > 0))
        return;
    const vec closing = at->face[0]->u_I[axis] - at->face[1]->u_I[axis],
              most = spared_jump * along->spread;
    const vec relief = (star->viscosity - kept_viscosity(at, axis, contact, star, along)) *
                       vmin(vmax(closing, -most), most);
    const mask spared = along->spread > 0;
    h->momentum[axis] = choose(spared, h->momentum[axis] - relief, h->momentum[axis]);
    h->energy = choose(spared, h->energy - relief * star->u, h->energy);
}

#endif
