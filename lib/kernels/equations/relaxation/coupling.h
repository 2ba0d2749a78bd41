/* Relaxation within a Runge-Kutta stage, by an implicit-explicit method.
 *
 * A stage holds shares of Euler steps, and a source is owed the same shares of their time. As far
 * as it is not stiff, it acts as it was in the states from which those steps were taken. That is
 * the Runge-Kutta method itself, with its order. The rest of the time is deferred to a backward
 * Euler step, and so is any part that would lose entropy or half a margin. However the time is
 * divided, a source that balances the flow's forcing leaves every stage as it was. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_COUPLING_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_COUPLING_H

#include "kernels/equations/relaxation/heat.h"
#include "kernels/equations/relaxation/phase_change.h"

/* The states that a stage is made of: those from which its Euler steps were taken, and the start of
 * the step. */
typedef enum {
    LAST_INPUT,
    KEPT_INPUT,
    STEP_START,
    INGREDIENTS
} Ingredient;

/* Of up to CHUNK nodes. */
typedef struct {
    int n;
    double dt;         /* of an Euler step */
    bool instant_only; /* finite rates are left out */
    double shares[INGREDIENTS];
    const State *states[INGREDIENTS];
    const Node *last_nodes;
} Stage;

/* ---- How the time is divided ---- */

/* The share of a gap that an Euler step may close explicitly. This adds to the damping of the
 * fastest mode, for which the time step leaves as much room. */
static const double explicit_decay = 0.22;

/* From this many relaxation times in an Euler step, the explicit part fades. At twice as many it is
 * gone, so a stiff rate tends to the instantaneous one. */
static const double stiff_decay = 10;

/* A stage brings back a share of the gap at the start of the step, which a backward step damps too
 * slowly. So this share of the deferred time acts as at the start, short of closing that gap. The
 * first figure fits the exponential best, over all the methods. */
static const double start_time_share = 0.35, most_start_decay = 0.9;

FORMULA double owed_time(const Stage *stage, Ingredient from) {
    return from == STEP_START ? 0 : stage->shares[from] * stage->dt;
}

/* The time for which an ingredient acts explicitly. `rate` is one over its relaxation time, and
 * `deferred` is what the ingredients before it have left. */
FORMULA vec explicit_time(const Stage *stage, Ingredient from, vec rate, vec deferred) {
    const vec decay = rate * stage->dt, fade = clamp(2 - decay / stiff_decay, 0, 1);
    if (from == STEP_START)
        return fade *
               vmin(most_start_decay * stage->shares[from] / rate, start_time_share * deferred);
    return fade * owed_time(stage, from) * vmin(explicit_decay / decay, splat(1));
}

/* ---- A source between the phases ---- */

typedef void (*FindTendency)(const Physics *physics, const State *state, const Node *node,
                             Tendency *tendency);

typedef struct {
    bndg_relaxation kind;
    FindTendency tendency; /* for its explicit part */
    Relaxation relax;      /* for the rest */
    const vec *ceilings;   /* of its coefficient at each node; or NULL */
} Source;

ROUTINE void find_coefficients(const Physics *physics, const Source *source, int n,
                               const State *states, vec *coefficients) {
    const Law *law = &physics->model->laws[source->kind];
    if (is_given(law))
        apply_law(physics, law, n, states, coefficients);
    else
        for (int j = 0; j < n; j++)
            coefficients[j] = splat(relaxation_coefficient(physics->model, source->kind));
    for (int j = 0; j < n && source->ceilings != NULL; j++)
        coefficients[j] = vmin(coefficients[j], source->ceilings[j]);
}

FORMULA void add_tendency(State *state, vec amount, const Tendency *tendency) {
    state->alpha += amount * tendency->alpha;
    FOR_EACH_PHASE (i) {
        FOR_EACH_AXIS (a)
            state->phase[i].momentum[a] += signed_for(i, amount * tendency->momentum[a]);
        state->phase[i].energy += signed_for(i, amount * tendency->energy);
    }
}

/* The energy for which a phase would gain or lose no heat. */
FORMULA vec reversible_work(const PhaseNode *phase, const Tendency *tendency) {
    return dot(phase->u, tendency->momentum) - phase->p * tendency->alpha;
}

