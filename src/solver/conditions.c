#include "solver/conditions.h"

#include "case/states.h"
#include "message/words.h"
#include "process/ranks.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The case's position for point i of a batch. */
static void gather_position(const Solver *solver, size_t n, const double *batch, size_t i,
                            double *x) {
    const Box *whole = &solver->c->box;
    for (int a = 0; a < whole->dim; a++) {
        const double stretch = (double)whole->elements[a] / (double)solver->box.elements[a];
        x[a] = batch[(size_t)a * n + i];
        if (stretch > 1)
            x[a] = whole->lower[a] + stretch * (x[a] - whole->lower[a]);
    }
}

static void scatter_state(int dim, const double *state, size_t n, double *batch, size_t i) {
    for (int v = 0; v < BNDG_VARIABLES(dim); v++)
        batch[(size_t)v * n + i] = state[v];
}

/* " at x = 1, y = 2", or "" for NULL. */
static Phrase spell_position(int dim, const double *x) {
    Phrase position = {""};
    for (int a = 0; a < dim && x != NULL; a++)
        append(&position, "%s %c = %g", a == 0 ? " at" : ",", 'x' + a, x[a]);
    return position;
}

/* The library's message, less the "point 0 is inadmissible: " that means nothing in a case. */
static const char *defect(void) {
    const char *message = bndg_last_error(), *colon = strstr(message, ": ");
    return colon != NULL ? colon + 2 : message;
}

/* x is NULL for a uniform state. */
static bool evaluate_admissible(const Solver *solver, const State *state, const double *x,
                                double *primitive) {
    const int dim = solver->box.dim;
    double conserved[BNDG_MAX_VARIABLES];
    state_evaluate(state, dim, x, primitive);
    return bndg_model_convert(solver->model, dim, 1, BNDG_PRIMITIVE, primitive, BNDG_CONSERVED,
                              conserved) == BNDG_OK ||
           REFUSE(state->place, "[state %s] is inadmissible%s: %s", state->name,
                  spell_position(dim, x).text, defect());
}

bool check_uniform_states(const Solver *solver) {
    double primitive[BNDG_MAX_VARIABLES];
    for (size_t i = 0; i < solver->c->state_count; i++) {
        const State *state = &solver->c->states[i];
        if (state->uniform && !evaluate_admissible(solver, state, NULL, primitive))
            return false;
    }
    return true;
}

/* ---- Boundaries ---- */

static bndg_reply inlet_states(void *context, int dim, size_t n, double time, const double *x,
                               const double *normal, const double *inner, double *outer) {
    (void)time, (void)normal, (void)inner;
    const Inlet *inlet = context;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM], primitive[BNDG_MAX_VARIABLES];
        gather_position(inlet->solver, n, x, i, position);
        state_evaluate(inlet->state, dim, position, primitive);
        scatter_state(dim, primitive, n, outer, i);
    }
    const bndg_status status = bndg_model_convert(inlet->solver->model, dim, n, BNDG_PRIMITIVE,
                                                  outer, BNDG_CONSERVED, outer);
    return status == BNDG_OK ? BNDG_CONTINUE : BNDG_FAIL;
}

static bndg_status set_side(Solver *solver, int s) {
    const Side *side = &solver->c->sides[s];
    if (side->state == NULL)
        return bndg_scheme_set_boundary(solver->scheme, side_names[s], side->condition, NULL);
    if (side->state->uniform) {
        double primitive[BNDG_MAX_VARIABLES];
        state_evaluate(side->state, solver->box.dim, NULL, primitive);
        return bndg_scheme_set_boundary(solver->scheme, side_names[s], side->condition, primitive);
    }
    solver->inlets[s] = (Inlet){solver, side->state};
    return bndg_scheme_set_custom_boundary(solver->scheme, side_names[s], inlet_states,
                                           &solver->inlets[s]);
}

bool set_boundary_conditions(Solver *solver) {
    for (int s = 0; s < 2 * solver->box.dim; s++)
        if (!solver->c->sides[s].periodic &&
            !accepts(solver->c->places[SECTION_BOUNDARY], set_side(solver, s)))
            return false;
    return true;
}

/* A node of the initial data lies a few ulp inside the boundary that it belongs to. */
static bool check_inlets_at(const Solver *solver, const double *x) {
    const Box *box = &solver->c->box;
    for (int s = 0; s < 2 * box->dim; s++) {
        if (solver->inlets[s].state == NULL)
            continue;
        const int a = s / 2;
        double on_side[BNDG_MAX_DIM], primitive[BNDG_MAX_VARIABLES];
        memcpy(on_side, x, sizeof on_side);
        on_side[a] = s % 2 == 0 ? box->lower[a] : box->upper[a];
        const double near = 64 * DBL_EPSILON * (fabs(box->lower[a]) + fabs(box->upper[a]));
        if (fabs(x[a] - on_side[a]) <= near &&
            !evaluate_admissible(solver, solver->inlets[s].state, on_side, primitive))
            return false;
    }
    return true;
}

/* ---- Initial data ---- */

static bool evaluate_initial(const Solver *solver, const double *x, double *primitive) {
    const int dim = solver->box.dim;
    bool holds = false;
    const State *state = initial_state_at(solver->c, x, &holds);
    if (state == NULL)
        return REFUSE(solver->c->states[0].place,
                      "no state applies%s; without its 'where', [state %s] would",
                      spell_position(dim, x).text, solver->c->states[0].name);
    if (!holds)
        return REFUSE(state->place, "the 'where' of [state %s] is not a number%s", state->name,
                      spell_position(dim, x).text);
    if (!state->uniform)
        return evaluate_admissible(solver, state, x, primitive);
    state_evaluate(state, dim, NULL, primitive);
    return true;
}

static bndg_reply initial_states(void *context, int dim, size_t n, const double *x, double *batch) {
    const Solver *solver = context;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM] = {0}, primitive[BNDG_MAX_VARIABLES];
        gather_position(solver, n, x, i, position);
        if (!evaluate_initial(solver, position, primitive) || !check_inlets_at(solver, position))
            return BNDG_FAIL;
        scatter_state(dim, primitive, n, batch, i);
    }
    return BNDG_CONTINUE;
}

bool set_initial_condition(Solver *solver) {
    const bndg_status status = bndg_field_set_primitive(solver->field, initial_states, solver);
    return all_agree(failure.status == STATUS_DONE) && accepts((Place){solver->c->path, 0}, status);
}
