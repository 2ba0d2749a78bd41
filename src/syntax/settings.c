#include "syntax/settings.h"

#include "message/words.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *const section_names[] = {
    "mesh",       "phase1", "phase2", "model", "scheme", "boundary", "time",    "output", "adapt",
    "parameters", "state",  "probe",  "patch", "wall",   "source",   "monitor", "table",  NULL};

#define PHASE_KEYS "eos", "gamma", "p_inf", "cv", "b", "q", "q_prime", "viscosity", "conductivity"

/* A new key goes at the end of its list: see hash_section(). */
static const char *const keys[SECTION_KINDS][MAX_KEYS + 1] = {
    [SECTION_MESH] = {"lower", "upper", "elements", "degree", "geometry", "x_spacing", "y_spacing",
                      "z_spacing", "file"},
    [SECTION_PHASE1] = {PHASE_KEYS},
    [SECTION_PHASE2] = {PHASE_KEYS},
    [SECTION_MODEL] = {"chi", "velocity_relaxation", "pressure_relaxation", "gravity",
                       "thermal_relaxation", "phase_change", "particle_diameter", "surface_tension",
                       "rotation"},
    [SECTION_SCHEME] = {"preset", "epsilon_nu", "limiter", "alpha1_bounds", "volume_flux",
                        "surface_flux", "indicator", "subcells", "positivity", "sharpening"},
    [SECTION_BOUNDARY] = {"all", "x_lower", "x_upper", "y_lower", "y_upper", "z_lower", "z_upper"},
    [SECTION_TIME] = {"end", "method", "cfl", "dt"},
    [SECTION_OUTPUT] = {"formats", "every", "checkpoint_every", "checkpoint_minutes",
                        "history_every"},
    [SECTION_ADAPT] = {"levels", "where"},
    [SECTION_STATE] = {"alpha1", "rho1", "u1", "v1", "w1", "p1", "rho2", "u2", "v2", "w2", "p2",
                       "where", "u", "v", "w", "p", "T", "T1", "T2"},
    [SECTION_PROBE] = {"at"},
    [SECTION_PATCH] = {"boundary", "where"},
    [SECTION_WALL] = {"u", "v", "w", "T"},
    [SECTION_SOURCE] = {"where", "heat", "force"},
    [SECTION_MONITOR] = {"integral", "mean", "min", "max", "where", "boundary"},
    [SECTION_TABLE] = {"file", "columns"},
};

/* ---- Sections ---- */

/* The index of a key, or -1. A case's letters are all small by now. */
static int find_key(SectionKind kind, const char *key) {
    for (int k = 0; keys[kind][k] != NULL; k++)
        if (strcasecmp(keys[kind][k], key) == 0)
            return k;
    return -1;
}

static void start_section(Section *section, SectionKind kind, const char *name, Place place) {
    *section = (Section){.kind = kind, .name = name, .place = place};
    for (int k = 0; k < MAX_KEYS; k++)
        section->settings[k] = (Setting){keys[kind][k], "", place, NULL};
}

static Phrase header_of(const Section *section) {
    Phrase header = {""};
    append(&header, "[%s%s%s]", section_names[section->kind], *section->name != '\0' ? " " : "",
           section->name);
    return header;
}

const Setting *setting_of(const Section *section, const char *key) {
    return &section->settings[find_key(section->kind, key)];
}

/* A stray `where` is most likely a state's, and a `file` the mesh's. */
int section_with_key(const char *key) {
    if (find_key(SECTION_MESH, key) >= 0)
        return SECTION_MESH;
    for (int i = SECTION_STATE; i < SECTION_STATE + SECTION_KINDS; i++)
        if (find_key((SectionKind)(i % SECTION_KINDS), key) >= 0)
            return i % SECTION_KINDS;
    return -1;
}

bool is_given(const Setting *setting) {
    return *setting->value != '\0';
}

