/* Phase change at one velocity, pressure and temperature: phase 1 gains mass at the rate
 * nu (g2 - g1). At a fixed volume and energy the entropy is concave in that mass, with the slope
 * (g2 - g1) / T, so there is one equilibrium, and the entropy rises all the way to it. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_PHASE_CHANGE_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_PHASE_CHANGE_H

#include "kernels/equations/common/log_mean.h"
#include "kernels/equations/relaxation/approach.h"
#include "kernels/equations/relaxation/isobaric.h"

/* The contents after phase 1 has gained some mass. */
typedef struct {
    Contents contents;
    Isothermal state;
    vec drive;    /* g2 - g1 */
    vec swelling; /* 1 / rho1 - 1 / rho2 */
    vec mobility; /* the fall of the drive for a unit of gain */
} Trial;

FORMULA Contents after_gain(const Contents *start, vec gain) {
    return (Contents){{start->mass[0] + gain, start->mass[1] - gain}, start->internal};
}

ROUTINE void try_gain(const Physics *physics, const Contents *start, vec gain, Trial *trial) {
    trial->contents = after_gain(start, gain);
    find_isothermal(physics, &trial->contents, &trial->state);
    const vec T = trial->state.T, log_T = log_ratio(splat(1), T);
    vec drive = splat(0), latent_heat = splat(0), swelling = splat(0);
    vec free = splat(0), softness = splat(0), enthalpy = splat(0);
    FOR_EACH_PHASE (i) {
        const Gas *gas = &physics->gas[i];
        const vec mass = trial->contents.mass[i];
        const vec P = trial->state.at.P + excess_p_inf(physics, i), per_P = 1 / P;
        const double cp = isobaric_capacity(gas);
        const vec v = gas->constant * T * per_P, h = cp * T + gas->b * P + gas->cold_energy;
        const vec s =
            cp * log_T - gas->constant * log_ratio(splat(1), P) + physics->model->eos[i].q_prime;
        drive -= signed_for(i, h - T * s);
        latent_heat += signed_for(i, h);
        swelling += signed_for(i, v + gas->b);
        free += mass * v;
        softness += mass * v * per_P;
        enthalpy += mass * cp * T;
    }
    /* The drive is spent by the jump in pressure and by the fall in temperature. */
    const vec cooling = latent_heat / enthalpy, push = swelling - free * cooling;
    trial->drive = drive;
    trial->swelling = swelling;
    trial->mobility = push * push / (softness - free * free / enthalpy) + latent_heat * cooling;
}

/* The vapour is the softer gas. Far above the critical pressure its law makes it denser than the
 * liquid, and then the stable phase again, so that boiling would feed a collapse. */
FORMULA mask boils_by_compression(const Physics *physics, const Trial *trial) {
    const double softness = physics->gas[1].p_inf - physics->gas[0].p_inf;
    return (softness * trial->drive > 0) & (softness * trial->swelling < 0);
}

/* The gain at which the phase that loses mass is down to a trace, by volume or by mass. */
FORMULA vec greatest_gain(const Trial *start) {
    const vec *mass = start->contents.mass, alpha = start->state.at.alpha;
    const mask gains = start->drive > 0;
    const vec giver = choose(gains, mass[1], mass[0]);
    const vec rho = vmax(giver / choose(gains, 1 - alpha, alpha), mass[0] + mass[1]);
    const vec spare = vmax(giver - trace_fraction * rho, splat(0));
    return choose(gains, spare, -spare);
}

/* The gain that ends at g1 = g2 or at a trace, by Newton's method within a bracket. */
ROUTINE vec find_saturation(const Physics *physics, const Trial *start) {
    enum {
        MOST_ROUNDS = 200
    };
    const double last_step = 1e-7; /* of the smaller mass; it leaves about its square */
    const vec limit = choose(boils_by_compression(physics, start), splat(0), greatest_gain(start));
    vec gain = splat(0), short_of = gain, beyond = limit;
    mask moving = limit != 0, passed = ~everywhere();
    Trial trial = *start;
    for (int round = 0; round < MOST_ROUNDS && any(moving); round++) {
        const mask is_short = trial.state.exists & (trial.drive * limit > 0);
        short_of = choose(is_short, gain, short_of);
        beyond = choose(is_short, beyond, gain);
        passed |= ~is_short;
        const vec newton = gain + trial.drive / trial.mobility;
        const mask inside = trial.state.exists & ((newton - short_of) * (beyond - newton) >= 0);
        const vec next = choose(inside, newton, choose(passed, mean(short_of, beyond), limit));
        const vec smaller = vmin(trial.contents.mass[0], trial.contents.mass[1]);
        const vec step = vabs(next - gain);
        gain = choose(moving, next, gain);
        moving &= step > vmax(last_step * smaller, 4 * DBL_EPSILON * vabs(gain));
        if (any(moving))
            try_gain(physics, &start->contents, gain, &trial);
    }
    if (any(moving))
        bndgi_note_failure(physics->outcome, BNDG_ERROR_INADMISSIBLE,
                           "phase change finds no equilibrium from T = %g",
                           start->state.T[first_lane(moving)]);
    return gain;
}

typedef struct {
    Trial start;
    vec gain; /* at its end */
} MassWay;

ROUTINE vec mass_pace(const Physics *physics, const void *mass_way, vec share) {
    const MassWay *way = mass_way;
    Trial trial = way->start;
    if (any(share > 0))
        try_gain(physics, &way->start.contents, share * way->gain, &trial);
    return trial.drive / way->gain;
}

/* The mass takes its momentum along. */
FORMULA void set_masses(State *state, const Contents *contents) {
    PhaseState *one = &state->phase[0], *two = &state->phase[1];
    const vec per_rho = 1 / (one->mass + two->mass);
    one->mass = contents->mass[0];
    two->mass = contents->mass[1];
    FOR_EACH_AXIS (a) {
        const vec momentum = one->momentum[a] + two->momentum[a], u = momentum * per_rho;
        one->momentum[a] = one->mass * u;
        two->momentum[a] = two->mass * u;
        close_sum(momentum, &one->momentum[a], &two->momentum[a]);
    }
}

/* The action follows a gain that is given in `advance`; together they keep to the way. Also
 * equalises the temperatures. */
ROUTINE void change_phase(const Physics *physics, Action action, vec advance, State *state) {
    Contents contents = contents_of(state);
    MassWay way;
    try_gain(physics, &contents, splat(0), &way.start);
    way.gain = find_saturation(physics, &way.start);
    Isothermal end = way.start.state;
    if (any(way.gain != 0)) {
        vec share = splat(1);
        if (!action.instant)
            share = clamp(
                mix(advance / way.gain, share, share_of_way(physics, action, mass_pace, &way)), 0,
                1);
        contents = after_gain(&contents, share * way.gain);
        find_isothermal(physics, &contents, &end);
    }
    set_masses(state, &contents);
    settle(physics, &end.at, state);
}

#endif
