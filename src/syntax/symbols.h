/* The names that a case defines for its own expressions. */
#ifndef BNDG_SRC_SYNTAX_SYMBOLS_H
#define BNDG_SRC_SYNTAX_SYMBOLS_H

#include "message/failure.h"
#include "message/words.h"
#include "syntax/operations.h"

enum {
    MAX_NAME = 63, /* of a symbol or a section */
    MAX_PARAMETERS = 256,
    MAX_TABLES = 64
};

typedef struct {
    const char *name;
    double value;              /* of a parameter */
    const Operation *function; /* of a table, or NULL */
    bool used;
} Symbol;

typedef struct {
    Symbol all[MAX_PARAMETERS + MAX_TABLES];
    size_t count;
} Symbols;

/* Of a name. Digits may follow the first. */
bool is_letter(char c);

/* NULL if there is none. */
Symbol *find_symbol(Symbols *symbols, const char *text, size_t length);

/* Keeps the pointer to the name. Refuses one that an expression could not hold, or knows already.
 */
bool add_symbol(Symbols *symbols, Symbol symbol, Place place);

/* "; did you mean 'a'?" for the nearest symbol, function or variable before `reach`; or "". */
Phrase suggest_name(const Symbols *symbols, int reach, const char *text, size_t length);

#endif
