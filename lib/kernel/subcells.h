/* Finite volumes on the subcells of an element, whose widths are the Lobatto weights. They stand in
 * for the volume term, and share the fluxes at the element's faces with it, as in the shock
 * capturing of Hennemann, Rueda-Ramirez, Hindenlang and Gassner (2021). */
#ifndef BNDG_LIB_KERNEL_SUBCELLS_H
#define BNDG_LIB_KERNEL_SUBCELLS_H

#include "formula/face_flux.h"
#include "formula/mixture_flux.h"
#include "kernel/bundle.h"

/* They follow the lower ones, so all the faces within the element lie in one row. */
FORMULA Node *upper_faces(const Batch *batch) {
    return batch->subcell_faces + batch->points;
}

/* The nonconservative product over the rise of alpha to and from the node of subcell k. */
FORMULA void add_rises(const Bundle *bundle, int k, const Node *lower, const Node *node,
                       const Node *upper, State *loss) {
    if (!is_curved(bundle->batch)) {
        add_nonconservative(loss, node, on_axis(0),
                            bundle->areas[k] * alpha_jump(lower, node) +
                                bundle->areas[k + 1] * alpha_jump(node, upper));
        return;
    }
    vec rise[DIM];
    FOR_EACH_AXIS (d)
        rise[d] = bundle->vectors[k][d] * alpha_jump(lower, node) +
                  bundle->vectors[k + 1][d] * alpha_jump(node, upper);
    add_nonconservative(loss, node, on_vector(rise), splat(1));
}

ROUTINE void give_slopes(const Bundle *bundle, Node *lower, Node *upper) {
    const Batch *batch = bundle->batch;
    for (int k = 0; k < batch->points; k++) {
        const Node *node = &bundle->nodes[k];
        reconstruct(&batch->stencils[k], node - 1, node, node + 1, &lower[k], &upper[k]);
    }
    complete_nodes(&batch->physics, 2 * (batch->points - 1), lower + 1);
}

/* `ahead` is the alpha of the neighbour beyond the face, and `behind` that of the other one. */
FORMULA void sharpen_face(Profile profile, mask sharp, vec behind, const Node *node, vec ahead,
                          Node *face) {
    set_alpha(face, choose(sharp, thinc_alpha(profile, behind, node, ahead), face->phase[0].alpha));
}

/* THINC takes the place of the slope of alpha in a subcell with an interface on either side. */
FORMULA void sharpen_subcells(const Bundle *bundle, Node *lower, Node *upper) {
    const Batch *batch = bundle->batch;
    mask below = is_interface(bundle->nodes - 1, bundle->nodes, batch->sharpness[0].ratio_below);
    for (int k = 0; k < batch->points; k++) {
        const Sharpness *sharpness = &batch->sharpness[k];
        const Node *node = &bundle->nodes[k];
        const mask above = is_interface(node, node + 1, sharpness->ratio_above),
                   sharp = below | above;
        if (any(sharp)) {
            const vec back = node[-1].phase[0].alpha, forth = node[1].phase[0].alpha;
            const Profile profile = thinc_profile(sharpness, node, 0);
            if (k > 0)
                sharpen_face(profile, sharp, forth, node, back, &lower[k]);
            if (k < batch->points - 1)
                sharpen_face(profile, sharp, back, node, forth, &upper[k]);
        }
        below = above;
    }
}

/* From the face below subcell k on. */
FORMULA const vec *laplace_from(const Bundle *bundle, int k) {
    return has_tension(bundle->batch) ? bundle->laplace + k : NULL;
}

ROUTINE void give_mixture_slopes(const Bundle *bundle, Node *lower, Node *upper) {
    const Batch *batch = bundle->batch;
    const Node *nodes = bundle->nodes;
    for (int k = 0; k < batch->points; k++)
        reconstruct_mixture(&batch->physics, &batch->stencils[k],
                            (Balance){bundle->gravity, laplace_from(bundle, k)}, &nodes[k - 1],
                            &nodes[k], &nodes[k + 1], &lower[k], &upper[k]);
    if (sharpens(&batch->method))
        sharpen_subcells(bundle, lower, upper);
    complete_nodes(&batch->physics, 2 * (batch->points - 1), lower + 1);
    for (int k = 1; k < batch->points; k++) {
        limit_impedance(&batch->sharpness[k - 1], &nodes[k - 1], 0, &upper[k - 1]);
        limit_impedance(&batch->sharpness[k], &nodes[k], 0, &lower[k]);
    }
}

/* The faces between the subcells of a bundle, whose fluxes on a curved line carry their areas. */
FORMULA void solve_subcell_faces(const Bundle *bundle, NodeList left, NodeList right,
                                 FaceFlux flux) {
    const Batch *batch = bundle->batch;
    const Node *nodes = bundle->nodes;
    const int count = batch->points - 1;
    Frame frames[MAX_POINTS];
    if (is_curved(batch)) {
        for (int k = 0; k < count; k++)
            set_frame(&frames[k], bundle->vectors[k + 1], length_of(bundle->vectors[k + 1]), 0);
        turn_nodes(count, frames, left, upper_faces(batch));
        turn_nodes(count, frames, right, batch->subcell_faces + 1);
        left.base = upper_faces(batch);
        right.base = batch->subcell_faces + 1;
    }
    if (batch->physics.equilibrium)
        mixture_fluxes(&batch->physics, 0, count, &(FaceSide){left, {nodes, along_line}},
                       &(FaceSide){right, {nodes + 1, along_line}}, laplace_from(bundle, 1), flux);
    else
        face_fluxes(&batch->physics, &batch->method.surface_flux, 0, count, left, right, flux);
    if (is_curved(batch)) {
        turn_fluxes_back(&batch->physics, count, frames, flux.below);
        turn_fluxes_back(&batch->physics, count, frames, flux.above);
    }
}

