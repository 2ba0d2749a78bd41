/* Velocity and pressure relaxation. Each moves a state part of the way to its equilibrium, never
 * past it, so neither limits the time step. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_MECHANICAL_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_MECHANICAL_H

#include "kernels/equations/relaxation/action.h"

#include <float.h>
#include <string.h>

/* 1 - exp(-z) to fifth order for z >= 0, rising monotonically to 1; 0 for z < 0 or NaN. */
FORMULA vec decayed_share(vec z) {
    z = clamp(z, 0, 1e10);
    const vec growth = z * (1 + z * (1. / 2 + z * (1. / 6 + z * (1. / 24 + z * (1. / 120)))));
    return growth / (1 + growth);
}

/* Splitting alone lets the phases drift apart for a whole step, and so acts as a relaxation time of
 * dt / 2 however fast the true rate. Stages that see a drift of z > 2/3 relaxation times therefore
 * relax by this share. It leaves about 1 / z of the drift, which is the true lag. */
FORMULA vec stiff_share(vec z) {
    z = clamp(3 * z, 2, 1e20);
    return (z - 2) / (z + 1);
}

/* Of a gap that decays at a constant rate, `mobility` times that of the action. */
FORMULA vec linear_share(Action action, vec mobility) {
    return action.instant                 ? splat(1)
           : action.occasion == OVER_TIME ? decayed_share(action.amount * mobility)
                                          : stiff_share(action.amount * mobility);
}

/* From the decays over a step at its start and its midpoint. The midpoint's can be far too low, or
 * 0 / 0, if the step is stiff. The whole step goes at least as far as its first half. */
FORMULA vec midpoint_share(vec start, vec midway) {
    return decayed_share(vmax(midway, 0.5 * start));
}

/* ---- Velocity ---- */

/* beta in u_I = beta u1 + (1 - beta) u2. Phase 1 takes 1 - beta of the heat of friction, so
 * within [0, 1] both phases gain entropy. Drag leaves that of a built-in closure constant. */
FORMULA vec built_in_weight(bndg_closure closure, const State *state) {
    if (closure == BNDG_CHI_HALF)
        return state->phase[0].mass / density_of(state);
    return splat(closure == BNDG_CHI_ONE);
}

/* The beta that comes closest to the host's u_I. */
FORMULA vec host_weight(const Node *node) {
    vec slip[DIM], lead[DIM];
    FOR_EACH_AXIS (a) {
        slip[a] = node->phase[0].u[a] - node->phase[1].u[a];
        lead[a] = node->u_I[a] - node->phase[1].u[a];
    }
    return clamp(dot(lead, slip) / dot(slip, slip), 0, 1);
}

/* Drag, solved exactly for a constant beta. */
FORMULA void apply_drag(State *state, Action action, vec beta) {
    PhaseState *one = &state->phase[0], *two = &state->phase[1];
    const vec per_m1 = 1 / one->mass, per_m2 = 1 / two->mass, mobility = per_m1 + per_m2;
    const vec response = linear_share(action, mobility) / mobility;
    vec work = splat(0);
    FOR_EACH_AXIS (a) {
        const vec u1 = one->momentum[a] * per_m1, u2 = two->momentum[a] * per_m2;
        const vec impulse = response * (u2 - u1);
        work += impulse *
                (beta * (u1 + 0.5 * impulse * per_m1) + (1 - beta) * (u2 - 0.5 * impulse * per_m2));
        one->momentum[a] += impulse;
        two->momentum[a] -= impulse;
    }
    one->energy += work;
    two->energy -= work;
}

ROUTINE void relax_velocities(const Physics *physics, const Action *actions, int n, State *states) {
    if (physics->model->host_closure == NULL) {
        for (int j = 0; j < n; j++)
            apply_drag(&states[j], actions[j],
                       built_in_weight(physics->model->closure, &states[j]));
        return;
    }
    Node nodes[CHUNK];
    State halfway[CHUNK];
    evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
    if (!actions[0].instant) {
        for (int j = 0; j < n; j++) {
            const Action half = {actions[j].occasion, false, 0.5 * actions[j].amount};
            halfway[j] = states[j];
            apply_drag(&halfway[j], half, host_weight(&nodes[j]));
        }
        evaluate_nodes(physics, n, (StateList){halfway, in_order}, nodes);
    }
    for (int j = 0; j < n; j++)
        apply_drag(&states[j], actions[j], host_weight(&nodes[j]));
}

/* ---- Pressure ---- */

typedef struct {
    vec expansion; /* of alpha1 */
    vec p;
} Equilibrium;

/* Of a x^2 + b x = c, for a > 0 and c >= 0, without cancellation. */
FORMULA vec positive_root(vec a, vec b, vec c) {
    const vec sum = vabs(b) + vsqrt(b * b + 4 * a * c);
    return choose(b > 0, 2 * c, sum) / choose(b > 0, sum, 2 * a);
}

