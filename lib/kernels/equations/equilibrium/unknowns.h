/* The equilibrium limit, in which the phases have one velocity and one pressure. A stage advances
 * the six equations of Saurel, Petitpas and Berry (2009), with the total energy beside them, and
 * then equalises the pressures. Fields hold the seven-equation variables before and after. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_UNKNOWNS_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_UNKNOWNS_H

#include "kernels/equations/relaxation/mechanical.h"

/* A State has more room than a mixture needs, and the rest stays zero. */
enum {
    MIXTURE_VARIABLES = 1 + sizeof(MixtureState) / sizeof(vec)
};

FORMULA void add_scaled_mixture(State *sum, vec factor, const State *term) {
    UNROLLED for (int v = 0; v < MIXTURE_VARIABLES; v++) sum->v[v] += factor * term->v[v];
}

FORMULA void mixture_state(const State *phases, State *state) {
    const PhaseState *one = &phases->phase[0], *two = &phases->phase[1];
    const vec half_reciprocal = 0.5 / (one->mass * two->mass);
    MixtureState *mixture = &state->mixture;
    clear_state(state);
    state->alpha = phases->alpha;
    FOR_EACH_PHASE (i) {
        const PhaseState *own = &phases->phase[i];
        const vec half_per_mass = half_reciprocal * phases->phase[1 - i].mass;
        mixture->mass[i] = own->mass;
        mixture->internal[i] = own->energy - half_per_mass * dot(own->momentum, own->momentum);
    }
    FOR_EACH_AXIS (a)
        mixture->momentum[a] = one->momentum[a] + two->momentum[a];
    mixture->energy = one->energy + two->energy;
}

/* Adds a rate of the seven-equation variables to one of the mixture's. */
FORMULA void add_phase_rates(State *sum, const Node *node, const State *rates) {
    MixtureState *mixture = &sum->mixture;
    sum->alpha += rates->alpha;
    FOR_EACH_PHASE (i) {
        const PhaseState *rate = &rates->phase[i];
        mixture->mass[i] += rate->mass;
        mixture->internal[i] += rate->energy - dot(node->u_I, rate->momentum) +
                                0.5 * dot(node->u_I, node->u_I) * rate->mass;
        FOR_EACH_AXIS (a)
            mixture->momentum[a] += rate->momentum[a];
        mixture->energy += rate->energy;
    }
}

/* ---- Admissibility ---- */

/* A mixture is admissible if these are positive. All are concave. */
enum {
    MIXTURE_MARGINS = 7
};

typedef union {
    struct {
        vec volume[2], mass[2], heat[2];
        vec total_heat; /* from the total energy, which the phases' then share */
    };
    vec v[MIXTURE_MARGINS];
} MixtureMargins;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name being declared. */
#define FOR_EACH_MARGIN(m) UNROLLED for (int m = 0; m < MIXTURE_MARGINS; m++)

FORMULA MixtureMargins mixture_margins(const Physics *physics, const State *state) {
    const MixtureState *mixture = &state->mixture;
    const vec rho = mixture->mass[0] + mixture->mass[1];
    MixtureMargins result;
    result.total_heat =
        mixture->energy - 0.5 * dot(mixture->momentum, mixture->momentum) * (1 / rho);
    FOR_EACH_PHASE (i) {
        const Gas *gas = &physics->gas[i];
        const vec alpha = volume_fraction(state, i), mass = mixture->mass[i];
        result.volume[i] = free_volume(gas, alpha, mass);
        result.mass[i] = mass;
        result.heat[i] = thermal_energy(gas, alpha, mass, mixture->internal[i]);
        result.total_heat = thermal_energy(gas, alpha, mass, result.total_heat);
    }
    return result;
}

/* `before` comes from a field, so its total heat is that of its phases. */
FORMULA mask mixture_keeps_margins(const Physics *physics, const State *before, const State *after,
                                   double share) {
    MixtureMargins from = mixture_margins(physics, before);
    const MixtureMargins to = mixture_margins(physics, after);
    from.total_heat = from.heat[0] + from.heat[1];
    vec least = splat(INFINITY);
    FOR_EACH_MARGIN (m)
        least = vmin(least, to.v[m] - share * from.v[m]);
    return least > 0;
}

/* As admissible_share. The second pass is for the total heat, which is concave only where the
 * masses are positive. */
