/* Conserved states in DIM dimensions, one in each lane, and the set of admissible ones. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_STATE_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_STATE_H

#include "base/outcome.h"
#include "kernels/equations/common/values.h"
#include "physics/gas.h"
#include "physics/inadmissible.h"

enum {
    VARIABLES = BNDG_VARIABLES(DIM),
    /* The most vectors that pass through arrays on the stack at once. Relaxation nests several
     * such arrays; `make test-stack` holds them to what a small thread has. */
    CHUNK = LANES == 8 ? 6 : 16
};

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name being declared. */
#define FOR_EACH_PHASE(i) UNROLLED for (int i = 0; i < 2; i++)
#define FOR_EACH_AXIS(a) UNROLLED for (int a = 0; a < DIM; a++)
#define FOR_EACH_VARIABLE(v) UNROLLED for (int v = 0; v < VARIABLES; v++)
#define FOR_EACH_PHASE_VARIABLE(v) UNROLLED for (int v = 0; v < DIM + 2; v++)
/* NOLINTEND(bugprone-macro-parentheses) */

typedef union {
    struct {
        vec mass, momentum[DIM], energy;
    };
    vec v[DIM + 2];
} PhaseState;

typedef struct {
    vec rho, u[DIM], p;
} PhasePrimitive;

/* What a field stores at a node, or the same in primitive variables. */
typedef union {
    struct {
        vec alpha; /* of the first phase */
        union {
            PhaseState phase[2];
            PhasePrimitive primitive[2];
        };
    };
    vec v[VARIABLES];
} State;

/* The model as one thread's kernels see it. */
typedef struct {
    Gas gas[2];
    const Model *model;
    Outcome *outcome;
} Physics;

FORMULA Physics physics_of(const Model *model, Outcome *outcome) {
    return (Physics){{model->eos[0].gas, model->eos[1].gas}, model, outcome};
}

FORMULA int next_chunk(int first, int count) {
    return count - first < CHUNK ? count - first : CHUNK;
}

FORMULA vec dot(const vec a[DIM], const vec b[DIM]) {
    vec sum = a[0] * b[0];
    UNROLLED for (int axis = 1; axis < DIM; axis++) sum += a[axis] * b[axis];
    return sum;
}

FORMULA vec density_of(const State *state) {
    return state->phase[0].mass + state->phase[1].mass;
}

FORMULA vec volume_fraction(const State *state, int phase) {
    return phase == 0 ? state->alpha : 1 - state->alpha;
}

/* What phase 1 gains, phase 2 loses. */
FORMULA vec signed_for(int phase, vec gain) {
    return phase == 0 ? gain : -gain;
}

/* A state is admissible if these are positive for both phases. */
typedef struct {
    vec volume, mass;
    vec mass_heat; /* mass times thermal energy, which takes no division */
} Margins;

FORMULA Margins margins(const Physics *physics, const State *state, int phase) {
    const Gas *gas = &physics->gas[phase];
    const PhaseState *s = &state->phase[phase];
    const vec alpha = volume_fraction(state, phase);
    const vec heat_and_motion = thermal_energy(gas, alpha, s->mass, s->energy);
    return (Margins){free_volume(gas, alpha, s->mass), s->mass,
                     s->mass * heat_and_motion - 0.5 * dot(s->momentum, s->momentum)};
}

/* Gives the larger of two parts what the smaller leaves of their sum, which rounding then keeps. */
FORMULA void close_sum(vec sum, vec *one, vec *two) {
    const mask first_larger = vabs(*one) > vabs(*two);
    const vec rest = sum - choose(first_larger, *two, *one);
    *one = choose(first_larger, rest, *one);
    *two = choose(first_larger, *two, rest);
}

FORMULA vec kinetic_energy_of(const PhaseState *phase) {
    return 0.5 * dot(phase->momentum, phase->momentum) / phase->mass;
}

/* m cv T */
FORMULA vec heat_of(const Physics *physics, const State *state, int phase) {
    const Margins margin = margins(physics, state, phase);
    return margin.mass_heat / margin.mass;
}

FORMULA mask is_admissible(const Physics *physics, const State *state) {
    const Margins a = margins(physics, state, 0), b = margins(physics, state, 1);
    const vec least =
        vmin(vmin(vmin(a.volume, b.volume), vmin(a.mass, b.mass)), vmin(a.mass_heat, b.mass_heat));
    /* A NaN or an infinity in any variable reaches the sum. */
    return (least > 0) & (a.mass_heat + b.mass_heat < splat(INFINITY));
}

FORMULA mask keeps_margins(const Physics *physics, const State *before, const State *after,
                           double share) {
    vec least = splat(INFINITY);
    FOR_EACH_PHASE (i) {
        const Margins from = margins(physics, before, i), to = margins(physics, after, i);
        least = vmin(least, to.volume - share * from.volume);
        least = vmin(least, to.mass - share * from.mass);
        least = vmin(least, to.mass_heat - share * from.mass_heat);
    }
    return least > 0;
}

FORMULA mask is_admissible_primitive(const Physics *physics, const State *state) {
    mask admissible = (state->alpha > 0) & (state->alpha < 1);
    FOR_EACH_PHASE (i) {
        const PhasePrimitive *w = &state->primitive[i];
        admissible &= is_admissible_gas(&physics->gas[i], w->rho, w->p);
        admissible &= is_finite(w->rho * w->rho * dot(w->u, w->u));
    }
    return admissible;
}

/* How far one may go from `safe` towards `target`, up to 1, before a function that is concave
 * along the way falls below `floor`. */
FORMULA vec share_above(vec safe, vec target, vec floor) {
    return choose(target >= floor, splat(1), clamp((safe - floor) / (safe - target), 0, 1));
}

/* The same for all the margins, which may fall to `fraction` of those of `safe`. */
FORMULA vec admissible_share(const Physics *physics, const State *safe, const State *target,
                             double fraction) {
    vec share = splat(1), heat_share = splat(1);
    FOR_EACH_PHASE (i) {
        const Margins from = margins(physics, safe, i), to = margins(physics, target, i);
        share = vmin(share, share_above(from.volume, to.volume, fraction * from.volume));
        share = vmin(share, share_above(from.mass, to.mass, fraction * from.mass));
    }
    /* The thermal energy is concave only where the mass is positive. */
    State reached;
    interpolate(&reached, safe, target, share);
    FOR_EACH_PHASE (i) {
        const Margins from = margins(physics, safe, i), to = margins(physics, &reached, i);
        const vec heat = from.mass_heat / from.mass;
        heat_share = vmin(heat_share, share_above(heat, to.mass_heat / to.mass, fraction * heat));
    }
    return share * heat_share;
}

/* Why the state in one lane is inadmissible. */
ROUTINE void describe_lane(const Physics *physics, const State *state, int lane,
                           char text[REASON_SIZE]) {
    double values[VARIABLES];
    FOR_EACH_VARIABLE (v)
        values[v] = state->v[v][lane];
    bndgi_describe_inadmissible(physics->model, DIM, BNDG_CONSERVED, values, 1, text);
}

/* The host sees n vectors as an array of n * LANES points: [variable][vector][lane]. */
FORMULA void pack_state(vec *array, int n, int j, const State *state) {
    FOR_EACH_VARIABLE (v)
        array[v * n + j] = state->v[v];
}

FORMULA void unpack_state(const vec *array, int n, int j, State *state) {
    FOR_EACH_VARIABLE (v)
        state->v[v] = array[v * n + j];
}

#endif
