/* The unknowns of the equilibrium limit, their admissible set, and their way from and to the
 * states of a field. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_UNKNOWNS_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_UNKNOWNS_H

#include "kernels/equations/relaxation/mechanical.h"

FORMULA void unknowns_of(const State *phases, Unknowns *mixture) {
    const PhaseState *one = &phases->phase[0], *two = &phases->phase[1];
    const vec half_reciprocal = 0.5 / (one->mass * two->mass);
    mixture->alpha = phases->alpha;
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

FORMULA MixtureMargins mixture_margins(const Physics *physics, const Unknowns *mixture) {
    const vec rho = mixture->mass[0] + mixture->mass[1];
    MixtureMargins result;
    result.total_heat =
        mixture->energy - 0.5 * dot(mixture->momentum, mixture->momentum) * (1 / rho);
    FOR_EACH_PHASE (i) {
        const Gas *gas = &physics->gas[i];
        const vec alpha = i == 0 ? mixture->alpha : 1 - mixture->alpha, mass = mixture->mass[i];
        result.volume[i] = free_volume(gas, alpha, mass);
        result.mass[i] = mass;
        result.heat[i] = thermal_energy(gas, alpha, mass, mixture->internal[i]);
        result.total_heat = thermal_energy(gas, alpha, mass, result.total_heat);
    }
    return result;
}

/* `before` comes from a field, so its total heat is that of its phases. */
FORMULA mask unknowns_keep_margins(const Physics *physics, const Unknowns *before,
                                   const Unknowns *after, double share) {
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
FORMULA vec admissible_unknowns_share(const Physics *physics, const Unknowns *safe,
                                      const Unknowns *target, double fraction) {
    const MixtureMargins from = mixture_margins(physics, safe),
                         to = mixture_margins(physics, target);
    vec share = splat(1);
    for (int m = 0; m < MIXTURE_MARGINS - 1; m++)
        share = vmin(share, share_above(from.v[m], to.v[m], fraction * from.v[m]));
    Unknowns reached;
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

/* The positivity step lets the gas in a cavity lose heat stage after stage, until rounding hides
 * the rest. So a unit of its mass keeps this share of what one of the mixture has. Air that has
 * expanded by 1e15 still has more. */
static const double least_heat_share = 1e-7;

FORMULA void keep_heat_digits(Unknowns *mixture, MixtureMargins *margins) {
    const vec per_rho = 1 / (mixture->mass[0] + mixture->mass[1]);
    const vec least = least_heat_share * margins->total_heat * per_rho;
    FOR_EACH_PHASE (i) {
        const vec lack = least * mixture->mass[i] - margins->heat[i];
        if (!RARELY(any(lack > 0)))
            continue;
        const vec gain = choose((lack > 0) & (margins->heat[i] > 0), lack, splat(0));
        margins->heat[i] += gain;
        mixture->internal[i] += gain;
    }
}

/* The heat that the total energy holds beyond the phases' is what shocks and shear have dissipated.
 * It warms both by one factor, so a gas beside a liquid gets next to none of it. Returns the
 * margins that the mixture then has. */
FORMULA MixtureMargins absorb_heat(const Physics *physics, Unknowns *mixture) {
    MixtureMargins margins = mixture_margins(physics, mixture);
    keep_heat_digits(mixture, &margins);
    const vec warming = margins.total_heat / vabs(margins.heat[0] + margins.heat[1]) - 1;
    FOR_EACH_PHASE (i) {
        const vec gain = warming * margins.heat[i];
        margins.heat[i] += gain;
        mixture->internal[i] += gain;
    }
    return margins;
}

/* The seven-equation state of a mixture, after it has gone to `end`. */
FORMULA void split_mixture(const Unknowns *mixture, Equilibrium end, State *phases) {
    const vec per_rho = 1 / (mixture->mass[0] + mixture->mass[1]);
    vec u[DIM];
    FOR_EACH_AXIS (a)
        u[a] = mixture->momentum[a] * per_rho;
    phases->alpha = mixture->alpha;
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

FORMULA bool stores_relaxed_states(const Model *model) {
    return !has_custom_eos(model);
}

/* With built-in gases this also equalises the pressures. Each division waits for the one before, so
 * three short loops let the processor overlap more nodes than one long one. */
ROUTINE mask store_unknowns(const Physics *shared, int count, Unknowns *mixtures, State *states) {
    const Physics physics = *shared;
    MixtureMargins margins[CHUNK];
    Equilibrium ends[CHUNK];
    for (int i = 0; i < count; i++)
        margins[i] = absorb_heat(&physics, &mixtures[i]);
    const bool equalises = stores_relaxed_states(physics.model);
    for (int i = 0; i < count; i++)
        ends[i] = equalises ? mixture_equilibrium(&physics, &margins[i]) : (Equilibrium){0};
    mask admissible = everywhere();
    for (int i = 0; i < count; i++) {
        Unknowns mixture;
        State phases;
        copy_values(&mixture, &mixtures[i]);
        split_mixture(&mixture, ends[i], &phases);
        admissible &= is_admissible(&physics, &phases);
        copy_values(&states[i], &phases);
    }
    return admissible;
}

#endif
