/* The field N of surface tension, from the blurred colour. On the interface it is the unit normal,
 * and off it N grows as the position does about a sphere. So N is linear around a round drop, which
 * then feels a pure pressure, however the subcells cut its surface. */
#ifndef BNDG_LIB_KERNELS_CAPILLARY_NORMALS_H
#define BNDG_LIB_KERNELS_CAPILLARY_NORMALS_H

#include "kernels/capillary/blur.h"

/* N is 0 in an element that nowhere has this much of the lesser phase in its colour. */
static const double least_share = 1e-3;

/* The level flattens where the colour is within about this of 0 or 1, and so least accurate. */
static const double level_offset = 0.02;

/* A level that rises by less over the spacing of the nodes has no direction. */
static const double least_level_change = 1e-3;

/* The distance from the interface counts up to this share of the radius of curvature. */
static const double most_growth = 0.5;

/* The errors of a curvature stay below about this share of it. */
static const double curvature_margin = 0.12;

/* ---- The direction in which the colour rises ---- */

/* Nearly linear in the distance from the interface, and so better resolved than the colour. */
FORMULA vec level_of(vec colour) {
    const vec share = clamp(colour, 0, 1);
    return log_ratio(1 + level_offset - share, share + level_offset);
}

FORMULA vec colour_per_level(vec colour) {
    const vec share = clamp(colour, 0, 1);
    return (1 + level_offset - share) * (share + level_offset) / (1 + 2 * level_offset);
}

/* Into the fluxes. */
FORMULA void find_level_gradients(const Batch *batch) {
    const vec *colour = colour_of(batch);
    vec *levels = batch->diffusion.potentials;
    for (int i = 0; i < batch->count; i++)
        levels[i] = level_of(colour[i]);
    find_colour_jumps(batch);
    for (int side = 0; side < SIDES; side++)
        for (int j = 0; j < batch->face_count; j++) {
            const int node = side_nodes(batch, side)[j];
            vec *jump = jumps_of(batch, side, j);
            *jump = level_of(colour[node] + *jump) - levels[node];
        }
    find_lifted_gradients(batch, 1, levels);
    for (int i = 0; i < batch->count && turns_of(batch) > 0; i++)
        batch->diffusion.fluxes[i].along[DIM - 1] *= radial_share(batch, i);
}

/* An interface meets a boundary at a right angle. */
ROUTINE void turn_along_boundaries(const Batch *batch, Vector *gradients) {
    for (int side = 0; side < SIDES; side++) {
        const mask boundary = boundaries_of(batch, side) >= 0;
        for (int j = 0; j < batch->face_count && any(boundary); j++) {
            vec normal[DIM], *gradient = gradients[side_nodes(batch, side)[j]].along;
            set_normal(batch, side, j, normal);
            const vec across = dot(gradient, normal);
            FOR_EACH_AXIS (d)
                gradient[d] = choose(boundary, gradient[d] - across * normal[d], gradient[d]);
        }
    }
}

/* Also the area of the interface in a unit of volume, which is the slope of the colour. */
ROUTINE void store_level_gradients(const Batch *batch) {
    const Capillary *capillary = capillary_of(batch);
    Vector *gradients = batch->diffusion.fluxes;
    vec *stored = auxiliary_nodes(batch, &capillary->gradients.values);
    vec *areas = auxiliary_nodes(batch, &capillary->curvature);
    find_level_gradients(batch);
    turn_along_boundaries(batch, gradients);
    for (int i = 0; i < batch->count; i++) {
        areas[i] = colour_per_level(colour_of(batch)[i]) * length_of(gradients[i].along);
        FOR_EACH_AXIS (d)
            stored[d * batch->count + i] = gradients[i].along[d];
    }
    store_own_sides(batch, &capillary->gradients.values);
}

/* ---- From the blurred gradient to N ---- */

