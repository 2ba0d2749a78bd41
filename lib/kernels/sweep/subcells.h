/* Finite volumes on the subcells of an element, whose widths are the Lobatto weights. They stand in
 * for the volume term, and share the fluxes at the element's faces with it, as in the shock
 * capturing of Hennemann, Rueda-Ramirez, Hindenlang and Gassner (2021). */
#ifndef BNDG_LIB_KERNELS_SWEEP_SUBCELLS_H
#define BNDG_LIB_KERNELS_SWEEP_SUBCELLS_H

#include "kernels/sweep/pencils.h"
#include "kernels/sweep/transverse.h"

/* They follow the lower ones, so all the faces within the element lie in one row. */
FORMULA Node *upper_faces(const Batch *batch) {
    return batch->subcell_faces + batch->points;
}

/* The nonconservative product over the jump of alpha to and from the node of subcell k. */
FORMULA void add_inner_products(const Pencils *pencils, int k, const Node *lower, const Node *node,
                                const Node *upper, Unknowns *loss) {
    if (!is_curved(pencils->batch)) {
        add_fraction_product(loss, node, on_axis(0),
                             pencils->areas[k] * alpha_jump(lower, node) +
                                 pencils->areas[k + 1] * alpha_jump(node, upper));
        return;
    }
    vec jump[DIM];
    FOR_EACH_AXIS (d)
        jump[d] = pencils->vectors[k][d] * alpha_jump(lower, node) +
                  pencils->vectors[k + 1][d] * alpha_jump(node, upper);
    add_fraction_product(loss, node, on_vector(jump), splat(1));
}

/* From the face below subcell k on. */
FORMULA const vec *laplace_from(const Pencils *pencils, int k) {
    return has_tension(pencils->batch) ? pencils->laplace + k : NULL;
}

FORMULA void give_slopes(const Pencils *pencils, Node *lower, Node *upper) {
    const Batch *batch = pencils->batch;
    const SubcellLine line = {
        &batch->physics,          batch->points,       batch->stencils,
        batch->sharpness,         pencils->nodes,      pencils->gravity,
        laplace_from(pencils, 0), pencils->transverse, sharpens(&batch->method)};
    reconstruct_line(&line, lower, upper);
}

/* The faces between the subcells of the pencils, whose fluxes on a curved line carry their areas.
 */
FORMULA void solve_subcell_faces(const Pencils *pencils, NodeList left, NodeList right,
                                 FaceFlux flux) {
    const Batch *batch = pencils->batch;
    const Node *nodes = pencils->nodes;
    const int count = batch->points - 1;
    Frame frames[MAX_POINTS];
    NodeList cells[2] = {{nodes, along_line}, {nodes + 1, along_line}};
    if (is_curved(batch)) {
        for (int k = 0; k < count; k++)
            set_frame(&frames[k], pencils->vectors[k + 1], length_of(pencils->vectors[k + 1]), 0);
        turn_nodes(count, frames, left, upper_faces(batch));
        turn_nodes(count, frames, right, batch->subcell_faces + 1);
        left.base = upper_faces(batch);
        right.base = batch->subcell_faces + 1;
        for (int i = 0; i < 2 && READS_TRANSVERSE_FLOW; i++) {
            turn_nodes(count, frames, cells[i], batch->turned_cells + i * count);
            cells[i].base = batch->turned_cells + i * count;
        }
    }
    two_point_fluxes(&batch->physics, &batch->method.surface_flux, 0, count,
                     &(FaceSide){left, cells[0]}, &(FaceSide){right, cells[1]},
                     (FaceContext){laplace_from(pencils, 1), pencils->transverse, 1}, flux);
    if (is_curved(batch)) {
        turn_fluxes_back(count, frames, flux.below);
        turn_fluxes_back(count, frames, flux.above);
    }
}

/* The element's own faces are left to the surface terms. */
FORMULA void sum_fluxes(const Pencils *pencils, FaceFlux flux, Unknowns *losses) {
    const int points = pencils->batch->points;
    const bool curved = is_curved(pencils->batch);
    for (int k = 0; k < points; k++) {
        Unknowns loss;
        clear_values(&loss);
        if (k > 0)
            add_scaled(&loss, curved ? splat(-1) : -pencils->areas[k], &flux.above[k - 1]);
        if (k < points - 1)
            add_scaled(&loss, curved ? splat(1) : pencils->areas[k + 1], &flux.below[k]);
        copy_values(&losses[k], &loss);
    }
}

FORMULA void find_losses(const Pencils *pencils, Unknowns *losses) {
    const Batch *batch = pencils->batch;
    Node *lower = pencils->sloped ? batch->subcell_faces : pencils->nodes;
    Node *upper = pencils->sloped ? upper_faces(batch) : pencils->nodes;
    const FaceFlux flux = {batch->line_fluxes[1], batch->line_fluxes[2]};
    if (pencils->sloped)
        give_slopes(pencils, lower, upper);
    solve_subcell_faces(pencils, (NodeList){upper, along_line}, (NodeList){lower + 1, along_line},
                        flux);
    sum_fluxes(pencils, flux, losses);
    for (int k = 0; k < batch->points && pencils->sloped && HAS_FRACTION_PRODUCTS; k++)
        add_inner_products(pencils, k, &lower[k], &pencils->nodes[k], &upper[k], &losses[k]);
}

/* Adds the terms of the pencils, and empties it. */
ROUTINE void add_pencils(Pencils *pencils) {
    const Batch *batch = pencils->batch;
    Unknowns *losses = batch->line_fluxes[0];
    gather_nodes(pencils);
    gather_directions(pencils);
    if (READS_TRANSVERSE_FLOW)
        gather_transverse(pencils);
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
    for (int i = 0; i < count && READS_TRANSVERSE_FLOW; i++)
        survey_inner_layers(blends[i].batch);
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
