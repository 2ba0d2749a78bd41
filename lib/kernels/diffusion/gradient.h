/* The gradient and the divergence within an element, by the pairs and areas of the volume term.
 * Each is minus the other's adjoint, so what is built from them conserves and dissipates as the
 * equations do. Arrays are [component][node]. */
#ifndef BNDG_LIB_KERNELS_DIFFUSION_GRADIENT_H
#define BNDG_LIB_KERNELS_DIFFUSION_GRADIENT_H

#include "kernels/batch/batch.h"
#include "kernels/equations/common/diffusion.h"
#include "kernels/equations/common/pairs.h"

/* A line of nodes, and the areas between them if it is curved. */
typedef struct {
    const vec *pair;
    int points, stride, axis;
    vec (*areas)[DIM];
} Pairs;

FORMULA Direction pair_area_of(Pairs line, int pair) {
    return line.areas != NULL ? on_vector(line.areas[pair]) : on_axis(line.axis);
}

FORMULA void add_pair_difference(Pairs line, int pair, int k, int l, const vec *values,
                                 Vector *sum) {
    const vec half_jump = 0.5 * (values[l * line.stride] - values[k * line.stride]);
    add_along(pair_area_of(line, pair), line.pair[k * line.points + l], half_jump, sum[k].along);
    add_along(pair_area_of(line, pair), -line.pair[l * line.points + k], half_jump, sum[l].along);
}

/* The lines along the first axis start the gradients, and the others add to them. */
FORMULA void add_line_gradient(Pairs line, const vec *values, Vector *gradients) {
    const int n = line.points;
    Vector sum[MAX_POINTS];
    int pair = 0;
    EACH_POINT(k, 0, n,
               FOR_EACH_AXIS (d) sum[k].along[d] =
                   line.axis == 0 ? splat(0) : gradients[k * line.stride].along[d]);
    EACH_PAIR(k, l, n, add_pair_difference(line, pair++, k, l, values, sum));
    EACH_POINT(k, 0, n, FOR_EACH_AXIS (d) gradients[k * line.stride].along[d] = sum[k].along[d]);
}

FORMULA void add_pair_flux(Pairs line, int pair, int k, int l, const Vector *fluxes, vec *sum) {
    vec both[DIM];
    FOR_EACH_AXIS (d)
        both[d] = fluxes[k * line.stride].along[d] + fluxes[l * line.stride].along[d];
    const vec flux = 0.5 * component(pair_area_of(line, pair), both);
    sum[k] += line.pair[k * line.points + l] * flux;
    sum[l] += line.pair[l * line.points + k] * flux;
}

FORMULA void add_line_divergence(Pairs line, const Vector *fluxes, vec *divergences) {
    const int n = line.points;
    vec sum[MAX_POINTS];
    int pair = 0;
    EACH_POINT(k, 0, n, sum[k] = line.axis == 0 ? splat(0) : divergences[k * line.stride]);
    EACH_PAIR(k, l, n, add_pair_flux(line, pair++, k, l, fluxes, sum));
    EACH_POINT(k, 0, n, divergences[k * line.stride] = sum[k]);
}

typedef enum {
    GRADIENT,  /* from the scalars to the vectors */
    DIVERGENCE /* and back */
} Derivative;

typedef struct {
    int width;
    vec *scalars;
    Vector *vectors;
} Components;

FORMULA void differentiate_lines(const Batch *batch, Derivative kind, bool curved, int points,
                                 Components all) {
    vec areas[MAX_PAIRS][DIM];
    FOR_EACH_AXIS (axis)
        for (int j = 0; j < batch->face_count; j++) {
            const int first = side_nodes(batch, 2 * axis)[j];
            const int stride = axis == 0 ? 1 : axis == 1 ? points : points * points;
            const Pairs line = {batch->metric[axis].pair, points, stride, axis,
                                curved ? areas : NULL};
            int pair = 0;
            if (curved)
                EACH_PAIR(k, l, points,
                          set_pair_area(batch, axis, first, stride, k, l, areas[pair++]));
            for (int c = 0, i = first; c < all.width; c++, i += batch->count)
                if (kind == GRADIENT)
                    add_line_gradient(line, all.scalars + i, all.vectors + i);
                else
                    add_line_divergence(line, all.vectors + i, all.scalars + i);
        }
    for (int c = 0, i = 0; c < all.width && curved; c++)
        for (int node = 0; node < batch->count; node++, i++)
            if (kind == GRADIENT)
                FOR_EACH_AXIS (d)
                    all.vectors[i].along[d] *= batch->terms[node].per_jacobian;
            else
                all.scalars[i] *= batch->terms[node].per_jacobian;
}

FORMULA void differentiate(const Batch *batch, Derivative kind, Components all) {
    if (is_curved(batch) && batch->points == 4)
        differentiate_lines(batch, kind, true, 4, all);
    else if (is_curved(batch))
        differentiate_lines(batch, kind, true, batch->points, all);
    else if (batch->points == 4)
        differentiate_lines(batch, kind, false, 4, all);
    else
        differentiate_lines(batch, kind, false, batch->points, all);
}

/* These two leave out the terms of the faces. */
ROUTINE void find_gradients(const Batch *batch, Components all) {
    differentiate(batch, GRADIENT, all);
}

ROUTINE void find_divergences(const Batch *batch, Components all) {
    differentiate(batch, DIVERGENCE, all);
}

/* ---- Sides ---- */

/* The area at node j of a side, along the element's axis. That of a box has length 1. */
FORMULA Direction side_direction(const Batch *batch, int side, int j) {
    return is_curved(batch) ? on_vector(side_area(batch, side, j)) : on_axis(side / 2);
}

/* That area over the width of the subcell behind it. */
FORMULA vec area_over_width(const Batch *batch, int side, int j) {
    const vec courant = batch->metric[side / 2].courant;
    if (!is_curved(batch))
        return courant;
    const vec *area = side_area(batch, side, j);
    return over_jacobian(batch, side_nodes(batch, side)[j], courant * dot(area, area));
}

/* What a unit of flux through that area adds to the divergence at its node. */
FORMULA vec lift_at(const Batch *batch, int side, int j) {
    return over_jacobian(batch, side_nodes(batch, side)[j], batch->metric[side / 2].lift[side % 2]);
}

/* ---- The radius ---- */

/* The directions in which the mesh is turned. */
FORMULA int turns_of(const Batch *batch) {
    return DIM < 3 ? radial_power(&batch->layout->space, DIM - 1) : 0;
}

/* The area that a node's pairs leave unclosed, over its volume: about turns / r. */
FORMULA vec hoop_at(const Batch *batch, int node) {
    return batch->revolved != NULL ? batch->revolved[node].hoop
                                   : batch->metric[DIM - 1].hoop[layer_of(batch, node, DIM - 1)];
}

/* The dilatation of a uniform expansion is exact at every node. But beside the axis, where nodes
 * lend each other volume, the gradient holds a part that belongs to the hoop directions. This is
 * the share that is truly radial, and 1 elsewhere. */
FORMULA vec radial_share(const Batch *batch, int node) {
    const vec radius = node_position(batch, node, DIM - 1);
    return 1 / vmax(1. + turns_of(batch) - hoop_at(batch, node) * radius, splat(0.5));
}

#endif
