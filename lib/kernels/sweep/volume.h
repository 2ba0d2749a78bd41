/* The volume term of the DGSEM, by flux differencing (Fisher and Carpenter 2013; for
 * nonconservative systems, Renac 2019): along each line, node k loses
 *
 *     sum over l != k of (A_kl / V_k) (h(U_k, U_l) + c(U_k) (alpha_l - alpha_k) / 2).
 *
 * On a curved element h and c are taken along the mean of the two nodes' contravariant vectors
 * (Gassner, Winters and Kopriva 2016). The terms l = k cancel the physical flux in the fluctuations
 * at the faces. */
#ifndef BNDG_LIB_KERNELS_SWEEP_VOLUME_H
#define BNDG_LIB_KERNELS_SWEEP_VOLUME_H

#include "kernels/sweep/faces.h"
#include "kernels/sweep/prefetch.h"

ROUTINE void divide_by_jacobians(const Batch *batch, Unknowns *rate) {
    for (int i = 0; i < batch->count; i++) {
        const vec per_jacobian = batch->terms[i].per_jacobian;
        FOR_EACH_VALUE (v, UNKNOWNS)
            rate[i].v[v] *= per_jacobian;
    }
}

/* `line` arrives with what all lines share. */
FORMULA void add_lines_along(const Batch *batch, const PrefetchPlan *plan, Line line, int axis,
                             bool usual, Unknowns *rate) {
    line.axis = axis;
    line.stride = axis == 0 ? 1 : axis == 1 ? line.points : line.points * line.points;
    line.metric = &batch->metric[axis];
    for (int j = 0; j < batch->face_count; j++) {
        const int first = side_nodes(batch, 2 * axis)[j];
        line.nodes = batch->nodes + first;
        line.lower = batch->faces[2 * axis].flux + j;
        line.upper = batch->faces[2 * axis + 1].flux + j;
        line.rate = rate + first;
        if (line.curved)
            EACH_PAIR(k, l, line.points,
                      set_pair_area(batch, axis, first, line.stride, k, l,
                                    line.areas[pair_index(line, k, l)]));
        prefetch_sides(plan, line.curved, 2 * axis, j);
        prefetch_sides(plan, line.curved, 2 * axis + 1, j);
        add_line(line, usual);
    }
}

/* A known axis simplifies a box's fluxes, and any line of known length. Others share one copy of
 * the code. */
FORMULA void sweep_lines(const Batch *batch, bool curved, bool usual, int points, Unknowns *rate) {
    const Gas gas[2] = {batch->physics.gas[0], batch->physics.gas[1]};
    WholeElement element = {
        &batch->physics, batch->nodes, batch->count, batch->host, {false, false}};
    vec areas[MAX_PAIRS][DIM];
    PrefetchPlan plan;
    plan_prefetch(batch, &plan);
    const Line line = {.element = &element,
                       .gas = gas,
                       .next = &plan.streams,
                       .points = points,
                       .curved = curved,
                       .areas = areas};
    if (!usual || (curved && !__builtin_constant_p(points)))
        ROLLED for (int axis = 0; axis < DIM; axis++)
            add_lines_along(batch, &plan, line, axis, usual, rate);
    else
        FOR_EACH_AXIS (axis)
            add_lines_along(batch, &plan, line, axis, usual, rate);
    if (curved)
        divide_by_jacobians(batch, rate);
}

/* Subtracts factor * flux from the k-th node of every line. */
ROUTINE void subtract_from_layer(const Batch *batch, int axis, int k, vec factor,
                                 const Unknowns *flux, Unknowns *rate) {
    const int *first = side_nodes(batch, 2 * axis);
    for (int j = 0; j < batch->face_count; j++) {
        const int node = first[j] + k * batch->stride[axis];
        add_scaled(&rate[node], -over_jacobian(batch, node, factor), &flux[j]);
    }
}

FORMULA void solve_layers(const Batch *batch, int axis, int k, int l, FaceFlux flux) {
    const int count = batch->face_count;
    NodeList left = layer(batch, axis, k), right = layer(batch, axis, l);
    if (is_curved(batch)) {
        set_pair_frames(batch, axis, k, l);
        turn_nodes(count, batch->frames, left, batch->turned_nodes);
        turn_nodes(count, batch->frames, right, batch->layer_nodes);
        left = node_array(batch, batch->turned_nodes);
        right = node_array(batch, batch->layer_nodes);
    }
    two_point_fluxes(&batch->physics, &batch->method.volume_flux, normal_axis(batch, axis), count,
                     &(FaceSide){left, left}, &(FaceSide){right, right}, (FaceContext){0}, flux);
    if (is_curved(batch)) {
        turn_fluxes_back(count, batch->frames, flux.below);
        turn_fluxes_back(count, batch->frames, flux.above);
    }
}

/* The host's fluctuations need not be symmetric, so each pair is taken in both orders. */
ROUTINE void add_host_lines(const Batch *batch, Unknowns *rate) {
    const int n = batch->points;
    const FaceFlux flux = {batch->layer_fluxes[0], batch->layer_fluxes[1]};
    for (int axis = 0; axis < DIM; axis++)
        for (int k = 0; k < n; k++)
            for (int l = 0; l < n; l++) {
                if (l == k)
                    continue;
                const vec *pair = batch->metric[axis].pair;
                solve_layers(batch, axis, k, l, flux);
                subtract_from_layer(batch, axis, k, 0.5 * pair[k * n + l], flux.below, rate);
                subtract_from_layer(batch, axis, l, 0.5 * pair[l * n + k], flux.above, rate);
            }
}

/* The usual degree has a copy of the loops, which the compiler unrolls. */
FORMULA void sweep_any_degree(const Batch *batch, bool curved, bool usual, Unknowns *rate) {
    if (usual && batch->points == 4)
        sweep_lines(batch, curved, usual, 4, rate);
    else
        sweep_lines(batch, curved, usual, batch->points, rate);
}

FORMULA void sweep_any_flux(const Batch *batch, bool curved, Unknowns *rate) {
    if (is_usual_volume_flux(&batch->method.volume_flux))
        sweep_any_degree(batch, curved, true, rate);
    else
        sweep_any_degree(batch, curved, false, rate);
}

ROUTINE void sweep_box(const Batch *batch, Unknowns *rate) {
    sweep_any_flux(batch, false, rate);
}

ROUTINE void sweep_curved(const Batch *batch, Unknowns *rate) {
    sweep_any_flux(batch, true, rate);
}

/* Sets the rates to the surface and volume terms. */
FORMULA void set_dg_terms(const Batch *batch, Unknowns *rate) {
    if (batch->method.volume_flux.host != NULL) {
        set_surface_terms(batch, rate);
        add_host_lines(batch, rate);
    } else if (is_curved(batch)) {
        sweep_curved(batch, rate);
    } else {
        sweep_box(batch, rate);
    }
}

#endif
