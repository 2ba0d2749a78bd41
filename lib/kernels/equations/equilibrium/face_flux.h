/* The fluxes of the equilibrium limit through faces. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_FACE_FLUX_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_FACE_FLUX_H

#include "kernels/equations/equilibrium/low_mach.h"
#include "kernels/equations/equilibrium/shocks.h"
#include "kernels/equations/equilibrium/terms.h"
#include "physics/flux.h"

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

FORMULA void mixture_flux(const Physics *physics, int axis, FaceNodes at, Contact contact,
                          const Star *star, const Transverse *along, FaceFlux flux) {
    Unknowns below, above;
    hllc_flux(physics, at.face[0], at.face[1], axis, *star, &below);
    BARRIER();
    add_shock_diffusion(&below, at.face[0], at.face[1], axis, contact, along->shock);
    spare_slow_flow(&below, &at, axis, contact, star, along);
    copy_values(&above, &below);
    add_dilatation(&below, at.cell[0], -star->u);
    add_dilatation(&above, at.cell[1], -star->u);
    add_shock_heat(physics, &at, axis, contact, &below, &above);
    copy_values(flux.below, &below);
    copy_values(flux.above, &above);
}

/* The roots and divisions wait for each other, so three short loops let the processor overlap more
 * faces than one long one. */
ROUTINE void two_point_fluxes(const Physics *physics, const Flux *choice, int axis, int count,
                              const FaceSide *left, const FaceSide *right, FaceContext context,
                              FaceFlux fluxes) {
    const vec *laplace = context.laplace;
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
                mixture_flux(physics, a, nodes_of_face(left, right, j), contacts[i], &stars[i],
                             &context.transverse[j * context.step], flux_at(fluxes, j));
        for (int i = 0, j = first; i < n && RARELY(laplace != NULL); i++, j++)
            add_laplace_pressure(node_at(left->cells, j), node_at(right->cells, j), axis,
                                 contacts[i], &stars[i], flux_at(fluxes, j));
    }
}

#endif