/* The entropy is concave, so if it still rises at the end of a straight way, it has all along. */
FORMULA vec entropy_slope(const Node *end, const Tendency *tendency) {
    vec slope = splat(0);
    FOR_EACH_PHASE (i) {
        const vec heat = tendency->energy - reversible_work(&end->phase[i], tendency);
        slope += signed_for(i, end->phase[i].thermal.theta * heat);
    }
    return slope;
}

/* The work of an earlier u_I or p_I may take heat from a cold phase, and so lose entropy. Between
 * the reversible works of the two it does not. This goes twice as far towards that range as is
 * needed, and leaves the impulse and the expansion their order of accuracy. */
FORMULA void mend_work(const Node *end, Tendency *tendency) {
    Tendency mended = *tendency;
    mended.energy = vmin(vmax(tendency->energy, reversible_work(&end->phase[0], tendency)),
                         reversible_work(&end->phase[1], tendency));
    const vec loss = -entropy_slope(end, tendency), gain = entropy_slope(end, &mended);
    const vec energy = mix(tendency->energy, mended.energy, clamp(2 * loss / (loss + gain), 0, 1));
    tendency->energy = choose((loss > 0) & (gain > 0), energy, tendency->energy);
}

FORMULA bool any_time(int n, const vec *times) {
    mask found = ~everywhere();
    for (int j = 0; j < n; j++)
        found |= times[j] > 0;
    return any(found);
}

/* What a source did in one ingredient, and for how long it may do so again. */
typedef struct {
    Tendency tendencies[CHUNK];
    vec coefficients[CHUNK], times[CHUNK];
} ExplicitPart;

ROUTINE void find_explicit_part(const Physics *physics, const Source *source, const Stage *stage,
                                Ingredient from, const vec *deferred, ExplicitPart *part) {
    const State *states = stage->states[from];
    Node evaluated[CHUNK];
    if (from != LAST_INPUT)
        evaluate_nodes(physics, stage->n, (StateList){states, in_order}, evaluated);
    const Node *nodes = from == LAST_INPUT ? stage->last_nodes : evaluated;
    find_coefficients(physics, source, stage->n, states, part->coefficients);
    for (int j = 0; j < stage->n; j++) {
        source->tendency(physics, &states[j], &nodes[j], &part->tendencies[j]);
        const vec rate = part->coefficients[j] * part->tendencies[j].mobility;
        part->times[j] = explicit_time(stage, from, rate, deferred[j]);
    }
}

/* Returns the states to which it leads, and their nodes. Where one would lose half a margin, the
 * part's time becomes 0. */
ROUTINE void try_explicit_part(const Physics *physics, ExplicitPart *part, int n,
                               const State *states, State *moved, Node *nodes) {
    for (int j = 0; j < n; j++) {
        copy_values(&moved[j], &states[j]);
        add_tendency(&moved[j], part->times[j] * part->coefficients[j], &part->tendencies[j]);
        const mask safe = (part->times[j] > 0) & keeps_margins(physics, &states[j], &moved[j], 0.5);
        replace_where(~safe, &moved[j], &states[j]);
        part->times[j] = choose(safe, part->times[j], splat(0));
    }
    evaluate_nodes(physics, n, (StateList){moved, in_order}, nodes);
}

/* Beyond round-off. Phases that start in equilibrium have a tendency of round-off alone, whose sign
 * must not decide how their time is divided. */
FORMULA mask loses_entropy(const ExplicitPart *part, int j, const Node *end) {
    vec size = splat(0);
    FOR_EACH_PHASE (i)
        size += end->phase[i].thermal.theta * end->phase[i].alpha * bulk_modulus(&end->phase[i]);
    return part->times[j] * part->coefficients[j] * entropy_slope(end, &part->tendencies[j]) <
           -16 * DBL_EPSILON * size;
}

/* Where it is not safe, its time becomes 0. */
ROUTINE void act_explicitly(const Physics *physics, const Source *source, ExplicitPart *part, int n,
                            State *states) {
    Node nodes[CHUNK];
    State moved[CHUNK];
    mask loses = ~everywhere();
    try_explicit_part(physics, part, n, states, moved, nodes);
    for (int j = 0; j < n; j++)
        loses |= loses_entropy(part, j, &nodes[j]);
    if (any(loses) && source->kind != BNDG_RELAXATION_THERMAL) {
        for (int j = 0; j < n; j++)
            mend_work(&nodes[j], &part->tendencies[j]);
        try_explicit_part(physics, part, n, states, moved, nodes);
    }
    for (int j = 0; j < n; j++) {
        const mask gains = any(loses) ? ~loses_entropy(part, j, &nodes[j]) : everywhere();
        replace_where(gains, &states[j], &moved[j]);
        part->times[j] = choose(gains, part->times[j], splat(0));
    }
}

