/* Finite volumes on the subcells of an element, whose widths are the Lobatto weights. They stand in
 * for the volume term, and share the fluxes at the element's faces with it, as in the shock
 * capturing of Hennemann, Rueda-Ramirez, Hindenlang and Gassner (2021).
 *
 * Few lanes of a batch need them at once. So the lines of nodes of those lanes are turned onto the
 * first axis and dealt out again, one to a lane, and fill fewer vectors. A line's result does not
 * depend on where it lands. */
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
} Place;

/* Up to LANES lines. Lanes beyond the last repeat the first. */
typedef struct {
    vec share;                 /* of the subcells, in each lane of the batch */
    vec areas[MAX_POINTS + 1]; /* below each subcell, and above the last */
    vec gravity;               /* along the line, for a unit of the reference element */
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
        pack_value(slot, state->v[turned(v, place.axis)][place.lane], &packed->v[v]);
}

/* Line j of an axis. With slopes, `outer` is what faces the batch's two sides. */
FORMULA void pack_line(Bundle *bundle, int lane, int axis, int j, const StateList *outer) {
    const Batch *batch = bundle->batch;
    const int slot = bundle->count++, points = batch->points;
    const Place place = bundle->places[slot] = (Place){lane, axis, side_nodes(batch, 2 * axis)[j]};
    for (int k = 0; k < points; k++)
        pack_node(slot, place, &batch->states[place.first + k * batch->stride[axis]],
                  &bundle->states[k]);
    for (int end = 0; end < 2 && bundle->sloped; end++)
        pack_node(slot, place, &outer[end].base[outer[end].index[j]],
                  &bundle->states[end == 0 ? -1 : points]);
    for (int k = 0; k <= points; k++)
        pack_value(slot, batch->metric[axis].subcell_area[k][lane], &bundle->areas[k]);
    pack_value(slot,
               0.5 * batch->physics.model->gravity[axis] * batch->metric[axis].extent.size[lane],
               &bundle->gravity);
}

/* Takes the share of what the subcells of a line lose, over their volume, from the rates. */
FORMULA void unpack_line(const Bundle *bundle, int slot, const State *losses) {
    const Batch *batch = bundle->batch;
    const Place place = bundle->places[slot];
    State *rate = &bundle->rate[place.first];
    for (int k = 0; k < batch->points; k++, rate += batch->stride[place.axis]) {
        const double factor =
            bundle->share[place.lane] * batch->metric[place.axis].per_volume[k][place.lane];
        if (batch->physics.equilibrium)
            FOR_EACH_VARIABLE (v)
                rate->v[turned_in_mixture(v, place.axis)][place.lane] -=
                    factor * losses[k].v[v][slot];
        else
            FOR_EACH_VARIABLE (v)
                rate->v[turned(v, place.axis)][place.lane] -= factor * losses[k].v[v][slot];
    }
}

/* ---- The scheme on a bundle ---- */

/* Gives the nodes at the faces within the element, and adds the nonconservative product over the
 * slope of alpha. */
FORMULA void give_slopes(const Bundle *bundle, const Node *nodes, Node *lower, Node *upper,
                         State *losses) {
    const Batch *batch = bundle->batch;
    for (int k = 0; k < batch->points; k++) {
        const Node *node = &nodes[k];
        reconstruct(&batch->stencils[k], node - 1, node, node + 1, &lower[k], &upper[k]);
        add_nonconservative(&losses[k], node, 0,
                            bundle->areas[k] * alpha_jump(&lower[k], node) +
                                bundle->areas[k + 1] * alpha_jump(node, &upper[k]));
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
    const NodeList left = {upper, along_line}, right = {lower + 1, along_line};
    if (batch->physics.equilibrium) {
        if (bundle->sloped)
            give_mixture_slopes(bundle, nodes, lower, upper);
        mixture_fluxes(&batch->physics, 0, points - 1, (FaceSide){left, {nodes, along_line}},
                       (FaceSide){right, {nodes + 1, along_line}}, flux);
    } else {
        if (bundle->sloped)
            give_slopes(bundle, nodes, lower, upper, losses);
        face_fluxes(&batch->physics, &batch->method.surface_flux, 0, points - 1, left, right, flux);
    }
    for (int k = 1; k < points; k++) {
        add_scaled(&losses[k - 1], bundle->areas[k], &flux.below[k - 1]);
        add_scaled(&losses[k], -bundle->areas[k], &flux.above[k - 1]);
    }
}

/* Adds the terms of the bundle's lines, and empties it. */
ROUTINE void add_bundle(Bundle *bundle) {
    State *losses = bundle->states;
    find_losses(bundle, losses);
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
    Bundle bundle = {.share = share,
                     .batch = batch,
                     .states = batch->line_states[0] + 1,
                     .rate = rate,
                     .sloped = order == BNDG_SUBCELLS_SECOND_ORDER};
    FOR_EACH_AXIS (axis)
        add_axis(&bundle, axis);
    if (bundle.count > 0)
        add_bundle(&bundle);
}

#endif
