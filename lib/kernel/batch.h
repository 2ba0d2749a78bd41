/* One batch of elements on its way through a sweep, and the scratch memory that it needs. */
#ifndef BNDG_LIB_KERNEL_BATCH_H
#define BNDG_LIB_KERNEL_BATCH_H

#include "formula/log_mean.h"
#include "formula/muscl.h"
#include "formula/thinc.h"
#include "kernel/kernels.h"
#include "mesh/geometry.h"
#include "mesh/metric.h"
#include "storage/layout.h"

enum {
    SIDES = 2 * DIM
};

/* Of each quantity that the indicator watches, the sum of its squared jumps over a side. */
typedef struct {
    vec squares[SENSORS];
    mask interface; /* in the equilibrium limit: there is one somewhere on the side */
} Jumps;

/* One side of the batch. */
typedef struct {
    const State *flux; /* at each node, as this batch feels it */
    Jumps jumps;
} Face;

/* Faces that were solved for the batch below them, and wait for the batch above. Batch b looks in
 * slot b % slots. */
typedef struct {
    size_t slots;
    size_t *owners;
    State *fluxes;
    Jumps *jumps;
} Ring;

struct Batch {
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
    Ring rings[DIM];

    /* The batch in hand. */
    size_t index;
    const State *states;
    Node *nodes;
    vec *weights; /* of the nodes, summing to 1 */
    Face faces[SIDES];
    State *source; /* the host's */

    /* Scratch for an element, */
    State *rate, *subcell_rate, *stepped;
    Operands *logs[2]; /* of each phase */
    vec *host;         /* 2 * VARIABLES values a node */
    /* for a layer of its nodes, */
    State *side_fluxes[SIDES], *layer_states[2];
    Node *layer_nodes, *sharp_nodes[2];
    /* and for a line of them with the two that face its ends. */
    State *line_states[3];
    Node *line_nodes[3];

    Metric metric[DIM];
};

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
    return node / batch->stride[axis] % batch->points;
}

FORMULA vec node_position(const Batch *batch, int node, int axis) {
    const double s = batch->basis->nodes[layer_of(batch, node, axis)];
    return position_at(batch->metric[axis].extent, s);
}

typedef struct {
    vec lowest, highest;
} AlphaExtremes;

FORMULA AlphaExtremes alpha_extremes(const Batch *batch) {
    AlphaExtremes alpha = {splat(1), splat(0)};
    for (int i = 0; i < batch->count; i++) {
        alpha.lowest = vmin(alpha.lowest, batch->nodes[i].phase[0].alpha);
        alpha.highest = vmax(alpha.highest, batch->nodes[i].phase[0].alpha);
    }
    return alpha;
}

/* Whether a material interface lies between two nodes of line j along an axis. */
ROUTINE mask line_has_interface(const Batch *batch, int axis, int j) {
    const Node *node = &batch->nodes[side_nodes(batch, 2 * axis)[j]];
    mask found = ~everywhere();
    for (int k = 0; k + 1 < batch->points; k++, node += batch->stride[axis])
        found |= is_interface(node, node + batch->stride[axis], batch->sharpness[k].ratio_above);
    return found;
}

ROUTINE void set_weights(Batch *batch) {
    vec total = splat(0);
    for (int i = 0; i < batch->count; i++) {
        batch->weights[i] = splat(1);
        FOR_EACH_AXIS (a)
            batch->weights[i] *= batch->metric[a].volume[layer_of(batch, i, a)];
        total += batch->weights[i];
    }
    const vec per_total = 1 / total;
    for (int i = 0; i < batch->count; i++)
        batch->weights[i] *= per_total;
}

/* Takes up a batch. On a uniform mesh the coefficients of the last one still hold. */
FORMULA void take_batch(Batch *batch, size_t index) {
    const Extent *extents = (const Extent *)batch->layout->extents + index * DIM;
    bool changed = false;
    FOR_EACH_AXIS (a) {
        Metric *metric = &batch->metric[a];
        const bool radial = is_radial(&batch->layout->space, a);
        if (any(extents[a].size != metric->extent.size) ||
            (radial && any(extents[a].lower != metric->extent.lower))) {
            set_metric(metric, batch->basis, extents[a], radial);
            changed = true;
        }
        metric->extent = extents[a];
    }
    if (changed)
        set_weights(batch);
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