/* Returns in `deferred` the time that is left for the backward step. */
ROUTINE void take_explicit_parts(const Physics *physics, const Source *source, const Stage *stage,
                                 State *states, vec *deferred) {
    for (Ingredient from = LAST_INPUT; from < INGREDIENTS; from++) {
        if (stage->shares[from] == 0 || (from == STEP_START && !any_time(stage->n, deferred)))
            continue;
        ExplicitPart part;
        find_explicit_part(physics, source, stage, from, deferred, &part);
        if (any_time(stage->n, part.times))
            act_explicitly(physics, source, &part, stage->n, states);
        for (int j = 0; j < stage->n; j++)
            deferred[j] += owed_time(stage, from) - part.times[j];
    }
}

/* The search for the action that a law gives in the state to which it leads, in logarithms. */
typedef struct {
    vec below, above; /* what is known to be too little and too much */
    vec last, last_excess;
    mask moving;
} Search;

/* By the secant method within a bracket. A law that is a power of its gap is then a straight line.
 * Returns the next action to try. */
FORMULA vec search_action(Search *search, bool first, vec tried, vec asked) {
    const double least = 1e-100, most = 1e100, tolerance = 1e-4;
    const vec x = log_ratio(splat(1), clamp(tried, least, most));
    const vec excess = x - log_ratio(splat(1), clamp(asked, least, most));
    search->below = choose(excess < 0, x, search->below);
    search->above = choose(excess < 0, search->above, x);
    const vec slope = first ? splat(1) : (excess - search->last_excess) / (x - search->last);
    const vec secant = x - excess / vmax(slope, splat(1));
    const vec next = choose((secant >= search->below) & (secant <= search->above), secant,
                            mean(search->below, search->above));
    const vec action = choose(search->moving, exponential(next), tried);
    search->last = x;
    search->last_excess = excess;
    search->moving &= vabs(next - x) > tolerance;
    return action;
}

/* A backward step takes a law at its end. The gap may be far wider at its start. */
ROUTINE void solve_law(const Physics *physics, const Source *source, int n, const State *states,
                       const vec *times, Action *actions) {
    enum {
        MOST_ROUNDS = 60 /* twice what bisection needs */
    };
    State ends[CHUNK];
    Search searches[CHUNK];
    vec coefficients[CHUNK];
    mask unfinished = everywhere();
    for (int j = 0; j < n; j++)
        searches[j] = (Search){splat(-INFINITY), splat(INFINITY), .moving = actions[j].amount > 0};
    for (int round = 0; round < MOST_ROUNDS && any(unfinished); round++) {
        memcpy(ends, states, (size_t)n * sizeof *ends);
        source->relax(physics, actions, n, ends);
        find_coefficients(physics, source, n, ends, coefficients);
        unfinished = ~everywhere();
        for (int j = 0; j < n; j++) {
            actions[j].amount = search_action(&searches[j], round == 0, actions[j].amount,
                                              times[j] * coefficients[j]);
            unfinished |= searches[j].moving;
        }
    }
}

/* Lanes without an action keep their bits, whatever the others do. */
ROUTINE void take_actions(const Physics *physics, Relaxation relax, const Action *actions, int n,
                          State *states) {
    mask acts = everywhere();
    for (int j = 0; j < n; j++)
        acts &= actions[j].amount > 0;
    if (all(acts)) {
        relax(physics, actions, n, states);
        return;
    }
    State ends[CHUNK];
    memcpy(ends, states, (size_t)n * sizeof *ends);
    relax(physics, actions, n, ends);
    for (int j = 0; j < n; j++)
        replace_where(actions[j].amount > 0, &states[j], &ends[j]);
}

