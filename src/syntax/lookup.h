/* A function that is given by its values at some points. */
#ifndef BNDG_SRC_SYNTAX_LOOKUP_H
#define BNDG_SRC_SYNTAX_LOOKUP_H

#include <stddef.h>

typedef struct {
    size_t n;            /* at least 2 */
    double (*points)[2]; /* the argument, which increases, and the value */
} Lookup;

/* Linear between the points, and constant beyond the ends. */
double look_up(const Lookup *lookup, double argument);

#endif
