/* Bundles: the lines of nodes on which the subcells work.
 *
 * Few lanes of a batch need subcells at once. So the lines of nodes of those lanes are turned onto
 * the first axis and dealt out again, one to a lane, and fill fewer vectors. A line's result does
 * not depend on where it lands. A curved line is turned as a whole for its slopes, and each of its
 * faces a little further for its flux. */
#ifndef BNDG_LIB_KERNEL_BUNDLE_H
#define BNDG_LIB_KERNEL_BUNDLE_H

#include "batch/neighbours.h"

static const int along_line[MAX_POINTS + 2] = {0, 1,  2,  3,  4,  5,  6,  7,  8,
                                               9, 10, 11, 12, 13, 14, 15, 16, 17};

/* The share of its subcells' terms that each lane of a batch adds to some rates. */
typedef struct {
    vec share;
    const Batch *batch;
    State *rate;
} Blend;

/* Where a line of nodes lies in a batch. */
typedef struct {
    const Blend *blend;
    int lane, axis, line;
    int first, stride; /* of its nodes */
} Place;

/* Up to LANES lines, one in each slot. */
typedef struct {
    mask axes;                   /* of the lines */
    vec areas[MAX_POINTS + 1];   /* below each subcell, and above the last */
    vec gravity;                 /* along the line, for a unit of the reference element */
    vec laplace[MAX_POINTS + 1]; /* with surface tension; as the areas */
    /* Of curved lines: the area vectors of the nodes, and then of the subcells' faces. */
    vec vectors[MAX_POINTS + 1][DIM];
    vec extras[MAX_POINTS]; /* along x, at the face above each subcell */
    vec across[DIM];        /* an area vector of another axis */
    Triad frame;
    const Batch *batch; /* any of the lines', for what all share and for its scratch memory */
    Node *nodes;        /* with slopes, [-1] and [points] face the ends */
    bool sloped;
    int count;
    Place places[LANES];
    /* With slopes, the states that face the first nodes and the last, as gather_state takes them.
     */
    const double *ends[2][LANES];
    int end_steps[2][LANES];
} Bundle;

/* ---- Between the batches and a bundle ---- */

/* Bit i tells of lane i. */
FORMULA unsigned lane_bits(mask condition) {
    unsigned set = 0;
    UNROLLED FOR_EACH_LANE (lane) set |= (unsigned)condition[lane] & 1U << lane;
    return set;
}

FORMULA int node_in(const Place *place, int k) {
    return place->first + k * place->stride;
}

/* Points `sources` at each slot's lane of a vector, which may depend on its `place` and `owner`. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names being declared. */
#define FIND_SOURCES(sources, bundle, place, owner, vector)                                        \
    const double *sources[LANES];                                                                  \
    UNROLLED FOR_EACH_LANE (slot) {                                                                \
        const Place *place = &(bundle)->places[slot];                                              \
        const Batch *owner = place->blend->batch;                                                  \
        sources[slot] = (const double *)(vector) + place->lane;                                    \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

FORMULA void gather_areas(Bundle *bundle) {
    FIND_SOURCES(areas, bundle, place, owner, owner->metric[place->axis].subcell_area)
    for (int k = 0; k <= bundle->batch->points; k++)
        bundle->areas[k] = gather(areas, k);
}

FORMULA void gather_curved_areas(Bundle *bundle) {
    for (int k = 0; k < bundle->batch->points; k++) {
        FIND_SOURCES(areas, bundle, place, owner, owner->terms[node_in(place, k)].area[place->axis])
        FOR_EACH_AXIS (d)
            bundle->vectors[k][d] = gather(areas, d);
        if (DIM == 2 && bundle->batch->revolved != NULL) {
            FIND_SOURCES(extras, bundle, place, owner,
                         owner->revolved[node_in(place, k)].extra[place->axis])
            bundle->extras[k] = gather(extras, 0);
        }
    }
    FIND_SOURCES(across, bundle, place, owner,
                 owner->terms[place->first].area[(place->axis + 1) % DIM])
    FOR_EACH_AXIS (d)
        bundle->across[d] = gather(across, d);
}

FORMULA void gather_directions(Bundle *bundle) {
    mask axes = ~everywhere();
    UNROLLED FOR_EACH_LANE (slot) axes[slot] = bundle->places[slot].axis;
    bundle->axes = axes;
    bundle->gravity = splat(0);
    for (int slot = 0; slot < LANES && has_gravity(bundle->batch); slot++) {
        const Place *place = &bundle->places[slot];
        bundle->gravity[slot] =
            0.5 * gravity_along(place->blend->batch, place->axis, place->line)[place->lane];
    }
}

ROUTINE void gather_laplace(Bundle *bundle) {
    FOR_EACH_LANE (slot) {
        const Place *place = &bundle->places[slot];
        const Batch *owner = place->blend->batch;
        for (int k = 0; k <= owner->points; k++) {
            const int face = subcell_face(owner, place->axis, k, place->line);
            bundle->laplace[k][slot] =
                owner->capillary.is_loaded ? owner->capillary.laplace[face][place->lane] : 0;
        }
    }
}

/* Where slopes give a mixture's faces nodes of their own, its cells need few of their values. */
FORMULA bool has_bare_cells(const Bundle *bundle) {
    return bundle->sloped && bundle->batch->physics.equilibrium;
}

FORMULA void gather_bare_cell(const double *const sources[LANES], Node *node) {
#define GATHER(member) node->member = gather(sources, &node->member - (vec *)node)
    set_alpha(node, gather(sources, &node->phase[0].alpha - (vec *)node));
    FOR_EACH_PHASE (i) {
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
    FIND_SOURCES(sources, bundle, place, owner, &owner->nodes[node_in(place, k)])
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
        State ends[2];
        for (int end = 0; end < 2; end++)
            gather_state(bundle->ends[end], bundle->end_steps[end], &ends[end]);
        evaluate_nodes(&batch->physics, 2, (StateList){ends, along_line}, bundle->nodes - 1);
        copy_node(&bundle->nodes[batch->points], &bundle->nodes[0]);
    }
    for (int k = 0; k < batch->points; k++)
        gather_node(bundle, k);
}

/* Takes the share of what the subcells of a line lose, over their volume, from the rates. */
FORMULA void scatter_line(const Bundle *bundle, int slot, const State *losses) {
    const Place place = bundle->places[slot];
    const Batch *batch = place.blend->batch;
    const double share = place.blend->share[place.lane];
    const double *per_volume = (const double *)batch->metric[place.axis].per_volume + place.lane;
    for (int k = 0; k < batch->points; k++) {
        const int node = node_in(&place, k);
        double factor = share * per_volume[k * LANES];
        if (is_curved(batch))
            factor *= batch->terms[node].per_jacobian[place.lane];
        double *rate = (double *)&place.blend->rate[node] + place.lane;
        const double *loss = (const double *)&losses[k] + slot;
        FOR_EACH_VARIABLE (v)
            if (v < MIXTURE_VARIABLES || !batch->physics.equilibrium)
                rate[v * LANES] -= factor * loss[v * LANES];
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
    gather_curved_areas(bundle);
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

#endif
