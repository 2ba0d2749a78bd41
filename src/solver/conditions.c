#include "solver/conditions.h"

#include "case/states.h"
#include "message/words.h"
#include "process/ranks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The case's position for point i of an array. */
static void gather_position(const Conditions *conditions, size_t n, const double *array, size_t i,
                            double *x) {
    const Domain *whole = &conditions->c->domain;
    for (int a = 0; a < whole->dim; a++) {
        const size_t all = whole->elements[a], kept = conditions->domain->elements[a];
        x[a] = array[(size_t)a * n + i];
        if (kept < all)
            x[a] = whole->lower[a] + (double)all / (double)kept * (x[a] - whole->lower[a]);
    }
}

static void scatter_state(int dim, const double *state, size_t n, double *array, size_t i) {
    for (int v = 0; v < BNDG_VARIABLES(dim); v++)
        array[(size_t)v * n + i] = state[v];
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
    const int dim = conditions->domain->dim;
    const bool present = is_present(phase, primitive[BNDG_INDEX_ALPHA1]);
    double *rho = &primitive[BNDG_INDEX_DENSITY(dim, phase + 1)];
    const double T = *rho, p = primitive[BNDG_INDEX_PRESSURE(dim, present ? phase + 1 : 2 - phase)];
    *rho = 0;
    return bndg_eos_density(conditions->eos[phase], 1, &p, &T, rho) == BNDG_OK || !present;
}

/* As get_primitive(), but leaves traces and admissibility to the library's next call. */
static bool get_values(const Conditions *conditions, const State *state, const double *x,
                       double time, double *primitive) {
    state_evaluate(state, conditions->domain->dim, x, time, primitive);
    return missing_key(state, primitive[BNDG_INDEX_ALPHA1]) == NULL &&
           (!state->by_temperature[0] || set_density(conditions, 0, primitive)) &&
           (!state->by_temperature[1] || set_density(conditions, 1, primitive));
}

static bool is_admissible(const Conditions *conditions, double *primitive) {
    return bndg_model_convert(conditions->model, conditions->domain->dim, 1, BNDG_PRIMITIVE,
                              primitive, BNDG_PRIMITIVE, primitive) == BNDG_OK;
}

bool get_primitive(const Conditions *conditions, const State *state, const double *x, double time,
                   double *primitive) {
    return get_values(conditions, state, x, time, primitive) &&
           is_admissible(conditions, primitive);
}

/* As get_primitive(), and notes a pure fluid. */
static bool take_state(Conditions *conditions, const State *state, const double *x, double time,
                       double *primitive) {
    if (!get_values(conditions, state, x, time, primitive))
        return false;
    const double alpha1 = primitive[BNDG_INDEX_ALPHA1];
    if (!conditions->pure && (!is_present(0, alpha1) || !is_present(1, alpha1)))
        conditions->pure = true;
    return is_admissible(conditions, primitive);
}

/* Why take_state() has just failed on this thread. */
static Phrase describe_fault(int dim, const State *state, const double *x, double time) {
    const double alpha1 = expression_evaluate(&state->values[BNDG_INDEX_ALPHA1], x, time);
    const char *missing = missing_key(state, alpha1);
    const Phrase position = format_position(dim, x, time);
    Phrase fault = {""};
    if (missing != NULL)
        append(&fault, "the key '%s' is missing from [state %s], which has alpha1 = %.15g%s",
               missing, state->name, alpha1, position.text);
    else
        append(&fault, "[state %s] is inadmissible%s: %s", state->name, position.text,
               inadmissibility());
    return fault;
}

