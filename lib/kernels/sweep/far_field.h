/* The far field of the non-reflecting boundaries, through one Runge-Kutta stage. It is the initial
 * one with another velocity along the normal. */
#ifndef BNDG_LIB_KERNELS_SWEEP_FAR_FIELD_H
#define BNDG_LIB_KERNELS_SWEEP_FAR_FIELD_H

#include "kernels/batch/neighbours.h"
#include "kernels/diffusion/gradient.h"
#include "kernels/equations/boundary/far_motion.h"

/* The thinnest layer of the far field that a step can follow, in widths of a subcell. */
static const double thinnest_layer = 2;

/* A side of the batch, and one medium there. */
typedef struct {
    const Batch *batch;
    int side;
    mask lanes; /* whose far field moves */
    Medium medium;
    const State *initial;
    const Node *initial_nodes;
} OpenSide;

FORMULA mask lanes_with_own_far_field(const Batch *batch, int side) {
    mask lanes = boundaries_at(batch, side);
    FOR_EACH_LANE (lane)
        lanes[lane] =
            lanes[lane] >= 0 && has_own_far_field(&batch->method.conditions[lanes[lane]]) ? -1 : 0;
    return lanes;
}

FORMULA vec gained_outflow(const OpenSide *open, const Solution *solution, int j,
                           const vec normal[DIM]) {
    const Vector gain =
        far_field_gain(open->batch, solution, open->side, open->lanes, j, open->medium.first);
    return dot(gain.along, normal);
}

ROUTINE void store_outflow(const OpenSide *open, double *far_field, int j, const vec normal[DIM],
                           vec gain) {
    vec change[DIM];
    FOR_EACH_AXIS (a)
        change[a] = gain * normal[a];
    for (int i = open->medium.first; i <= open->medium.last; i++) {
        PhaseState moved = open->initial[j].phase[i];
        accelerate(&moved, change);
        for (int lane = 0; lane < LANES; lane++)
            if (open->lanes[lane] &&
                !is_padding(open->batch->layout, open->batch->index, (size_t)lane))
                FOR_EACH_PHASE_VARIABLE (v)
                    far_field[far_phase_place(open->batch, open->side, lane, j, i) + (size_t)v] =
                        moved.v[v][lane];
    }
}

ROUTINE void find_disturbance(const OpenSide *open, int j, Disturbance *at) {
    const Medium medium = open->medium;
    const Node *inner = node_at(inner_nodes(open->batch, open->side), j);
    const Node *far = &open->initial_nodes[j];
    const Wave wave = wave_to(medium, far, medium_pressure(medium, inner));
    at->p = medium_pressure(medium, inner) - medium_pressure(medium, far);
    FOR_EACH_AXIS (a) {
        at->stream[a] = medium_velocity(medium, far)[a];
        at->u[a] = medium_velocity(medium, inner)[a] - at->stream[a];
    }
    at->rho = wave.impedance / wave.speed;
    at->impedance = wave.impedance;
    const mask shows = dot(at->u, at->u) > faintest_mach * faintest_mach * wave.speed * wave.speed;
    /* A product, since gcc 12 fails on the nested choice for SSE2. */
    at->heeded =
        choose(open->lanes & shows, splat(1), splat(0)) * (1 - displacement(medium, inner, far));
}

/* The initial velocity at the boundary is taken off the whole line of nodes behind it. */
ROUTINE const Vector *disturbance_gradients(const OpenSide *open) {
    const Batch *batch = open->batch;
    const Components all = {DIM, batch->diffusion.potentials, batch->diffusion.fluxes};
    for (int j = 0; j < batch->face_count; j++)
        for (int k = 0; k < batch->points; k++) {
            const int i = side_nodes(batch, open->side)[j] + k * inwards(batch, open->side);
            FOR_EACH_AXIS (a)
                all.scalars[a * batch->count + i] =
                    medium_velocity(open->medium, &batch->nodes[i])[a] -
                    medium_velocity(open->medium, &open->initial_nodes[j])[a];
        }
    find_gradients(batch, all);
    return all.vectors;
}

/* The node of another side that is node j of this one, or -1. */
FORMULA int shared_node(const OpenSide *open, int j, int other) {
    const int node = side_nodes(open->batch, open->side)[j];
    for (int k = 0; k < open->batch->face_count; k++)
        if (side_nodes(open->batch, other)[k] == node)
            return k;
    return -1;
}

/* An element's own derivative would let nothing in from upstream, and is unstable alone. */
ROUTINE void upwind_across(const OpenSide *open, int other, const Disturbance *disturbances,
                           vec *upwinded) {
    const Batch *batch = open->batch;
    StateList outer = {NULL, NULL};
    for (int j = 0; j < batch->face_count; j++) {
        const int k = shared_node(open, j, other);
        if (k < 0)
            continue;
        const Disturbance *at = &disturbances[j];
        const vec inflow = -outward(other) * component(side_direction(batch, other, k), at->stream);
        const mask enters = open->lanes & (inflow > 0);
        if (!any(enters))
            continue;
        if (outer.base == NULL)
            outer = outer_states(batch, other, batch->side_ghosts[other], batch->turned_nodes);
        const PhaseState *beyond = &outer.base[outer.index[k]].phase[open->medium.first];
        vec normal[DIM];
        set_normal(batch, open->side, j, normal);
        const vec jump = dot(beyond->momentum, normal) / beyond->mass - dot(at->stream, normal) -
                         dot(at->u, normal);
        upwinded[j] += choose(enters, inflow * lift_at(batch, other, k) * jump, splat(0));
    }
}