/* Where the pressures meet if each phase works against the final pressure p*, which raises the
 * entropy of both. A phase then expands by w (p - p*) / (p* + p_inf), where w is its free volume
 * over gamma, and the two expansions cancel at the root of a quadratic. The `load` of a phase is
 * w (p + p_inf), and `imbalance` is w1 w2 (p1 - p2). */
FORMULA Equilibrium meet_at_final_pressure(const Physics *physics, const vec w[2],
                                           const vec load[2], vec imbalance) {
    const Gas *gas = physics->gas;
    const double softest = softer_p_inf(&gas[0], &gas[1]);
    const double excess[2] = {gas[0].p_inf - softest, gas[1].p_inf - softest};
    const vec a = w[0] + w[1], b = a * (excess[0] + excess[1]) - load[0] - load[1];
    const vec c = load[0] * excess[1] + load[1] * excess[0];
    const vec root = positive_root(a, b, c);
    const vec stiffness = (root + excess[0]) * w[1] + (root + excess[1]) * w[0];
    return (Equilibrium){imbalance / stiffness, root - softest};
}

/* For a custom EOS, gamma is the one that gives its sound speed. */
FORMULA Equilibrium pressure_equilibrium(const Physics *physics, const Node *node) {
    vec w[2], load[2];
    FOR_EACH_PHASE (i) {
        const PhaseNode *phase = &node->phase[i];
        const vec P = phase->p + physics->gas[i].p_inf;
        const vec free = free_volume(&physics->gas[i], splat(1), phase->rho);
        w[i] = phase->alpha * vmin(free, P / bulk_modulus(phase));
        load[i] = w[i] * P;
    }
    return meet_at_final_pressure(physics, w, load,
                                  (node->phase[0].p - node->phase[1].p) * w[0] * w[1]);
}

/* The work is that of the expansion which alpha1 can represent. */
FORMULA void expand(State *state, vec expansion, vec p) {
    const vec alpha = state->alpha + expansion, work = p * (alpha - state->alpha);
    state->alpha = alpha;
    FOR_EACH_PHASE (i)
        state->phase[i].energy -= signed_for(i, work);
}

/* The equilibrium is only an estimate for a custom EOS, so it is approached in rounds, which
 * converge quadratically. None may use up more than 3/4 of a phase's volume or heat. */
ROUTINE void equalise_in_rounds(const Physics *physics, int n, State *states) {
    enum {
        MOST_ROUNDS = 40
    };
    Node nodes[CHUNK];
    mask moving[CHUNK], unfinished = everywhere();
    for (int j = 0; j < n; j++)
        moving[j] = everywhere();
    for (int round = 0; round < MOST_ROUNDS && any(unfinished); round++) {
        evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
        unfinished = ~everywhere();
        for (int j = 0; j < n; j++) {
            const Equilibrium end = pressure_equilibrium(physics, &nodes[j]);
            State *state = &states[j], target = *state;
            expand(&target, end.expansion, end.p);
            const vec step = admissible_share(physics, state, &target, 0.25) * end.expansion;
            expand(state, choose(moving[j], step, splat(0)), end.p);
            const vec least = 1e-9 * vmin(state->alpha, 1 - state->alpha);
            moving[j] &= vabs(step) > vmax(least, DBL_EPSILON * state->alpha);
            unfinished |= moving[j];
        }
    }
}

ROUTINE void equalise_pressures(const Physics *physics, int n, State *states) {
    if (has_custom_eos(physics->model)) {
        equalise_in_rounds(physics, n, states);
        return;
    }
    Node nodes[CHUNK];
    evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
    for (int j = 0; j < n; j++) {
        const Equilibrium end = pressure_equilibrium(physics, &nodes[j]);
        expand(&states[j], end.expansion, end.p);
    }
}

/* For a custom EOS, p is the mean pressure of the rounds, which leads straight to their end. */
ROUTINE void find_equilibria(const Physics *physics, int n, const State *states, const Node *nodes,
                             Equilibrium *end) {
    if (!has_custom_eos(physics->model)) {
        for (int j = 0; j < n; j++)
            end[j] = pressure_equilibrium(physics, &nodes[j]);
        return;
    }
    State equal[CHUNK];
    for (int j = 0; j < n; j++)
        equal[j] = states[j];
    equalise_in_rounds(physics, n, equal);
    for (int j = 0; j < n; j++) {
        const vec expansion = equal[j].alpha - states[j].alpha;
        /* The larger of the two energies may round the work away. */
        const vec one = states[j].phase[0].energy, two = states[j].phase[1].energy;
        const vec work = choose(vabs(one) < vabs(two), one - equal[j].phase[0].energy,
                                equal[j].phase[1].energy - two);
        end[j] = (Equilibrium){expansion, choose(expansion == 0, nodes[j].p_I, work / expansion)};
    }
}

FORMULA vec pressure_gap(const Node *node) {
    return node->phase[0].p - node->phase[1].p;
}

/* By concavity, the entropy gained on the way to `end` under the pressure p is at least this. */
FORMULA vec least_entropy_gain(const Node *end, vec expansion, vec p) {
    const PhaseNode *one = &end->phase[0], *two = &end->phase[1];
    return expansion * (one->thermal.theta * (one->p - p) + two->thermal.theta * (p - two->p));
}

