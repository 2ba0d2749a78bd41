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

#include "formula/face_flux.h"
#include "formula/mixture_flux.h"
#include "kernel/neighbours.h"

static const int along_line[MAX_POINTS + 2] = {0, 1,  2,  3,  4,  5,  6,  7,  8,
                                               9, 10, 11, 12, 13, 14, 15, 16, 17};

/* Where a line of nodes lies in the batch. */
typedef struct {
    int lane, axis, first; /* its first node */
    int normal;            /* the axis that trades places with the first */
} Place;

/* Up to LANES lines. Lanes beyond the last repeat the first. */
typedef struct {
    vec share;                 /* of the subcells, in each lane of the batch */
    vec areas[MAX_POINTS + 1]; /* below each subcell, and above the last */
    vec gravity;               /* along the line, for a unit of the reference element */
    /* Of curved lines: the area vectors of the nodes, and then of the subcells' faces. */
    vec vectors[MAX_POINTS + 1][DIM];
    vec extras[MAX_POINTS]; /* along x, at the face above each subcell */
    vec across[DIM];        /* an area vector of another axis */
    const Batch *batch;
    State *states; /* of the nodes; with slopes, [-1] and [points] are the neighbours' */
    State *rate;
    bool sloped;
    int count;
    Place places[LANES];
} Bundle;

/* ---- Between the batch and a bundle ---- */

/* The variable that takes the place of v when an axis and the first trade places. */
FORMULA int turned(int v, int axis) {
    const int component = (v + DIM) % (DIM + 2); /* of a momentum, if below DIM */
    if (v == 0 || component >= DIM)
        return v;
    return component == 0 ? v + axis : component == axis ? v - axis : v;
}

/* The same for the variables of a mixture. */
FORMULA int turned_in_mixture(int v, int axis) {
    const int first = (int)(offsetof(State, mixture.momentum) / sizeof(vec));
    return v == first ? v + axis : v == first + axis ? first : v;
}

FORMULA void pack_value(int slot, double value, vec *packed) {
    if (slot == 0)
        *packed = splat(value);
    else
        (*packed)[slot] = value;
}

FORMULA void pack_node(int slot, Place place, const State *state, State *packed) {
    FOR_EACH_VARIABLE (v)
        pack_value(slot, state->v[turned(v, place.normal)][place.lane], &packed->v[v]);
}

FORMULA void pack_vector(int slot, Place place, const vec *vector, vec *packed) {
    FOR_EACH_AXIS (d)
        pack_value(slot, vector[d][place.lane], &packed[d]);
}

FORMULA void pack_curved_areas(Bundle *bundle, int slot, Place place) {
    const Batch *batch = bundle->batch;
    for (int k = 0, i = place.first; k < batch->points; k++, i += batch->stride[place.axis]) {
        pack_vector(slot, place, batch->terms[i].area[place.axis], bundle->vectors[k]);
        if (DIM == 2 && batch->revolved != NULL)
            pack_value(slot, batch->revolved[i].extra[place.axis][0][place.lane],
                       &bundle->extras[k]);
    }
    if (DIM == 3)
        pack_vector(slot, place, batch->terms[place.first].area[(place.axis + 1) % DIM],
                    bundle->across);
}

/* Line j of an axis. With slopes, `outer` is what faces the batch's two sides. */
FORMULA void pack_line(Bundle *bundle, int lane, int axis, int j, const StateList *outer) {
    const Batch *batch = bundle->batch;
    const int slot = bundle->count++, points = batch->points;
    const Place place = bundle->places[slot] =
        (Place){lane, axis, side_nodes(batch, 2 * axis)[j], is_curved(batch) ? 0 : axis};
    for (int k = 0; k < points; k++)
        pack_node(slot, place, &batch->states[place.first + k * batch->stride[axis]],
                  &bundle->states[k]);
    for (int end = 0; end < 2 && bundle->sloped; end++)
        pack_node(slot, place, &outer[end].base[outer[end].index[j]],
                  &bundle->states[end == 0 ? -1 : points]);
    if (is_curved(batch))
        pack_curved_areas(bundle, slot, place);
    for (int k = 0; k <= points && !is_curved(batch); k++)
        pack_value(slot, batch->metric[axis].subcell_area[k][lane], &bundle->areas[k]);
    pack_value(slot, 0.5 * gravity_along(batch, axis, j)[lane], &bundle->gravity);
}

