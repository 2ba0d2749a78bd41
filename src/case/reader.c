#include "case/reader.h"

#include "case/boundaries.h"
#include "case/conditions.h"
#include "case/monitors.h"
#include "case/notes.h"
#include "case/parameters.h"
#include "case/sources.h"
#include "case/states.h"
#include "case/tables.h"
#include "case/walls.h"
#include "syntax/text.h"
#include "syntax/values.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- [phase1], [phase2] and [model] ---- */

static bool read_gas(const Section *section, Gas *gas) {
    static const char *const kinds[] = {"stiffened", "noble_abel", NULL};
    int kind = 0;
    *gas = (Gas){.cv = 1};
    if (!require_key(section, "gamma") || !read_choice(setting_of(section, "eos"), kinds, &kind) ||
        !read_number(setting_of(section, "gamma"), ABOVE_ONE, &gas->gamma) ||
        !read_number(setting_of(section, "p_inf"), NOT_NEGATIVE, &gas->p_inf) ||
        !read_number(setting_of(section, "cv"), POSITIVE, &gas->cv) ||
        !read_number(setting_of(section, "b"), NOT_NEGATIVE, &gas->b) ||
        !read_number(setting_of(section, "q"), ANY_NUMBER, &gas->q) ||
        !read_number(setting_of(section, "q_prime"), ANY_NUMBER, &gas->q_prime) ||
        !read_number(setting_of(section, "viscosity"), NOT_NEGATIVE, &gas->viscosity) ||
        !read_number(setting_of(section, "conductivity"), NOT_NEGATIVE, &gas->conductivity))
        return false;
    gas->noble_abel = kind == 1;
    const Setting *extra = setting_of(section, gas->b != 0 ? "b" : "q");
    return gas->noble_abel || (gas->b == 0 && gas->q == 0) ||
           REFUSE(extra->place, "a stiffened gas has no %s; add eos = noble_abel", extra->key);
}

static bool read_closure(const Setting *setting, bndg_closure *closure) {
    double chi = 0;
    if (!read_number(setting, ANY_NUMBER, &chi))
        return false;
    *closure = chi == 0 ? BNDG_CHI_ZERO : chi == 1 ? BNDG_CHI_ONE : BNDG_CHI_HALF;
    return chi == 0 || chi == 0.5 || chi == 1 ||
           REFUSE(setting->place, "chi is %.15g; it must be 0, 0.5 or 1", chi);
}

static bool is_numeric(const Setting *setting) {
    return strpbrk(setting->value, "0123456789+-*/^(") != NULL ||
           (is_given(setting) &&
            find_symbol(setting->symbols, setting->value, strlen(setting->value)) != NULL);
}

#define RELAXATION_WORDS "none", "instant", "a coefficient such as 1e3"

static bool read_relaxation(const Setting *setting, double *coefficient) {
    static const char *const words[] = {RELAXATION_WORDS, NULL};
    if (is_numeric(setting))
        return read_number(setting, NOT_NEGATIVE, coefficient);
    int choice = 0;
    if (!read_choice(setting, words, &choice))
        return false;
    *coefficient = choice == 0 ? 0 : (double)INFINITY;
    return true;
}

static bool read_drag(const Section *model, Physics *physics) {
    static const char *const words[] = {RELAXATION_WORDS, "particles", NULL};
    const int particles = 3;
    const Setting *drag = setting_of(model, "velocity_relaxation");
    int choice = 0;
    if (!is_numeric(drag) && !read_choice(drag, words, &choice))
        return false;
    if (choice != particles)
        return read_relaxation(drag, &physics->velocity_relaxation);
    return require_key(model, "particle_diameter") &&
           read_number(setting_of(model, "particle_diameter"), POSITIVE,
                       &physics->particle_diameter);
}

static bool read_physics(const Section *sections, int dim, Physics *physics) {
    const Section *model = &sections[SECTION_MODEL];
    physics->names_relaxation = is_given(setting_of(model, "velocity_relaxation")) ||
                                is_given(setting_of(model, "pressure_relaxation"));
    return read_gas(&sections[SECTION_PHASE1], &physics->gases[0]) &&
           read_gas(&sections[SECTION_PHASE2], &physics->gases[1]) &&
           read_closure(setting_of(model, "chi"), &physics->closure) && read_drag(model, physics) &&
           read_relaxation(setting_of(model, "pressure_relaxation"),
                           &physics->pressure_relaxation) &&
           read_relaxation(setting_of(model, "thermal_relaxation"), &physics->thermal_relaxation) &&
           read_relaxation(setting_of(model, "phase_change"), &physics->phase_change) &&
           read_number(setting_of(model, "surface_tension"), NOT_NEGATIVE,
                       &physics->surface_tension) &&
           read_numbers(setting_of(model, "gravity"), ANY_NUMBER, dim, physics->gravity);
}

/* ---- [scheme] ---- */