/* Its component d. */
FORMULA vec cross_product(const vec a[DIM], const vec b[DIM], int d) {
    const int e = (d + 1) % DIM, f = (d + 2) % DIM;
    return a[e] * b[f] - a[f] * b[e];
}

/* The area vector along an axis, of the cell whose edges along the others are given. In 1D it has
 * none, and does not change with them. */
FORMULA void area_between(int axis, const Vector *first, const Vector *second, vec area[DIM]) {
    const vec *edge = first[(axis + 1) % DIM].along;
    FOR_EACH_AXIS (d)
        area[d] = DIM == 1   ? splat(1)
                  : DIM == 2 ? (d == axis ? 1.0 : -1.0) * edge[(d + 1) % DIM]
                             : cross_product(edge, second[(axis + 2) % DIM].along, d);
}

/* The gradient of the unit normals at a node, from its neighbours in the element. */
FORMULA void find_shape(const Batch *batch, const Vector *normals, int node, Tensor *shape) {
    Vector ways[DIM], turns[DIM], areas[DIM];
    FOR_EACH_AXIS (a) {
        const int k = layer_of(batch, node, a), stride = batch->stride[a];
        const int lower = k > 0 ? node - stride : node;
        const int upper = k < batch->points - 1 ? node + stride : node;
        FOR_EACH_AXIS (d) {
            ways[a].along[d] = node_position(batch, upper, d) - node_position(batch, lower, d);
            turns[a].along[d] = normals[upper].along[d] - normals[lower].along[d];
        }
    }
    FOR_EACH_AXIS (a)
        area_between(a, ways, ways, areas[a].along);
    const vec per_volume = 1 / dot(ways[0].along, areas[0].along);
    *shape = (Tensor){0};
    FOR_EACH_AXIS (a)
        FOR_EACH_AXIS (d)
            add_along(on_vector(areas[a].along), per_volume, turns[a].along[d],
                      shape->row[d].along);
    const vec radius = node_position(batch, node, DIM - 1);
    if (turns_of(batch) > 0)
        shape->hoop = choose(radius > 0, normals[node].along[DIM - 1] / radius,
                             shape->row[DIM - 1].along[DIM - 1]);
}

/* Of the element's two fluids, and positive if the first is the heavier. */
FORMULA vec atwood_number(const Batch *batch) {
    vec rho[2];
    FOR_EACH_PHASE (phase) {
        vec mass = splat(0), volume = splat(0);
        for (int i = 0; i < batch->count; i++) {
            mass += batch->states[i].phase[phase].mass;
            volume += volume_fraction(&batch->states[i], phase);
        }
        rho[phase] = mass / volume;
    }
    return (rho[0] - rho[1]) / (rho[0] + rho[1]);
}

FORMULA vec diagonal_sum(const Tensor *shape) {
    vec sum = splat(0);
    FOR_EACH_AXIS (a)
        sum += shape->row[a].along[a];
    return sum;
}

/* The blur has moved the middle of the colour this far against the normal. */
FORMULA vec shrinkage(const Batch *batch, const Tensor *shape) {
    return 0.5 * batch->sweep->capillary.variance * pace_of(batch) *
           (diagonal_sum(shape) + (double)turns_of(batch) * shape->hoop);
}

/* The rate at which N grows along itself. On a ball that of the curvature would give a pure
 * pressure.
 *
 * Ripples that are too short for the blur feel only how this rate differs from the curvature across
 * them. Seen from the heavier fluid, a lower rate flattens them and a higher one draws them out. So
 * it is the least of the principal curvatures in the mesh, less a margin for their errors. */
FORMULA vec growth_rate(const Tensor *shape, vec atwood) {
    const double in_mesh = DIM > 1 ? 1.0 / (DIM - 1) : 0;
    const vec middle = in_mesh * diagonal_sum(shape);
    vec squares = splat(0);
    FOR_EACH_AXIS (a)
        FOR_EACH_AXIS (b)
            squares += shape->row[a].along[b] * shape->row[b].along[a];
    const vec spread =
        DIM > 2 ? vsqrt(vmax(in_mesh * squares - middle * middle, splat(0))) : splat(0);
    const vec typical = vmax(vabs(middle), vabs(shape->hoop));
    return middle + atwood * (spread + curvature_margin * typical);
}

