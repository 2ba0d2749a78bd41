/* Loops over the nodes of a line, and over their pairs. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_PAIRS_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_PAIRS_H

#include "base/basis/basis.h"
#include "base/vector.h"

enum {
    MAX_PAIRS = MAX_POINTS * (MAX_POINTS - 1) / 2
};

/* Runs a statement for k = first, ..., end - 1 in a line of n points, unrolled only where n is
 * known to the compiler. Clang then needs constant bounds. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and statements. */
#define EACH_FROM(k, first, end, n, ...)                                                           \
    do {                                                                                           \
        if (__builtin_constant_p(n)) {                                                             \
            UNROLLED for (int k = 0; k < n; k++) if (k >= first && k < end) __VA_ARGS__;           \
        } else {                                                                                   \
            for (int k = first; k < end; k++)                                                      \
                __VA_ARGS__;                                                                       \
        }                                                                                          \
    } while (0)
#define EACH_POINT(k, first, n, ...) EACH_FROM(k, first, n, n, __VA_ARGS__)
#define EACH_PAIR(k, l, n, ...) EACH_POINT(k, 0, n, EACH_POINT(l, k + 1, n, __VA_ARGS__))
/* For each node l but k. `pair` is where theirs comes in EACH_PAIR. */
#define EACH_OTHER(l, pair, k, n, ...)                                                             \
    do {                                                                                           \
        int pair = k - 1;                                                                          \
        EACH_FROM(l, 0, k, n, __VA_ARGS__, pair += n - 2 - l);                                     \
        EACH_POINT(l, k + 1, n, pair++, __VA_ARGS__);                                              \
    } while (0)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
