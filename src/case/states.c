#include "case/states.h"

#include "case/values.h"
#include "message/words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *const side_names[MAX_SIDES] = {"x_lower", "x_upper", "y_lower",
                                           "y_upper", "z_lower", "z_upper"};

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

static bool read_side(const Setting *setting, const Settings *settings, const Case *c, Side *side) {
    enum {
        PERIODIC = BNDG_BOUNDARY_STATE + 1
    };
    static const char *const words[] = {[BNDG_BOUNDARY_NONREFLECTING] = "nonreflecting",
                                        [BNDG_BOUNDARY_WALL] = "wall",
                                        [BNDG_BOUNDARY_EXTRAPOLATE] = "extrapolate",
                                        [BNDG_BOUNDARY_STATE] = "state NAME",
                                        [PERIODIC] = "periodic",
                                        NULL};
    static const char prefix[] = "state ";
    if (!is_given(setting))
        return true;
    if (strncmp(setting->value, prefix, strlen(prefix)) == 0) {
        const char *name = setting->value + strlen(prefix);
        name += strspn(name, " ");
        size_t index = 0;
        if (!find_state(settings, name, &index))
            return REFUSE(setting->place, "%s: no state is named %s", setting->key,
                          quote(name).text);
        *side = (Side){.condition = BNDG_BOUNDARY_STATE, .state = &c->states[index]};
        return true;
    }
    int choice = 0;
    if (!read_choice(setting, words, &choice))
        return false;
    *side =
        choice == PERIODIC ? (Side){.periodic = true} : (Side){.condition = (bndg_boundary)choice};
    return true;
}

static bool read_sides(Case *c, const Settings *settings) {
    const Section *section = &settings->sections[SECTION_BOUNDARY];
    Side all = {.condition = BNDG_BOUNDARY_NONREFLECTING};
    if (!read_side(setting_of(section, "all"), settings, c, &all))
        return false;
    for (int s = 0; s < MAX_SIDES; s++) {
        const Setting *setting = setting_of(section, side_names[s]);
        if (s >= 2 * c->box.dim) {
            if (is_given(setting))
                return REFUSE(setting->place, "a %dD mesh has no %s", c->box.dim, setting->key);
            continue;
        }
        c->sides[s] = all;
        if (!read_side(setting, settings, c, &c->sides[s]))
            return false;
        if (s % 2 == 1 && c->sides[s].periodic != c->sides[s - 1].periodic)
            return REFUSE(setting->place, "%s and %s must both be periodic, or neither",
                          side_names[s - 1], side_names[s]);
    }
    return true;
}

/* So that a forgotten `where` is noticed. */
static bool check_used(const Case *c, const State *state) {
    if (state->initial)
        return true;
    for (int s = 0; s < 2 * c->box.dim; s++)
        if (c->sides[s].state == state)
            return true;
    return REFUSE(state->place,
                  "the key 'where' is missing from [state %s]: only the first state and those "
                  "that a boundary uses go without",
                  state->name);
}

bool read_states_and_sides(Case *c, const Settings *settings) {
    if (settings->state_count == 0)
        return REFUSE(((Place){c->path, 0}), "the initial data are missing: add a [state NAME]");
    c->states = allocate(settings->state_count, sizeof *c->states);
    if (c->states == NULL)
        return false;
    for (size_t i = 0; i < settings->state_count; i++)
        if (!read_state(settings->states[i], c->box.dim, &c->states[c->state_count++]))
            return false;
    c->states[0].initial = true;
    if (!read_sides(c, settings))
        return false;
    for (size_t i = 0; i < c->state_count; i++)
        if (!check_used(c, &c->states[i]))
            return false;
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
