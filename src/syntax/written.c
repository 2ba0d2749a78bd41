#include "syntax/written.h"

#include "syntax/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The value on a line of a case, or in an option, which has no comments. Quotation marks keep a #
 * or a ; within it. */
static const char *cut_value(char *text, int line) {
    for (int l = 1; l < line && strchr(text, '\n') != NULL; l++)
        text = strchr(text, '\n') + 1;
    text[strcspn(text, "\n")] = '\0';
    text += strcspn(text, "=:");
    text = trim(text + (*text != '\0'));
    const bool quoted = *text == '"' || *text == '\'';
    const char closing[] = {*text, '\0'};
    text += quoted;
    text[strcspn(text, quoted ? closing : line > 0 ? "#;" : "")] = '\0';
    return trim(text);
}

char *written_value(const Setting *setting, const CaseText *text) {
    const Place place = setting->place;
    char *written = place.line > 0 ? decode_verbatim(text->bytes, text->size, place)
                                   : decode_verbatim((const unsigned char *)place.source,
                                                     strlen(place.source), place);
    if (written == NULL)
        return NULL;
    const char *value = cut_value(written, place.line);
    return memmove(written, value, strlen(value) + 1);
}

char *written_path(const Setting *setting, const CaseText *text) {
    char *name = written_value(setting, text);
    if (name == NULL)
        return NULL;
    const char *slash = strrchr(text->path, '/');
    const size_t folder = slash != NULL && *name != '/' ? (size_t)(slash + 1 - text->path) : 0;
    const size_t size = folder + strlen(name) + 1;
    char *path = allocate(size, 1);
    if (path != NULL)
        snprintf(path, size, "%.*s%s", (int)folder, text->path, name);
    free(name);
    return path;
}

static bool is_in_name(char c) {
    return is_letter(c) || isdigit((unsigned char)c);
}

bool refuse_capital_t(const Setting *setting, const CaseText *text) {
    if (!is_given(setting))
        return true;
    char *value = written_value(setting, text);
    if (value == NULL)
        return false;
    bool found = false;
    for (const char *c = value; (c = strchr(c, 'T')) != NULL; c++)
        found = found || ((c == value || !is_in_name(c[-1])) && !is_in_name(c[1]));
    free(value);
    return !found ||
           REFUSE(setting->place,
                  "%s: T would be the time; write t for that, or T1 or T2 for a temperature",
                  setting->key);
}
