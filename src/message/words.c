#include "message/words.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_COMPARED = 32,
    LONGEST_QUOTED = 48,
    EDIT = 2,
    REPLACEMENT = 3
};

void append(Phrase *phrase, const char *format, ...) {
    const size_t used = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + used, sizeof phrase->text - used, format, arguments);
    va_end(arguments);
}

int find_word(const char *const *words, const char *word) {
    for (int i = 0; words[i] != NULL; i++)
        if (strcmp(words[i], word) == 0)
            return i;
    return -1;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Levenshtein's distance, in which a swap of two neighbours is one edit too. A replacement costs
 * half as much again, so that an abbreviation is nearer to its word than to another short one. */
static size_t edit_distance(const char *a, const char *b) {
    const size_t m = strnlen(a, LONGEST_COMPARED), n = strnlen(b, LONGEST_COMPARED);
    size_t d[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = EDIT * (i + j);
                continue;
            }
            d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + EDIT,
                            d[i - 1][j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : REPLACEMENT));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + EDIT);
        }
    return d[m][n];
}

/* A word is near if one of the two begins the other, or if about a third of it is mistyped. */
static bool is_near(const char *known, const char *word) {
    const size_t shorter = least(strlen(known), strlen(word));
    return (shorter >= 3 && strncasecmp(known, word, shorter) == 0) ||
           edit_distance(known, word) <= (shorter > EDIT ? shorter : EDIT);
}

const char *nearest_word(const char *const *words, const char *word) {
    const char *nearest = NULL;
    for (int i = 0; words[i] != NULL; i++)
        if (is_near(words[i], word) &&
            (nearest == NULL || edit_distance(words[i], word) < edit_distance(nearest, word)))
            nearest = words[i];
    return nearest;
}

Phrase suggest_word(const char *const *words, const char *word) {
    const char *nearest = nearest_word(words, word);
    Phrase advice = {""};
    if (nearest != NULL)
        append(&advice, "did you mean '%s'?", nearest);
    else
        append(&advice, "choose %s", list_words(words).text);
    return advice;
}

Phrase list_words(const char *const *words) {
    Phrase list = {""};
    for (int i = 0; words[i] != NULL; i++)
        append(&list, "%s%s", i == 0 ? "" : words[i + 1] == NULL ? " or " : ", ", words[i]);
    return list;
}

Phrase quote_part(const char *text, size_t length) {
    size_t shown = least(length, LONGEST_QUOTED);
    while (shown > 0 && shown < length && (text[shown] & 0xC0) == 0x80)
        shown--; /* not within a UTF-8 character */
    Phrase quoted = {""};
    append(&quoted, "'%.*s%s'", (int)shown, text, shown < length ? "..." : "");
    return quoted;
}

Phrase quote(const char *text) {
    return quote_part(text, strnlen(text, LONGEST_QUOTED + 1));
}

Phrase format_bytes(double bytes) {
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", NULL};
    int unit = 0;
    for (; bytes >= 999.5 && units[unit + 1] != NULL; unit++)
        bytes /= 1000;
    Phrase amount = {""};
    append(&amount, "%.3g %s", bytes, units[unit]);
    return amount;
}

Phrase format_seconds(double seconds) {
    Phrase span = {""};
    if (seconds < 9.995)
        append(&span, "%.2f s", seconds);
    else if (seconds < 120)
        append(&span, "%.0f s", seconds);
    else if (seconds < 2 * 3600)
        append(&span, "%.0f min", seconds / 60);
    else if (seconds < 48 * 3600)
        append(&span, "%.1f h", seconds / 3600);
    else
        append(&span, "%.3g days", seconds / (24 * 3600));
    return span;
}

Phrase format_position(int dim, const double *x, double time) {
    Phrase position = {""};
    for (int a = 0; a < dim && x != NULL; a++)
        append(&position, "%s %c = %g", a == 0 ? " at" : ",", 'x' + a, x[a]);
    if (time > 0)
        append(&position, ", t = %g", time);
    return position;
}