bool refuse_missing_key(const Section *section, const char *key, const char *advice) {
    const Phrase header = header_of(section);
    if (section->kind >= FIRST_NAMED && section->place.line == 0)
        return REFUSE(section->place, "the file has no %s, and a new one needs the key '%s'%s",
                      header.text, key, advice);
    return REFUSE(section->place, "the key '%s' is missing from %s%s", key, header.text, advice);
}

bool require_key(const Section *section, const char *key) {
    return is_given(setting_of(section, key)) || refuse_missing_key(section, key, "");
}

/* ---- Sections by name ---- */

/* FNV-1a */
uint32_t hash_bytes(uint32_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 16777619U;
    return hash;
}

static uint32_t hash_text(uint32_t hash, const char *text) {
    return hash_bytes(hash, text, strlen(text) + 1);
}

/* The table has twice as many slots as there is room for sections, so one is always empty. */
static size_t *slot_of(const SectionList *list, const char *name) {
    const size_t slots = 2 * list->capacity;
    size_t i = hash_text(0, name) % slots;
    while (list->slots[i] != 0 && strcmp(list->sections[list->slots[i] - 1]->name, name) != 0)
        i = (i + 1) % slots;
    return &list->slots[i];
}

bool find_section(const SectionList *list, const char *name, size_t *index) {
    const size_t slot = list->capacity > 0 ? *slot_of(list, name) : 0;
    *index = slot - 1;
    return slot != 0;
}

bool limit_sections(const SectionList *list, size_t limit) {
    return list->count <= limit ||
           REFUSE(list->sections[limit]->place, "there are too many %ss: the limit is %zu",
                  section_names[list->sections[limit]->kind], limit);
}

static bool make_room(SectionList *list) {
    if (list->count < list->capacity)
        return true;
    const size_t capacity = 2 * list->capacity + 7;
    Section **sections = allocate(capacity, sizeof(Section *));
    size_t *slots = sections != NULL ? allocate(2 * capacity, sizeof *slots) : NULL;
    if (slots == NULL) {
        free(sections);
        return false;
    }
    for (size_t i = 0; i < list->count; i++)
        sections[i] = list->sections[i];
    free(list->sections);
    free(list->slots);
    *list = (SectionList){sections, list->count, slots, capacity};
    for (size_t i = 0; i < list->count; i++)
        *slot_of(list, sections[i]->name) = i + 1;
    return true;
}

static bool add_section(SectionList *list, SectionKind kind, const char *name, Place place,
                        Section **section) {
    if (*name == '\0')
        return REFUSE(place, "a %s needs a name, as in [%s left]", section_names[kind],
                      section_names[kind]);
    if (strlen(name) > MAX_NAME)
        return REFUSE(place, "the name %s is too long: the limit is %d bytes", quote(name).text,
                      MAX_NAME);
    *section = make_room(list) ? allocate(1, sizeof **section) : NULL;
    if (*section == NULL)
        return false;
    start_section(*section, kind, name, place);
    list->sections[list->count++] = *section;
    *slot_of(list, name) = list->count;
    return true;
}

/* ---- Lines ---- */

char *trim(char *text) {
    text += strspn(text, " ");
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == ' ')
        text[--length] = '\0';
    return text;
}

/* Ends the text at the first of the marks, and returns what follows it: "" if there is none. */
static char *split(char *text, const char *marks) {
    char *rest = text + strcspn(text, marks);
    if (*rest != '\0')
        *rest++ = '\0';
    return rest;
}

/* `title` is "mesh", "state left" or "state.left". An option has no line number. */
static bool open_section(Settings *settings, char *title, Place place, Section **section) {
    const char *name = trim(split(title, " ."));
    const int kind = find_word(section_names, title);
    if (kind < 0)
        return REFUSE(place, "unknown section %s; %s", quote(title).text,
                      suggest_word(section_names, title).text);
    if (kind < FIRST_NAMED) {
        *section = &settings->sections[kind];
        if (place.line > 0 && (*section)->place.line == 0)
            start_section(*section, (SectionKind)kind, "", place);
        return *name == '\0' || REFUSE(place, "[%s] takes no name", title);
    }
    SectionList *list = &settings->lists[kind];
    size_t index = 0;
    if (!find_section(list, name, &index))
        return add_section(list, (SectionKind)kind, name, place, section);
    *section = list->sections[index];
    return place.line == 0 || REFUSE(place, "%s is repeated; it first stands on line %d",
                                     header_of(*section).text, (*section)->place.line);
}

