/* How strongly a relaxation acts: its coefficient, which may follow the state, times a time. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_ACTION_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_ACTION_H

#include "kernels/equations/common/evaluation.h"
#include "kernels/equations/relaxation/particle_drag.h"

typedef enum {
    OVER_TIME, /* alone, to second order */
    BACKWARD   /* by a backward Euler step */
} Integration;

typedef struct {
    Integration integration;
    bool instant;
    vec amount;
} Action;

FORMULA Action action_of(Integration integration, double coefficient, double dt) {
    return (Action){integration, isinf(coefficient),
                    splat(isinf(coefficient) ? coefficient : coefficient * dt)};
}

/* What phase 1 gains and phase 2 loses, for a unit of action. */
typedef struct {
    vec alpha, momentum[DIM], energy;
    vec mobility; /* the share of its gap that this closes */
} Tendency;

ROUTINE void ask_host_coefficients(const Physics *physics, const Law *law, int n,
                                   const State *states, vec *coefficients) {
    Node nodes[CHUNK];
    vec primitive[VARIABLES * CHUNK];
    evaluate_nodes(physics, n, (StateList){states, in_order}, nodes);
    for (int j = 0; j < n; j++) {
        State state;
        primitive_state(&nodes[j], &state);
        pack_state(primitive, n, j, &state);
        coefficients[j] = splat(0);
    }
    CALL_HOST(physics->outcome, "relaxation coefficient",
              law->host(law->context, DIM, (size_t)n * LANES, (double *)primitive,
                        (double *)coefficients));
    for (int j = 0; j < n; j++) {
        const int lane = first_lane(~(is_finite(coefficients[j]) & (coefficients[j] >= 0)));
        if (lane < LANES)
            bndgi_note_failure(
                physics->outcome, BNDG_ERROR_CALLBACK,
                "the host's relaxation coefficient is %g; it must be finite and >= 0",
                coefficients[j][lane]);
    }
}

ROUTINE void apply_law(const Physics *physics, const Law *law, int n, const State *states,
                       vec *coefficients) {
    if (law->host != NULL)
        ask_host_coefficients(physics, law, n, states, coefficients);
    else
        for (int j = 0; j < n; j++)
            coefficients[j] =
                particle_drag(law->diameter, physics->model->viscosity[0], &states[j]);
}

/* Relaxes up to CHUNK states, each by its own action. */
typedef void (*Relaxation)(const Physics *physics, const Action *actions, int n, State *states);

/* A law is taken halfway, for second order. If the step is stiff it may have faded by then, so the
 * whole step goes at least as far as its first half. */
ROUTINE void follow_law(const Physics *physics, Relaxation relax, const Law *law, int n,
                        const State *states, Action *actions) {
    State halfway[CHUNK];
    vec start[CHUNK], midway[CHUNK];
    const vec time = actions[0].amount;
    apply_law(physics, law, n, states, start);
    for (int j = 0; j < n; j++) {
        halfway[j] = states[j];
        actions[j].amount = 0.5 * time * start[j];
    }
    relax(physics, actions, n, halfway);
    apply_law(physics, law, n, halfway, midway);
    for (int j = 0; j < n; j++)
        actions[j].amount = vmax(time * midway[j], actions[j].amount);
}

FORMULA double relaxation_coefficient(const Model *model, bndg_relaxation kind) {
    return kind == BNDG_RELAXATION_VELOCITY   ? model->drag
           : kind == BNDG_RELAXATION_PRESSURE ? model->compaction
                                              : model->heat_transfer;
}

ROUTINE void relax_for(const Physics *physics, Relaxation relax, bndg_relaxation kind, double dt,
                       int n, State *states) {
    const Law *law = &physics->model->laws[kind];
    const Action action = action_of(OVER_TIME, relaxation_coefficient(physics->model, kind), dt);
    if (!(action.amount[0] > 0))
        return;
    Action actions[CHUNK];
    for (int j = 0; j < CHUNK; j++)
        actions[j] = action;
    if (RARELY(is_given(law)))
        follow_law(physics, relax, law, n, states, actions);
    relax(physics, actions, n, states);
}

#endif