/* What the accelerations of a side need of the flow around it. */
typedef struct {
    const Vector *gradients; /* [component][node] */
    const vec *upwinded;     /* [node of the side] */
} Derivatives;

FORMULA Derivatives find_derivatives(const OpenSide *open, const Disturbance *disturbances) {
    vec *upwinded = open->batch->diffusion.coefficients;
    for (int j = 0; j < open->batch->face_count; j++)
        upwinded[j] = splat(0);
    for (int other = 0; other < SIDES; other++)
        if (other / 2 != open->side / 2)
            upwind_across(open, other, disturbances, upwinded);
    return (Derivatives){disturbance_gradients(open), upwinded};
}

/* 1 / the depth of the thinnest layer. */
FORMULA vec steepest_at(const OpenSide *open, int j) {
    const Batch *batch = open->batch;
    const vec steepest = batch->metric[open->side / 2].courant / thinnest_layer;
    if (!is_curved(batch))
        return steepest;
    return over_jacobian(batch, side_nodes(batch, open->side)[j],
                         steepest * length_of(side_area(batch, open->side, j)));
}

FORMULA vec acceleration_at(const OpenSide *open, int j, const Disturbance *at,
                            Derivatives derivatives, const Outskirts *around, Strain *strain) {
    const Batch *batch = open->batch;
    const int node = side_nodes(batch, open->side)[j];
    strain->divergence = turns_of(batch) > 0 ? hoop_at(batch, node) * at->u[DIM - 1] : splat(0);
    FOR_EACH_AXIS (a) {
        strain->gradient[a] = derivatives.gradients[a * batch->count + node];
        strain->divergence += strain->gradient[a].along[a];
    }
    strain->upwinded = derivatives.upwinded[j];
    return choose(at->heeded > 0, far_acceleration(at, strain, around, steepest_at(open, j)),
                  splat(0));
}

/* Fills the disturbances, but for the far field's own outflow. Returns where it may accelerate. */
FORMULA mask survey_outskirts(const OpenSide *open, Disturbance *disturbances, Outskirts *around) {
    const Batch *batch = open->batch;
    vec sound = splat(0), motion = splat(0);
    mask heeded = ~everywhere();
    for (int j = 0; j < batch->face_count; j++) {
        Disturbance *at = &disturbances[j];
        find_disturbance(open, j, at);
        sound += at->p * at->p / (at->impedance * at->impedance);
        motion += dot(at->u, at->u);
        heeded |= at->heeded > 0;
    }
    *around = (Outskirts){silence_of(sound, motion), motion / batch->face_count,
                          batch->sweep->spreads, DIM + turns_of(batch) == 2};
    return around->spreads ? heeded : heeded & (around->silence > 0);
}

/* The same combination of Euler steps as that of the states. */
FORMULA void store_stage(const OpenSide *open, int j, const vec normal[DIM], vec stepped) {
    const Sweep *sweep = open->batch->sweep;
    if (sweep->kept != NULL && sweep->kept_share == 0)
        store_outflow(open, sweep->kept->far_field, j, normal, stepped);
    if (sweep->share < 1) {
        const vec start = gained_outflow(open, sweep->start, j, normal);
        stepped = start + sweep->share * (stepped - start);
        if (sweep->kept_share > 0)
            stepped += sweep->kept_share * (gained_outflow(open, sweep->kept, j, normal) - start);
    }
    store_outflow(open, sweep->out->far_field, j, normal, stepped);
}

ROUTINE void move_medium(const OpenSide *open) {
    const Batch *batch = open->batch;
    Disturbance *disturbances = (Disturbance *)batch->host;
    Outskirts around;
    const mask accelerates = survey_outskirts(open, disturbances, &around);
    const Derivatives derivatives =
        any(accelerates) ? find_derivatives(open, disturbances) : (Derivatives){NULL, NULL};
    for (int j = 0; j < batch->face_count; j++) {
        Disturbance *at = &disturbances[j];
        Strain strain;
        set_normal(batch, open->side, j, strain.normal);
        at->far_outflow = gained_outflow(open, batch->sweep->in, j, strain.normal);
        vec stepped =
            at->far_outflow - batch->sweep->dt * far_decay(at, &around, steepest_at(open, j));
        if (any(accelerates))
            stepped = choose(accelerates,
                             stepped + batch->sweep->dt * acceleration_at(open, j, at, derivatives,
                                                                          &around, &strain),
                             stepped);
        store_stage(open, j, strain.normal, stepped);
    }
}

_Static_assert(sizeof(Disturbance) <= 2 * sizeof(State), "the host's scratch has room for them");

/* Needs the batch's own nodes. Along one straight axis every wave is plane. */
ROUTINE void move_far_field(const Batch *batch) {
    for (int side = 0; side < SIDES && DIM + turns_of(batch) > 1; side++) {
        OpenSide open = {batch, side, lanes_with_own_far_field(batch, side),
                         .initial = batch->layer_states[0], .initial_nodes = batch->layer_nodes};
        if (!any(open.lanes))
            continue;
        SideView views[LANES];
        FOR_EACH_LANE (lane)
            views[lane] = open.lanes[lane] ? listed_view(batch, batch->sweep->in->initial.far_field,
                                                         lane_links_at(batch, side)[lane].index,
                                                         batch->layout->all_nodes)
                                           : own_view(batch, side, lane);
        copy_views(batch, views, batch->layer_states[0]);
        evaluate_nodes(&batch->physics, batch->face_count, state_array(batch, open.initial),
                       batch->layer_nodes);
        for (int i = 0; i < MOMENTA; i++) {
            open.medium = (Medium){batch->physics.gas, i, i + 2 - MOMENTA};
            move_medium(&open);
        }
    }
}

#endif
