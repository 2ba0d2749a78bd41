/* Heat exchange: phase 1 gains heat at the rate H (T2 - T1). */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_HEAT_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_HEAT_H

#include "kernels/equations/relaxation/approach.h"
#include "kernels/equations/relaxation/isobaric.h"

/* Without compaction the volumes are fixed, and the gap in temperature decays exponentially. */
ROUTINE void transfer_heat_at_fixed_volumes(const Physics *physics, Action action, State *state) {
    vec per_capacity[2], T[2];
    FOR_EACH_PHASE (i) {
        per_capacity[i] = 1 / (physics->gas[i].cv * state->phase[i].mass);
        T[i] = heat_of(physics, state, i) * per_capacity[i];
    }
    const vec mobility = per_capacity[0] + per_capacity[1];
    const vec heat = linear_share(action, mobility) * (T[1] - T[0]) / mobility;
    FOR_EACH_PHASE (i)
        state->phase[i].energy += signed_for(i, heat);
}

/* The states of one pressure that have the same contents. The entropy rises all along it. */
typedef struct {
    Contents contents;
    Isobaric start, end;
} HeatWay;

/* P is the ratio of two linear functions of alpha1, and so a weighted mean of its ends. */
FORMULA Isobaric along_heat_way(const Physics *physics, const HeatWay *way, vec share) {
    vec from = splat(0), to = splat(0);
    FOR_EACH_PHASE (i) {
        const double capacity = physics->gas[i].heat_capacity;
        from += capacity * free_volume_at(physics, &way->contents, way->start.alpha, i);
        to += capacity * free_volume_at(physics, &way->contents, way->end.alpha, i);
    }
    return (Isobaric){way->start.alpha + share * (way->end.alpha - way->start.alpha),
                      mix(from * way->start.P, to * way->end.P, share) / mix(from, to, share)};
}

/* The growth of alpha1 for a unit of heat. A phase with the free volume f that gains the heat Q has
 * f dp = (gamma - 1) Q - gamma P dalpha, and dp is the same for both. */
FORMULA vec swelling_by_heat(const Physics *physics, const Contents *contents, Isobaric at) {
    vec swelling = splat(0), stiffness = splat(0);
    FOR_EACH_PHASE (i) {
        const Gas *gas = &physics->gas[i];
        const vec other = free_volume_at(physics, contents, at.alpha, 1 - i);
        swelling += (gas->gamma - 1) * other;
        stiffness += gas->gamma * (at.P + excess_p_inf(physics, i)) * other;
    }
    return swelling / stiffness;
}

ROUTINE vec heat_pace(const Physics *physics, const void *heat_way, vec share) {
    const HeatWay *way = heat_way;
    const Isobaric at = along_heat_way(physics, way, share);
    vec gap = splat(0);
    FOR_EACH_PHASE (i) {
        const vec P = at.P + excess_p_inf(physics, i);
        const vec own = free_volume_at(physics, &way->contents, at.alpha, i);
        gap -= signed_for(i, P * own / (physics->gas[i].constant * way->contents.mass[i]));
    }
    return gap * swelling_by_heat(physics, &way->contents, at) /
           (way->end.alpha - way->start.alpha);
}

FORMULA Isobaric isobaric_of(const Physics *physics, const State *state) {
    const int softer = excess_p_inf(physics, 0) > 0;
    const Gas *gas = &physics->gas[softer];
    const vec free = free_volume(gas, volume_fraction(state, softer), state->phase[softer].mass);
    return (Isobaric){state->alpha, (gas->gamma - 1) * heat_of(physics, state, softer) / free};
}

/* For a state whose pressures are equal, and stay so. */
ROUTINE void transfer_heat_at_one_pressure(const Physics *physics, Action action, State *state) {
    const Contents contents = contents_of(state);
    Isothermal end;
    find_isothermal(physics, &contents, &end);
    if (!action.instant) {
        const HeatWay way = {contents, isobaric_of(physics, state), end.at};
        const Isobaric reached =
            along_heat_way(physics, &way, share_of_way(physics, action, heat_pace, &way));
        const mask finite = is_finite(action.amount);
        end.at = (Isobaric){choose(finite, reached.alpha, end.at.alpha),
                            choose(finite, reached.P, end.at.P)};
    }
    settle(physics, &end.at, state);
}

ROUTINE void transfer_heat(const Physics *physics, const Action *actions, int n, State *states) {
    for (int j = 0; j < n; j++)
        if (isinf(physics->model->compaction))
            transfer_heat_at_one_pressure(physics, actions[j], &states[j]);
        else
            transfer_heat_at_fixed_volumes(physics, actions[j], &states[j]);
}

/* Phases at one pressure make room for each other as they do. */
ROUTINE void heat_tendency(const Physics *physics, const State *state, const Node *node,
                           Tendency *tendency) {
    const Contents contents = contents_of(state);
    const vec swelling = isinf(physics->model->compaction)
                             ? swelling_by_heat(physics, &contents, isobaric_of(physics, state))
                             : splat(0);
    const vec gap = 1 / node->phase[1].thermal.theta - 1 / node->phase[0].thermal.theta;
    *tendency = (Tendency){.alpha = gap * swelling, .energy = gap * (1 - node->p_I * swelling)};
    FOR_EACH_PHASE (i) {
        const Gas *gas = &physics->gas[i];
        tendency->mobility +=
            (1 - (node->p_I + gas->p_inf) * swelling) / (gas->cv * state->phase[i].mass);
    }
}

#endif
