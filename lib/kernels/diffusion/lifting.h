/* The terms that the sides add to a gradient and to a divergence, in the first method of Bassi and
 * Rebay (1997): the gradient takes the mean of the two values at a face, and the divergence the
 * mean of the two fluxes. */
#ifndef BNDG_LIB_KERNELS_DIFFUSION_LIFTING_H
#define BNDG_LIB_KERNELS_DIFFUSION_LIFTING_H

#include "kernels/batch/auxiliary.h"
#include "kernels/batch/boundary.h"
#include "kernels/diffusion/gradient.h"

/* Jumps are also damped, by this share of the coefficient over the width of the narrowest subcell.
 * Without it one mode of each element would go free, and odd degrees would lose an order. */
static const double jump_penalty = 0.1;

FORMULA vec *jumps_of(const Batch *batch, int side, int j) {
    return batch->diffusion.jumps[side * batch->face_count + j].along;
}

FORMULA void lift_jumps(const Batch *batch, int width, int side) {
    for (int j = 0; j < batch->face_count; j++) {
        Vector *gradient = &batch->diffusion.fluxes[side_nodes(batch, side)[j]];
        const vec half_lift = 0.5 * outward(side) * lift_at(batch, side, j);
        for (int c = 0; c < width; c++)
            add_along(side_direction(batch, side, j), half_lift, jumps_of(batch, side, j)[c],
                      gradient[c * batch->count].along);
    }
}

/* Of values whose jumps are at hand, into the fluxes. */
FORMULA void find_lifted_gradients(const Batch *batch, int width, vec *values) {
    find_gradients(batch, (Components){width, values, batch->diffusion.fluxes});
    UNROLLED for (int side = 0; side < SIDES; side++) lift_jumps(batch, width, side);
}

FORMULA vec penalty_at(const Batch *batch, int side, int j, vec coefficient) {
    return 0.5 * jump_penalty * coefficient * area_over_width(batch, side, j);
}

/* The element's half of the outward flux of component c. */
FORMULA vec half_flux(const Batch *batch, int side, int j, int c, vec penalty) {
    const Vector *flux = &batch->diffusion.fluxes[c * batch->count + side_nodes(batch, side)[j]];
    return 0.5 * outward(side) * component(side_direction(batch, side, j), flux->along) +
           penalty * jumps_of(batch, side, j)[c];
}

/* Adds a multiple of what the neighbours' halves take from the nodes of a side. */
FORMULA void add_outer_halves(const Batch *batch, const Auxiliary *auxiliary, int side, vec factor,
                              vec *sums) {
    const int count = batch->count, n = batch->face_count, width = (int)auxiliary->width;
    const vec *outer = fetch_side(batch, auxiliary, side, batch->diffusion.fetched);
    for (int j = 0; j < n; j++) {
        const int node = side_nodes(batch, side)[j];
        const vec lift = factor * lift_at(batch, side, j);
        for (int c = 0; c < width; c++)
            sums[c * count + node] += lift * outer[c * n + j];
    }
}

#endif
