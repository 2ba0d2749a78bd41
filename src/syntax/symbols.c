#include "syntax/symbols.h"

#include "syntax/variables.h"

#include <ctype.h>
#include <string.h>

bool is_letter(char c) {
    return isalpha((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

Symbol *find_symbol(Symbols *symbols, const char *text, size_t length) {
    for (Symbol *symbol = symbols->all; symbol < symbols->all + symbols->count; symbol++)
        if (strncmp(symbol->name, text, length) == 0 && symbol->name[length] == '\0')
            return symbol;
    return NULL;
}

static bool is_name(const char *text) {
    for (const char *c = text; *c != '\0'; c++)
        if (!is_letter(*c) && !isdigit((unsigned char)*c))
            return false;
    return is_letter(*text);
}

/* The last three may stand where a number can. */
static bool is_taken(Symbols *symbols, const char *name) {
    static const char *const words[] = {"t", "pi", "none", "instant", "particles", NULL};
    const size_t length = strlen(name);
    return find_word(words, name) >= 0 || find_variable(name, length) >= 0 ||
           find_prefix(name, length) != NULL || find_infix(name, length) != NULL ||
           find_symbol(symbols, name, length) != NULL;
}

bool add_symbol(Symbols *symbols, Symbol symbol, Place place) {
    if (strlen(symbol.name) > MAX_NAME)
        return REFUSE(place, "the name %s is too long: the limit is %d bytes",
                      quote(symbol.name).text, MAX_NAME);
    if (!is_name(symbol.name))
        return REFUSE(
            place,
            "%s cannot stand in an expression: a name is a letter, and then letters, digits and _",
            quote(symbol.name).text);
    if (is_taken(symbols, symbol.name))
        return REFUSE(
            place,
            "'%s' has a meaning already, in any letter case; choose another name, such as %s_0",
            symbol.name, symbol.name);
    symbols->all[symbols->count++] = symbol;
    return true;
}

Phrase suggest_name(const Symbols *symbols, int reach, const char *text, size_t length) {
    const char *names[sizeof symbols->all / sizeof(Symbol) + VARIABLE_COUNT + MAX_PREFIXES + 1];
    size_t count = 0;
    for (size_t i = 0; i < symbols->count; i++)
        names[count++] = symbols->all[i].name;
    for (int v = OF_POSITION; v < reach; v++)
        names[count++] = variable_names[v];
    list_functions(names + count);
    Phrase word = {""}, advice = {""};
    append(&word, "%.*s", (int)length, text);
    const char *nearest = is_name(word.text) ? nearest_word(names, word.text) : NULL;
    if (nearest != NULL)
        append(&advice, "; did you mean '%s'?", nearest);
    return advice;
}
