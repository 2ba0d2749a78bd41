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

/* The same by a backward Euler step. */
FORMULA vec backward_share(vec z) {
    z = clamp(z, 0, 1e20);
    return z / (1 + z);
}

/* Of a gap that decays at a constant rate, `mobility` times that of the action. */
FORMULA vec linear_share(Action action, vec mobility) {
    return action.instant                    ? splat(1)
           : action.integration == OVER_TIME ? decayed_share(action.amount * mobility)
                                             : backward_share(action.amount * mobility);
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
            const Action half = {actions[j].integration, false, 0.5 * actions[j].amount};
            halfway[j] = states[j];
            apply_drag(&halfway[j], half, host_weight(&nodes[j]));
        }
        evaluate_nodes(physics, n, (StateList){halfway, in_order}, nodes);
    }
    for (int j = 0; j < n; j++)
        apply_drag(&states[j], actions[j], host_weight(&nodes[j]));
}

ROUTINE void drag_tendency(const Physics *physics, const State *state, const Node *node,
                           Tendency *tendency) {
    const Model *model = physics->model;
    const vec beta =
        model->host_closure != NULL ? host_weight(node) : built_in_weight(model->closure, state);
    *tendency = (Tendency){.mobility = 1 / state->phase[0].mass + 1 / state->phase[1].mass};
    FOR_EACH_AXIS (a) {
        const vec slip = node->phase[1].u[a] - node->phase[0].u[a];
        tendency->momentum[a] = slip;
        tendency->energy += slip * (node->phase[1].u[a] - beta * slip);
    }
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

/* The equilibrium is only an estimate for a custom EOS, so it is approached in rounds. */
typedef struct {
    vec estimate, step; /* of the expansion, in the last round */
    vec factor;         /* on the estimate */
    mask moving;
} Rounds;

FORMULA mask is_near_equilibrium(const Rounds *rounds, const State *state, double tolerance) {
    const vec least = tolerance * vmin(state->alpha, 1 - state->alpha);
    return vabs(rounds->estimate) * vmax(rounds->factor, splat(1)) <=
           vmax(least, DBL_EPSILON * state->alpha);
}

/* The estimates mostly converge quadratically. Where they do not, because a fluid is very soft or
 * its sound speed is not that of its pressure, the secant corrects them. No round may use up more
 * than 3/4 of a phase's volume or heat. */
FORMULA void take_round(const Physics *physics, Equilibrium end, Rounds *rounds, State *state) {
    const mask slow = (rounds->step != 0) & (vabs(end.expansion) > 0.25 * vabs(rounds->estimate));
    const vec secant = rounds->step / (rounds->estimate - end.expansion);
    const vec factor =
        clamp(choose(secant > 0, vmin(secant, 4 * rounds->factor), rounds->factor), 0, 1e6);
    rounds->factor = choose(rounds->moving & slow, factor, rounds->factor);
    rounds->estimate = choose(rounds->moving, end.expansion, rounds->estimate);
    State target = *state;
    expand(&target, rounds->factor * end.expansion, end.p);
    const vec share = admissible_share(physics, state, &target, 0.25);
    rounds->step = choose(rounds->moving, share * rounds->factor * end.expansion, splat(0));
    expand(state, rounds->step, end.p);
    rounds->moving &= ~is_near_equilibrium(rounds, state, 1e-9);
}

/* Returns the first state that stays far from equilibrium, and its lane; or n. A table in single
 * precision allows no more than the looser tolerance. */
ROUTINE int equalise_in_rounds(const Physics *physics, int n, State *states, int *lane) {
    enum {
        MOST_ROUNDS = 60
    };
    Node nodes[CHUNK];
    Rounds rounds[CHUNK];
    mask unfinished = everywhere();
    for (int j = 0; j < n; j++)
        rounds[j] = (Rounds){.factor = splat(1), .moving = everywhere()};
    for (int round = 0; round < MOST_ROUNDS && any(unfinished); round++) {
        evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
        unfinished = ~everywhere();
        for (int j = 0; j < n; j++) {
            take_round(physics, pressure_equilibrium(physics, &nodes[j]), &rounds[j], &states[j]);
            unfinished |= rounds[j].moving;
        }
    }
    for (int j = 0; j < n; j++) {
        *lane = first_lane(~is_near_equilibrium(&rounds[j], &states[j], 1e-5));
        if (*lane < LANES)
            return j;
    }
    return n;
}

ROUTINE void report_unequal_pressures(const Physics *physics, const State *state, int lane) {
    Node node;
    evaluate_nodes(physics, 1, (StateList){state, in_order}, &node);
    bndgi_note_failure(physics->outcome, BNDG_ERROR_INADMISSIBLE,
                       "pressure relaxation finds no equilibrium with the host's EOS: it ends at "
                       "p1 = %g, p2 = %g, alpha1 = %g",
                       node.phase[0].p[lane], node.phase[1].p[lane], state->alpha[lane]);
}

ROUTINE void equalise_built_in_gases(const Physics *physics, int n, State *states) {
    Node nodes[CHUNK];
    evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
    for (int j = 0; j < n; j++) {
        const Equilibrium end = pressure_equilibrium(physics, &nodes[j]);
        expand(&states[j], end.expansion, end.p);
    }
}

ROUTINE void equalise_pressures(const Physics *physics, int n, State *states) {
    if (!has_custom_eos(physics->model)) {
        equalise_built_in_gases(physics, n, states);
        return;
    }
    int lane;
    const int unequal = equalise_in_rounds(physics, n, states, &lane);
    if (unequal < n)
        report_unequal_pressures(physics, &states[unequal], lane);
}

/* For a custom EOS, p is the mean pressure of the rounds, which leads straight to their end. A
 * finite rate may head there even if it is no equilibrium. */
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
    int lane;
    equalise_in_rounds(physics, n, equal, &lane);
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

/* Compaction at a finite rate. Over time, the distance to equilibrium follows the exponential
 * midpoint rule. */
ROUTINE void relax_pressures(const Physics *physics, const Action *actions, int n, State *states) {
    Node nodes[CHUNK];
    State start[CHUNK];
    Equilibrium end[CHUNK];
    vec decay[CHUNK], share[CHUNK] = {0}, p_I[CHUNK] = {0};
    const bool backward = actions[0].integration == BACKWARD;
    memcpy(start, states, (size_t)n * sizeof *start);
    evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
    find_equilibria(physics, n, states, nodes, end);
    for (int j = 0; j < n; j++) {
        decay[j] = actions[j].amount * pressure_gap(&nodes[j]) / end[j].expansion;
        share[j] = backward ? backward_share(decay[j]) : decayed_share(0.5 * decay[j]);
        p_I[j] = nodes[j].p_I + share[j] * (end[j].p - nodes[j].p_I);
    }
    expand_safely(physics, n, start, end, share, p_I, states, nodes);
    if (backward)
        return;
    for (int j = 0; j < n; j++) {
        const vec midway =
            actions[j].amount * pressure_gap(&nodes[j]) / ((1 - share[j]) * end[j].expansion);
        share[j] = midpoint_share(decay[j], midway);
        p_I[j] = nodes[j].p_I;
    }
    expand_safely(physics, n, start, end, share, p_I, states, nodes);
}

ROUTINE void compaction_tendency(const Physics *physics, const State *state, const Node *node,
                                 Tendency *tendency) {
    (void)physics, (void)state;
    *tendency = (Tendency){.alpha = pressure_gap(node), .energy = -node->p_I * pressure_gap(node)};
    FOR_EACH_PHASE (i)
        tendency->mobility += bulk_modulus(&node->phase[i]) / node->phase[i].alpha;
}

#endif
