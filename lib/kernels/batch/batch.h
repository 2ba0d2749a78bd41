/* One batch of elements on its way through a sweep, and the scratch memory that it needs. */
#ifndef BNDG_LIB_KERNELS_BATCH_BATCH_H
#define BNDG_LIB_KERNELS_BATCH_BATCH_H

#include "kernels/batch/discretisation.h"
#include "kernels/batch/sweep.h"
#include "kernels/equations/system.h"
#include "space/geometry.h"
#include "space/metric.h"
#include "space/storage/layout.h"

enum {
    SIDES = 2 * DIM,
    FINE_SIDES = 1 << (DIM - 1), /* of a hanging face */
    HANGING_SIDES = 1 + FINE_SIDES
};

/* The quantities that the indicator watches. */
enum {
    SENSOR_ALPHA,
    SENSOR_DENSITY,                       /* of either phase */
    SENSOR_PRESSURE = SENSOR_DENSITY + 2, /* of either phase */
    SENSORS = SENSOR_PRESSURE + 2
};

/* Of each quantity that the indicator watches, the sum of its squared jumps over a side. */
typedef struct {
    vec squares[SENSORS];
    mask interface; /* if interfaces are sharp: there is one somewhere on the side */
} Jumps;

_Static_assert(sizeof(Jumps) == JUMP_VALUES * sizeof(vec), "a hanging side has room for them");

/* One side of the batch. */
typedef struct {
    const Unknowns *flux; /* at each node, as this batch feels it */
    Jumps jumps;
} Face;

/* The faces on the upper sides of the last batches, which wait for the elements beyond them. Those
 * of batch b lie in slot b % slots. */
typedef struct {
    size_t slots;
    size_t turn; /* the last batch that had slot 0 */
    size_t *owners;
    Unknowns *fluxes;
    Jumps *jumps;
} FluxCache;

/* A node of a curved element, as space/storage/metrics.h lists it. */
typedef struct {
    vec area[DIM][DIM];
    vec per_jacobian, weight;
} NodeTerms;

typedef struct {
    vec extra[2][2];
    vec hoop, subcell_hoop;
} RevolvedTerms;

/* A node of a no-slip wall. */
typedef struct {
    vec u[DIM], T; /* T is 0 where it is adiabatic */
} Wall;

typedef struct {
    Wall *walls; /* [side][node] */
    /* Of the term in hand. */
    vec *potentials;                              /* [component][node] */
    Vector *fluxes;                               /* the same; at first the gradients */
    Vector *jumps;                                /* [side][node], of the potentials */
    vec *coefficients, *supplies, *hoop_stresses; /* [node] */
    /* Of all terms, in the stage. */
    vec *losses, *fetched; /* to the neighbours, by node; and as they come, by side */
} DiffusionScratch;

/* A corner of a subcell: its position, and the N of kernels/capillary/normals.h. */
typedef struct {
    Vector x, normal;
} Corner;

typedef struct {
    bool is_loaded; /* in a stage, unless no lane is near an interface that has a tension */
    /* At the faces of the subcells, in the order of subcell_face: */
    vec *alpha_jumps; /* of alpha1, along the axis */
    Vector *forces;   /* the force of surface tension, for a jump of 1 */
    vec *laplace;     /* the jump in pressure that balances it; once loaded, for the true jump */
    vec *bulk;        /* [node]: alpha1 without its flotsam */
    vec *outer_densities; /* [side][node] */
    Corner *corners;
} CapillaryScratch;

typedef struct Batch {
    /* Fixed for the worker's life. */
    const Layout *layout;
    const Basis *basis;
    int points, count, face_count; /* nodes in a line, in an element and on a side */
    int stride[DIM];               /* between the nodes of a line */
    Stencil stencils[MAX_POINTS];  /* of the subcells of a line */
    Sharpness sharpness[MAX_POINTS];

    /* Fixed for a sweep. */
    const Sweep *sweep;
    Discretisation method;
    Physics physics;
    FluxCache caches[DIM];

    /* The batch in hand. */
    size_t index;
    const State *states;
    const NodeTerms *terms;        /* NULL on a box */
    const RevolvedTerms *revolved; /* NULL unless it is curved and axisymmetric */
    Node *nodes;
    vec *weights; /* of the nodes, summing to 1 */
    Face faces[SIDES];
    State *source; /* the host's */
    vec blending;  /* the share of the subcells */

    /* Scratch for an element, */
    Unknowns *rate, *subcell_rate, *stepped;
    Transverse *transverse; /* [axis][face between two layers] */
    vec *host;              /* 2 * VARIABLES values a node */
    /* for a layer of its nodes, */
    Unknowns *side_fluxes[SIDES], *layer_fluxes[2];
    State *side_ghosts[SIDES], *layer_states[2];
    Node *layer_nodes, *turned_nodes, *sharp_nodes[2];
    Frame *frames;
    /* for the sides of a hanging face, and then what faces each, */
    State *mortar_states, *mortar_means;
    Unknowns *mortar_fluxes;
    Node *mortar_nodes;
    /* and for a line of nodes with the two that face its ends. */
    Unknowns *line_fluxes[3];
    Node *line_nodes, *subcell_faces, *turned_cells;
    DiffusionScratch diffusion;
    CapillaryScratch capillary;

    Metric metric[DIM]; /* of a box's element, or else of the reference element */
} Batch;