FORMULA mask is_near_interface(const Batch *batch) {
    mask near = ~everywhere();
    for (int i = 0; i < batch->count; i++)
        near |= lesser_share(colour_of(batch)[i]) > least_share;
    return near;
}

/* And the distances along them from the interface. */
FORMULA void find_unit_normals(const Batch *batch, Vector *normals, vec *distances) {
    const vec *gradients = auxiliary_nodes(batch, &capillary_of(batch)->gradients.values);
    const vec least_slope = least_level_change / widest_spacing(batch);
    for (int i = 0; i < batch->count; i++)
        FOR_EACH_AXIS (d)
            normals[i].along[d] = gradients[d * batch->count + i];
    turn_along_boundaries(batch, normals);
    for (int i = 0; i < batch->count; i++) {
        const vec per_slope = 1 / vmax(length_of(normals[i].along), least_slope);
        distances[i] = per_slope * level_of(colour_of(batch)[i]);
        FOR_EACH_AXIS (d)
            normals[i].along[d] *= per_slope;
    }
}

ROUTINE void find_normals(const Batch *batch) {
    const int count = batch->count;
    vec *ranges = auxiliary_nodes(batch, &capillary_of(batch)->normals);
    memset(ranges, 0, (size_t)(2 * DIM * count) * sizeof *ranges);
    const mask near = is_near_interface(batch);
    if (!any(near) || batch->sweep->capillary.spacing == 0)
        return;
    Vector *normals = batch->diffusion.fluxes;
    vec *distances = batch->diffusion.potentials;
    const vec atwood = atwood_number(batch);
    find_unit_normals(batch, normals, distances);
    for (int i = 0; i < count; i++) {
        Tensor shape;
        find_shape(batch, normals, i, &shape);
        const vec distance = distances[i] - shrinkage(batch, &shape);
        const vec growth = clamp(distance * growth_rate(&shape, atwood), -most_growth, most_growth);
        FOR_EACH_AXIS (d)
            ranges[d * count + i] = ranges[(DIM + d) * count + i] =
                choose(near, normals[i].along[d] / (1 - growth), splat(0));
    }
}

/* ---- One N for all the elements that meet at a node ---- */

/* They take the middle of the range of their values, which unlike a mean can spread from side to
 * side until all know it to the bit. A hanging face is not joined. Returns 1 where a range grew. */
ROUTINE vec join_normals(const Batch *batch) {
    const Auxiliary *auxiliary = &capillary_of(batch)->normals;
    const int count = batch->count, n = batch->face_count;
    vec *ranges = auxiliary_nodes(batch, auxiliary);
    mask grown = ~everywhere();
    for (int side = 0; side < SIDES; side++) {
        const vec *outer = fetch_side(batch, auxiliary, side, batch->diffusion.fetched);
        const mask joined = conforming_lanes(batch, side);
        for (int c = 0; c < 2 * DIM; c++)
            for (int j = 0; j < n; j++) {
                vec *own = &ranges[c * count + side_nodes(batch, side)[j]];
                const vec other = outer[c * n + j];
                const mask beyond = joined & (c < DIM ? other < *own : other > *own);
                *own = choose(beyond, other, *own);
                grown |= beyond;
            }
    }
    return choose(grown, splat(1), splat(0));
}

FORMULA vec joined_normal(const Batch *batch, int node, int axis) {
    const vec *ranges = auxiliary_nodes(batch, &capillary_of(batch)->normals);
    return mean(ranges[axis * batch->count + node], ranges[(DIM + axis) * batch->count + node]);
}

#endif
