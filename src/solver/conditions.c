#include "solver/conditions.h"

#include "case/boundaries.h"
#include "case/states.h"
#include "message/words.h"
#include "process/ranks.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The case's position for point i of a batch. */
static void gather_position(const Conditions *conditions, size_t n, const double *batch, size_t i,
                            double *x) {
    const Box *whole = &conditions->c->box;
    for (int a = 0; a < whole->dim; a++) {
        const double stretch = (double)whole->elements[a] / (double)conditions->box->elements[a];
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
static Phrase format_position(int dim, const double *x) {
    Phrase position = {""};
    for (int a = 0; a < dim && x != NULL; a++)
        append(&position, "%s %c = %g", a == 0 ? " at" : ",", 'x' + a, x[a]);
    return position;
}

/* The library's message, less the "point 0 is inadmissible: " that means nothing in a case. */
static const char *inadmissibility(void) {
    const char *message = bndg_last_error(), *colon = strstr(message, ": ");
    return colon != NULL ? colon + 2 : message;
}

/* A key that is missing from a phase that is present, or NULL. */
static const char *missing_key(const State *state, double alpha1) {
    for (int phase = 0; phase < 2; phase++)
        if (state->missing[phase] != NULL && is_present(phase, alpha1))
            return state->missing[phase];
    return NULL;
}

/* An absent phase is at the other's pressure. If that gives it no density, the library chooses one,
 * or says why there is none. */
static bool set_density(const Conditions *conditions, int phase, double *primitive) {
    const int dim = conditions->box->dim;
    const bool present = is_present(phase, primitive[BNDG_INDEX_ALPHA1]);
    double *rho = &primitive[BNDG_INDEX_DENSITY(dim, phase + 1)];
    const double T = *rho, p = primitive[BNDG_INDEX_PRESSURE(dim, present ? phase + 1 : 2 - phase)];
    *rho = 0;
    return bndg_eos_density(conditions->eos[phase], 1, &p, &T, rho) == BNDG_OK || !present;
}

/* As get_primitive(), but leaves traces and admissibility to the library's next call. */
static bool get_values(const Conditions *conditions, const State *state, const double *x,
                       double *primitive) {
    state_evaluate(state, conditions->box->dim, x, primitive);
    return missing_key(state, primitive[BNDG_INDEX_ALPHA1]) == NULL &&
           (!state->by_temperature[0] || set_density(conditions, 0, primitive)) &&
           (!state->by_temperature[1] || set_density(conditions, 1, primitive));
}

bool get_primitive(const Conditions *conditions, const State *state, const double *x,
                   double *primitive) {
    return get_values(conditions, state, x, primitive) &&
           bndg_model_convert(conditions->model, conditions->box->dim, 1, BNDG_PRIMITIVE, primitive,
                              BNDG_PRIMITIVE, primitive) == BNDG_OK;
}

/* x is NULL for a uniform state. */
static bool evaluate_admissible(Conditions *conditions, const State *state, const double *x,
                                double *primitive) {
    const int dim = conditions->box->dim;
    const double alpha1 = expression_evaluate(&state->values[BNDG_INDEX_ALPHA1], x);
    const char *missing = missing_key(state, alpha1);
    if (missing != NULL)
        return REFUSE(state->place,
                      "the key '%s' is missing from [state %s], which has alpha1 = %.15g%s",
                      missing, state->name, alpha1, format_position(dim, x).text);
    conditions->pure = conditions->pure || !is_present(0, alpha1) || !is_present(1, alpha1);
    return get_primitive(conditions, state, x, primitive) ||
           REFUSE(state->place, "[state %s] is inadmissible%s: %s", state->name,
                  format_position(dim, x).text, inadmissibility());
}

bool check_uniform_states(Conditions *conditions) {
    double primitive[BNDG_MAX_VARIABLES];
    for (size_t i = 0; i < conditions->c->state_count; i++) {
        const State *state = &conditions->c->states[i];
        if (state->uniform && !evaluate_admissible(conditions, state, NULL, primitive))
            return false;
    }
    return true;
}

/* ---- Boundaries ---- */

static bndg_reply varying_boundary_states(void *context, int dim, size_t n, double time,
                                          const double *x, const double *normal,
                                          const double *inner, double *outer) {
    (void)time, (void)normal, (void)inner;
    const VaryingBoundary *boundary = context;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM], primitive[BNDG_MAX_VARIABLES];
        gather_position(boundary->conditions, n, x, i, position);
        if (!get_values(boundary->conditions, boundary->state, position, primitive))
            return BNDG_FAIL;
        scatter_state(dim, primitive, n, outer, i);
    }
    const bndg_status status = bndg_model_convert(boundary->conditions->model, dim, n,
                                                  BNDG_PRIMITIVE, outer, BNDG_CONSERVED, outer);
    return status == BNDG_OK ? BNDG_CONTINUE : BNDG_FAIL;
}

