/* The states outside a boundary. */
#ifndef BNDG_LIB_KERNELS_BATCH_BOUNDARY_H
#define BNDG_LIB_KERNELS_BATCH_BOUNDARY_H

#include "kernels/batch/fractions.h"
#include "kernels/equations/relaxation/trace.h"

FORMULA double outward(int side) {
    return side % 2 ? 1 : -1;
}

/* Of a side that is not whole. */
FORMULA const LaneLink *lane_links_at(const Batch *batch, int side) {
    return batch->layout->lane_links + link_at(batch->layout, batch->index, side).index;
}

/* Of a phase at node j of a lane's side, in an array of far fields. */
FORMULA size_t far_phase_place(const Batch *batch, int side, int lane, int j, int phase) {
    const size_t face = lane_links_at(batch, side)[lane].index;
    return (face * (size_t)batch->face_count + (size_t)j) * VARIABLES +
           (size_t)BNDG_INDEX_MASS(DIM, phase + 1);
}

/* The velocity that a phase of a solution's far field has gained since the start. */
ROUTINE Vector far_field_gain(const Batch *batch, const Solution *solution, int side, mask lanes,
                              int j, int phase) {
    Vector gain = {{splat(0)}};
    vec mass = splat(1);
    FOR_EACH_LANE (lane) {
        if (!lanes[lane])
            continue;
        const size_t place = far_phase_place(batch, side, lane, j, phase);
        const double *now = solution->far_field + place;
        const double *initial = batch->sweep->in->initial.far_field + place;
        mass[lane] = initial[0];
        FOR_EACH_AXIS (a)
            gain.along[a][lane] = now[1 + a] - initial[1 + a];
    }
    FOR_EACH_AXIS (a)
        gain.along[a] /= mass;
    return gain;
}

/* The highest on a side. */
FORMULA vec far_field_speed(const Batch *batch, int side, mask lanes, int phase) {
    vec square = splat(0);
    for (int j = 0; j < batch->face_count; j++) {
        const Vector gain = far_field_gain(batch, batch->sweep->in, side, lanes, j, phase);
        square = vmax(square, dot(gain.along, gain.along));
    }
    return vsqrt(square);
}

/* The mean primitive state of line j along the normal of a side, with hydrostatic pressure left out
 * of it. The fluid beyond an interface has no say in alpha. */
FORMULA void mean_along_normal(const Batch *batch, int side, int j, State *mean) {
    const int axis = side / 2;
    const Node *inner = node_at(inner_nodes(batch, side), j);
    const vec one_fluid = choose(line_has_interface(batch, axis, j), splat(0), splat(1));
    const vec gravity = gravity_along(batch, axis, j);
    State own, other;
    primitive_state(inner, &own);
    *mean = own;
    for (int k = 1; k < batch->points; k++) {
        const Node *node = inner + k * inwards(batch, side);
        const double weight = 0.5 * batch->basis->weights[k];
        const vec head = 0.5 * outward(side) * (1 + batch->basis->nodes[k]) * gravity;
        primitive_state(node, &other);
        mean->alpha += weight * one_fluid * (other.alpha - own.alpha);
        FOR_EACH_PHASE (i) {
            const vec say = say_in_mean(inner, node, i, one_fluid);
            vec *p = &other.primitive[i].p;
            *p = vmax(*p + head * carried_density(inner, i % SIGNALS),
                      splat(-batch->physics.gas[i].p_inf));
            FOR_EACH_PHASE_VARIABLE (v)
                mean->phase[i].v[v] += weight * say * (other.phase[i].v[v] - own.phase[i].v[v]);
        }
    }
}

/* On a curved side, the waves are those in the frame of the normal. */
ROUTINE void turned_outer_state(const Batch *batch, int side, int j, Opening at, State *outer) {
    const vec *area = side_area(batch, side, j);
    Frame frame;
    set_frame(&frame, area, length_of(area), 0);
    Node turned[] = {*at.inner, *at.mean, *at.far};
    for (size_t k = 0; k < sizeof turned / sizeof *turned; k++)
        turn_node(&frame, &turned[k]);
    at.inner = &turned[0];
    at.mean = &turned[1];
    at.far = &turned[2];
    at.axis = 0;
    outer_state(&batch->physics, &at, outer);
    FOR_EACH_PHASE (i)
        turn(&frame, outer->primitive[i].u);
}

/* `ghosts` arrive as the far field, if the condition has one. `nodes` is scratch. */
ROUTINE void open_side(const Batch *batch, const Condition *condition, int side, mask lanes,
                       State *ghosts, Node *nodes) {
    const Physics *physics = &batch->physics;
    Node *means = batch->sharp_nodes[0];
    evaluate_nodes(physics, batch->face_count, state_array(batch, ghosts), nodes);
    for (int j = 0; j < batch->face_count; j++) {
        State mean;
        mean_along_normal(batch, side, j, &mean);
        set_primitive(&means[j], &mean);
    }
    complete_nodes(physics, batch->face_count, means);
    vec gained[2] = {splat(0), splat(0)};
    for (int i = 0; i < MOMENTA && DIM > 1 && has_own_far_field(condition); i++)
        gained[i] = far_field_speed(batch, side, lanes, i);
    for (int j = 0; j < batch->face_count; j++) {
        const Node *far = condition->kind == BNDG_BOUNDARY_EXTRAPOLATE ? &means[j] : &nodes[j];
        const Opening at = {node_at(inner_nodes(batch, side), j),
                            &means[j],
                            far,
                            side / 2,
                            outward(side),
                            condition->kind,
                            condition->has_state || condition->varies,
                            gained};
        State outer, elsewhere;
        if (is_curved(batch))
            turned_outer_state(batch, side, j, at, &outer);
        else
            outer_state(physics, &at, &outer);
        primitive_state(&nodes[j], &elsewhere);
        replace_where(~lanes, &outer, &elsewhere);
        set_primitive(&nodes[j], &outer);
    }
    complete_nodes(physics, batch->face_count, nodes);
    for (int j = 0; j < batch->face_count; j++) {
        State outer;
        conserved_state(&nodes[j], &outer);
        replace_where(lanes, &ghosts[j], &outer);
    }
}

