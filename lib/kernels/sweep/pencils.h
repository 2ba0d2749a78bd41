/* Pencils: the lines of nodes on which the subcells work.
 *
 * Few lanes of a batch need subcells at once. So the lines of nodes of those lanes are turned onto
 * the first axis and spread out again, one to a lane, and fill fewer vectors. A line's result does
 * not depend on where it lands. A curved line is turned as a whole for its slopes, and each of its
 * faces a little further for its flux. */
#ifndef BNDG_LIB_KERNELS_SWEEP_PENCILS_H
#define BNDG_LIB_KERNELS_SWEEP_PENCILS_H

#include "kernels/batch/neighbours.h"

static const int along_line[MAX_POINTS + 2] = {0, 1,  2,  3,  4,  5,  6,  7,  8,
                                               9, 10, 11, 12, 13, 14, 15, 16, 17};

/* The share of its subcells' terms that each lane of a batch adds to some rates. */
typedef struct {
    vec share;
    const Batch *batch;
    Unknowns *rate;
} Blend;

/* Where a line of nodes lies in a batch. */
typedef struct {
    const Blend *blend;
    int lane, axis, line;
    int first, stride; /* of its nodes */
} Pencil;

/* Up to LANES lines, one in each slot. */
typedef struct {
    mask axes;                         /* of the lines */
    vec areas[MAX_POINTS + 1];         /* below each subcell, and above the last */
    vec gravity;                       /* along the line, for a unit of the reference element */
    vec laplace[MAX_POINTS + 1];       /* with surface tension; as the areas */
    Transverse transverse[MAX_POINTS]; /* of the faces between the subcells */
    /* Of curved lines: the area vectors of the nodes, and then of the subcells' faces. */
    vec vectors[MAX_POINTS + 1][DIM];
    vec extras[MAX_POINTS]; /* along x, at the face above each subcell */
    Triad frame;
    const Batch *batch; /* any of the lines', for what all share and for its scratch memory */
    Node *nodes;        /* with slopes, [-1] and [points] face the ends */
    bool sloped;
    int count;
    Pencil places[LANES];
    /* With slopes, the states that face the first nodes and the last, as gather_state takes them.
     */
    const double *ends[2][LANES];
    int end_steps[2][LANES];
} Pencils;

/* ---- Between the batches and the pencils ---- */

/* Bit i tells of lane i. */
FORMULA unsigned lane_bits(mask condition) {
    unsigned set = 0;
    UNROLLED FOR_EACH_LANE (lane) set |= (unsigned)condition[lane] & 1U << lane;
    return set;
}

FORMULA int node_in(const Pencil *place, int k) {
    return place->first + k * place->stride;
}