FORMULA State *states_of(const Batch *batch, const Solution *solution, size_t index) {
    return (State *)solution->values + index * (size_t)batch->count;
}

FORMULA vec *blending_of(const Solution *solution, size_t index) {
    return (vec *)solution->blending + index;
}

FORMULA const int *side_nodes(const Batch *batch, int side) {
    return batch->layout->side_nodes[side];
}

/* From a node on a side to the next one within the element. */
FORMULA int inwards(const Batch *batch, int side) {
    return side % 2 ? -batch->stride[side / 2] : batch->stride[side / 2];
}

/* The k-th node of every line along an axis. */
FORMULA NodeList layer(const Batch *batch, int axis, int k) {
    return (NodeList){batch->nodes + k * batch->stride[axis], side_nodes(batch, 2 * axis)};
}

FORMULA NodeList inner_nodes(const Batch *batch, int side) {
    return (NodeList){batch->nodes, side_nodes(batch, side)};
}

FORMULA NodeList node_array(const Batch *batch, const Node *nodes) {
    return (NodeList){nodes, batch->layout->all_nodes};
}

FORMULA StateList state_array(const Batch *batch, const State *states) {
    return (StateList){states, batch->layout->all_nodes};
}

/* The place of a node in its line along an axis. */
FORMULA int layer_of(const Batch *batch, int node, int axis) {
    if (batch->points < 2)
        __builtin_unreachable();
    return node / batch->stride[axis] % batch->points;
}

/* The face below subcell k of line j along an axis, or for k = points that above the last. */
FORMULA int subcell_face(const Batch *batch, int axis, int k, int j) {
    return (axis * (batch->points + 1) + k) * batch->face_count + j;
}

FORMULA int side_face(const Batch *batch, int side, int j) {
    return subcell_face(batch, side / 2, side % 2 * batch->points, j);
}

FORMULA bool is_curved(const Batch *batch) {
    return DIM > 1 && batch->terms != NULL;
}

FORMULA vec node_position(const Batch *batch, int node, int axis) {
    if (is_curved(batch)) {
        const vec *positions = (const vec *)batch->layout->metrics.positions;
        return positions[batch->index * (size_t)(batch->count * DIM) + (size_t)(node * DIM + axis)];
    }
    const double s = batch->basis->nodes[layer_of(batch, node, axis)];
    return position_at(batch->metric[axis].extent, s);
}

/* A coefficient of the metric, as it holds at one node. */
FORMULA vec over_jacobian(const Batch *batch, int node, vec coefficient) {
    return is_curved(batch) ? coefficient * batch->terms[node].per_jacobian : coefficient;
}

/* The area vector between nodes k < l of a curved line, which starts at `first`. */
FORMULA void set_pair_area(const Batch *batch, int axis, int first, int stride, int k, int l,
                           vec area[DIM]) {
    const int a = first + k * stride, b = first + l * stride;
    FOR_EACH_AXIS (d)
        area[d] = mean(batch->terms[a].area[axis][d], batch->terms[b].area[axis][d]);
    if (DIM == 2 && l == k + 1 && batch->revolved != NULL)
        FOR_EACH_AXIS (d)
            area[d] += batch->revolved[a].extra[axis % 2][d % 2];
}

/* Between the layers k and l along an axis, in either order. */
ROUTINE void set_pair_frames(const Batch *batch, int axis, int k, int l) {
    for (int j = 0; j < batch->face_count; j++) {
        vec area[DIM];
        set_pair_area(batch, axis, side_nodes(batch, 2 * axis)[j], batch->stride[axis],
                      k < l ? k : l, k < l ? l : k, area);
        set_frame(&batch->frames[j], area, length_of(area), 0);
    }
}

/* At node j of a curved side, along the element's axis. */
FORMULA const vec *side_area(const Batch *batch, int side, int j) {
    return batch->terms[side_nodes(batch, side)[j]].area[side / 2];
}

/* The frames of a side. Where `reversed`, they point against the element's axis, and their length
 * is negative. */
ROUTINE void set_side_frames(const Batch *batch, int side, mask reversed) {
    const vec sign = choose(reversed, splat(-1), splat(1));
    for (int j = 0; j < batch->face_count; j++) {
        vec area[DIM];
        FOR_EACH_AXIS (d)
            area[d] = sign * side_area(batch, side, j)[d];
        set_frame(&batch->frames[j], area, length_of(area), 0);
        batch->frames[j].length *= sign;
    }
}

/* From fluxes along the first axis of some frames, those through the frames' vectors. */
ROUTINE void turn_fluxes_back(int count, const Frame *frames, Unknowns *fluxes) {
    for (int j = 0; j < count; j++) {
        const Frame frame = frames[j];
        FOR_EACH_VALUE (v, UNKNOWNS)
            fluxes[j].v[v] *= frame.length;
        FOR_EACH_VALUE (i, MOMENTA)
            turn(&frame, momentum_of(&fluxes[j], i));
    }
}