/* Takes the share of what the subcells of a line lose, over their volume, from the rates. */
FORMULA void unpack_line(const Bundle *bundle, int slot, const State *losses) {
    const Batch *batch = bundle->batch;
    const Place place = bundle->places[slot];
    State *rate = &bundle->rate[place.first];
    for (int k = 0; k < batch->points; k++, rate += batch->stride[place.axis]) {
        const double factor = bundle->share[place.lane] *
                              over_jacobian(batch, (int)(rate - bundle->rate),
                                            batch->metric[place.axis].per_volume[k])[place.lane];
        if (batch->physics.equilibrium)
            FOR_EACH_VARIABLE (v)
                rate->v[turned_in_mixture(v, place.normal)][place.lane] -=
                    factor * losses[k].v[v][slot];
        else
            FOR_EACH_VARIABLE (v)
                rate->v[turned(v, place.normal)][place.lane] -= factor * losses[k].v[v][slot];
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

ROUTINE void turn_line(Bundle *bundle, Triad *frame) {
    const int points = bundle->batch->points, margin = bundle->sloped;
    find_subcell_vectors(bundle);
    vec sum[DIM] = {0};
    for (int k = 1; k < points; k++)
        FOR_EACH_AXIS (d)
            sum[d] += bundle->vectors[k][d];
    set_triad(frame, sum, bundle->across);
    for (int k = 0; k <= points; k++)
        into_triad(frame, bundle->vectors[k]);
    for (int k = -margin; k < points + margin; k++)
        FOR_EACH_PHASE (i)
            into_triad(frame, bundle->states[k].phase[i].momentum);
}

ROUTINE void turn_losses_back(const Batch *batch, const Triad *frame, State *losses) {
    for (int k = 0; k < batch->points; k++)
        if (batch->physics.equilibrium)
            out_of_triad(frame, losses[k].mixture.momentum);
        else
            FOR_EACH_PHASE (i)
                out_of_triad(frame, losses[k].phase[i].momentum);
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

/* Gives the nodes at the faces within the element, and adds the nonconservative product over the
 * slope of alpha. */
FORMULA void give_slopes(const Bundle *bundle, const Node *nodes, Node *lower, Node *upper,
                         State *losses) {
    const Batch *batch = bundle->batch;
    for (int k = 0; k < batch->points; k++) {
        const Node *node = &nodes[k];
        reconstruct(&batch->stencils[k], node - 1, node, node + 1, &lower[k], &upper[k]);
        add_rises(bundle, k, &lower[k], node, &upper[k], &losses[k]);
    }
    complete_nodes(&batch->physics, batch->points - 1, lower + 1);
    complete_nodes(&batch->physics, batch->points - 1, upper);
}

FORMULA void sharpen_subcell(const Sharpness *sharpness, const Node *node, Node *lower,
                             Node *upper) {
    const mask sharp = is_interface(node - 1, node, sharpness->ratio_below) |
                       is_interface(node, node + 1, sharpness->ratio_above);
    if (!any(sharp))
        return;
    const vec below = node[-1].phase[0].alpha, above = node[1].phase[0].alpha;
    set_alpha(lower,
              choose(sharp, thinc_alpha(sharpness, above, node, below, 0), lower->phase[0].alpha));
    set_alpha(upper,
              choose(sharp, thinc_alpha(sharpness, below, node, above, 0), upper->phase[0].alpha));
}

ROUTINE void give_mixture_slopes(const Bundle *bundle, const Node *nodes, Node *lower,
                                 Node *upper) {
    const Batch *batch = bundle->batch;
    for (int k = 0; k < batch->points; k++) {
        const Node *node = &nodes[k];
        reconstruct_mixture(&batch->physics, &batch->stencils[k], bundle->gravity, node - 1, node,
                            node + 1, &lower[k], &upper[k]);
        if (sharpens(&batch->method))
            sharpen_subcell(&batch->sharpness[k], node, &lower[k], &upper[k]);
    }
    complete_nodes(&batch->physics, batch->points - 1, lower + 1);
    complete_nodes(&batch->physics, batch->points - 1, upper);
    for (int k = 1; k < batch->points; k++) {
        limit_impedance(&batch->sharpness[k - 1], &nodes[k - 1], 0, &upper[k - 1]);
        limit_impedance(&batch->sharpness[k], &nodes[k], 0, &lower[k]);
    }
}

/* The faces between the subcells of `nodes`, whose fluxes on a curved line carry their areas. */
FORMULA void solve_subcell_faces(const Bundle *bundle, const Node *nodes, NodeList left,
                                 NodeList right, FaceFlux flux) {
    const Batch *batch = bundle->batch;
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

/* Overwrites the bundle's states. */
FORMULA void find_losses(const Bundle *bundle, State *losses) {
    const Batch *batch = bundle->batch;
    const int points = batch->points, margin = bundle->sloped;
    Node *nodes = batch->line_nodes[0] + 1;
    Node *lower = bundle->sloped ? batch->line_nodes[1] : nodes;
    Node *upper = bundle->sloped ? batch->line_nodes[2] : nodes;
    evaluate_nodes(&batch->physics, points + 2 * margin,
                   (StateList){bundle->states - margin, along_line}, nodes - margin);
    for (int k = 0; k < points; k++)
        clear_state(&losses[k]);
    const FaceFlux flux = {batch->line_states[1], batch->line_states[2]};
    if (bundle->sloped && batch->physics.equilibrium)
        give_mixture_slopes(bundle, nodes, lower, upper);
    else if (bundle->sloped)
        give_slopes(bundle, nodes, lower, upper, losses);
    solve_subcell_faces(bundle, nodes, (NodeList){upper, along_line},
                        (NodeList){lower + 1, along_line}, flux);
    for (int k = 1; k < points; k++) {
        const vec area = is_curved(batch) ? splat(1) : bundle->areas[k];
        add_scaled(&losses[k - 1], area, &flux.below[k - 1]);
        add_scaled(&losses[k], -area, &flux.above[k - 1]);
    }
}

/* Adds the terms of the bundle's lines, and empties it. */
ROUTINE void add_bundle(Bundle *bundle) {
    State *losses = bundle->states;
    Triad frame;
    if (is_curved(bundle->batch))
        turn_line(bundle, &frame);
    find_losses(bundle, losses);
    if (is_curved(bundle->batch))
        turn_losses_back(bundle->batch, &frame, losses);
    for (int slot = 0; slot < bundle->count; slot++)
        unpack_line(bundle, slot, losses);
    bundle->count = 0;
}

FORMULA void add_axis(Bundle *bundle, int axis) {
    const Batch *batch = bundle->batch;
    StateList outer[2] = {{NULL, NULL}, {NULL, NULL}};
    for (int end = 0; end < 2 && bundle->sloped; end++)
        outer[end] =
            outer_states(batch, 2 * axis + end, batch->layer_states[end], batch->layer_nodes);
    FOR_EACH_LANE (lane)
        for (int j = 0; j < batch->face_count && bundle->share[lane] > 0; j++) {
            pack_line(bundle, lane, axis, j, outer);
            if (bundle->count == LANES)
                add_bundle(bundle);
        }
}

/* Adds a share of the terms within the element. */
ROUTINE void add_subcells(const Batch *batch, bndg_subcells order, vec share, State *rate) {
    Bundle bundle; /* too large to be cleared */
    bundle.share = share;
    bundle.batch = batch;
    bundle.states = batch->line_states[0] + 1;
    bundle.rate = rate;
    bundle.sloped = order == BNDG_SUBCELLS_SECOND_ORDER;
    bundle.count = 0;
    FOR_EACH_AXIS (axis)
        add_axis(&bundle, axis);
    if (bundle.count > 0)
        add_bundle(&bundle);
}

#endif
