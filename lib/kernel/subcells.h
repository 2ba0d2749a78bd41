/* Finite volumes on the subcells of an element, whose widths are the Lobatto weights. They stand in
 * for the volume term, and share the fluxes at the element's faces with it, as in the shock
 * capturing of Hennemann, Rueda-Ramirez, Hindenlang and Gassner (2021).
 *
 * Few lanes of a batch need them at once. So the lines of nodes of those lanes are turned onto the
 * first axis and dealt out again, one to a lane, and fill fewer vectors. A line's result does not
 * depend on where it lands. A curved line is turned as a whole for its slopes, and each of its
 * faces a little further for its flux. */
#ifndef BNDG_LIB_KERNEL_SUBCELLS_H
#define BNDG_LIB_KERNEL_SUBCELLS_H

#include "batch/neighbours.h"
#include "formula/face_flux.h"
#include "formula/mixture_flux.h"

static const int along_line[MAX_POINTS + 2] = {0, 1,  2,  3,  4,  5,  6,  7,  8,
                                               9, 10, 11, 12, 13, 14, 15, 16, 17};

/* Where a line of nodes lies in the batch. */
typedef struct {
    int lane, axis, first; /* its first node */
} Place;

/* Up to LANES lines, one in each slot. */
typedef struct {
    vec share;                 /* of the subcells, in each lane of the batch */
    mask axes;                 /* of the lines */
    vec areas[MAX_POINTS + 1]; /* below each subcell, and above the last */
    vec gravity;               /* along the line, for a unit of the reference element */
    /* Of curved lines: the area vectors of the nodes, and then of the subcells' faces. */
    vec vectors[MAX_POINTS + 1][DIM];
    vec extras[MAX_POINTS]; /* along x, at the face above each subcell */
    vec across[DIM];        /* an area vector of another axis */
    Triad frame;
    State ends[2]; /* with slopes, what faces the first node and the last */
    const Batch *batch;
    Node *nodes; /* with slopes, [-1] and [points] are those of the ends */
    State *rate;
    bool sloped;
    int count;
    Place places[LANES];
} Bundle;

/* ---- Between the batch and a bundle ---- */

FORMULA int node_in(const Batch *batch, Place place, int k) {
    return place.first + k * batch->stride[place.axis];
}

FORMULA void pack_vectors(int count, const vec *from, int lane, vec *to, int slot) {
    UNROLLED for (int v = 0; v < count; v++) to[v][slot] = from[v][lane];
}

ROUTINE void pack_curved_areas(Bundle *bundle, int slot) {
    const Batch *batch = bundle->batch;
    const Place place = bundle->places[slot];
    for (int k = 0; k < batch->points; k++) {
        const int node = node_in(batch, place, k);
        pack_vectors(DIM, batch->terms[node].area[place.axis], place.lane, bundle->vectors[k],
                     slot);
        if (DIM == 2 && batch->revolved != NULL)
            bundle->extras[k][slot] = batch->revolved[node].extra[place.axis][0][place.lane];
    }
    pack_vectors(DIM, batch->terms[place.first].area[(place.axis + 1) % DIM], place.lane,
                 bundle->across, slot);
}

/* Line j of an axis, but for its nodes. With slopes, `outer` is what faces the lane's two sides.
 */
FORMULA void pack_line(Bundle *bundle, int slot, int lane, int axis, int j, const Trace *outer) {
    const Batch *batch = bundle->batch;
    bundle->places[slot] = (Place){lane, axis, side_nodes(batch, 2 * axis)[j]};
    bundle->axes[slot] = axis;
    bundle->gravity[slot] = 0.5 * gravity_along(batch, axis, j)[lane];
    for (int end = 0; end < 2 && bundle->sloped; end++) {
        const double *values = traced_node(&outer[end], outer[end].is_listed, j);
        FOR_EACH_VARIABLE (v)
            bundle->ends[end].v[v][slot] = values[v * variable_step(&outer[end])];
    }
    if (is_curved(batch))
        pack_curved_areas(bundle, slot);
    else
        for (int k = 0; k <= batch->points; k++)
            bundle->areas[k][slot] = batch->metric[axis].subcell_area[k][lane];
}

/* Where slopes give a mixture's faces nodes of their own, its cells need few of their values. */
FORMULA bool has_bare_cells(const Bundle *bundle) {
    return bundle->sloped && bundle->batch->physics.equilibrium;
}

FORMULA void gather_bare_cell(const double *const sources[LANES], Node *node) {
#define GATHER(member) node->member = gather(sources, &node->member - (vec *)node)
    FOR_EACH_PHASE (i) {
        GATHER(phase[i].alpha);
        GATHER(phase[i].rho);
        GATHER(phase[i].p);
    }
    FOR_EACH_AXIS (a)
        GATHER(u_I[a]);
    GATHER(p_I);
    GATHER(mixture.rho);
    GATHER(mixture.c);
    GATHER(mixture.dilatation_share);
#undef GATHER
}

