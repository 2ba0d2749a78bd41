/* Finite volumes on the subcells of an element, whose widths are the Lobatto weights. They stand in
 * for the volume term, and share the fluxes at the element's faces with it, as in the shock
 * capturing of Hennemann, Rueda-Ramirez, Hindenlang and Gassner (2021). */
#ifndef BNDG_LIB_KERNELS_SWEEP_SUBCELLS_H
#define BNDG_LIB_KERNELS_SWEEP_SUBCELLS_H

#include "kernels/equations/equilibrium/face_flux.h"
#include "kernels/equations/seven/face_flux.h"
#include "kernels/sweep/pencils.h"

/* They follow the lower ones, so all the faces within the element lie in one row. */
FORMULA Node *upper_faces(const Batch *batch) {
    return batch->subcell_faces + batch->points;
}

/* The nonconservative product over the jump of alpha to and from the node of subcell k. */
FORMULA void add_inner_products(const Pencils *pencils, int k, const Node *lower, const Node *node,
                                const Node *upper, State *loss) {
    if (!is_curved(pencils->batch)) {
        add_nonconservative(loss, node, on_axis(0),
                            pencils->areas[k] * alpha_jump(lower, node) +
                                pencils->areas[k + 1] * alpha_jump(node, upper));
        return;
    }
    vec jump[DIM];
    FOR_EACH_AXIS (d)
        jump[d] = pencils->vectors[k][d] * alpha_jump(lower, node) +
                  pencils->vectors[k + 1][d] * alpha_jump(node, upper);
    add_nonconservative(loss, node, on_vector(jump), splat(1));
}

