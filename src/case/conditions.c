#include "case/conditions.h"

#include "case/boundaries.h"
#include "syntax/values.h"

#include <string.h>

enum {
    NO_SLIP = BNDG_BOUNDARY_MASS_FLUX + 1,
    NO_SLIP_WITH,
    PERIODIC,
    PERIODIC_WITH
};

/* What follows a space stands for the user's own words. */
static const char *const forms[] = {[BNDG_BOUNDARY_NONREFLECTING] = "nonreflecting",
                                    [BNDG_BOUNDARY_WALL] = "wall",
                                    [BNDG_BOUNDARY_EXTRAPOLATE] = "extrapolate",
                                    [BNDG_BOUNDARY_STATE] = "state NAME",
                                    [BNDG_BOUNDARY_PRESSURE] = "pressure P",
                                    [BNDG_BOUNDARY_INFLOW] = "inflow NAME",
                                    [BNDG_BOUNDARY_TANK] = "tank NAME",
                                    [BNDG_BOUNDARY_MASS_FLUX] = "mass_flux G NAME",
                                    [NO_SLIP] = "no_slip",
                                    [NO_SLIP_WITH] = "no_slip NAME",
                                    [PERIODIC] = "periodic",
                                    [PERIODIC_WITH] = "periodic OTHER",
                                    NULL};

Phrase describe_condition(const Boundary *boundary) {
    const Condition *condition = boundary->condition;
    const char *form = forms[condition->periodic  ? PERIODIC
                             : condition->no_slip ? NO_SLIP
                                                  : (int)condition->kind];
    Phrase words = {""};
    append(&words, "%.*s", (int)strcspn(form, " "), form);
    if (condition->mass_flux > 0)
        append(&words, " %g", condition->mass_flux);
    if (boundary->opposite != NULL)
        append(&words, " %s", boundary->opposite->name);
    else if (condition->state != NULL)
        append(&words, " %s", condition->state->name);
    else if (condition->wall != NULL)
        append(&words, " %s", condition->wall->name);
    else if (condition->pressure.code != NULL)
        append(&words, ", varying");
    else if (condition->kind == BNDG_BOUNDARY_PRESSURE)
        append(&words, " %g", condition->pressure.constant);
    return words;
}

/* ---- One value ---- */

/* `argument` becomes the setting with only the words after the first. */
static bool read_form(const Setting *setting, int *form, Setting *argument) {
    const size_t length = strcspn(setting->value, " ");
    *argument = *setting;
    argument->value += length + strspn(setting->value + length, " ");
    for (*form = 0; forms[*form] != NULL && is_given(argument); ++*form)
        if (strncmp(forms[*form], setting->value, length + 1) == 0)
            return true;
    return read_choice(setting, forms, form);
}

/* Takes G off `G NAME`, of which either may hold spaces. */
static bool read_mass_flux(const SectionList *states, Setting *argument, double *mass_flux) {
    const char *space = strchr(argument->value, ' ');
    if (space == NULL)
        return REFUSE(argument->place,
                      "%s: mass_flux takes a flux and a state, as in 'mass_flux 100 air'",
                      argument->key);
    size_t index = 0;
    while (strchr(space + 1, ' ') != NULL &&
           (strlen(space + 1) > MAX_NAME || !find_section(states, space + 1, &index)))
        space = strchr(space + 1, ' ');
    Expression flux;
    if (!expression_compile(&flux, argument, argument->value, (size_t)(space - argument->value), 0,
                            OF_POSITION))
        return false;
    *mass_flux = flux.constant;
    argument->value = space + 1;
    return *mass_flux > 0 ||
           REFUSE(argument->place, "%s: the mass flux is %g; it must be greater than 0",
                  argument->key, *mass_flux);
}

/* `opposite` gets the OTHER of `periodic OTHER`. */
static bool read_condition(const Case *c, const Settings *settings, const Setting *setting,
                           Condition *condition, Boundary **opposite) {
    int form = 0;
    Setting argument;
    if (!read_form(setting, &form, &argument))
        return false;
    *condition = (Condition){.place = setting->place, .periodic = form >= PERIODIC};
    if (condition->periodic)
        return form == PERIODIC || find_boundary(c, argument.value, setting->place, opposite);
    condition->no_slip = form >= NO_SLIP;
    condition->kind = condition->no_slip ? BNDG_BOUNDARY_WALL : (bndg_boundary)form;
    if (form == BNDG_BOUNDARY_PRESSURE)
        return read_timed_expression(&argument, c->domain.dim, &condition->pressure);
    if (form == BNDG_BOUNDARY_MASS_FLUX &&
        !read_mass_flux(&settings->lists[SECTION_STATE], &argument, &condition->mass_flux))
        return false;
    size_t index = 0;
    if (!is_given(&argument))
        return true;
    const SectionKind kind = condition->no_slip ? SECTION_WALL : SECTION_STATE;
    if (!find_section(&settings->lists[kind], argument.value, &index))
        return REFUSE(setting->place, "%s: no %s is named %s", setting->key, section_names[kind],
                      quote(argument.value).text);
    if (condition->no_slip)
        condition->wall = &c->walls[index];
    else
        condition->state = &c->states[index];
    return true;
}

