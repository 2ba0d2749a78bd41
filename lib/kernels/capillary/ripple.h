/* The capillary wave of about the mean spacing of the nodes: the time step that it asks for, and
 * the viscosity that an interface gets against currents of its size. */
#ifndef BNDG_LIB_KERNELS_CAPILLARY_RIPPLE_H
#define BNDG_LIB_KERNELS_CAPILLARY_RIPPLE_H

#include "kernels/capillary/blur.h"

/* The errors of the force would stir a fluid in streaks along the narrowest subcells, which no
 * upwinding damps. So an interface has a viscosity of this Ohnesorge number, on the scale of the
 * nodes and for the lightest fluid nearby. It vanishes as the mesh is refined. */
static const double interface_ohnesorge = 0.1;

/* That viscosity is full where the lesser phase has this share of the colour. */
static const double viscous_share = 0.1;

/* A step may span this share of the ripple's radian, since the blur leaves a fifth of its
 * frequency. But the normals then lag for up to six such steps. */
static const double ripple_step = 0.5;

FORMULA vec ripple_wavenumber(const Batch *batch, int node) {
    Spacing spacing;
    find_spacing(batch, is_curved(batch), node, &spacing);
    return 0.5 * batch->points * batch->basis->weights[0] * spacing.directed;
}

/* 1 / dt, after Brackbill, Kothe and Zemach (1992). */
ROUTINE vec inverse_ripple_dt(const Batch *batch) {
    const vec k = ripple_wavenumber(batch, batch->count / 2);
    vec rho = splat(INFINITY);
    for (int i = 0; i < batch->count; i++) {
        const State *state = &batch->states[i];
        rho = vmin(rho, state->phase[0].mass / volume_fraction(state, 0) +
                            state->phase[1].mass / volume_fraction(state, 1));
    }
    return vsqrt(batch->physics.model->surface_tension * k * k * k / rho) / ripple_step;
}

ROUTINE vec interface_viscosity(const Batch *batch, const Surrounding around[SIDES]) {
    vec rho = splat(INFINITY);
    for (int i = 0; i < batch->count; i++)
        rho = vmin(rho, density_of(&batch->states[i]));
    for (int side = 0; side < SIDES; side++)
        for (int j = 0; j < batch->face_count; j++)
            rho = vmin(rho, density_of(&around[side].outer.base[around[side].outer.index[j]]));
    return interface_ohnesorge * vsqrt(batch->physics.model->surface_tension * rho /
                                       ripple_wavenumber(batch, batch->count / 2));
}

FORMULA void add_interface_viscosity(const Batch *batch, const Surrounding around[SIDES]) {
    const vec viscosity = interface_viscosity(batch, around);
    for (int i = 0; i < batch->count; i++)
        batch->diffusion.coefficients[i] +=
            viscosity * clamp(lesser_share(colour_of(batch)[i]) / viscous_share, 0, 1);
}

#endif