static bndg_status set_side(Conditions *conditions, bndg_scheme *scheme, int s) {
    const Side *side = &conditions->c->sides[s];
    if (side->state == NULL)
        return bndg_scheme_set_boundary(scheme, side_names[s], side->condition, NULL);
    if (side->state->uniform) {
        double primitive[BNDG_MAX_VARIABLES];
        get_values(conditions, side->state, NULL, primitive);
        return bndg_scheme_set_boundary(scheme, side_names[s], side->condition, primitive);
    }
    conditions->varying[s] = (VaryingBoundary){conditions, side->state};
    return bndg_scheme_set_custom_boundary(scheme, side_names[s], varying_boundary_states,
                                           &conditions->varying[s]);
}

bool set_boundary_conditions(Conditions *conditions, bndg_scheme *scheme) {
    for (int s = 0; s < 2 * conditions->box->dim; s++)
        if (!conditions->c->sides[s].periodic &&
            !accepts(conditions->c->places[SECTION_BOUNDARY], set_side(conditions, scheme, s)))
            return false;
    return true;
}

/* A node of the initial data lies a few ulp inside the boundary that it belongs to. */
static bool check_boundary_states_at(Conditions *conditions, const double *x) {
    const Box *box = &conditions->c->box;
    for (int s = 0; s < 2 * box->dim; s++) {
        if (conditions->varying[s].state == NULL)
            continue;
        const int a = s / 2;
        double on_side[BNDG_MAX_DIM], primitive[BNDG_MAX_VARIABLES];
        memcpy(on_side, x, sizeof on_side);
        on_side[a] = s % 2 == 0 ? box->lower[a] : box->upper[a];
        const double near = 64 * DBL_EPSILON * (fabs(box->lower[a]) + fabs(box->upper[a]));
        if (fabs(x[a] - on_side[a]) <= near &&
            !evaluate_admissible(conditions, conditions->varying[s].state, on_side, primitive))
            return false;
    }
    return true;
}

/* ---- Initial data ---- */

static bool evaluate_initial(Conditions *conditions, const double *x, double *primitive) {
    const int dim = conditions->box->dim;
    bool holds = false;
    const State *state = initial_state_at(conditions->c, x, &holds);
    if (state == NULL)
        return REFUSE(conditions->c->states[0].place,
                      "no state applies%s; without its 'where', [state %s] would",
                      format_position(dim, x).text, conditions->c->states[0].name);
    if (!holds)
        return REFUSE(state->place, "the 'where' of [state %s] is not a number%s", state->name,
                      format_position(dim, x).text);
    return state->uniform ? get_values(conditions, state, NULL, primitive)
                          : evaluate_admissible(conditions, state, x, primitive);
}

static bndg_reply initial_states(void *context, int dim, size_t n, const double *x, double *batch) {
    Conditions *conditions = context;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM] = {0}, primitive[BNDG_MAX_VARIABLES];
        gather_position(conditions, n, x, i, position);
        if (!evaluate_initial(conditions, position, primitive) ||
            !check_boundary_states_at(conditions, position))
            return BNDG_FAIL;
        scatter_state(dim, primitive, n, batch, i);
    }
    return BNDG_CONTINUE;
}

bool set_initial_condition(Conditions *conditions, bndg_field *field) {
    const bndg_status status = bndg_field_set_primitive(field, initial_states, conditions);
    return all_agree(failure.status == STATUS_DONE) &&
           accepts((Place){conditions->c->path, 0}, status);
}