ROUTINE void give_slopes(const Pencils *pencils, Node *lower, Node *upper) {
    const Batch *batch = pencils->batch;
    for (int k = 0; k < batch->points; k++) {
        const Node *node = &pencils->nodes[k];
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
FORMULA void sharpen_subcells(const Pencils *pencils, Node *lower, Node *upper) {
    const Batch *batch = pencils->batch;
    mask below = is_interface(pencils->nodes - 1, pencils->nodes, batch->sharpness[0].ratio_below);
    for (int k = 0; k < batch->points; k++) {
        const Sharpness *sharpness = &batch->sharpness[k];
        const Node *node = &pencils->nodes[k];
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
FORMULA const vec *laplace_from(const Pencils *pencils, int k) {
    return has_tension(pencils->batch) ? pencils->laplace + k : NULL;
}

ROUTINE void give_mixture_slopes(const Pencils *pencils, Node *lower, Node *upper) {
    const Batch *batch = pencils->batch;
    const Node *nodes = pencils->nodes;
    for (int k = 0; k < batch->points; k++)
        reconstruct_mixture(&batch->physics, &batch->stencils[k],
                            (Balance){pencils->gravity, laplace_from(pencils, k)}, &nodes[k - 1],
                            &nodes[k], &nodes[k + 1], &lower[k], &upper[k]);
    if (sharpens(&batch->method))
        sharpen_subcells(pencils, lower, upper);
    complete_nodes(&batch->physics, 2 * (batch->points - 1), lower + 1);
    for (int k = 1; k < batch->points; k++) {
        limit_impedance(&batch->sharpness[k - 1], &nodes[k - 1], 0, &upper[k - 1]);
        limit_impedance(&batch->sharpness[k], &nodes[k], 0, &lower[k]);
    }
}

/* The faces between the subcells of the pencils, whose fluxes on a curved line carry their areas.
 */
FORMULA void solve_subcell_faces(const Pencils *pencils, NodeList left, NodeList right,
                                 FaceFlux flux) {
    const Batch *batch = pencils->batch;
    const Node *nodes = pencils->nodes;
    const int count = batch->points - 1;
    Frame frames[MAX_POINTS];
    if (is_curved(batch)) {
        for (int k = 0; k < count; k++)
            set_frame(&frames[k], pencils->vectors[k + 1], length_of(pencils->vectors[k + 1]), 0);
        turn_nodes(count, frames, left, upper_faces(batch));
        turn_nodes(count, frames, right, batch->subcell_faces + 1);
        left.base = upper_faces(batch);
        right.base = batch->subcell_faces + 1;
    }
    if (batch->physics.equilibrium)
        mixture_fluxes(&batch->physics, 0, count, &(FaceSide){left, {nodes, along_line}},
                       &(FaceSide){right, {nodes + 1, along_line}}, laplace_from(pencils, 1), flux);
    else
        face_fluxes(&batch->physics, &batch->method.surface_flux, 0, count, left, right, flux);
    if (is_curved(batch)) {
        turn_fluxes_back(&batch->physics, count, frames, flux.below);
        turn_fluxes_back(&batch->physics, count, frames, flux.above);
    }
}

/* The element's own faces are left to the surface terms. */
FORMULA void sum_fluxes(const Pencils *pencils, FaceFlux flux, State *losses) {
    const int points = pencils->batch->points;
    const bool curved = is_curved(pencils->batch);
    for (int k = 0; k < points; k++) {
        State loss;
        clear_state(&loss);
        if (k > 0)
            add_scaled(&loss, curved ? splat(-1) : -pencils->areas[k], &flux.above[k - 1]);
        if (k < points - 1)
            add_scaled(&loss, curved ? splat(1) : pencils->areas[k + 1], &flux.below[k]);
        copy_state(&losses[k], &loss);
    }
}

FORMULA void find_losses(const Pencils *pencils, State *losses) {
    const Batch *batch = pencils->batch;
    const bool equilibrium = batch->physics.equilibrium;
    Node *lower = pencils->sloped ? batch->subcell_faces : pencils->nodes;
    Node *upper = pencils->sloped ? upper_faces(batch) : pencils->nodes;
    const FaceFlux flux = {batch->line_states[1], batch->line_states[2]};
    if (pencils->sloped)
        (equilibrium ? give_mixture_slopes : give_slopes)(pencils, lower, upper);
    solve_subcell_faces(pencils, (NodeList){upper, along_line}, (NodeList){lower + 1, along_line},
                        flux);
    sum_fluxes(pencils, flux, losses);
    for (int k = 0; k < batch->points && pencils->sloped && !equilibrium; k++)
        add_inner_products(pencils, k, &lower[k], &pencils->nodes[k], &upper[k], &losses[k]);
}

/* Adds the terms of the pencils, and empties it. */
ROUTINE void add_pencils(Pencils *pencils) {
    const Batch *batch = pencils->batch;
    State *losses = batch->line_states[0];
    gather_nodes(pencils);
    gather_directions(pencils);
    if (has_tension(pencils->batch))
        gather_laplace(pencils);
    if (is_curved(batch))
        set_curved_lines(pencils);
    else
        gather_areas(pencils);
    if (is_turned(pencils))
        turn_lines(pencils);
    find_losses(pencils, losses);
    if (is_turned(pencils))
        turn_losses_back(pencils, losses);
    for (int slot = 0; slot < pencils->count; slot++)
        scatter_line(pencils, slot, losses);
    pencils->count = 0;
}

/* The lines of one element along an axis. */
FORMULA void add_lines(Pencils *pencils, const Blend *blend, int lane, int axis, bool gathered[2]) {
    const Batch *batch = blend->batch;
    SideView outer[2];
    UNROLLED for (int end = 0; end < 2; end++) outer[end] =
        pencils->sloped ? outer_view(batch, 2 * axis + end, lane, &gathered[end])
                        : own_view(batch, 2 * axis + end, lane);
    for (int j = 0; j < batch->face_count; j++) {
        const int slot = pencils->count++;
        pencils->places[slot] =
            (Pencil){blend, lane, axis, j, side_nodes(batch, 2 * axis)[j], batch->stride[axis]};
        UNROLLED for (int end = 0; end < 2; end++) {
            pencils->ends[end][slot] = viewed_node(&outer[end], j);
            pencils->end_steps[end][slot] = outer[end].variable_step;
        }
        if (pencils->count == LANES)
            add_pencils(pencils);
    }
}

/* The slots that are left repeat the first. */
FORMULA void add_last_pencils(Pencils *pencils) {
    for (int slot = pencils->count; slot < LANES; slot++) {
        pencils->places[slot] = pencils->places[0];
        for (int end = 0; end < 2; end++) {
            pencils->ends[end][slot] = pencils->ends[end][0];
            pencils->end_steps[end][slot] = pencils->end_steps[end][0];
        }
    }
    add_pencils(pencils);
}

/* Adds a share of the terms within the elements of some batches. */
ROUTINE void add_subcells(const Blend *blends, int count, bndg_subcells order) {
    Pencils pencils; /* too large to be cleared */
    pencils.batch = blends->batch;
    pencils.nodes = blends->batch->line_nodes + 1;
    pencils.sloped = order == BNDG_SUBCELLS_SECOND_ORDER;
    pencils.count = 0;
    for (const Blend *blend = blends; blend < blends + count; blend++)
        for (int axis = 0; axis < DIM; axis++) {
            bool gathered[2] = {false, false};
            for (unsigned left = lane_bits(blend->share > 0); left != 0; left &= left - 1)
                add_lines(&pencils, blend, __builtin_ctz(left), axis, gathered);
        }
    if (pencils.count > 0)
        add_last_pencils(&pencils);
}

#endif