/* Points `sources` at each slot's lane of a vector, which may depend on its `place` and `owner`. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names being declared. */
#define FIND_ORIGINS(origins, pencils, place, owner, vector)                                       \
    const double *origins[LANES];                                                                  \
    UNROLLED FOR_EACH_LANE (slot) {                                                                \
        const Pencil *place = &(pencils)->places[slot];                                            \
        const Batch *owner = place->blend->batch;                                                  \
        origins[slot] = (const double *)(vector) + place->lane;                                    \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

FORMULA void gather_areas(Pencils *pencils) {
    FIND_ORIGINS(areas, pencils, place, owner, owner->metric[place->axis].subcell_area)
    for (int k = 0; k <= pencils->batch->points; k++)
        pencils->areas[k] = gather(areas, k);
}

FORMULA void gather_transverse(Pencils *pencils) {
    FIND_ORIGINS(faces, pencils, place, owner, owner->transverse + place->axis * owner->points)
    for (int k = 0; k + 1 < pencils->batch->points; k++)
        pencils->transverse[k] =
            (Transverse){gather(faces, 3 * k), gather(faces, 3 * k + 1), gather(faces, 3 * k + 2)};
}

FORMULA void gather_curved_areas(Pencils *pencils) {
    for (int k = 0; k < pencils->batch->points; k++) {
        FIND_ORIGINS(areas, pencils, place, owner,
                     owner->terms[node_in(place, k)].area[place->axis])
        FOR_EACH_AXIS (d)
            pencils->vectors[k][d] = gather(areas, d);
        if (DIM == 2 && pencils->batch->revolved != NULL) {
            FIND_ORIGINS(extras, pencils, place, owner,
                         owner->revolved[node_in(place, k)].extra[place->axis])
            pencils->extras[k] = gather(extras, 0);
        }
    }
}

FORMULA void gather_directions(Pencils *pencils) {
    mask axes = ~everywhere();
    UNROLLED FOR_EACH_LANE (slot) axes[slot] = pencils->places[slot].axis;
    pencils->axes = axes;
    pencils->gravity = splat(0);
    for (int slot = 0; slot < LANES && has_gravity(pencils->batch); slot++) {
        const Pencil *place = &pencils->places[slot];
        pencils->gravity[slot] =
            0.5 * gravity_along(place->blend->batch, place->axis, place->line)[place->lane];
    }
}

ROUTINE void gather_laplace(Pencils *pencils) {
    FOR_EACH_LANE (slot) {
        const Pencil *place = &pencils->places[slot];
        const Batch *owner = place->blend->batch;
        for (int k = 0; k <= owner->points; k++) {
            const int face = subcell_face(owner, place->axis, k, place->line);
            pencils->laplace[k][slot] =
                owner->capillary.is_loaded ? owner->capillary.laplace[face][place->lane] : 0;
        }
    }
}

FORMULA void gather_cell(const Pencils *pencils, int k) {
    FIND_ORIGINS(origins, pencils, place, owner, &owner->nodes[node_in(place, k)])
    if (pencils->sloped)
        gather_sloped_cell(origins, &pencils->nodes[k]);
    else
        gather_node(origins, &pencils->nodes[k]);
}

/* The ends are evaluated side by side, before the line takes the place of the second. */
FORMULA void gather_nodes(const Pencils *pencils) {
    const Batch *batch = pencils->batch;
    if (pencils->sloped) {
        State ends[2];
        for (int end = 0; end < 2; end++)
            gather_state(pencils->ends[end], pencils->end_steps[end], &ends[end]);
        evaluate_nodes(&batch->physics, 2, (StateList){ends, along_line}, pencils->nodes - 1);
        copy_node(&pencils->nodes[batch->points], &pencils->nodes[0]);
    }
    for (int k = 0; k < batch->points; k++)
        gather_cell(pencils, k);
}

/* Takes the share of what the subcells of a line lose, over their volume, from the rates. */
FORMULA void scatter_line(const Pencils *pencils, int slot, const Unknowns *losses) {
    const Pencil place = pencils->places[slot];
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
        FOR_EACH_VALUE (v, UNKNOWNS)
            rate[v * LANES] -= factor * loss[v * LANES];
    }
}

/* ---- Curved lines ---- */

/* Each subcell's two faces differ by what the DGSEM leaves unclosed at its node, so a uniform flow
 * stays uniform (Hennemann et al.). */
FORMULA void find_subcell_vectors(Pencils *pencils) {
    const Basis *basis = pencils->batch->basis;
    const int n = basis->points;
    FOR_EACH_AXIS (d) {
        vec nodal[MAX_POINTS], face = pencils->vectors[0][d];
        pencils->vectors[n][d] = pencils->vectors[n - 1][d];
        for (int k = 0; k < n; k++)
            nodal[k] = pencils->vectors[k][d];
        for (int k = 0; k + 1 < n; k++) {
            for (int l = 0; l < n; l++)
                face += 0.5 * pair_weight(basis, k, l) * nodal[l];
            pencils->vectors[k + 1][d] = face;
            if (DIM == 2 && d == 0 && pencils->batch->revolved != NULL)
                pencils->vectors[k + 1][d] += pair_weight(basis, k, k + 1) * pencils->extras[k];
        }
    }
}

