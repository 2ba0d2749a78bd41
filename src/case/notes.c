#include "case/notes.h"

#include <math.h>
#include <string.h>

static void note_unused(Case *c, const Section *section, const char *key, bool unused,
                        const char *reason) {
    if (unused && is_given(setting_of(section, key)))
        append(&c->notes, "Note: %s has no effect %s.\n", key, reason);
}

static void note_unused_keys(Case *c, const Section *sections) {
    const Section *scheme = &sections[SECTION_SCHEME];
    const Parts *parts = &c->parts;
    note_unused(c, scheme, "epsilon_nu", parts->surface_flux != BNDG_FLUX_ENTROPY_STABLE,
                "without the paper's surface flux");
    note_unused(c, scheme, "limiter", parts->preset != BNDG_PRESET_PAPER, "without preset = paper");
    note_unused(c, scheme, "alpha1_bounds", parts->unlimited, "with limiter = off");
    const bool blends = parts->indicator == FROM_PRESET ? parts->preset == BNDG_PRESET_ROBUST
                                                        : parts->indicator != BNDG_INDICATOR_NONE;
    note_unused(c, scheme, "subcells", !blends, "without an indicator");
    note_unused(c, &sections[SECTION_MODEL], "particle_diameter", c->physics.particle_diameter == 0,
                "without velocity_relaxation = particles");
    note_unused(c, &sections[SECTION_ADAPT], "where", c->domain.levels == 0,
                "in [adapt] without levels");
    note_unused(c, &sections[SECTION_TIME], "cfl", c->stepping.dt > 0, "with a fixed dt");
}

static bool any_gives(const SectionList *list, const char *key) {
    for (size_t i = 0; i < list->count; i++)
        if (is_given(setting_of(list->sections[i], key)))
            return true;
    return false;
}

/* The library refuses a no-slip wall only if it has neither effect. */
static void note_idle_walls(Case *c, const SectionList *walls) {
    const Gas *gases = c->physics.gases;
    if (gases[0].conductivity + gases[1].conductivity == 0 && any_gives(walls, "T"))
        append(&c->notes, "Note: a wall's T has no effect without conductivity.\n");
    if (gases[0].viscosity + gases[1].viscosity == 0 && c->domain.dim > 1 &&
        (any_gives(walls, "u") || any_gives(walls, "v") || any_gives(walls, "w")))
        append(&c->notes, "Note: a wall's velocity has no effect without viscosity.\n");
}

/* Pure fluids get the other relaxations by themselves, so this one is easily forgotten. */
static void note_adiabatic_interfaces(Case *c, const Section *model) {
    const Gas *gases = c->physics.gases;
    if (gases[0].conductivity > 0 && gases[1].conductivity > 0 &&
        !is_given(setting_of(model, "thermal_relaxation")))
        append(&c->notes, "Note: no heat passes between the phases without thermal_relaxation.\n");
}

/* At one pressure, two velocities have complex wave speeds. */
static void note_compaction_without_drag(Case *c) {
    const Physics *physics = &c->physics;
    if (isinf(physics->pressure_relaxation) && physics->velocity_relaxation == 0 &&
        physics->particle_diameter == 0)
        append(&c->notes, "Note: instant pressure_relaxation without drag is ill-posed where the "
                          "phases slip: short waves grow the faster the finer the mesh.\n");
}

/* In SI units, the default cv makes a density or a temperature hundreds of times too large. */
static void note_default_cv(Case *c, const Section *sections, int phase) {
    if (is_given(setting_of(&sections[SECTION_PHASE1 + phase], "cv")))
        return;
    bool sets_density = false;
    for (size_t i = 0; i < c->state_count; i++)
        sets_density = sets_density || c->states[i].by_temperature[phase];
    const bool conducts = c->physics.gases[phase].conductivity > 0;
    if (sets_density)
        append(&c->notes, "Note: a temperature sets rho%d, with the default cv = 1.\n", phase + 1);
    else if (conducts || c->physics.thermal_relaxation > 0)
        append(&c->notes, "Note: phase %d %s heat, with the default cv = 1.\n", phase + 1,
               conducts ? "conducts" : "exchanges");
}

static const Boundary *boundary_named(const Case *c, const char *name) {
    for (size_t b = 0; b < c->boundary_count; b++)
        if (strcmp(c->boundaries[b].name, name) == 0)
            return &c->boundaries[b];
    return NULL;
}

/* `mixed` groups are boundaries too, by their outer faces. */
static void note_open_groups(Case *c, bool mixed, const char *remedy) {
    const char *name = NULL, *first = NULL;
    int others = -1;
    for (int g = 0; (name = bndg_mesh_inner_group(c->domain.file.mesh, g, NULL)) != NULL; g++) {
        const Boundary *boundary = boundary_named(c, name);
        if (mixed ? boundary != NULL && !boundary->thin : boundary == NULL)
            first = ++others == 0 ? name : first;
    }
    if (first == NULL)
        return;
    append(&c->notes, "Note: fluid passes the inner faces of the group %s", quote(first).text);
    if (others > 0)
        append(&c->notes, " and of %d more", others);
    append(&c->notes, "; a thin wall needs %s.\n", remedy);
}

static void note_unused_symbols(Case *c, const Symbols *symbols) {
    const char *first = NULL;
    int others = -1;
    for (size_t i = 0; i < symbols->count; i++)
        if (!symbols->all[i].used && ++others == 0)
            first = symbols->all[i].name;
    if (first == NULL)
        return;
    append(&c->notes, "Note: no expression uses %s", first);
    if (others > 0)
        append(&c->notes, ", nor %d more", others);
    append(&c->notes, ".\n");
}

void add_notes(Case *c, const Settings *settings) {
    note_open_groups(c, false, "its own key in [boundary]");
    note_open_groups(c, true, "a group without outer faces");
    note_default_cv(c, settings->sections, 0);
    note_default_cv(c, settings->sections, 1);
    note_idle_walls(c, &settings->lists[SECTION_WALL]);
    note_adiabatic_interfaces(c, &settings->sections[SECTION_MODEL]);
    note_compaction_without_drag(c);
    note_unused_keys(c, settings->sections);
    note_unused_symbols(c, &settings->symbols);
}