static bool read_parts(const Section *section, Parts *parts) {
    static const char *const presets[] = {
        [BNDG_PRESET_ROBUST] = "robust", [BNDG_PRESET_PAPER] = "paper", NULL};
    static const char *const fluxes[] = {[BNDG_FLUX_ENTROPY_CONSERVATIVE] = "entropy_conservative",
                                         [BNDG_FLUX_ENTROPY_STABLE] = "entropy_stable",
                                         [BNDG_FLUX_CENTRAL] = "central",
                                         [BNDG_FLUX_RUSANOV] = "rusanov",
                                         [BNDG_FLUX_HLLEM] = "hllem",
                                         NULL};
    static const char *const indicators[] = {
        [BNDG_INDICATOR_NONE] = "none", [BNDG_INDICATOR_MODAL] = "modal", NULL};
    static const char *const subcells[] = {[BNDG_SUBCELLS_FIRST_ORDER] = "first_order",
                                           [BNDG_SUBCELLS_SECOND_ORDER] = "second_order",
                                           NULL};
    static const char *const positivities[] = {
        [BNDG_POSITIVITY_NONE] = "none", [BNDG_POSITIVITY_SUBCELLS] = "subcells", NULL};
    const Setting *bounds = setting_of(section, "alpha1_bounds");
    *parts = (Parts){.volume_flux = FROM_PRESET,
                     .surface_flux = FROM_PRESET,
                     .indicator = FROM_PRESET,
                     .subcells = FROM_PRESET,
                     .positivity = FROM_PRESET,
                     .epsilon_nu = 0.2,
                     .sharpening = FROM_PRESET,
                     .bounded = is_given(bounds)};
    int preset = BNDG_PRESET_ROBUST;
    bool limiter = true, sharpened = true;
    if (!read_choice(setting_of(section, "preset"), presets, &preset) ||
        !read_choice(setting_of(section, "volume_flux"), fluxes, &parts->volume_flux) ||
        !read_choice(setting_of(section, "surface_flux"), fluxes, &parts->surface_flux) ||
        !read_choice(setting_of(section, "indicator"), indicators, &parts->indicator) ||
        !read_choice(setting_of(section, "subcells"), subcells, &parts->subcells) ||
        !read_choice(setting_of(section, "positivity"), positivities, &parts->positivity) ||
        !read_number(setting_of(section, "epsilon_nu"), NOT_NEGATIVE, &parts->epsilon_nu) ||
        !read_switch(setting_of(section, "limiter"), &limiter) ||
        !read_switch(setting_of(section, "sharpening"), &sharpened) ||
        !read_numbers(bounds, FROM_ZERO_TO_ONE, 2, parts->alpha1_bounds))
        return false;
    parts->preset = (bndg_preset)preset;
    if (is_given(setting_of(section, "sharpening")))
        parts->sharpening = sharpened ? BNDG_SHARPENING_THINC : BNDG_SHARPENING_NONE;
    parts->unlimited = preset == BNDG_PRESET_PAPER && !limiter;
    /* The paper's surface flux is made anew, for the case's epsilon_nu. */
    if (preset == BNDG_PRESET_PAPER && parts->surface_flux == FROM_PRESET)
        parts->surface_flux = BNDG_FLUX_ENTROPY_STABLE;
    return parts->alpha1_bounds[0] <= parts->alpha1_bounds[1] ||
           REFUSE(bounds->place, "alpha1_bounds must give the lower bound first");
}

/* ---- [time] and [output] ---- */

static bool read_stepping(const Section *section, bndg_preset preset, Stepping *stepping) {
    static const char *const methods[] = {
        [BNDG_FORWARD_EULER] = "euler", [BNDG_SSPRK33] = "ssprk33", [BNDG_SSPRK43] = "ssprk43",
        [BNDG_SSPRK104] = "ssprk104",   [BNDG_AUTOMATIC] = "auto",  NULL};
    const bool sized = is_given(setting_of(section, "cfl")) || is_given(setting_of(section, "dt"));
    int method = preset == BNDG_PRESET_ROBUST && !sized ? BNDG_AUTOMATIC : BNDG_SSPRK33;
    if (!require_key(section, "end") ||
        !read_number(setting_of(section, "end"), NOT_NEGATIVE, &stepping->end) ||
        !read_choice(setting_of(section, "method"), methods, &method) ||
        !read_number(setting_of(section, "cfl"), POSITIVE, &stepping->cfl) ||
        !read_number(setting_of(section, "dt"), POSITIVE, &stepping->dt))
        return false;
    stepping->method = (bndg_method)method;
    return true;
}

static bool read_formats(const Setting *setting, unsigned *formats) {
    static const char *const words[] = {"csv", "vtu", "picture", "none", NULL};
    const unsigned none = 2 * FORMAT_PICTURE;
    *formats = FORMAT_CSV | FORMAT_PICTURE;
    if (!read_choices(setting, words, formats))
        return false;
    if (*formats == none)
        *formats = 0;
    return (*formats & none) == 0 || REFUSE(setting->place, "formats = none must stand alone");
}

