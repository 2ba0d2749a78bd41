/* The colour functions of surface tension: alpha1, smoothed over a few nodes. An interface is kept
 * so sharp that its own gradient would be that of a staircase.
 *
 * Each pass is an explicit step of the heat equation on continuous spectral elements, in reference
 * coordinates. An element takes its part of the step alone, and the next pass joins the parts by
 * taking the mean at the faces. */
#ifndef BNDG_LIB_KERNEL_COLOUR_H
#define BNDG_LIB_KERNEL_COLOUR_H

#include "batch/relay.h"
#include "batch/surroundings.h"
#include "kernel/gradient.h"

#include <string.h>

/* ---- Smoothing ---- */

/* The colour that a pass has left, made continuous. A boundary is a mirror. This is the one place
 * in which a neighbour's colour is read. */
ROUTINE void join_colour(const Batch *batch, const Relay *relay, vec *colour) {
    const vec *own = relayed_nodes(batch, relay);
    memcpy(colour, own, (size_t)batch->count * sizeof *colour);
    for (int side = 0; side < SIDES; side++) {
        const vec *outer = fetch_side(batch, relay, side, batch->diffusion.fetched);
        const vec share = choose(boundaries_of(batch, side) >= 0, splat(0), splat(0.5));
        const int *nodes = side_nodes(batch, side);
        for (int j = 0; j < batch->face_count; j++)
            colour[nodes[j]] += share * (outer[j] - own[nodes[j]]);
    }
}

/* The stiffness matrix of the reference line over its weights, row after row. */
static inline void set_stiffness(const Basis *basis, double *stiffness) {
    const int n = basis->points;
    for (int k = 0; k < n; k++)
        for (int l = 0; l < n; l++) {
            double sum = 0;
            for (int m = 0; m < n; m++)
                sum +=
                    basis->weights[m] * basis->derivative[m * n + k] * basis->derivative[m * n + l];
            stiffness[k * n + l] = sum / basis->weights[k];
        }
}

/* Differences keep a uniform colour uniform to the bit. */
FORMULA void smooth_line(const Batch *batch, int n, int stride, const vec *colour, vec *result) {
    const double *stiffness = batch->diffusion.stiffness, step = batch->sweep->dt;
    vec sum[MAX_POINTS];
    EACH_POINT(k, 0, n, sum[k] = splat(0));
    EACH_PAIR(k, l, n, {
        const vec rise = colour[l * stride] - colour[k * stride];
        sum[k] += stiffness[k * n + l] * rise;
        sum[l] -= stiffness[l * n + k] * rise;
    });
    EACH_POINT(k, 0, n, result[k * stride] -= step * sum[k]);
}

ROUTINE void smooth_colour(const Batch *batch) {
    const Sweep *pass = batch->sweep;
    vec *colour = batch->diffusion.colours, *result = relayed_nodes(batch, pass->leaving);
    if (pass->arriving != NULL)
        join_colour(batch, pass->arriving, colour);
    else
        for (int i = 0; i < batch->count; i++)
            colour[i] = batch->states[i].alpha;
    memcpy(result, colour, (size_t)batch->count * sizeof *result);
    for (int axis = 0; axis < DIM; axis++)
        for (int j = 0; j < batch->face_count; j++) {
            const int first = side_nodes(batch, 2 * axis)[j], stride = batch->stride[axis];
            if (batch->points == 4)
                smooth_line(batch, 4, stride, colour + first, result + first);
            else
                smooth_line(batch, batch->points, stride, colour + first, result + first);
        }
    for (int side = 0; side < SIDES; side++) {
        vec *relayed = relayed_side(batch, pass->leaving, batch->index, side);
        for (int j = 0; j < batch->face_count; j++)
            relayed[j] = result[side_nodes(batch, side)[j]];
    }
}

/* Of the narrow colour and of the wide one. Both are even about an axis. */
ROUTINE void find_colour_gradients(const Batch *batch) {
    const DiffusionScratch *work = &batch->diffusion;
    const int count = batch->count;
    for (int c = NARROW_COLOUR; c <= WIDE_COLOUR; c++)
        join_colour(batch, &batch->layout->colours[c], work->colours + c * count);
    find_gradients(batch, (Components){2, work->colours, work->colour_gradients});
    for (int i = 0; i < count && turns_of(batch) > 0; i++) {
        const vec share =
            choose(node_position(batch, i, DIM - 1) > 0, radial_share(batch, i), splat(0));
        for (int c = NARROW_COLOUR; c <= WIDE_COLOUR; c++)
            work->colour_gradients[c * count + i].along[DIM - 1] *= share;
    }
}

/* ---- The viscosity of an interface ---- */

/* The capillary wave of about the mean spacing of the nodes, on the lightest fluid in and around an
 * element. */
typedef struct {
    vec wavenumber, frequency;
    vec viscosity; /* that the interface gets, against currents of that size */
} Ripple;

/* The errors of the stress would stir a gas in streaks, which no upwinding damps. So an interface
 * has a viscosity of this Ohnesorge number, on the scale of the nodes. It vanishes as the mesh is
 * refined. */
static const double interface_ohnesorge = 0.1;

FORMULA vec mixture_density(const State *state) {
    return state->phase[0].mass + state->phase[1].mass;
}

/* All 0 without surface tension. */
ROUTINE Ripple shortest_ripple(const Batch *batch, const Surrounding around[SIDES]) {
    const double sigma = batch->physics.model->surface_tension;
    if (sigma == 0)
        return (Ripple){0};
    vec rho = splat(INFINITY);
    for (int i = 0; i < batch->count; i++)
        rho = vmin(rho, mixture_density(&batch->states[i]));
    for (int side = 0; side < SIDES; side++)
        for (int j = 0; j < batch->face_count; j++)
            rho = vmin(rho, mixture_density(&around[side].outer.base[around[side].outer.index[j]]));
    vec squares = splat(0);
    FOR_EACH_AXIS (a)
        squares += 1 / (batch->metric[a].extent.size * batch->metric[a].extent.size);
    const vec k = (double)batch->points * vsqrt(squares);
    return (Ripple){k, vsqrt(sigma * k * k * k / rho),
                    interface_ohnesorge * vsqrt(sigma * rho / k)};
}

/* It is full where the wide colour has a quarter of the slope that an interface gives it. */
FORMULA void add_interface_viscosity(const Batch *batch, const Surrounding around[SIDES]) {
    const DiffusionScratch *work = &batch->diffusion;
    const Ripple ripple = shortest_ripple(batch, around);
    const vec per_full = 30 / ripple.wavenumber;
    for (int i = 0; i < batch->count; i++) {
        const vec slope = length_of(work->colour_gradients[WIDE_COLOUR * batch->count + i].along);
        work->coefficients[i] += ripple.viscosity * vmin(slope * per_full, splat(1));
    }
}

#endif
