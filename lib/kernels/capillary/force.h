/* The force of surface tension in a stage: the forces on the faces, times the jumps of alpha1. */
#ifndef BNDG_LIB_KERNELS_CAPILLARY_FORCE_H
#define BNDG_LIB_KERNELS_CAPILLARY_FORCE_H

#include "kernels/capillary/facets.h"

/* Where the lesser phase has less of the colour than the first of these, it is flotsam. It feels
 * the whole force from the second on. */
static const double flotsam_share = 0.08, bulk_share = 0.2;

/* alpha1 as the force sees it. Flotsam that a moving interface has shed is left out, since N is no
 * normal of it. */
ROUTINE void find_bulk(int count, const vec *colour, vec *alpha) {
    for (int i = 0; i < count; i++) {
        const vec kept =
            clamp((lesser_share(colour[i]) - flotsam_share) / (bulk_share - flotsam_share), 0, 1);
        alpha[i] = mix(choose(colour[i] > 0.5, splat(1), splat(0)), alpha[i], kept);
    }
}

/* Sets the jumps of that alpha1 across the faces of a side, and the densities beyond them. */
FORMULA void find_side_alpha_jumps(const Batch *batch, int side, vec *densities) {
    const CapillaryScratch *work = &batch->capillary;
    const StateList outer = outer_states(batch, side, batch->layer_states[0], batch->layer_nodes);
    const vec sign = choose(boundaries_of(batch, side) >= 0, splat(0), splat(outward(side)));
    vec *alpha_jumps = work->alpha_jumps + side_face(batch, side, 0);
    for (int j = 0; j < batch->face_count; j++) {
        alpha_jumps[j] = outer.base[outer.index[j]].alpha;
        densities[j] = density_of(&outer.base[outer.index[j]]);
    }
    find_bulk(
        batch->face_count,
        fetch_side(batch, &capillary_of(batch)->colour.values, side, batch->diffusion.fetched),
        alpha_jumps);
    for (int j = 0; j < batch->face_count; j++)
        alpha_jumps[j] = sign * (alpha_jumps[j] - work->bulk[side_nodes(batch, side)[j]]);
}

FORMULA void find_alpha_jumps(const Batch *batch) {
    const CapillaryScratch *work = &batch->capillary;
    for (int i = 0; i < batch->count; i++)
        work->bulk[i] = batch->states[i].alpha;
    find_bulk(batch->count, colour_of(batch), work->bulk);
    for (int side = 0; side < SIDES; side++)
        find_side_alpha_jumps(batch, side, work->outer_densities + side * batch->face_count);
    FOR_EACH_AXIS (axis)
        for (int k = 1; k < batch->points; k++)
            for (int j = 0; j < batch->face_count; j++) {
                const vec *upper =
                    work->bulk + side_nodes(batch, 2 * axis)[j] + k * batch->stride[axis];
                work->alpha_jumps[subcell_face(batch, axis, k, j)] =
                    *upper - upper[-batch->stride[axis]];
            }
}

/* Either element may solve a side, so both must give its Riemann problem the same bits. */
FORMULA void join_curvature(const Batch *batch, int side) {
    const Auxiliary *auxiliary = &capillary_of(batch)->curvature;
    const vec *own = auxiliary_side(batch, auxiliary, batch->index, side);
    const vec *outer = fetch_side(batch, auxiliary, side, batch->diffusion.fetched);
    const mask joined = conforming_lanes(batch, side);
    for (int j = 0; j < batch->face_count; j++)
        batch->capillary.laplace[side_face(batch, side, j)] =
            choose(joined, mean(own[j], outer[j]), splat(0));
}

/* Before the faces are solved, and after the nodes are evaluated. */
ROUTINE void load_capillarity(Batch *batch) {
    CapillaryScratch *work = &batch->capillary;
    work->is_loaded = has_normals(batch);
    if (!work->is_loaded)
        return;
    find_alpha_jumps(batch);
    find_face_forces(batch);
    for (int side = 0; side < SIDES; side++)
        join_curvature(batch, side);
    for (int face = 0; face < subcell_face(batch, DIM, 0, 0); face++)
        work->laplace[face] *= work->alpha_jumps[face];
}

/* Adds a node's share of the force on one of its faces, beyond which the density is `other`. */
FORMULA void add_face_force(const Batch *batch, int node, vec other, int face, Unknowns *rate) {
    vec share = batch->capillary.alpha_jumps[face] *
                share_of_force(density_of(&batch->states[node]), other);
    FOR_EACH_AXIS (a)
        share *= batch->metric[a].per_volume[layer_of(batch, node, a)];
    share = over_jacobian(batch, node, share);
    const vec *force = batch->capillary.forces[face].along;
    add_along(on_vector(force), share, splat(1), momentum_of(&rate[node], 0));
    *energy_of(&rate[node], 0) += share * dot(force, batch->nodes[node].u_I);
}

ROUTINE void add_capillarity(const Batch *batch, Unknowns *rate) {
    for (int side = 0; side < SIDES; side++) {
        const int axis = side / 2, step = inwards(batch, side), sense = side % 2 ? -1 : 1;
        for (int j = 0; j < batch->face_count; j++) {
            int node = side_nodes(batch, side)[j], k = side % 2 * batch->points;
            vec other = batch->capillary.outer_densities[side * batch->face_count + j];
            for (int depth = 0; depth < batch->points; depth++, node += step, k += sense) {
                add_face_force(batch, node, other, subcell_face(batch, axis, k, j), rate);
                other = density_of(&batch->states[node]);
            }
        }
    }
}

#endif