/* The axis of the normal, once the nodes of a curved element have been turned. */
FORMULA int normal_axis(const Batch *batch, int axis) {
    return is_curved(batch) ? 0 : axis;
}

FORMULA bool has_tension(const Batch *batch) {
    return HAS_SHARP_INTERFACES && batch->physics.model->surface_tension > 0;
}

FORMULA bool feels_tension(const Batch *batch) {
    return HAS_SHARP_INTERFACES && batch->capillary.is_loaded;
}

FORMULA bool has_gravity(const Batch *batch) {
    bool found = false;
    FOR_EACH_AXIS (a)
        found |= batch->physics.model->gravity[a] != 0;
    return found;
}

/* Gravity times the way from the first node of line j along an axis to the last. */
FORMULA vec gravity_along(const Batch *batch, int axis, int j) {
    const double *gravity = batch->physics.model->gravity;
    if (!is_curved(batch))
        return gravity[axis] * batch->metric[axis].extent.size;
    vec work = splat(0);
    FOR_EACH_AXIS (a)
        if (gravity[a] != 0)
            work += gravity[a] * (node_position(batch, side_nodes(batch, 2 * axis + 1)[j], a) -
                                  node_position(batch, side_nodes(batch, 2 * axis)[j], a));
    return work;
}

/* Only the last axis can be a radius. */
ROUTINE void set_weights(Batch *batch) {
    vec total = splat(0);
    for (int i = 0; i < batch->count; i++) {
        batch->weights[i] = batch->metric[DIM - 1].volume[layer_of(batch, i, DIM - 1)];
        for (int a = 0; a < DIM - 1; a++)
            batch->weights[i] *= batch->basis->weights[layer_of(batch, i, a)];
        total += batch->weights[i];
    }
    const vec per_total = 1 / total;
    for (int i = 0; i < batch->count; i++)
        batch->weights[i] *= per_total;
}

/* On a uniform mesh the coefficients of the last batch still hold. The weights change only
 * along a radius. */
FORMULA void take_extents(Batch *batch, size_t index) {
    const Extent *extents = (const Extent *)batch->layout->metrics.extents + index * DIM;
    FOR_EACH_AXIS (a) {
        Metric *metric = &batch->metric[a];
        const int radial = radial_power(&batch->layout->space, a);
        if (any(extents[a].size != metric->extent.size) ||
            (radial && any(extents[a].lower != metric->extent.lower))) {
            set_metric(metric, batch->basis, extents[a], radial);
            if (radial)
                set_weights(batch);
        }
        metric->extent = extents[a];
    }
}

FORMULA void take_terms(Batch *batch, size_t index) {
    const Metrics *metrics = &batch->layout->metrics;
    const size_t first = index * (size_t)batch->count;
    batch->terms = (const NodeTerms *)metrics->terms + first;
    if (metrics->revolved != NULL)
        batch->revolved = (const RevolvedTerms *)metrics->revolved + first;
    for (int i = 0; i < batch->count; i++)
        batch->weights[i] = batch->terms[i].weight;
}

FORMULA void take_batch(Batch *batch, size_t index) {
    if (DIM > 1 && batch->layout->space.curved)
        take_terms(batch, index);
    else
        take_extents(batch, index);
    batch->index = index;
    batch->states = states_of(batch, batch->sweep->in, index);
}

FORMULA bool has_failed(const Batch *batch) {
    return batch->physics.outcome->status != BNDG_OK;
}

/* Notes a failure at one node of one lane: `what` happened there, because of `why`. */
ROUTINE void fail_at(const Batch *batch, bndg_status status, int node, int lane, double time,
                     const char *what, const char *why) {
    char place[PLACE_SIZE];
    const size_t element = element_in(batch->layout, batch->index, (size_t)lane);
    bndgi_describe_node(&batch->layout->space, element, (size_t)node, place);
    bndgi_note_failure(batch->physics.outcome, status, "%s in %s, time %g: %s", what, place, time,
                       why);
}

/* Notes a failure unless a state that belongs to a node is admissible. */
ROUTINE void require_admissible(const Batch *batch, const State *state, int node, double time,
                                const char *what) {
    const int lane = first_lane(~is_admissible(&batch->physics, state));
    if (lane == LANES)
        return;
    char reason[REASON_SIZE];
    describe_lane(&batch->physics, state, lane, reason);
    fail_at(batch, BNDG_ERROR_INADMISSIBLE, node, lane, time, what, reason);
}

/* ---- Callbacks that see whole elements: [variable][lane][node] ---- */

FORMULA void scatter_lanes(double *elements, int count, int variable, int node, vec value) {
    FOR_EACH_LANE (lane)
        elements[(variable * LANES + lane) * count + node] = value[lane];
}

FORMULA vec gather_lanes(const double *elements, int count, int variable, int node) {
    vec value = splat(0);
    FOR_EACH_LANE (lane)
        value[lane] = elements[(variable * LANES + lane) * count + node];
    return value;
}

#endif
