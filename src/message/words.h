/* Phrases for messages, and lists of words, which end with NULL. */
#ifndef BNDG_SRC_MESSAGE_WORDS_H
#define BNDG_SRC_MESSAGE_WORDS_H

#include <stddef.h>

typedef struct {
    char text[512];
} Phrase;

/* As much as fits. */
void append(Phrase *phrase, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The index of the word, or -1. */
int find_word(const char *const *words, const char *word);

/* The word that the fewest edits lead to; NULL if all are far. */
const char *nearest_word(const char *const *words, const char *word);

/* "did you mean 'a'?" if a word is near, and "choose a, b or c" otherwise. */
Phrase suggest_word(const char *const *words, const char *word);

/* "a, b or c" */
Phrase list_words(const char *const *words);

/* The user's text in quotes, cut short if it is long. */
Phrase quote(const char *text);
Phrase quote_part(const char *text, size_t length);

/* In a unit that suits the amount. */
Phrase format_bytes(double bytes);
Phrase format_seconds(double seconds);

/* " at x = 1, y = 2" and any later time, or "" for NULL. */
Phrase format_position(int dim, const double *x, double time);

#endif