/* Works against the closure's p_I, unless that leaves the phase space, may lose entropy or passes
 * the equilibrium. The straight way there does none of these: the phase space is convex, and the
 * concave entropy is higher at its end. Returns the states and their nodes. */
ROUTINE void expand_safely(const Physics *physics, int n, const State *start,
                           const Equilibrium *end, const vec *share, const vec *p_I, State *states,
                           Node *nodes) {
    State straight[CHUNK];
    for (int j = 0; j < n; j++) {
        straight[j] = states[j] = start[j];
        expand(&straight[j], share[j] * end[j].expansion, end[j].p);
        expand(&states[j], share[j] * end[j].expansion, p_I[j]);
        replace_where(~is_admissible(physics, &states[j]), &states[j], &straight[j]);
    }
    evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
    mask changed = ~everywhere();
    for (int j = 0; j < n; j++) {
        const mask unsafe = (least_entropy_gain(&nodes[j], end[j].expansion, p_I[j]) < 0) |
                            (pressure_gap(&nodes[j]) * end[j].expansion < 0);
        replace_where(unsafe, &states[j], &straight[j]);
        changed |= unsafe;
    }
    if (any(changed))
        evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
}

/* Compaction over a time, by the exponential midpoint rule for the distance to equilibrium. */
ROUTINE void relax_pressures(const Physics *physics, const Action *actions, int n, State *states) {
    Node nodes[CHUNK];
    State start[CHUNK];
    Equilibrium end[CHUNK];
    vec decay[CHUNK], share[CHUNK] = {0}, p_I[CHUNK] = {0};
    memcpy(start, states, (size_t)n * sizeof *start);
    evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
    find_equilibria(physics, n, states, nodes, end);
    for (int j = 0; j < n; j++) {
        decay[j] = actions[j].amount * pressure_gap(&nodes[j]) / end[j].expansion;
        share[j] = decayed_share(0.5 * decay[j]);
        p_I[j] = nodes[j].p_I + share[j] * (end[j].p - nodes[j].p_I);
    }
    expand_safely(physics, n, start, end, share, p_I, states, nodes);
    for (int j = 0; j < n; j++) {
        const vec midway =
            actions[j].amount * pressure_gap(&nodes[j]) / ((1 - share[j]) * end[j].expansion);
        share[j] = midpoint_share(decay[j], midway);
        p_I[j] = nodes[j].p_I;
    }
    expand_safely(physics, n, start, end, share, p_I, states, nodes);
}

/* Compaction within a stage, along the straight way. */
ROUTINE void approach_equilibria(const Physics *physics, const Action *actions, int n,
                                 State *states) {
    Node nodes[CHUNK];
    Equilibrium end[CHUNK];
    evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
    find_equilibria(physics, n, states, nodes, end);
    for (int j = 0; j < n; j++) {
        const vec decay = actions[j].amount * pressure_gap(&nodes[j]) / end[j].expansion;
        expand(&states[j], stiff_share(decay) * end[j].expansion, end[j].p);
    }
}

/* ---- Both ---- */

ROUTINE void drag_for(const Physics *physics, Occasion occasion, double dt, int n, State *states) {
    apply_relaxation(physics, relax_velocities, BNDG_RELAXATION_VELOCITY,
                     action_of(occasion, physics->model->drag, dt), n, states);
}

/* At a finite rate. */
ROUTINE void compact_for(const Physics *physics, Occasion occasion, double dt, int n,
                         State *states) {
    apply_relaxation(physics, occasion == OVER_TIME ? relax_pressures : approach_equilibria,
                     BNDG_RELAXATION_PRESSURE, action_of(occasion, physics->model->compaction, dt),
                     n, states);
}

/* Relaxes over dt; with dt = 0 only what is instantaneous acts. Friction heats, so the pressures
 * are equalised last, and the finite rates are split symmetrically. */
ROUTINE void relax_states(const Physics *physics, double dt, int count, State *all_states) {
    const Model *model = physics->model;
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        State *states = all_states + first;
        drag_for(physics, OVER_TIME, 0.5 * dt, n, states);
        if (is_finite_rate(model->compaction))
            compact_for(physics, OVER_TIME, dt, n, states);
        if (is_finite_rate(model->drag))
            drag_for(physics, OVER_TIME, 0.5 * dt, n, states);
        if (isinf(model->compaction))
            equalise_pressures(physics, n, states);
    }
}

/* What is instantaneous or stiff, after a stage in which the phases drift apart for dt. */
ROUTINE void relax_stage(const Physics *physics, double dt, int count, State *all_states) {
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        State *states = all_states + first;
        drag_for(physics, WITHIN_STAGE, dt, n, states);
        if (isinf(physics->model->compaction))
            equalise_pressures(physics, n, states);
        else
            compact_for(physics, WITHIN_STAGE, dt, n, states);
    }
}

#endif