ROUTINE void act_implicitly(const Physics *physics, const Source *source, int n, const vec *times,
                            State *states) {
    Action actions[CHUNK];
    vec coefficients[CHUNK];
    find_coefficients(physics, source, n, states, coefficients);
    for (int j = 0; j < n; j++)
        actions[j] = (Action){BACKWARD, false, times[j] * coefficients[j]};
    if (is_given(&physics->model->laws[source->kind]))
        solve_law(physics, source, n, states, times, actions);
    take_actions(physics, source->relax, actions, n, states);
}

ROUTINE void couple_at_finite_rate(const Physics *physics, const Source *source, const Stage *stage,
                                   State *states) {
    vec deferred[CHUNK] = {0};
    take_explicit_parts(physics, source, stage, states, deferred);
    /* A straight way leaves the curve on which the pressures are equal. */
    if (source->kind == BNDG_RELAXATION_THERMAL && isinf(physics->model->compaction))
        equalise_pressures(physics, stage->n, states);
    if (any_time(stage->n, deferred))
        act_implicitly(physics, source, stage->n, deferred, states);
}

/* A ceiling makes a finite rate of it. */
ROUTINE void couple_at_once(const Physics *physics, const Source *source, const Stage *stage,
                            State *states) {
    const double time = owed_time(stage, LAST_INPUT) + owed_time(stage, KEPT_INPUT);
    const vec *ceilings = source->ceilings;
    Action actions[CHUNK];
    for (int j = 0; j < stage->n; j++)
        actions[j] = ceilings == NULL ? action_of(BACKWARD, INFINITY, time)
                                      : (Action){BACKWARD, false, time * ceilings[j]};
    take_actions(physics, source->relax, actions, stage->n, states);
}

FORMULA void couple_source(const Physics *physics, const Source *source, const Stage *stage,
                           State *states) {
    const double coefficient = relaxation_coefficient(physics->model, source->kind);
    if (isinf(coefficient))
        couple_at_once(physics, source, stage, states);
    else if (coefficient > 0 && !stage->instant_only)
        couple_at_finite_rate(physics, source, stage, states);
}

/* ---- Phase change ---- */

/* The masses alone decide the state, so the explicit part is a gain, which change_phase keeps from
 * losing entropy. */
ROUTINE void couple_phase_change(const Physics *physics, const Stage *stage, int j, State *state) {
    const double coefficient = physics->model->mass_transfer;
    vec advance = splat(0), deferred = splat(0);
    for (Ingredient from = LAST_INPUT; from < INGREDIENTS; from++) {
        if (stage->shares[from] == 0 || isinf(coefficient))
            continue;
        const Contents contents = contents_of(&stage->states[from][j]);
        Trial trial;
        try_gain(physics, &contents, splat(0), &trial);
        const vec time = explicit_time(stage, from, coefficient * trial.mobility, deferred);
        advance += time * coefficient * trial.drive;
        deferred += owed_time(stage, from) - time;
    }
    change_phase(physics, (Action){BACKWARD, isinf(coefficient), coefficient * deferred}, advance,
                 state);
}

/* ---- All of them ---- */

/* Friction heats, so the pressures follow. */
FORMULA void relax_stage_mechanically(const Physics *physics, const Stage *stage, State *states) {
    static const Source drag = {BNDG_RELAXATION_VELOCITY, drag_tendency, relax_velocities, NULL};
    static const Source compaction = {BNDG_RELAXATION_PRESSURE, compaction_tendency,
                                      relax_pressures, NULL};
    couple_source(physics, &drag, stage, states);
    if (isinf(physics->model->compaction))
        equalise_pressures(physics, stage->n, states);
    else
        couple_source(physics, &compaction, stage, states);
}

/* After the mechanical relaxation. `ceilings` is NULL, or has the most that H may be at each node.
 * Phase change needs one temperature, and so knows none. */
FORMULA void relax_stage_thermally(const Physics *physics, const Stage *stage, const vec *ceilings,
                                   State *states) {
    const double mass_transfer = physics->model->mass_transfer;
    if (isinf(mass_transfer) || (mass_transfer > 0 && !stage->instant_only))
        for (int j = 0; j < stage->n; j++)
            couple_phase_change(physics, stage, j, &states[j]);
    else
        couple_source(physics,
                      &(Source){BNDG_RELAXATION_THERMAL, heat_tendency, transfer_heat, ceilings},
                      stage, states);
}

#endif
