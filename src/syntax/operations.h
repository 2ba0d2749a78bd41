/* The operators and functions of expressions. Truth is 1, falsehood 0, and NaN is "unknown". */
#ifndef BNDG_SRC_SYNTAX_OPERATIONS_H
#define BNDG_SRC_SYNTAX_OPERATIONS_H

#include "syntax/lookup.h"

/* From the loosest to the tightest. */
typedef enum {
    BINDS_AS_FUNCTION,
    BINDS_AS_OR,
    BINDS_AS_AND,
    BINDS_AS_NOT,
    BINDS_AS_CHAIN, /* the unwritten "and" of a < b < c */
    BINDS_AS_COMPARISON,
    BINDS_AS_SUM,
    BINDS_AS_PRODUCT,
    BINDS_AS_SIGN,
    BINDS_AS_POWER
} Binding;

typedef struct {
    const char *name;
    Binding binding;
    int operands;
    union {
        double (*unary)(double);
        double (*binary)(double, double);
        double (*ternary)(double, double, double);
    };
    /* The same at n points. The result may be one of the operands. */
    void (*on_arrays)(size_t n, const double *const *operands, double *result);
    const Lookup *lookup; /* of a case's own function, in place of all those */
} Operation;

enum {
    MAX_PREFIXES = 40
};

extern const Operation chain_operation;

/* What the text names before an operand, functions included, or between two; NULL if nothing. */
const Operation *find_prefix(const char *text, size_t length);
const Operation *find_infix(const char *text, size_t length);

/* Stores their names, and then a NULL. */
void list_functions(const char **names);

#endif
