#include "case/states.h"

#include "message/words.h"
#include "syntax/values.h"

#include <math.h>
#include <stdio.h>

/* ---- Reading ---- */

bool read_velocity(const Setting *setting, int dim, int axis, Expression *velocities) {
    if (axis < dim)
        return read_timed_expression(setting, dim, &velocities[axis]);
    Expression velocity = {.code = NULL};
    if (!read_timed_expression(setting, dim, &velocity))
        return false;
    const bool zero = velocity.code == NULL && velocity.constant == 0;
    expression_free(&velocity);
    return zero || REFUSE(setting->place, "%s must be 0 on a %dD mesh", setting->key, dim);
}

/* The one of these keys, up to a NULL, that the section gives; or else the first. */
static bool choose_key(const Section *section, const char *const *keys, const Setting **chosen) {
    *chosen = setting_of(section, keys[0]);
    for (int k = 1; keys[k] != NULL; k++) {
        const Setting *other = setting_of(section, keys[k]);
        if (!is_given(other))
            continue;
        if (is_given(*chosen))
            return REFUSE(other->place,
                          "[state %s] gives both %s and %s, which each set %s; keep one",
                          section->name, (*chosen)->key, other->key, keys[0]);
        *chosen = other;
    }
    return true;
}

/* The keys that can set each variable of a phase. */
static const struct {
    const char *density[4], *velocity[BNDG_MAX_DIM][3], *pressure[3];
} phase_keys[2] = {{{"rho1", "T1", "T"}, {{"u1", "u"}, {"v1", "v"}, {"w1", "w"}}, {"p1", "p"}},
                   {{"rho2", "T2", "T"}, {{"u2", "u"}, {"v2", "v"}, {"w2", "w"}}, {"p2", "p"}}};

static bool read_phase(const Section *section, int dim, int phase, State *state) {
    Expression *values = &state->values[BNDG_INDEX_DENSITY(dim, phase + 1)];
    const Setting *density = NULL, *velocity = NULL, *pressure = NULL;
    if (!choose_key(section, phase_keys[phase].density, &density) ||
        !choose_key(section, phase_keys[phase].pressure, &pressure) ||
        !read_timed_expression(density, dim, &values[0]) ||
        !read_timed_expression(pressure, dim, &values[dim + 1]))
        return false;
    for (int axis = 0; axis < BNDG_MAX_DIM; axis++)
        if (!choose_key(section, phase_keys[phase].velocity[axis], &velocity) ||
            !read_velocity(velocity, dim, axis, &values[1]))
            return false;
    state->by_temperature[phase] = *density->key == 'T';
    state->missing[phase] = !is_given(density)    ? density->key
                            : !is_given(pressure) ? pressure->key
                                                  : NULL;
    return true;
}

/* Where alpha1 varies, only the nodes can tell whether a phase is needed. */
static bool require_present_phases(const Section *section, const State *state) {
    const Expression *alpha1 = &state->values[BNDG_INDEX_ALPHA1];
    for (int phase = 0; phase < 2; phase++) {
        const char *key = state->missing[phase];
        if (key != NULL && alpha1->code == NULL && is_present(phase, alpha1->constant))
            return refuse_missing_key(section, key,
                                      *key == 'p' ? "; p would set both pressures"
                                                  : "; a temperature may stand in for it");
    }
    return true;
}

static bool read_state(const Section *section, int dim, State *state) {
    snprintf(state->name, sizeof state->name, "%s", section->name);
    state->place = section->place;
    if (!require_key(section, "alpha1") ||
        !read_timed_expression(setting_of(section, "alpha1"), dim,
                               &state->values[BNDG_INDEX_ALPHA1]) ||
        !read_phase(section, dim, 0, state) || !read_phase(section, dim, 1, state) ||
        !require_present_phases(section, state))
        return false;
    state->uniform = true;
    for (int v = 0; v < BNDG_VARIABLES(dim); v++) {
        state->uniform = state->uniform && state->values[v].code == NULL;
        state->timed = state->timed || state->values[v].timed;
    }
    state->initial = is_given(setting_of(section, "where"));
    state->where.constant = 1;
    return read_expression(setting_of(section, "where"), dim, &state->where);
}

bool read_states(Case *c, const Settings *settings) {
    const SectionList *list = &settings->lists[SECTION_STATE];
    if (list->count == 0)
        return REFUSE(((Place){c->path, 0}), "the initial data are missing: add a [state NAME]");
    c->states = allocate(list->count, sizeof *c->states);
    if (c->states == NULL)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (!read_state(list->sections[i], c->domain.dim, &c->states[c->state_count++]))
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

void state_evaluate(const State *state, int dim, const double *x, double time, double *primitive) {
    for (int v = 0; v < BNDG_VARIABLES(dim); v++)
        primitive[v] = expression_evaluate(&state->values[v], x, time);
}

const State *initial_state_at(const Case *c, const double *x, bool *holds) {
    *holds = false;
    for (size_t i = c->state_count; i-- > 0;) {
        const State *state = &c->states[i];
        const double where = state->initial ? expression_evaluate(&state->where, x, 0) : 0;
        if (where != 0) {
            *holds = !isnan(where);
            return state;
        }
    }
    return NULL;
}
