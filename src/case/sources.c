#include "case/sources.h"

#include "syntax/values.h"

#include <stdio.h>
#include <stdlib.h>

/* A plane flow can turn about z alone. */
static bool read_rotation(const Setting *setting, const Domain *domain, double *rotation) {
    if (is_given(setting) && (domain->dim == 1 || domain->geometry != BNDG_CARTESIAN))
        return REFUSE(setting->place, "rotation needs a cartesian mesh in 2D or 3D");
    return domain->dim == 2 ? read_numbers(setting, ANY_NUMBER, 1, &rotation[2])
                            : read_numbers(setting, ANY_NUMBER, 3, rotation);
}

static bool read_source(const Section *section, int dim, const CaseText *text, Source *source) {
    const Setting *where = setting_of(section, "where"), *heat = setting_of(section, "heat"),
                  *force = setting_of(section, "force");
    snprintf(source->name, sizeof source->name, "%s", section->name);
    source->place = section->place;
    source->where.constant = 1;
    if (!is_given(heat) && !is_given(force))
        return refuse_missing_key(section, "heat", "; or give it a force");
    return read_formula(where, dim, OF_STATE, &source->where) && refuse_capital_t(where, text) &&
           read_formula(heat, dim, OF_STATE, &source->heat) && refuse_capital_t(heat, text) &&
           read_vector_formula(force, dim, OF_STATE, source->force) &&
           refuse_capital_t(force, text);
}

bool read_sources(Case *c, const Settings *settings, const CaseText *text) {
    const SectionList *list = &settings->lists[SECTION_SOURCE];
    if (!read_rotation(setting_of(&settings->sections[SECTION_MODEL], "rotation"), &c->domain,
                       c->physics.rotation) ||
        !limit_sections(list, MAX_SOURCES))
        return false;
    c->sources = allocate(list->count + 1, sizeof *c->sources);
    if (c->sources == NULL)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (!read_source(list->sections[i], c->domain.dim, text, &c->sources[c->source_count++]))
            return false;
    return true;
}

void sources_free(Case *c) {
    for (size_t i = 0; i < c->source_count; i++) {
        expression_free(&c->sources[i].where);
        expression_free(&c->sources[i].heat);
        for (int a = 0; a < BNDG_MAX_DIM; a++)
            expression_free(&c->sources[i].force[a]);
    }
    free(c->sources);
}

bool rotates(const Case *c) {
    const double *rotation = c->physics.rotation;
    return rotation[0] != 0 || rotation[1] != 0 || rotation[2] != 0;
}

bool has_sources(const Case *c) {
    return c->source_count > 0 || rotates(c);
}