/* x is NULL for a uniform state. */
static bool evaluate_admissible(Conditions *conditions, const State *state, const double *x,
                                double *primitive) {
    return take_state(conditions, state, x, 0, primitive) ||
           REFUSE(state->place, "%s", describe_fault(conditions->domain->dim, state, x, 0).text);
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

/* Of several threads that meet a fault, the first describes it. */
static void note_fault(const VaryingBoundary *varying, const double *x, double time) {
    Conditions *conditions = varying->conditions;
    const Condition *condition = varying->boundary->condition;
    const int dim = conditions->domain->dim;
    if (atomic_exchange(&conditions->faulty, true))
        return;
    conditions->fault_place = condition->state != NULL  ? condition->state->place
                              : condition->wall != NULL ? condition->wall->place
                                                        : condition->place;
    if (condition->state != NULL)
        conditions->fault = describe_fault(dim, condition->state, x, time);
    else if (condition->wall != NULL)
        append(&conditions->fault, "[wall %s] needs finite values and T > 0%s",
               condition->wall->name, format_position(dim, x, time).text);
    else
        append(&conditions->fault, "the pressure on %s is inadmissible%s: %s",
               varying->boundary->name, format_position(dim, x, time).text, inadmissibility());
}

/* The library takes a mass flux from the state's own, in whichever direction that is. */
static void give_mass_flux(const Condition *condition, int dim, double *primitive) {
    if (condition->kind != BNDG_BOUNDARY_MASS_FLUX)
        return;
    const double alpha1 = primitive[BNDG_INDEX_ALPHA1];
    double density = 0;
    for (int phase = 0; phase < 2; phase++)
        if (is_present(phase, alpha1))
            density +=
                (phase == 0 ? alpha1 : 1 - alpha1) * primitive[BNDG_INDEX_DENSITY(dim, phase + 1)];
    for (int phase = 1; phase <= 2; phase++)
        for (int a = 0; a < dim; a++)
            primitive[BNDG_INDEX_VELOCITY(dim, phase, a)] =
                a == 0 ? condition->mass_flux / density : 0;
}

/* `primitive` arrives as the initial data, whose fluid enters an outlet if the flow reverses. */
static bool get_boundary_state(const VaryingBoundary *varying, const double *x, double time,
                               double *primitive) {
    const Condition *condition = varying->boundary->condition;
    const int dim = varying->conditions->domain->dim;
    if (condition->state != NULL)
        return take_state(varying->conditions, condition->state, x, time, primitive);
    primitive[BNDG_INDEX_PRESSURE(dim, 1)] = primitive[BNDG_INDEX_PRESSURE(dim, 2)] =
        expression_evaluate(&condition->pressure, x, time);
    return is_admissible(varying->conditions, primitive);
}

static bndg_reply boundary_states(void *context, int dim, size_t n, double time, const double *x,
                                  double *array) {
    const VaryingBoundary *varying = context;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM], primitive[BNDG_MAX_VARIABLES];
        gather_position(varying->conditions, n, x, i, position);
        for (int v = 0; v < BNDG_VARIABLES(dim); v++)
            primitive[v] = array[(size_t)v * n + i];
        if (!get_boundary_state(varying, position, time, primitive)) {
            note_fault(varying, position, time);
            return BNDG_FAIL;
        }
        give_mass_flux(varying->boundary->condition, dim, primitive);
        scatter_state(dim, primitive, n, array, i);
    }
    return BNDG_CONTINUE;
}

static bndg_reply wall_values(void *context, int dim, size_t n, double time, const double *x,
                              double *velocity, double *temperature) {
    const VaryingBoundary *varying = context;
    const Wall *wall = varying->boundary->condition->wall;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM];
        gather_position(varying->conditions, n, x, i, position);
        temperature[i] = expression_evaluate(&wall->temperature, position, time);
        bool valid = wall->adiabatic || (temperature[i] > 0 && isfinite(temperature[i]));
        for (size_t a = 0; a < (size_t)dim; a++) {
            velocity[a * n + i] = expression_evaluate(&wall->velocity[a], position, time);
            valid = valid && isfinite(velocity[a * n + i]);
        }
        if (!valid) {
            note_fault(varying, position, time);
            return BNDG_FAIL;
        }
    }
    return BNDG_CONTINUE;
}

static bool set_varying(Conditions *conditions, bndg_scheme *scheme, size_t b) {
    const Case *c = conditions->c;
    const Boundary *boundary = &c->boundaries[b];
    if (conditions->varying == NULL)
        conditions->varying = allocate(c->boundary_count, sizeof *conditions->varying);
    if (conditions->varying == NULL)
        return false;
    const Condition *condition = boundary->condition;
    VaryingBoundary *varying = &conditions->varying[b];
    *varying = (VaryingBoundary){conditions, boundary};
    return accepts(condition->place,
                   condition->no_slip
                       ? bndg_scheme_set_no_slip(scheme, boundary->name, wall_values, varying)
                       : bndg_scheme_set_varying_boundary(scheme, boundary->name, condition->kind,
                                                          boundary_states, varying));
}

static bool set_condition(Conditions *conditions, bndg_scheme *scheme, size_t b) {
    const Boundary *boundary = &conditions->c->boundaries[b];
    const Condition *condition = boundary->condition;
    const State *state = condition->state;
    if (condition->kind == BNDG_BOUNDARY_PRESSURE || condition->wall != NULL ||
        (state != NULL && !state->uniform))
        return set_varying(conditions, scheme, b);
    if (condition->no_slip)
        return accepts(condition->place,
                       bndg_scheme_set_no_slip(scheme, boundary->name, NULL, NULL));
    double primitive[BNDG_MAX_VARIABLES];
    if (state != NULL) {
        get_values(conditions, state, NULL, 0, primitive);
        give_mass_flux(condition, conditions->domain->dim, primitive);
    }
    return accepts(condition->place,
                   bndg_scheme_set_boundary(scheme, boundary->name, condition->kind,
                                            state != NULL ? primitive : NULL));
}