FORMULA vec admissible_mixture_share(const Physics *physics, const State *safe, const State *target,
                                     double fraction) {
    const MixtureMargins from = mixture_margins(physics, safe),
                         to = mixture_margins(physics, target);
    vec share = splat(1);
    for (int m = 0; m < MIXTURE_MARGINS - 1; m++)
        share = vmin(share, share_above(from.v[m], to.v[m], fraction * from.v[m]));
    State reached;
    interpolate(&reached, safe, target, share);
    return share * share_above(from.total_heat, mixture_margins(physics, &reached).total_heat,
                               fraction * from.total_heat);
}

/* ---- Back to the phases ---- */

/* For built-in gases. An inadmissible mixture stays as it is, and so shows what is wrong. */
FORMULA Equilibrium mixture_equilibrium(const Physics *physics, const MixtureMargins *margins) {
    vec w[2], load[2], least = margins->total_heat;
    FOR_EACH_PHASE (i) {
        w[i] = margins->volume[i] * physics->gas[i].per_gamma;
        load[i] = margins->heat[i] * (1 - physics->gas[i].per_gamma);
        least = vmin(least, vmin(w[i], load[i]));
    }
    const double offset = physics->gas[0].p_inf - physics->gas[1].p_inf;
    const Equilibrium end =
        meet_at_final_pressure(physics, w, load, load[0] * w[1] - (load[1] + offset * w[1]) * w[0]);
    return (Equilibrium){choose(least > 0, end.expansion, splat(0)),
                         choose(least > 0, end.p, splat(0))};
}

/* Gives the larger of two parts what the smaller leaves of their sum, which rounding then keeps. */
FORMULA void close_sum(vec sum, vec *one, vec *two) {
    const mask first_larger = vabs(*one) > vabs(*two);
    const vec rest = sum - choose(first_larger, *two, *one);
    *one = choose(first_larger, rest, *one);
    *two = choose(first_larger, *two, rest);
}

/* The heat that the total energy holds beyond the phases' is what shocks and shear have dissipated.
 * It warms both by one factor, so a gas beside a liquid gets next to none of it. Returns the
 * margins that the mixture then has. */
FORMULA MixtureMargins absorb_heat(const Physics *physics, State *state) {
    MixtureMargins margins = mixture_margins(physics, state);
    const vec warming = margins.total_heat / vabs(margins.heat[0] + margins.heat[1]) - 1;
    FOR_EACH_PHASE (i) {
        const vec gain = warming * margins.heat[i];
        margins.heat[i] += gain;
        state->mixture.internal[i] += gain;
    }
    return margins;
}

/* The seven-equation state of a mixture, after it has gone to `end`. */
FORMULA void split_mixture(const State *state, Equilibrium end, State *phases) {
    const MixtureState *mixture = &state->mixture;
    const vec per_rho = 1 / (mixture->mass[0] + mixture->mass[1]);
    vec u[DIM];
    FOR_EACH_AXIS (a)
        u[a] = mixture->momentum[a] * per_rho;
    phases->alpha = state->alpha;
    FOR_EACH_PHASE (i) {
        PhaseState *own = &phases->phase[i];
        own->mass = mixture->mass[i];
        FOR_EACH_AXIS (a)
            own->momentum[a] = own->mass * u[a];
        own->energy = mixture->internal[i] + 0.5 * own->mass * dot(u, u);
    }
    expand(phases, end.expansion, end.p);
    FOR_EACH_AXIS (a)
        close_sum(mixture->momentum[a], &phases->phase[0].momentum[a],
                  &phases->phase[1].momentum[a]);
    close_sum(mixture->energy, &phases->phase[0].energy, &phases->phase[1].energy);
}

/* Turns up to CHUNK mixtures into seven-equation states, and returns where all are admissible. With
 * built-in gases it also equalises the pressures. Each division waits for the one before, so three
 * short loops let the processor overlap more nodes than one long one. */
ROUTINE mask split_mixtures(const Physics *shared, int count, State *states) {
    const Physics physics = *shared;
    MixtureMargins margins[CHUNK];
    Equilibrium ends[CHUNK];
    for (int i = 0; i < count; i++)
        margins[i] = absorb_heat(&physics, &states[i]);
    const bool equalises = !has_custom_eos(physics.model);
    for (int i = 0; i < count; i++)
        ends[i] = equalises ? mixture_equilibrium(&physics, &margins[i]) : (Equilibrium){0};
    mask admissible = everywhere();
    for (int i = 0; i < count; i++) {
        State mixture, phases;
        copy_state(&mixture, &states[i]);
        split_mixture(&mixture, ends[i], &phases);
        admissible &= is_admissible(&physics, &phases);
        copy_state(&states[i], &phases);
    }
    return admissible;
}

#endif