/* ---- The keys ---- */

static bool read_key(Case *c, const Settings *settings, const Setting *setting) {
    Boundary *boundary = NULL, *opposite = NULL;
    if (!is_given(setting))
        return true;
    if (!find_boundary(c, setting->key, setting->place, &boundary))
        return false;
    if (boundary->condition != NULL)
        return REFUSE(setting->place, "'%s' has a condition by its name and one by its number",
                      boundary->name);
    boundary->condition = &boundary->own;
    if (!read_condition(c, settings, setting, &boundary->own, &opposite))
        return false;
    boundary->opposite = opposite;
    return opposite != boundary ||
           REFUSE(setting->place, "'%s' cannot be periodic with itself", boundary->name);
}

static bool read_keys(Case *c, const Settings *settings) {
    const Section *section = &settings->sections[SECTION_BOUNDARY];
    const Setting *all = setting_of(section, "all");
    Boundary *opposite = NULL;
    c->rest.place = all->place;
    if (is_given(all) && !read_condition(c, settings, all, &c->rest, &opposite))
        return false;
    if (opposite != NULL)
        return REFUSE(all->place, "all cannot be periodic with one boundary; name the two");
    for (int s = 0; side_names[s] != NULL; s++)
        if (!read_key(c, settings, setting_of(section, side_names[s])))
            return false;
    for (size_t g = 0; g < settings->groups.count; g++)
        if (!read_key(c, settings, &settings->groups.all[g]))
            return false;
    return true;
}

/* ---- Periodic boundaries ---- */

/* One key is enough for both. */
static bool join_opposite(Case *c, const Boundary *boundary) {
    Boundary *other = &c->boundaries[boundary->opposite - c->boundaries];
    if (other->condition == NULL)
        other->condition = boundary->condition;
    if (other->condition->periodic && other->opposite == NULL)
        other->opposite = boundary;
    return other->opposite == boundary ||
           REFUSE(boundary->condition->place, "'%s' cannot be periodic with '%s', which has %s",
                  boundary->name, other->name, describe_condition(other).text);
}

/* For `periodic` alone: a side of a box joins the one across, and a group what its file says. */
static bool find_opposite(Case *c, size_t b) {
    Boundary *boundary = &c->boundaries[b];
    if (boundary->whole != NULL)
        return REFUSE(boundary->condition->place,
                      "the patch %s is periodic, so name the boundary that it joins",
                      boundary->name);
    if (is_from_file(&c->domain))
        return true;
    boundary->opposite = &c->boundaries[b ^ 1];
    return boundary->opposite->condition->periodic ||
           REFUSE(boundary->condition->place, "%s and %s must both be periodic, or neither",
                  side_names[b & ~(size_t)1], side_names[b | 1]);
}

static bool complete_conditions(Case *c) {
    for (size_t b = 0; b < c->boundary_count; b++)
        if (c->boundaries[b].opposite != NULL && !join_opposite(c, &c->boundaries[b]))
            return false;
    for (size_t b = 0; b < c->boundary_count; b++)
        if (c->boundaries[b].condition == NULL)
            c->boundaries[b].condition = &c->rest;
    for (size_t b = 0; b < c->boundary_count; b++) {
        const Boundary *boundary = &c->boundaries[b], *whole = boundary->whole;
        if (boundary->condition->periodic && boundary->opposite == NULL && !find_opposite(c, b))
            return false;
        if (whole != NULL && whole->condition->periodic && whole->opposite == NULL)
            return REFUSE(boundary->place, "[patch %s] lies on '%s', which the mesh file joins",
                          boundary->name, whole->name);
    }
    return true;
}

/* ---- The whole ---- */

/* So that a forgotten `where` is noticed, and a t that would always be 0. */
static bool check_used(const Case *c, const State *state) {
    if (state->initial && !state->timed)
        return true;
    for (size_t b = 0; b < c->boundary_count; b++)
        if (c->boundaries[b].condition->state == state)
            return true;
    if (state->initial)
        return REFUSE(state->place, "[state %s] depends on t, but no boundary uses it",
                      state->name);
    return REFUSE(state->place,
                  "the key 'where' is missing from [state %s]: only the first state and those "
                  "that a boundary uses go without",
                  state->name);
}

static bool check_wall_used(const Case *c, const Wall *wall) {
    for (size_t b = 0; b < c->boundary_count; b++)
        if (c->boundaries[b].condition->wall == wall)
            return true;
    return REFUSE(wall->place, "no boundary uses [wall %s]: give one the value 'no_slip %s'",
                  wall->name, wall->name);
}

bool read_conditions(Case *c, const Settings *settings) {
    if (!read_keys(c, settings) || !complete_conditions(c))
        return false;
    for (size_t i = 0; i < c->state_count; i++)
        if (!check_used(c, &c->states[i]))
            return false;
    for (size_t i = 0; i < c->wall_count; i++)
        if (!check_wall_used(c, &c->walls[i]))
            return false;
    return true;
}
