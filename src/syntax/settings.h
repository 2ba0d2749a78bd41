/* The sections and keys of a case, with their values still as text. */
#ifndef BNDG_SRC_SYNTAX_SETTINGS_H
#define BNDG_SRC_SYNTAX_SETTINGS_H

#include "syntax/symbols.h"

#include <stdint.h>

typedef enum {
    SECTION_MESH,
    SECTION_PHASE1,
    SECTION_PHASE2,
    SECTION_MODEL,
    SECTION_SCHEME,
    SECTION_BOUNDARY,
    SECTION_TIME,
    SECTION_OUTPUT,
    SECTION_ADAPT,
    SECTION_PARAMETERS,
    SECTION_STATE,
    SECTION_PROBE,
    SECTION_PATCH,
    SECTION_WALL,
    SECTION_SOURCE,
    SECTION_MONITOR,
    SECTION_TABLE,
    SECTION_KINDS,
    FIRST_NAMED = SECTION_STATE /* from here on, a kind comes any number of times, with names */
} SectionKind;

enum {
    MAX_KEYS = 19,
    MAX_BOUNDARIES = 2000 /* keys of [boundary], and patches */
};

typedef struct {
    const char *key;
    const char *value; /* "" if it is not given */
    Place place;       /* the section's if it is not given */
    Symbols *symbols;  /* that a given value may use */
} Setting;

/* The keys that a case names itself, in the order of the file. */
typedef struct {
    Setting *all;
    size_t count;
} SettingList;

typedef struct {
    SectionKind kind;
    const char *name; /* "" for a kind that comes once */
    Place place;      /* of its header, or the whole file if it has none */
    Setting settings[MAX_KEYS];
} Section;

/* The sections of a kind that has names. */
typedef struct {
    Section **sections; /* in the order of the file */
    size_t count;
    size_t *slots; /* a hash table of the sections: their indices plus 1, or 0 */
    size_t capacity;
} SectionList;

typedef struct {
    Section sections[FIRST_NAMED];
    SectionList lists[SECTION_KINDS]; /* empty before FIRST_NAMED */
    SettingList groups;               /* the keys of [boundary] that a box does not have */
    SettingList parameters;
    Symbols symbols;
} Settings;

extern const char *const section_names[];

/* Both of these take a text from decode_text(), cut it up and keep pointers into it. */
bool settings_parse(Settings *settings, char *text, const char *path);
bool settings_override(Settings *settings, char *assignment, Place place);

void settings_free(Settings *settings);

/* Cuts the spaces off both ends. */
char *trim(char *text);

/* The key must be one of the section's. */
const Setting *setting_of(const Section *section, const char *key);

bool is_given(const Setting *setting);

/* The kind of section that has this key, or -1. */
int section_with_key(const char *key);

/* Refuses a section that lacks the key. */
bool require_key(const Section *section, const char *key);

/* The advice ends the message. */
bool refuse_missing_key(const Section *section, const char *key, const char *advice);

/* Refuses the first section beyond the limit. */
bool limit_sections(const SectionList *list, size_t limit);

bool find_section(const SectionList *list, const char *name, size_t *index);

/* A number that changes when a value in the sections of this kind does. */
uint32_t settings_digest(const Settings *settings, SectionKind kind);

/* Adds to a digest what the settings only point to. */
uint32_t hash_bytes(uint32_t hash, const void *bytes, size_t size);

#endif