static bool read_output(const Section *section, double end, Output *output) {
    const Setting *every = setting_of(section, "every");
    output->checkpoint_minutes = 10;
    if (!read_formats(setting_of(section, "formats"), &output->formats) ||
        !read_number(every, POSITIVE, &output->every) ||
        !read_number(setting_of(section, "checkpoint_every"), COUNTING_NUMBER,
                     &output->checkpoint_every) ||
        !read_number(setting_of(section, "checkpoint_minutes"), POSITIVE,
                     &output->checkpoint_minutes) ||
        !read_number(setting_of(section, "history_every"), COUNTING_NUMBER, &output->history_every))
        return false;
    return !is_given(every) || round(end / output->every) <= MAX_FRAMES ||
           REFUSE(every->place, "every = %g makes %.3g frames; the limit is %d", output->every,
                  end / output->every, MAX_FRAMES);
}

/* ---- [adapt] ---- */

static bool read_adaptation(const Section *section, Case *c) {
    const Setting *setting = setting_of(section, "levels");
    double levels = 0;
    if (!read_number(setting, NOT_NEGATIVE, &levels))
        return false;
    if (levels != floor(levels) || levels > BNDG_MAX_LEVELS)
        return REFUSE(setting->place, "levels is %.15g; it must be a whole number from 0 to %d",
                      levels, BNDG_MAX_LEVELS);
    c->domain.levels = (int)levels;
    return read_expression(setting_of(section, "where"), c->domain.dim, &c->finest_region);
}

/* ---- [probe] ---- */

static bool read_probe(const Section *section, const Domain *domain, Probe *probe) {
    const Setting *at = setting_of(section, "at");
    snprintf(probe->name, sizeof probe->name, "%s", section->name);
    probe->place = at->place;
    if (!require_key(section, "at") || !read_numbers(at, ANY_NUMBER, domain->dim, probe->x))
        return false;
    for (int a = 0; a < domain->dim; a++)
        if (probe->x[a] < domain->lower[a] || probe->x[a] > domain->upper[a])
            return REFUSE(at->place,
                          "[probe %s] is outside the mesh: %c = %.16g is not from %.16g to %.16g",
                          probe->name, 'x' + a, probe->x[a], domain->lower[a], domain->upper[a]);
    return true;
}

static bool read_probes(Case *c, const SectionList *list) {
    if (list->count == 0)
        return true;
    c->probes = allocate(list->count, sizeof *c->probes);
    if (c->probes == NULL)
        return false;
    for (; c->probe_count < list->count; c->probe_count++)
        if (!read_probe(list->sections[c->probe_count], &c->domain, &c->probes[c->probe_count]))
            return false;
    return true;
}

/* ---- The whole ---- */

static bool interpret(Case *c, Settings *settings, const CaseText *text) {
    const Section *sections = settings->sections;
    for (int kind = 0; kind < FIRST_NAMED; kind++)
        c->places[kind] = sections[kind].place;
    for (int kind = 0; kind < SECTION_KINDS; kind++)
        c->digests[kind] = settings_digest(settings, (SectionKind)kind);
    return read_tables(c, settings, text) && read_parameters(settings) &&
           read_domain(&sections[SECTION_MESH], text, &c->domain) &&
           read_adaptation(&sections[SECTION_ADAPT], c) &&
           read_physics(sections, c->domain.dim, &c->physics) &&
           read_parts(&sections[SECTION_SCHEME], &c->parts) && read_states(c, settings) &&
           read_walls(c, settings) && list_boundaries(c, settings) &&
           read_conditions(c, settings) && read_sources(c, settings, text) &&
           read_stepping(&sections[SECTION_TIME], c->parts.preset, &c->stepping) &&
           read_output(&sections[SECTION_OUTPUT], c->stepping.end, &c->output) &&
           read_probes(c, &settings->lists[SECTION_PROBE]) && read_monitors(c, settings, text);
}

bool case_read(Case *c, const char *path, const unsigned char *bytes, size_t size,
               const char *const *overrides) {
    *c = (Case){.path = path};
    size_t count = 0;
    while (overrides[count] != NULL)
        count++;
    char **texts = allocate(count + 1, sizeof *texts); /* the overrides', then the file's */
    if (texts == NULL)
        return false;
    Settings settings = {.lists = {{.count = 0}}};
    texts[count] = decode_text(bytes, size, (Place){path, 1});
    bool ok = texts[count] != NULL && settings_parse(&settings, texts[count], path);
    for (size_t i = 0; ok && i < count; i++) {
        const Place place = {overrides[i], 0};
        texts[i] = decode_text((const unsigned char *)overrides[i], strlen(overrides[i]), place);
        ok = texts[i] != NULL && settings_override(&settings, texts[i], place);
    }
    ok = ok && interpret(c, &settings, &(CaseText){path, bytes, size});
    if (ok)
        add_notes(c, &settings);
    settings_free(&settings);
    for (size_t i = 0; i <= count; i++)
        free(texts[i]);
    free(texts);
    return ok;
}

void case_free(Case *c) {
    for (size_t i = 0; i < c->state_count; i++)
        state_free(&c->states[i]);
    free(c->states);
    walls_free(c);
    sources_free(c);
    boundaries_free(c);
    free(c->probes);
    monitors_free(c);
    tables_free(c);
    expression_free(&c->finest_region);
    domain_free(&c->domain);
}
