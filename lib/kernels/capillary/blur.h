/* The blur with which surface tension finds the normals of an interface. That is kept so sharp that
 * its own gradient would be a staircase's.
 *
 * A blur is heat conduction, with the faces of kernels/diffusion/lifting.h and with boundaries that
 * are mirrors. So it is the same in every direction, and leaves what is linear as it is, on any
 * mesh.
 */
#ifndef BNDG_LIB_KERNELS_CAPILLARY_BLUR_H
#define BNDG_LIB_KERNELS_CAPILLARY_BLUR_H

#include "kernels/diffusion/lifting.h"
#include "kernels/diffusion/spacing.h"
#include "kernels/diffusion/surroundings.h"

/* Elements across which alpha1 changes by less have no say in the length of the filters. */
static const double faintest_interface = 0.01;

/* Jumps are damped so many times as hard as in conduction, lest they outlast the blur. That makes
 * the fastest decay faster by at most the second factor, at any degree. */
static const double blur_penalty = 3, penalised_decay = 1.65;

/* An element is blurred as if its nodes lay at most this many times as far apart as they do. */
static const double widest_blur = 2;

FORMULA const Capillary *capillary_of(const Batch *batch) {
    return &batch->layout->capillary;
}

/* The colour is alpha1, and then its blur. */
FORMULA vec *colour_of(const Batch *batch) {
    return auxiliary_nodes(batch, &capillary_of(batch)->colour.values);
}

FORMULA vec lesser_share(vec colour) {
    return vmin(colour, 1 - colour);
}

FORMULA void start_colour(const Batch *batch) {
    for (int i = 0; i < batch->count; i++)
        colour_of(batch)[i] = batch->states[i].alpha;
    store_own_sides(batch, &capillary_of(batch)->colour.values);
}

/* A boundary is a mirror, so of a jump or a flux it leaves only twice the normal part of a
 * vector's. */
FORMULA void mirror(const Batch *batch, bool of_vector, int side, int j, mask boundary,
                    vec x[DIM]) {
    vec normal[DIM] = {0};
    if (of_vector)
        set_normal(batch, side, j, normal);
    const vec across = of_vector ? 2 * dot(x, normal) : splat(0);
    for (int c = 0; c < (of_vector ? DIM : 1); c++)
        x[c] = choose(boundary, across * normal[c], x[c]);
}

FORMULA void find_blur_jumps(const Batch *batch, bool of_vector, const Auxiliary *auxiliary) {
    for (int side = 0; side < SIDES; side++) {
        const vec *outer = fetch_side(batch, auxiliary, side, batch->diffusion.fetched);
        const vec *own = auxiliary_side(batch, auxiliary, batch->index, side);
        const mask boundary = boundaries_of(batch, side) >= 0;
        for (int j = 0, n = batch->face_count; j < n; j++) {
            vec *jump = jumps_of(batch, side, j);
            for (int c = 0; c < (of_vector ? DIM : 1); c++)
                jump[c] = outer[c * n + j] - own[c * n + j];
            if (any(boundary))
                mirror(batch, of_vector, side, j, boundary, jump);
        }
    }
}

ROUTINE void find_colour_jumps(const Batch *batch) {
    find_blur_jumps(batch, false, &capillary_of(batch)->colour.values);
}

/* ---- The pace of each element ---- */

/* The mean spacing of the nodes, along the axis on which it is widest. */
ROUTINE vec widest_spacing(const Batch *batch) {
    vec widths[DIM] = {0}, widest = splat(0);
    for (int i = 0; i < batch->count; i++) {
        Spacing spacing;
        find_spacing(batch, is_curved(batch), i, &spacing);
        FOR_EACH_AXIS (a)
            widths[a] += spacing.courant[a];
    }
    FOR_EACH_AXIS (a)
        widest = vmax(widest, 1 / widths[a]);
    return widest * (2.0 * batch->face_count / batch->basis->weights[0]);
}

ROUTINE void store_decay(const Batch *batch) {
    const Auxiliary *auxiliary = &capillary_of(batch)->pace;
    vec fastest = splat(0);
    for (int i = 0; i < batch->count; i++)
        fastest = vmax(fastest, fastest_decay(batch, i));
    for (int i = 0; i < batch->count; i++)
        auxiliary_nodes(batch, auxiliary)[i] = penalised_decay * fastest;
    store_own_sides(batch, auxiliary);
}

/* The nodes on a side feel the stiffness of the element beyond it. */
ROUTINE vec fastest_decay_around(const Batch *batch) {
    const Auxiliary *auxiliary = &capillary_of(batch)->pace;
    vec fastest = auxiliary_side(batch, auxiliary, batch->index, 0)[0];
    for (int side = 0; side < SIDES; side++) {
        const vec *outer = fetch_side(batch, auxiliary, side, batch->diffusion.fetched);
        for (int j = 0; j < batch->face_count; j++)
            fastest = vmax(fastest, outer[j]);
    }
    return fastest;
}