FORMULA void gather_node(const Bundle *bundle, int k) {
    const Batch *batch = bundle->batch;
    const double *sources[LANES];
    UNROLLED FOR_EACH_LANE (slot) {
        const Place place = bundle->places[slot];
        sources[slot] = (const double *)&batch->nodes[node_in(batch, place, k)] + place.lane;
    }
    if (has_bare_cells(bundle))
        gather_bare_cell(sources, &bundle->nodes[k]);
    else
        for (int v = 0; v < (batch->physics.equilibrium ? NODE_VALUES : PHASE_NODE_VALUES); v++)
            ((vec *)&bundle->nodes[k])[v] = gather(sources, v);
}

/* The ends are evaluated side by side, before the line takes the place of the second. */
FORMULA void gather_nodes(const Bundle *bundle) {
    const Batch *batch = bundle->batch;
    if (bundle->sloped) {
        evaluate_nodes(&batch->physics, 2, (StateList){bundle->ends, along_line},
                       bundle->nodes - 1);
        copy_node(&bundle->nodes[batch->points], &bundle->nodes[0]);
    }
    for (int k = 0; k < batch->points; k++)
        gather_node(bundle, k);
}

/* Takes the share of what the subcells of a line lose, over their volume, from the rates. */
FORMULA void scatter_line(const Bundle *bundle, int slot, const State *losses) {
    const Batch *batch = bundle->batch;
    const Place place = bundle->places[slot];
    const double share = bundle->share[place.lane];
    for (int k = 0; k < batch->points; k++) {
        const int node = node_in(batch, place, k);
        double factor = share * batch->metric[place.axis].per_volume[k][place.lane];
        if (is_curved(batch))
            factor *= batch->terms[node].per_jacobian[place.lane];
        FOR_EACH_VARIABLE (v)
            bundle->rate[node].v[v][place.lane] -= factor * losses[k].v[v][slot];
    }
}

/* ---- Curved lines ---- */

/* Each subcell's two faces differ by what the DGSEM leaves unclosed at its node, so a uniform flow
 * stays uniform (Hennemann et al.). */
FORMULA void find_subcell_vectors(Bundle *bundle) {
    const Basis *basis = bundle->batch->basis;
    const int n = basis->points;
    FOR_EACH_AXIS (d) {
        vec nodal[MAX_POINTS], face = bundle->vectors[0][d];
        bundle->vectors[n][d] = bundle->vectors[n - 1][d];
        for (int k = 0; k < n; k++)
            nodal[k] = bundle->vectors[k][d];
        for (int k = 0; k + 1 < n; k++) {
            for (int l = 0; l < n; l++)
                face += 0.5 * pair_weight(basis, k, l) * nodal[l];
            bundle->vectors[k + 1][d] = face;
            if (DIM == 2 && d == 0 && bundle->batch->revolved != NULL)
                bundle->vectors[k + 1][d] += pair_weight(basis, k, k + 1) * bundle->extras[k];
        }
    }
}

/* The frame follows the line as a whole. */
ROUTINE void set_curved_lines(Bundle *bundle) {
    const Batch *batch = bundle->batch;
    vec sum[DIM] = {0};
    find_subcell_vectors(bundle);
    for (int k = 1; k < batch->points; k++)
        FOR_EACH_AXIS (d)
            sum[d] += bundle->vectors[k][d];
    set_triad(&bundle->frame, sum, bundle->across);
    for (int k = 0; k <= batch->points; k++)
        into_triad(&bundle->frame, bundle->vectors[k]);
}

/* ---- Onto the first axis and back ---- */

FORMULA void swap_with_first(mask axes, vec x[DIM]) {
    UNROLLED for (int a = 1; a < DIM; a++) {
        const vec first = x[0];
        x[0] = choose(axes == a, x[a], first);
        x[a] = choose(axes == a, first, x[a]);
    }
}

FORMULA void onto_line(const Bundle *bundle, vec x[DIM]) {
    if (is_curved(bundle->batch))
        into_triad(&bundle->frame, x);
    else
        swap_with_first(bundle->axes, x);
}

FORMULA void off_line(const Bundle *bundle, vec x[DIM]) {
    if (is_curved(bundle->batch))
        out_of_triad(&bundle->frame, x);
    else
        swap_with_first(bundle->axes, x);
}

/* A box's lines along the first axis stay as they are. */
FORMULA bool is_turned(const Bundle *bundle) {
    return DIM > 1 && (is_curved(bundle->batch) || any(bundle->axes > 0));
}

FORMULA void turn_lines(const Bundle *bundle) {
    for (int k = -bundle->sloped; k < bundle->batch->points + bundle->sloped; k++) {
        onto_line(bundle, bundle->nodes[k].u_I);
        for (int i = 0; i < 2 && !has_bare_cells(bundle); i++)
            onto_line(bundle, bundle->nodes[k].phase[i].u);
    }
}

