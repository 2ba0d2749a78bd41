#include "case/boundaries.h"

#include "case/values.h"

#include <string.h>

const char *const side_names[MAX_SIDES] = {"x_lower", "x_upper", "y_lower",
                                           "y_upper", "z_lower", "z_upper"};

enum {
    PERIODIC = BNDG_BOUNDARY_STATE + 1
};

static const char *const condition_names[] = {[BNDG_BOUNDARY_NONREFLECTING] = "nonreflecting",
                                              [BNDG_BOUNDARY_WALL] = "wall",
                                              [BNDG_BOUNDARY_EXTRAPOLATE] = "extrapolate",
                                              [BNDG_BOUNDARY_STATE] = "state NAME",
                                              [PERIODIC] = "periodic",
                                              NULL};

Phrase describe_side(const Side *side) {
    Phrase words = {""};
    if (side->state != NULL)
        append(&words, "state %s", side->state->name);
    else
        append(&words, "%s", condition_names[side->periodic ? PERIODIC : (int)side->condition]);
    return words;
}

static bool read_side(const Setting *setting, const Settings *settings, const Case *c, Side *side) {
    static const char prefix[] = "state ";
    if (!is_given(setting))
        return true;
    if (strncmp(setting->value, prefix, strlen(prefix)) == 0) {
        const char *name = setting->value + strlen(prefix);
        name += strspn(name, " ");
        size_t index = 0;
        if (!find_section(&settings->lists[SECTION_STATE], name, &index))
            return REFUSE(setting->place, "%s: no state is named %s", setting->key,
                          quote(name).text);
        *side = (Side){.condition = BNDG_BOUNDARY_STATE, .state = &c->states[index]};
        return true;
    }
    int choice = 0;
    if (!read_choice(setting, condition_names, &choice))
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

bool read_boundaries(Case *c, const Settings *settings) {
    if (!read_sides(c, settings))
        return false;
    for (size_t i = 0; i < c->state_count; i++)
        if (!check_used(c, &c->states[i]))
            return false;
    return true;
}