static bool refuse_key(const Section *section, const char *key, Place place) {
    const int kind = section_with_key(key);
    if (kind >= 0)
        return REFUSE(place, "unknown key '%s' in %s: it belongs in [%s]", key,
                      header_of(section).text, section_names[kind]);
    return REFUSE(place, "unknown key %s in %s; %s", quote(key).text, header_of(section).text,
                  suggest_word(keys[section->kind], key).text);
}

static bool open_listed(SettingList *list, size_t limit, const Section *section, Setting fresh,
                        Setting **setting) {
    if (list->all == NULL)
        list->all = allocate(limit, sizeof *list->all);
    if (list->all == NULL)
        return false;
    size_t i = 0;
    while (i < list->count && strcmp(list->all[i].key, fresh.key) != 0)
        i++;
    if (i == limit)
        return REFUSE(fresh.place, "%s has too many keys: the limit is %zu",
                      header_of(section).text, limit);
    if (i == list->count)
        list->all[list->count++] = fresh;
    *setting = &list->all[i];
    return true;
}

/* An option that mistyped a parameter would otherwise change nothing, and say nothing. */
static bool require_parameter(const SettingList *list, const char *key, Place place) {
    const char *names[MAX_PARAMETERS + 1] = {NULL};
    for (size_t i = 0; i < list->count; i++)
        names[i] = list->all[i].key;
    return find_word(names, key) >= 0 ||
           REFUSE(place, "the file has no parameter %s; %s", quote(key).text,
                  list->count > 0 ? suggest_word(names, key).text : "define it in [parameters]");
}

/* Only the mesh can tell which keys [boundary] has, so it takes any for now. */
static bool open_setting(Settings *settings, Section *section, const char *key, Place place,
                         Setting **setting) {
    const int k = find_key(section->kind, key);
    if (k >= 0) {
        *setting = &section->settings[k];
        return true;
    }
    const Setting fresh = {key, "", place, NULL};
    if (section->kind == SECTION_BOUNDARY)
        return open_listed(&settings->groups, MAX_BOUNDARIES, section, fresh, setting);
    if (section->kind != SECTION_PARAMETERS)
        return refuse_key(section, key, place);
    return (place.line > 0 || require_parameter(&settings->parameters, key, place)) &&
           open_listed(&settings->parameters, MAX_PARAMETERS, section, fresh, setting);
}

static bool assign(Settings *settings, Section *section, const char *key, const char *value,
                   Place place) {
    Setting *setting = NULL;
    if (!open_setting(settings, section, key, place, &setting))
        return false;
    if (place.line > 0 && is_given(setting))
        return REFUSE(place, "the key '%s' is repeated in %s; it first stands on line %d",
                      setting->key, header_of(section).text, setting->place.line);
    if ((place.line > 0 || section->kind == SECTION_PARAMETERS) && *value == '\0')
        return REFUSE(place, "the key '%s' has no value", setting->key);
    setting->value = value;
    setting->place = place;
    setting->symbols = &settings->symbols;
    return true;
}

static bool parse_line(Settings *settings, char *line, Place place, Section **section) {
    split(line, "#;");
    line = trim(line);
    if (*line == '\0')
        return true;
    if (*line == '[') {
        char *bracket = strchr(line, ']');
        if (bracket == NULL || bracket[1] != '\0')
            return REFUSE(place, "%s is not a header, such as [mesh] on a line of its own",
                          quote(line).text);
        *bracket = '\0';
        return open_section(settings, trim(line + 1), place, section);
    }
    if (strpbrk(line, "=:") == NULL)
        return REFUSE(place, "%s is neither 'key = value' nor a [section]", quote(line).text);
    if (*section == NULL)
        return REFUSE(place, "%s stands before the first [section]", quote(line).text);
    const char *value = trim(split(line, "=:"));
    return assign(settings, *section, trim(line), value, place);
}

