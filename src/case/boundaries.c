#include "case/boundaries.h"

#include "syntax/text.h"
#include "syntax/values.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const side_names[] = {"x_lower", "x_upper", "y_lower", "y_upper",
                                  "z_lower", "z_upper", NULL};

/* ---- Finding ---- */

static bool refuse_unknown(const Case *c, const char *key, Place place) {
    if (!is_from_file(&c->domain) && find_word(side_names, key) >= 0)
        return REFUSE(place, "a %dD mesh has no %s", c->domain.dim, key);
    const int section = section_with_key(key);
    if (section >= 0 && section != SECTION_BOUNDARY)
        return REFUSE(place, "no boundary is named '%s': that key belongs in [%s]", key,
                      section_names[section]);
    const char **names = allocate(c->boundary_count + 1, sizeof *names);
    if (names == NULL)
        return false;
    for (size_t b = 0; b < c->boundary_count; b++)
        names[b] = c->boundaries[b].name;
    record_failure(STATUS_REFUSED, place, "no boundary is named %s; %s", quote(key).text,
                   suggest_word(names, key).text);
    free((void *)names);
    return false;
}

static bool is_numbered(const Boundary *boundary, const char *key) {
    char *end = NULL;
    return boundary->number != 0 && strtol(key, &end, 10) == boundary->number && *end == '\0';
}

bool find_boundary(const Case *c, const char *key, Place place, Boundary **found) {
    Boundary *named = NULL, *numbered = NULL;
    for (Boundary *boundary = c->boundaries; boundary < c->boundaries + c->boundary_count;
         boundary++) {
        if (is_numbered(boundary, key))
            numbered = boundary;
        if (strcmp(boundary->key, key) != 0)
            continue;
        if (named != NULL)
            return REFUSE(place, "%s may mean the group '%s' or '%s'; give its number, %d or %d",
                          quote(key).text, named->name, boundary->name, named->number,
                          boundary->number);
        named = boundary;
    }
    *found = named != NULL ? named : numbered;
    return *found != NULL || refuse_unknown(c, key, place);
}

/* ---- Listing ---- */

static Boundary *add_boundary(Case *c, const char *name, const char *key) {
    Boundary *boundary = &c->boundaries[c->boundary_count++];
    snprintf(boundary->name, sizeof boundary->name, "%s", name);
    snprintf(boundary->key, sizeof boundary->key, "%s", key);
    return boundary;
}

static bool add_group(Case *c, const char *name, int number) {
    char *key =
        decode_text((const unsigned char *)name, strlen(name), (Place){c->domain.file.path, 0});
    if (key == NULL)
        return false;
    add_boundary(c, name, trim(key))->number = number;
    free(key);
    return true;
}

static bool answers_to(const Boundary *boundary, const char *key) {
    return strcmp(boundary->key, key) == 0 || is_numbered(boundary, key);
}

/* Whether a key is that of the last boundary, and of no outer one. */
static bool names_last(const Case *c, const Setting *setting) {
    if (!is_given(setting) || !answers_to(&c->boundaries[c->boundary_count - 1], setting->key))
        return false;
    for (size_t b = 0; !c->boundaries[b].thin; b++)
        if (answers_to(&c->boundaries[b], setting->key))
            return false;
    return true;
}

static bool last_has_key(const Case *c, const Settings *settings) {
    bool found = false;
    for (int s = 0; side_names[s] != NULL && !found; s++)
        found = names_last(c, setting_of(&settings->sections[SECTION_BOUNDARY], side_names[s]));
    for (size_t g = 0; g < settings->groups.count && !found; g++)
        found = names_last(c, &settings->groups.all[g]);
    return found;
}

static size_t count_inner_groups(const bndg_mesh *mesh) {
    int count = 0;
    while (bndg_mesh_inner_group(mesh, count, NULL) != NULL)
        count++;
    return (size_t)count;
}

/* The key of a group that also has outer faces stands for those alone. */
static bool add_thin_walls(Case *c, const Settings *settings) {
    const char *name = NULL;
    for (int g = 0, number = 0;
         (name = bndg_mesh_inner_group(c->domain.file.mesh, g, &number)) != NULL; g++) {
        if (!add_group(c, name, number))
            return false;
        c->boundaries[c->boundary_count - 1].thin = true;
        if (!last_has_key(c, settings))
            c->boundaries[--c->boundary_count] = (Boundary){.thin = false};
    }
    return true;
}

static bool add_patch(Case *c, const Section *section) {
    const Setting *whole = setting_of(section, "boundary");
    Boundary *found = NULL;
    if (!require_key(section, "boundary") || !require_key(section, "where") ||
        !find_boundary(c, whole->value, whole->place, &found))
        return false;
    bool taken = strcmp(section->name, "all") == 0;
    for (size_t b = 0; b < c->boundary_count && !taken; b++)
        taken = answers_to(&c->boundaries[b], section->name);
    if (taken)
        return REFUSE(section->place, "[patch %s] needs another name: [boundary] has that key",
                      section->name);
    Boundary *patch = add_boundary(c, section->name, section->name);
    patch->whole = found;
    patch->place = section->place;
    return read_expression(setting_of(section, "where"), c->domain.dim, &patch->where);
}

bool list_boundaries(Case *c, const Settings *settings) {
    const SectionList *patches = &settings->lists[SECTION_PATCH];
    if (patches->count > MAX_BOUNDARIES)
        return REFUSE(patches->sections[MAX_BOUNDARIES]->place,
                      "there are too many patches: the limit is %d", MAX_BOUNDARIES);
    const bool from_file = is_from_file(&c->domain);
    const bndg_mesh *mesh = c->domain.file.mesh;
    const int own = from_file ? bndg_mesh_boundaries(mesh) : 2 * c->domain.dim;
    c->boundaries =
        allocate((size_t)own + count_inner_groups(mesh) + patches->count, sizeof *c->boundaries);
    if (c->boundaries == NULL)
        return false;
    for (int b = 0; b < own; b++)
        if (!from_file)
            add_boundary(c, side_names[b], side_names[b]);
        else if (!add_group(c, bndg_mesh_boundary_name(mesh, b),
                            bndg_mesh_boundary_number(mesh, b)))
            return false;
    if (!add_thin_walls(c, settings))
        return false;
    for (size_t p = 0; p < patches->count; p++)
        if (!add_patch(c, patches->sections[p]))
            return false;
    return true;
}

void boundaries_free(Case *c) {
    for (size_t b = 0; b < c->boundary_count; b++) {
        expression_free(&c->boundaries[b].own.pressure);
        expression_free(&c->boundaries[b].where);
    }
    free(c->boundaries);
    expression_free(&c->rest.pressure);
}

bool has_patches(const Case *c) {
    return c->boundaries[c->boundary_count - 1].whole != NULL;
}