ROUTINE mask holds_interface(const Batch *batch) {
    const vec *colour = colour_of(batch);
    vec change = splat(0);
    for (int i = 1; i < batch->count; i++)
        change = vmax(change, vabs(colour[i] - colour[0]));
    find_colour_jumps(batch);
    for (int i = 0; i < SIDES * batch->face_count; i++)
        change = vmax(change, vabs(batch->diffusion.jumps[i].along[0]));
    return change > faintest_interface;
}

ROUTINE vec interface_spacing(const Batch *batch) {
    const mask interface = holds_interface(batch);
    return any(interface) ? choose(interface, widest_spacing(batch), splat(0)) : splat(0);
}

/* A blur whose width changes from element to element bends a flat interface. So all take the widest
 * spacing at the interface, unless theirs is far less. */
FORMULA vec squared_blur_spacing(const Batch *batch) {
    const vec spacing =
        vmin(splat(batch->sweep->capillary.spacing), widest_blur * widest_spacing(batch));
    return spacing * spacing;
}

/* The decay of the fastest mode, while the colour spreads over that spacing. */
ROUTINE vec blur_stiffness(const Batch *batch) {
    const mask interface = holds_interface(batch);
    if (!any(interface))
        return splat(0);
    return choose(interface, squared_blur_spacing(batch) * fastest_decay_around(batch), splat(0));
}

/* An element that is too stiff for the steps is held back. */
ROUTINE void set_pace(const Batch *batch) {
    auxiliary_nodes(batch, &capillary_of(batch)->pace)[0] =
        vmin(squared_blur_spacing(batch),
             batch->sweep->capillary.stiffest / fastest_decay_around(batch));
}

/* ---- A step of the blur, in two passes ---- */

FORMULA vec pace_of(const Batch *batch) {
    return auxiliary_nodes(batch, &capillary_of(batch)->pace)[0];
}

FORMULA void add_blur_halves(const Batch *batch, bool of_vector, const Auxiliary *auxiliary,
                             int side, vec *rates) {
    const int width = of_vector ? DIM : 1, n = batch->face_count;
    const mask boundary = boundaries_of(batch, side) >= 0;
    vec *stored = auxiliary_side(batch, auxiliary, batch->index, side);
    for (int j = 0; j < n; j++) {
        const vec penalty = penalty_at(batch, side, j, splat(blur_penalty));
        vec half[DIM];
        for (int c = 0; c < width; c++)
            half[c] = half_flux(batch, side, j, c, penalty);
        if (any(boundary))
            mirror(batch, of_vector, side, j, boundary, half);
        for (int c = 0; c < width; c++) {
            rates[c * batch->count + side_nodes(batch, side)[j]] +=
                lift_at(batch, side, j) * half[c];
            stored[c * n + j] = half[c];
        }
    }
}

/* A radial component also turns about the axis, and stays 0 on it. */
FORMULA void add_blur_hoop(const Batch *batch, const vec *radial, vec *rates) {
    for (int i = 0; i < batch->count; i++) {
        const vec radius = node_position(batch, i, DIM - 1);
        rates[i] = choose(radius > 0, rates[i] - hoop_at(batch, i) * radial[i] / radius, splat(0));
    }
}

/* All of the change but the neighbours' halves of the fluxes. */
FORMULA void store_fluxes_of(const Batch *batch, bool of_vector) {
    const Blurred *blurred = batch->sweep->capillary.blurred;
    const int width = of_vector ? DIM : 1, radial = (DIM - 1) * batch->count;
    vec *values = auxiliary_nodes(batch, &blurred->values), *rates = batch->diffusion.potentials;
    find_blur_jumps(batch, of_vector, &blurred->values);
    find_lifted_gradients(batch, width, values);
    find_divergences(batch, (Components){width, rates, batch->diffusion.fluxes});
    UNROLLED for (int side = 0; side < SIDES; side++)
        add_blur_halves(batch, of_vector, &blurred->fluxes, side, rates);
    if (of_vector && turns_of(batch) > 0)
        add_blur_hoop(batch, values + radial, rates + radial);
    const vec step = batch->sweep->capillary.step * pace_of(batch);
    vec *change = auxiliary_nodes(batch, &blurred->fluxes);
    for (int i = 0; i < width * batch->count; i++)
        change[i] = batch->sweep->capillary.inertia * change[i] + step * rates[i];
}

ROUTINE void store_blur_fluxes(const Batch *batch) {
    if (batch->sweep->capillary.blurred == &capillary_of(batch)->gradients)
        store_fluxes_of(batch, true);
    else
        store_fluxes_of(batch, false);
}

ROUTINE void spread_blur(const Batch *batch) {
    const Blurred *blurred = batch->sweep->capillary.blurred;
    const vec step = batch->sweep->capillary.step * pace_of(batch);
    vec *change = auxiliary_nodes(batch, &blurred->fluxes);
    for (int side = 0; side < SIDES; side++)
        add_outer_halves(batch, &blurred->fluxes, side, -step, change);
    vec *values = auxiliary_nodes(batch, &blurred->values);
    for (int i = 0; i < (int)blurred->values.width * batch->count; i++)
        values[i] += change[i];
    store_own_sides(batch, &blurred->values);
}

#endif