bool settings_parse(Settings *settings, char *text, const char *path) {
    Place place = {path, 0};
    for (int kind = 0; kind < FIRST_NAMED; kind++)
        start_section(&settings->sections[kind], (SectionKind)kind, "", place);
    Section *section = NULL;
    while (*text != '\0') {
        char *rest = split(text, "\n");
        place.line++;
        if (!parse_line(settings, text, place, &section))
            return false;
        text = rest;
    }
    return true;
}

bool settings_override(Settings *settings, char *assignment, Place place) {
    const bool one_assignment = strchr(assignment, '=') != NULL && strchr(assignment, '\n') == NULL;
    const char *value = trim(split(assignment, "="));
    const bool of_boundary = strncmp(trim(assignment), "boundary.", strlen("boundary.")) == 0;
    char *dot = (of_boundary ? strchr : strrchr)(assignment, '.'); /* either name may hold more */
    if (!one_assignment || dot == NULL)
        return REFUSE(place, "--set takes SECTION.KEY=VALUE, as in mesh.elements=200");
    *dot = '\0';
    Section *section = NULL;
    return open_section(settings, trim(assignment), place, &section) &&
           assign(settings, section, trim(dot + 1), value, place);
}

/* Checkpoints hold digests, so a key that 1.0 lacked counts only if it is given. */
static uint32_t hash_section(uint32_t hash, const Section *section) {
    static const int first_keys[SECTION_KINDS] = {
        [SECTION_MODEL] = 4, [SECTION_SCHEME] = 9, [SECTION_BOUNDARY] = 7, [SECTION_STATE] = 12};
    for (int k = 0; keys[section->kind][k] != NULL; k++) {
        const Setting *setting = &section->settings[k];
        if (k < first_keys[section->kind])
            hash = hash_text(hash, setting->value);
        else if (is_given(setting))
            hash = hash_text(hash_text(hash, setting->key), setting->value);
    }
    return hash;
}

static uint32_t hash_list(uint32_t hash, const SettingList *list) {
    for (size_t i = 0; i < list->count; i++)
        if (is_given(&list->all[i]))
            hash = hash_text(hash_text(hash, list->all[i].key), list->all[i].value);
    return hash;
}

/* A checkpoint's header holds the other constants of the gases. */
static uint32_t hash_phases(uint32_t hash, const Settings *settings) {
    static const char *const unstored[] = {"q_prime", "viscosity", "conductivity", NULL};
    for (int kind = SECTION_PHASE1; kind <= SECTION_PHASE2; kind++)
        for (const char *const *key = unstored; *key != NULL; key++) {
            const Setting *setting = setting_of(&settings->sections[kind], *key);
            if (is_given(setting))
                hash = hash_text(hash_text(hash_text(hash, section_names[kind]), *key),
                                 setting->value);
        }
    return hash;
}

uint32_t settings_digest(const Settings *settings, SectionKind kind) {
    if (kind == SECTION_MODEL)
        return hash_phases(hash_section(1, &settings->sections[kind]), settings);
    if (kind == SECTION_BOUNDARY)
        return hash_list(hash_section(1, &settings->sections[kind]), &settings->groups);
    if (kind == SECTION_PARAMETERS)
        return hash_list(1, &settings->parameters);
    if (kind < FIRST_NAMED)
        return hash_section(1, &settings->sections[kind]);
    uint32_t hash = 1;
    for (size_t i = 0; i < settings->lists[kind].count; i++)
        hash = hash_section(hash, settings->lists[kind].sections[i]);
    return hash;
}

void settings_free(Settings *settings) {
    for (int kind = FIRST_NAMED; kind < SECTION_KINDS; kind++) {
        SectionList *list = &settings->lists[kind];
        for (size_t i = 0; i < list->count; i++)
            free(list->sections[i]);
        free(list->sections);
        free(list->slots);
    }
    free(settings->groups.all);
    free(settings->parameters.all);
}