FORMULA void normalise(vec x[DIM]) {
    const vec scale = 1 / length_of(x);
    FOR_EACH_AXIS (d)
        x[d] *= scale;
}

/* The unit normal to `along` that lies nearest to the area vectors of a later axis, at both ends of
 * the line. */
FORMULA void find_transverse(const Pencils *pencils, const vec along[DIM], int later, vec x[DIM]) {
    FIND_ORIGINS(first, pencils, place, owner,
                 owner->terms[place->first].area[(place->axis + later) % DIM])
    FIND_ORIGINS(last, pencils, place, owner,
                 owner->terms[node_in(place, owner->points - 1)].area[(place->axis + later) % DIM])
    FOR_EACH_AXIS (d)
        x[d] = gather(first, d) + gather(last, d);
    add_along(on_vector(along), splat(-1), dot(x, along) / dot(along, along), x);
    normalise(x);
}

/* Velocities are limited by component, so the axes across a line must not depend on which way the
 * element's own axes are numbered or run. They are the orthogonal pair that is nearest to its other
 * two (Lowdin 1950), which has the same bisectors. This finds one of the pair. */
FORMULA void find_axis_across(const Pencils *pencils, const vec along[DIM], vec across[DIM]) {
    vec one[DIM], two[DIM], bisectors[2][DIM];
    find_transverse(pencils, along, 1, one);
    find_transverse(pencils, along, 2, two);
    FOR_EACH_AXIS (d) {
        bisectors[0][d] = one[d] + two[d];
        bisectors[1][d] = one[d] - two[d];
    }
    normalise(bisectors[0]);
    normalise(bisectors[1]);
    FOR_EACH_AXIS (d)
        across[d] = bisectors[0][d] + bisectors[1][d];
}

/* The frame follows the line as a whole. */
ROUTINE void set_curved_lines(Pencils *pencils) {
    const Batch *batch = pencils->batch;
    vec sum[DIM] = {0}, across[DIM] = {0};
    gather_curved_areas(pencils);
    find_subcell_vectors(pencils);
    for (int k = 1; k < batch->points; k++)
        FOR_EACH_AXIS (d)
            sum[d] += pencils->vectors[k][d];
    if (DIM == 3)
        find_axis_across(pencils, sum, across);
    set_triad(&pencils->frame, sum, across);
    for (int k = 0; k <= batch->points; k++)
        into_triad(&pencils->frame, pencils->vectors[k]);
}

/* ---- Onto the first axis and back ---- */

FORMULA void swap_with_first(mask axes, vec x[DIM]) {
    UNROLLED for (int a = 1; a < DIM; a++) {
        const vec first = x[0];
        x[0] = choose(axes == a, x[a], first);
        x[a] = choose(axes == a, first, x[a]);
    }
}

FORMULA void onto_line(const Pencils *pencils, vec x[DIM]) {
    if (is_curved(pencils->batch))
        into_triad(&pencils->frame, x);
    else
        swap_with_first(pencils->axes, x);
}

FORMULA void off_line(const Pencils *pencils, vec x[DIM]) {
    if (is_curved(pencils->batch))
        out_of_triad(&pencils->frame, x);
    else
        swap_with_first(pencils->axes, x);
}

/* A box's lines along the first axis stay as they are. */
FORMULA bool is_turned(const Pencils *pencils) {
    return DIM > 1 && (is_curved(pencils->batch) || any(pencils->axes > 0));
}

FORMULA void turn_lines(const Pencils *pencils) {
    const int velocities = pencils->sloped ? SLOPED_VELOCITIES : NODE_VELOCITIES;
    for (int k = -pencils->sloped; k < pencils->batch->points + pencils->sloped; k++)
        for (int i = 0; i < velocities; i++)
            onto_line(pencils, velocity_of(&pencils->nodes[k], i));
}

FORMULA void turn_losses_back(const Pencils *pencils, Unknowns *losses) {
    for (int k = 0; k < pencils->batch->points; k++)
        FOR_EACH_VALUE (i, MOMENTA)
            off_line(pencils, momentum_of(&losses[k], i));
}

#endif