/* The element's own faces are left to the surface terms. */
FORMULA void sum_fluxes(const Bundle *bundle, FaceFlux flux, State *losses) {
    const int points = bundle->batch->points;
    const bool curved = is_curved(bundle->batch);
    for (int k = 0; k < points; k++) {
        State loss;
        clear_state(&loss);
        if (k > 0)
            add_scaled(&loss, curved ? splat(-1) : -bundle->areas[k], &flux.above[k - 1]);
        if (k < points - 1)
            add_scaled(&loss, curved ? splat(1) : bundle->areas[k + 1], &flux.below[k]);
        copy_state(&losses[k], &loss);
    }
}

FORMULA void find_losses(const Bundle *bundle, State *losses) {
    const Batch *batch = bundle->batch;
    const bool equilibrium = batch->physics.equilibrium;
    Node *lower = bundle->sloped ? batch->subcell_faces : bundle->nodes;
    Node *upper = bundle->sloped ? upper_faces(batch) : bundle->nodes;
    const FaceFlux flux = {batch->line_states[1], batch->line_states[2]};
    if (bundle->sloped)
        (equilibrium ? give_mixture_slopes : give_slopes)(bundle, lower, upper);
    solve_subcell_faces(bundle, (NodeList){upper, along_line}, (NodeList){lower + 1, along_line},
                        flux);
    sum_fluxes(bundle, flux, losses);
    for (int k = 0; k < batch->points && bundle->sloped && !equilibrium; k++)
        add_rises(bundle, k, &lower[k], &bundle->nodes[k], &upper[k], &losses[k]);
}

/* Adds the terms of the bundle's lines, and empties it. */
ROUTINE void add_bundle(Bundle *bundle) {
    const Batch *batch = bundle->batch;
    State *losses = batch->line_states[0];
    gather_nodes(bundle);
    gather_directions(bundle);
    if (has_tension(bundle->batch))
        gather_laplace(bundle);
    if (is_curved(batch))
        set_curved_lines(bundle);
    else
        gather_areas(bundle);
    if (is_turned(bundle))
        turn_lines(bundle);
    find_losses(bundle, losses);
    if (is_turned(bundle))
        turn_losses_back(bundle, losses);
    for (int slot = 0; slot < bundle->count; slot++)
        scatter_line(bundle, slot, losses);
    bundle->count = 0;
}

/* The lines of one element along an axis. */
FORMULA void add_lines(Bundle *bundle, const Blend *blend, int lane, int axis, bool gathered[2]) {
    const Batch *batch = blend->batch;
    Trace outer[2];
    UNROLLED for (int end = 0; end < 2; end++) outer[end] =
        bundle->sloped ? outer_trace(batch, 2 * axis + end, lane, &gathered[end])
                       : own_trace(batch, 2 * axis + end, lane);
    for (int j = 0; j < batch->face_count; j++) {
        const int slot = bundle->count++;
        bundle->places[slot] =
            (Place){blend, lane, axis, j, side_nodes(batch, 2 * axis)[j], batch->stride[axis]};
        UNROLLED for (int end = 0; end < 2; end++) {
            bundle->ends[end][slot] = traced_node(&outer[end], j);
            bundle->end_steps[end][slot] = outer[end].variable_step;
        }
        if (bundle->count == LANES)
            add_bundle(bundle);
    }
}

/* The slots that are left repeat the first. */
FORMULA void add_last_bundle(Bundle *bundle) {
    for (int slot = bundle->count; slot < LANES; slot++) {
        bundle->places[slot] = bundle->places[0];
        for (int end = 0; end < 2; end++) {
            bundle->ends[end][slot] = bundle->ends[end][0];
            bundle->end_steps[end][slot] = bundle->end_steps[end][0];
        }
    }
    add_bundle(bundle);
}

/* Adds a share of the terms within the elements of some batches. */
ROUTINE void add_subcells(const Blend *blends, int count, bndg_subcells order) {
    Bundle bundle; /* too large to be cleared */
    bundle.batch = blends->batch;
    bundle.nodes = blends->batch->line_nodes + 1;
    bundle.sloped = order == BNDG_SUBCELLS_SECOND_ORDER;
    bundle.count = 0;
    for (const Blend *blend = blends; blend < blends + count; blend++)
        for (int axis = 0; axis < DIM; axis++) {
            bool gathered[2] = {false, false};
            for (unsigned left = lane_bits(blend->share > 0); left != 0; left &= left - 1)
                add_lines(&bundle, blend, __builtin_ctz(left), axis, gathered);
        }
    if (bundle.count > 0)
        add_last_bundle(&bundle);
}

#endif