bool set_boundary_conditions(Conditions *conditions, bndg_scheme *scheme) {
    const Case *c = conditions->c;
    for (size_t b = 0; b < c->boundary_count; b++)
        if (!c->boundaries[b].condition->periodic && !set_condition(conditions, scheme, b))
            return false;
    return true;
}

/* Only the library knows the nodes of a boundary, and du/dt makes it visit them. Any other fault
 * is left to the first step. */
bool try_boundaries(Conditions *conditions, bndg_scheme *scheme, const bndg_field *field) {
    if (conditions->varying == NULL)
        return true;
    double *rate = allocate(bndg_scheme_nodes(scheme),
                            (size_t)BNDG_VARIABLES(conditions->domain->dim) * sizeof *rate);
    const bool allocated = all_agree(rate != NULL);
    if (allocated)
        bndg_scheme_get_rate(scheme, field, rate);
    free(rate);
    return allocated && boundaries_held(conditions);
}

bool boundaries_held(const Conditions *conditions) {
    return all_agree(!conditions->faulty ||
                     REFUSE(conditions->fault_place, "%s", conditions->fault.text));
}

/* ---- Initial data ---- */

static bool evaluate_initial(Conditions *conditions, const double *x, double *primitive) {
    const int dim = conditions->domain->dim;
    bool holds = false;
    const State *state = initial_state_at(conditions->c, x, &holds);
    if (state == NULL)
        return REFUSE(conditions->c->states[0].place,
                      "no state applies%s; without its 'where', [state %s] would",
                      format_position(dim, x, 0).text, conditions->c->states[0].name);
    if (!holds)
        return REFUSE(state->place, "the 'where' of [state %s] is not a number%s", state->name,
                      format_position(dim, x, 0).text);
    return state->uniform ? get_values(conditions, state, NULL, 0, primitive)
                          : evaluate_admissible(conditions, state, x, primitive);
}

static bndg_reply initial_states(void *context, int dim, size_t n, const double *x, double *array) {
    Conditions *conditions = context;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM] = {0}, primitive[BNDG_MAX_VARIABLES];
        gather_position(conditions, n, x, i, position);
        if (!evaluate_initial(conditions, position, primitive))
            return BNDG_FAIL;
        scatter_state(dim, primitive, n, array, i);
    }
    return BNDG_CONTINUE;
}

/* The regions are the states. Where none applies, only a node makes that a fault. */
static bndg_reply locate_states(void *context, int dim, size_t n, const double *x, int *regions) {
    (void)dim;
    const Conditions *conditions = context;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM] = {0};
        gather_position(conditions, n, x, i, position);
        bool holds = false;
        const State *state = initial_state_at(conditions->c, position, &holds);
        regions[i] = holds ? (int)(state - conditions->c->states) : -1;
    }
    return BNDG_CONTINUE;
}

/* The states before the last that applies everywhere are hidden by it. */
static size_t first_region(const Case *c) {
    size_t first = c->state_count;
    for (size_t i = c->state_count; i-- > 0;) {
        const State *state = &c->states[i];
        if (state->where.code != NULL)
            first = i;
        else if (state->initial && state->where.constant != 0)
            break;
    }
    return first;
}

static void note_small_region(const State *state, double radius) {
    if (radius > 0)
        say("Note: the region of [state %s] is too small for the mesh, with a radius of %.2g node "
            "spacings. Its mass may be wrong.\n",
            state->name, radius);
    else
        say("Note: [state %s] has no effect: its region is too small for the mesh, outside it, or "
            "covered by later states.\n",
            state->name);
}

static void note_small_regions(const Case *c, const bndg_field *field) {
    const double least_radius = 0.95; /* a ball of one node spacing is sure to pass */
    const size_t most_notes = 5;
    size_t small = 0;
    for (size_t i = first_region(c); i < c->state_count; i++) {
        const double radius = bndg_field_region_radius(field, (int)i);
        if (c->states[i].where.code != NULL && radius < least_radius && small++ < most_notes)
            note_small_region(&c->states[i], radius);
    }
    if (small > most_notes)
        say("Note: in all, %zu regions are too small for the mesh.\n", small);
}

bool set_initial_condition(Conditions *conditions, const Adaptation *adaptation,
                           bndg_field *field) {
    const Case *c = conditions->c;
    if (first_region(c) < c->state_count &&
        !all_agree(succeeds(
            bndg_field_set_regions(field, (int)c->state_count, locate_states, conditions))))
        return false;
    const bndg_status status = set_adapted(adaptation, field, initial_states, conditions);
    const bool ok = all_agree(failure.status == STATUS_DONE) && boundaries_held(conditions) &&
                    accepts((Place){c->path, 0}, status);
    advise_on_levels(adaptation, status);
    if (ok && domain_elements(conditions->domain) == domain_elements(&c->domain))
        note_small_regions(c, field);
    return ok && succeeds(bndg_field_set_regions(field, 0, NULL, NULL));
}