/* The outward unit normal at node j of a side. */
FORMULA void set_normal(const Batch *batch, int side, int j, vec normal[DIM]) {
    FOR_EACH_AXIS (a)
        normal[a] = splat(a == side / 2 ? outward(side) : 0);
    if (!is_curved(batch))
        return;
    const vec *area = side_area(batch, side, j), scale = outward(side) / length_of(area);
    FOR_EACH_AXIS (a)
        normal[a] = scale * area[a];
}

/* `ghosts` arrive as the inner states. */
FORMULA void reflect(const Batch *batch, int side, mask lanes, State *ghosts) {
    for (int j = 0; j < batch->face_count; j++) {
        vec normal[DIM];
        set_normal(batch, side, j, normal);
        FOR_EACH_PHASE (i) {
            vec *momentum = ghosts[j].phase[i].momentum;
            const vec change = 2 * dot(momentum, normal);
            FOR_EACH_AXIS (a)
                momentum[a] = choose(lanes, momentum[a] - change * normal[a], momentum[a]);
        }
    }
}

/* A host gets only points of its boundary: in the other lanes, those of the first lane that is on
 * it. */
FORMULA vec only_from(mask lanes, vec value) {
    return choose(lanes, value, splat(value[first_lane(lanes)]));
}

FORMULA void pack_positions(const Batch *batch, int n, const int *nodes, mask lanes, vec *x) {
    for (int a = 0; a < DIM; a++)
        for (int j = 0; j < n; j++)
            x[a * n + j] = only_from(lanes, node_position(batch, nodes[j], a));
}

/* `ghosts` arrive as what the host takes for the inner states. */
ROUTINE void ask_host_boundary(const Batch *batch, const Condition *condition, int side, mask lanes,
                               double time, State *ghosts) {
    for (int first = 0; first < batch->face_count; first += CHUNK) {
        const int n = next_chunk(first, batch->face_count),
                  *nodes = side_nodes(batch, side) + first;
        vec x[DIM * CHUNK], normal[DIM * CHUNK];
        vec inner[VARIABLES * CHUNK], outer[VARIABLES * CHUNK] = {0};
        pack_positions(batch, n, nodes, lanes, x);
        for (int j = 0; j < n; j++) {
            vec unit[DIM];
            set_normal(batch, side, first + j, unit);
            for (int a = 0; a < DIM; a++)
                normal[a * n + j] = only_from(lanes, unit[a]);
            for (int v = 0; v < VARIABLES; v++)
                inner[v * n + j] = only_from(lanes, ghosts[first + j].v[v]);
        }
        CALL_HOST(batch->physics.outcome, "boundary condition",
                  condition->host(condition->context, DIM, (size_t)n * LANES, time, (double *)x,
                                  (double *)normal, (double *)inner, (double *)outer));
        for (int j = 0; j < n; j++) {
            State state;
            unpack_state(outer, n, j, &state);
            replace_where(lanes, &ghosts[first + j], &state);
            require_admissible(batch, &ghosts[first + j], nodes[j], time,
                               "the host's boundary condition gave an inadmissible state");
        }
    }
}

/* At the same internal energy. */
FORMULA void accelerate(PhaseState *phase, const vec change[DIM]) {
    phase->energy += dot(phase->momentum, change) + 0.5 * phase->mass * dot(change, change);
    FOR_EACH_AXIS (a)
        phase->momentum[a] += phase->mass * change[a];
}

/* An eddy that touches an outlet in the initial data must not blow in for ever. */
ROUTINE void give_stream_velocity(const Batch *batch, mask lanes, State *ghosts) {
    for (int j = 0; j < batch->face_count; j++) {
        State moved = ghosts[j];
        FOR_EACH_PHASE (i) {
            vec change[DIM];
            FOR_EACH_AXIS (a)
                change[a] = batch->sweep->in->initial.stream[i][a] -
                            moved.phase[i].momentum[a] / moved.phase[i].mass;
            accelerate(&moved.phase[i], change);
        }
        replace_where(lanes, &ghosts[j], &moved);
    }
}

/* Finishes the ghosts of the lanes on a boundary. `nodes` is scratch. */
FORMULA void apply_condition(const Batch *batch, const Condition *condition, int side, mask lanes,
                             double time, State *ghosts, Node *nodes) {
    if (condition->varies && condition->kind == BNDG_BOUNDARY_PRESSURE)
        give_stream_velocity(batch, lanes, ghosts);
    if (condition->host != NULL)
        ask_host_boundary(batch, condition, side, lanes, time, ghosts);
    if (condition->kind == BNDG_BOUNDARY_WALL)
        reflect(batch, side, lanes, ghosts);
    else if (condition->kind != BNDG_BOUNDARY_STATE)
        open_side(batch, condition, side, lanes, ghosts, nodes);
    /* A mirror image, which a host's own condition may be, must stay one. */
    if (condition->kind != BNDG_BOUNDARY_WALL && (condition->host == NULL || condition->varies))
        cool_traces(&batch->physics, lanes, batch->face_count, ghosts);
}

#endif
