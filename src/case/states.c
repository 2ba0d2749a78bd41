#include "case/states.h"

#include "case/values.h"
#include "message/words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* ---- Reading ---- */

static const char *const velocity_names[2][BNDG_MAX_DIM] = {{"u1", "v1", "w1"}, {"u2", "v2", "w2"}};

/* The key of a primitive variable. */
static const char *variable_name(int dim, int variable) {
    if (variable == BNDG_INDEX_ALPHA1)
        return "alpha1";
    const int phase = variable < BNDG_INDEX_DENSITY(dim, 2) ? 1 : 2;
    if (variable == BNDG_INDEX_DENSITY(dim, phase))
        return phase == 1 ? "rho1" : "rho2";
    if (variable == BNDG_INDEX_PRESSURE(dim, phase))
        return phase == 1 ? "p1" : "p2";
    return velocity_names[phase - 1][variable - BNDG_INDEX_VELOCITY(dim, phase, 0)];
}

static bool read_expression(const Setting *setting, int dim, Expression *expression) {
    return !is_given(setting) ||
           expression_compile(expression, setting, setting->value, strlen(setting->value), dim);
}

static bool check_unused_velocity(const Setting *setting, int dim) {
    Expression velocity = {.code = NULL};
    if (!read_expression(setting, dim, &velocity))
        return false;
    const bool zero = velocity.code == NULL && velocity.constant == 0;
    expression_free(&velocity);
    return zero || REFUSE(setting->place, "%s must be 0 on a %dD mesh", setting->key, dim);
}

static bool read_state(const Section *section, int dim, State *state) {
    static const char *const required[] = {"alpha1", "rho1", "p1", "rho2", "p2", NULL};
    snprintf(state->name, sizeof state->name, "%s", section->name);
    state->place = section->place;
    state->uniform = true;
    for (int k = 0; required[k] != NULL; k++)
        if (!require_key(section, required[k]))
            return false;
    for (int v = 0; v < BNDG_VARIABLES(dim); v++) {
        if (!read_expression(setting_of(section, variable_name(dim, v)), dim, &state->values[v]))
            return false;
        state->uniform = state->uniform && state->values[v].code == NULL;
    }
    for (int phase = 0; phase < 2; phase++)
        for (int axis = dim; axis < BNDG_MAX_DIM; axis++)
            if (!check_unused_velocity(setting_of(section, velocity_names[phase][axis]), dim))
                return false;
    state->initial = is_given(setting_of(section, "where"));
    state->where.constant = 1;
    return read_expression(setting_of(section, "where"), dim, &state->where);
}

bool read_states(Case *c, const Settings *settings) {
    if (settings->state_count == 0)
        return REFUSE(((Place){c->path, 0}), "the initial data are missing: add a [state NAME]");
    c->states = allocate(settings->state_count, sizeof *c->states);
    if (c->states == NULL)
        return false;
    for (size_t i = 0; i < settings->state_count; i++)
        if (!read_state(settings->states[i], c->box.dim, &c->states[c->state_count++]))
            return false;
    c->states[0].initial = true;
    return true;
}

void state_free(State *state) {
    expression_free(&state->where);
    for (int v = 0; v < BNDG_MAX_VARIABLES; v++)
        expression_free(&state->values[v]);
}

/* ---- Evaluation ---- */

void state_evaluate(const State *state, int dim, const double *x, double *primitive) {
    for (int v = 0; v < BNDG_VARIABLES(dim); v++)
        primitive[v] = expression_evaluate(&state->values[v], x);
}

const State *initial_state_at(const Case *c, const double *x, bool *holds) {
    *holds = false;
    for (size_t i = c->state_count; i-- > 0;) {
        const State *state = &c->states[i];
        const double where = state->initial ? expression_evaluate(&state->where, x) : 0;
        if (where != 0) {
            *holds = !isnan(where);
            return state;
        }
    }
    return NULL;
}