FORMULA void turn_losses_back(const Bundle *bundle, State *losses) {
    for (int k = 0; k < bundle->batch->points; k++)
        if (bundle->batch->physics.equilibrium)
            off_line(bundle, losses[k].mixture.momentum);
        else
            FOR_EACH_PHASE (i)
                off_line(bundle, losses[k].phase[i].momentum);
}

/* ---- The scheme on a bundle ---- */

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
    complete_nodes(&batch->physics, batch->points - 1, lower + 1);
    complete_nodes(&batch->physics, batch->points - 1, upper);
}

/* `ahead` is the neighbour of `node` beyond the face, and `behind` its other one. */
FORMULA void sharpen_face(const Sharpness *sharpness, mask sharp, const Node *behind,
                          const Node *node, const Node *ahead, Node *face) {
    const vec alpha =
        thinc_alpha(sharpness, behind->phase[0].alpha, node, ahead->phase[0].alpha, 0);
    set_alpha(face, choose(sharp, alpha, face->phase[0].alpha));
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
        if (k > 0 && any(sharp))
            sharpen_face(sharpness, sharp, node + 1, node, node - 1, &lower[k]);
        if (k < batch->points - 1 && any(sharp))
            sharpen_face(sharpness, sharp, node - 1, node, node + 1, &upper[k]);
        below = above;
    }
}

ROUTINE void give_mixture_slopes(const Bundle *bundle, Node *lower, Node *upper) {
    const Batch *batch = bundle->batch;
    const Node *nodes = bundle->nodes;
    for (int k = 0; k < batch->points; k++)
        reconstruct_mixture(&batch->physics, &batch->stencils[k], bundle->gravity, &nodes[k - 1],
                            &nodes[k], &nodes[k + 1], &lower[k], &upper[k]);
    if (sharpens(&batch->method))
        sharpen_subcells(bundle, lower, upper);
    complete_nodes(&batch->physics, batch->points - 1, lower + 1);
    complete_nodes(&batch->physics, batch->points - 1, upper);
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
        turn_nodes(count, frames, left, batch->line_nodes[2]);
        turn_nodes(count, frames, right, batch->line_nodes[1] + 1);
        left.base = batch->line_nodes[2];
        right.base = batch->line_nodes[1] + 1;
    }
    if (batch->physics.equilibrium)
        mixture_fluxes(&batch->physics, 0, count, (FaceSide){left, {nodes, along_line}},
                       (FaceSide){right, {nodes + 1, along_line}}, flux);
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
    Node *lower = bundle->sloped ? batch->line_nodes[1] : bundle->nodes;
    Node *upper = bundle->sloped ? batch->line_nodes[2] : bundle->nodes;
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
    if (is_curved(batch))
        set_curved_lines(bundle);
    if (is_turned(bundle))
        turn_lines(bundle);
    find_losses(bundle, losses);
    if (is_turned(bundle))
        turn_losses_back(bundle, losses);
    for (int slot = 0; slot < bundle->count; slot++)
        scatter_line(bundle, slot, losses);
    bundle->count = 0;
}

FORMULA void find_ends(const Bundle *bundle, int axis, int lane, bool gathered[2], Trace outer[2]) {
    const Batch *batch = bundle->batch;
    for (int end = 0; end < 2; end++)
        outer[end] = bundle->sloped ? outer_trace(batch, 2 * axis + end, lane,
                                                  batch->layer_states[end], &gathered[end])
                                    : own_trace(batch, 2 * axis + end, lane);
}

/* After the last axis, the slots that are left repeat a line. */
ROUTINE void add_axis(Bundle *bundle, int axis) {
    Trace outer[2];
    bool gathered[2] = {false, false};
    FOR_EACH_LANE (lane) {
        if (!(bundle->share[lane] > 0))
            continue;
        find_ends(bundle, axis, lane, gathered, outer);
        for (int j = 0; j < bundle->batch->face_count; j++) {
            pack_line(bundle, bundle->count++, lane, axis, j, outer);
            if (bundle->count == LANES)
                add_bundle(bundle);
        }
    }
    if (axis < DIM - 1 || bundle->count == 0)
        return;
    find_ends(bundle, axis, bundle->places[0].lane, gathered, outer);
    for (int slot = bundle->count; slot < LANES; slot++)
        pack_line(bundle, slot, bundle->places[0].lane, axis, 0, outer);
    add_bundle(bundle);
}

/* Adds a share of the terms within the element. */
ROUTINE void add_subcells(const Batch *batch, bndg_subcells order, vec share, State *rate) {
    Bundle bundle; /* too large to be cleared */
    bundle.share = share;
    bundle.batch = batch;
    bundle.nodes = batch->line_nodes[0] + 1;
    bundle.rate = rate;
    bundle.sloped = order == BNDG_SUBCELLS_SECOND_ORDER;
    bundle.count = 0;
    for (int axis = 0; axis < DIM; axis++)
        add_axis(&bundle, axis);
}

#endif
