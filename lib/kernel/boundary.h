/* The states outside a boundary. */
#ifndef BNDG_LIB_KERNEL_BOUNDARY_H
#define BNDG_LIB_KERNEL_BOUNDARY_H

#include "kernel/batch.h"

FORMULA double outward(int side) {
    return side % 2 ? 1 : -1;
}

/* The gamma of the Noble-Abel gas that has this node's sound speed. */
FORMULA vec effective_gamma(const Gas *gas, const PhaseNode *node) {
    const vec free = free_volume(gas, splat(1), node->rho);
    return vmax(node->rho * node->thermal.c2 * free / (node->p + gas->p_inf), splat(1.001));
}

/* The density on the Hugoniot curve through a node, at the pressure p. */
FORMULA vec hugoniot_density(const Gas *gas, const PhaseNode *node, vec p) {
    const vec gamma = effective_gamma(gas, node), P = p + gas->p_inf, P0 = node->p + gas->p_inf;
    const vec shrinkage =
        ((gamma - 1) * P + (gamma + 1) * P0) / ((gamma + 1) * P + (gamma - 1) * P0);
    return node->rho / (shrinkage * free_volume(gas, splat(1), node->rho) + gas->b * node->rho);
}

/* Joins the outgoing acoustic wave of the inner state to the incoming one of the far field. The
 * impedance is that of a shock between the two, so that shocks leave as cleanly as sound does. */
FORMULA void transparent_phase(const Gas *gas, const PhaseNode *inner, const PhaseNode *far,
                               int side, PhasePrimitive *outer) {
    const int axis = side / 2;
    const vec gamma = effective_gamma(gas, inner), c = sound_speed(inner);
    const vec P = inner->p + gas->p_inf, far_P = far->p + gas->p_inf;
    const vec impedance =
        outward(side) * inner->rho * c * vsqrt(1 + (gamma + 1) / (2 * gamma) * (far_P / P - 1));
    const vec incoming = 0.5 * (far->p - inner->p - impedance * (far->u[axis] - inner->u[axis]));
    vec p = vmax(inner->p + incoming, 0.1 * vmin(P, far_P) - gas->p_inf);
    vec u = inner->u[axis] - incoming / impedance;

    const vec outflow = outward(side) * inner->u[axis];
    p = choose(outflow >= c, inner->p, choose(outflow <= -c, far->p, p));
    u = choose(outflow >= c, inner->u[axis], choose(outflow <= -c, far->u[axis], u));

    const mask enters = outward(side) * u < 0;
    outer->rho = choose(enters, hugoniot_density(gas, far, p), hugoniot_density(gas, inner, p));
    FOR_EACH_AXIS (a)
        outer->u[a] = a == axis ? u : choose(enters, far->u[a], inner->u[a]);
    outer->p = p;
}

/* `ghosts` arrive as the far field. */
ROUTINE void make_transparent(const Batch *batch, int side, mask lanes, State *ghosts,
                              Node *nodes) {
    const Physics *physics = &batch->physics;
    evaluate_nodes(physics, batch->face_count, state_array(batch, ghosts), nodes);
    for (int j = 0; j < batch->face_count; j++) {
        const Node *inner = node_at(inner_nodes(batch, side), j);
        State outer, far;
        primitive_state(&nodes[j], &far);
        outer.alpha =
            choose(outward(side) * inner->u_I[side / 2] < 0, far.alpha, inner->phase[0].alpha);
        for (int i = 0; i < 2; i++)
            transparent_phase(&physics->gas[i], &inner->phase[i], &nodes[j].phase[i], side,
                              &outer.primitive[i]);
        replace_where(~lanes, &outer, &far);
        set_primitive(&nodes[j], &outer);
    }
    complete_nodes(physics, batch->face_count, nodes);
    for (int j = 0; j < batch->face_count; j++) {
        State outer;
        conserved_state(&nodes[j], &outer);
        replace_where(lanes, &ghosts[j], &outer);
    }
}

/* `ghosts` arrive as the inner states. */
FORMULA void reflect(const Batch *batch, int side, mask lanes, State *ghosts) {
    for (int j = 0; j < batch->face_count; j++)
        FOR_EACH_PHASE (i) {
            vec *momentum = &ghosts[j].phase[i].momentum[side / 2];
            *momentum = choose(lanes, -*momentum, *momentum);
        }
}

/* `ghosts` arrive as the inner states. The host gets only points of its boundary: in the other
 * lanes, those of the first lane that is on it. */
ROUTINE void ask_host_boundary(const Batch *batch, const Condition *condition, int side, mask lanes,
                               State *ghosts) {
    const int model = first_lane(lanes);
    const double time = batch->sweep->in->time;
    for (int first = 0; first < batch->face_count; first += CHUNK) {
        const int n = next_chunk(first, batch->face_count),
                  *nodes = side_nodes(batch, side) + first;
        vec x[DIM * CHUNK], normal[DIM * CHUNK];
        vec inner[VARIABLES * CHUNK], outer[VARIABLES * CHUNK] = {0};
        for (int j = 0; j < n; j++) {
            for (int a = 0; a < DIM; a++) {
                const vec position = node_position(batch, nodes[j], a);
                x[a * n + j] = choose(lanes, position, splat(position[model]));
                normal[a * n + j] = splat(a == side / 2 ? outward(side) : 0);
            }
            for (int v = 0; v < VARIABLES; v++) {
                const vec value = ghosts[first + j].v[v];
                inner[v * n + j] = choose(lanes, value, splat(value[model]));
            }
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

/* Finishes the ghosts of the lanes on a boundary. `nodes` is scratch. */
FORMULA void apply_condition(const Batch *batch, const Condition *condition, int side, mask lanes,
                             State *ghosts, Node *nodes) {
    if (condition->host != NULL)
        ask_host_boundary(batch, condition, side, lanes, ghosts);
    else if (condition->kind == BNDG_BOUNDARY_WALL)
        reflect(batch, side, lanes, ghosts);
    else if (condition->kind == BNDG_BOUNDARY_NONREFLECTING)
        make_transparent(batch, side, lanes, ghosts, nodes);
}

#endif
