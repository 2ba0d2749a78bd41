/* A line of nodes, as the volume term takes it. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_LINE_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_LINE_H

#include "kernels/equations/common/evaluation.h"
#include "kernels/equations/common/frame.h"
#include "kernels/equations/common/pairs.h"
#include "kernels/equations/common/streams.h"

#include "space/metric.h"

/* What all the lines of an element share. */
typedef struct {
    const Physics *physics;
    const Node *nodes;
    int count;
    vec *scratch;     /* 2 * VARIABLES values a node, for the system's own use; then PAIR_ARRAYS */
    bool prepared[2]; /* the same; at first false */
} WholeElement;

/* The nodes, the fluxes at their ends, and their rates. */
typedef struct {
    WholeElement *element;
    const Gas *gas;
    const Node *nodes;
    const Unknowns *lower, *upper;
    Unknowns *rate;
    const Metric *metric;
    Streams *next;
    int points, stride, axis;
    bool curved;
    vec (*areas)[DIM]; /* of its pairs, if it is */
} Line;

enum {
    PAIR_ARRAYS = 3,
    PAIR_VALUES = VARIABLES + 1, /* the most in an item of one */
    FEW_PAIRS = 6
};

FORMULA int count_pairs(int points) {
    return points * (points - 1) / 2;
}

FORMULA void *choose_pair_array(Line line, int which, void *on_stack) {
    if (__builtin_constant_p(line.points) && count_pairs(line.points) <= FEW_PAIRS)
        return on_stack;
    return line.element->scratch + 2 * VARIABLES * line.element->count +
           which * PAIR_VALUES * count_pairs(line.points);
}

/* Declares an array with an item for each pair of a line. Unrolled loops are faster with it on the
 * stack, which that of the highest degree would overflow. `which` tells apart those that are in use
 * at once. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and a name being declared. */
#define PAIR_ARRAY(type, name, line, which)                                                        \
    _Static_assert(sizeof(type) <= PAIR_VALUES * sizeof(vec) && which < PAIR_ARRAYS, "it fits");   \
    type name##_on_stack[FEW_PAIRS];                                                               \
    type *name = choose_pair_array(line, which, name##_on_stack)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Of the pair k < l. */
FORMULA int pair_index(Line line, int k, int l) {
    return k * (2 * line.points - k - 3) / 2 + l - 1;
}

/* A_kl / V_k */
FORMULA vec pair_coefficient(Line line, int k, int l) {
    return line.metric->pair[k * line.points + l];
}

FORMULA Direction pair_direction(Line line, int k, int l) {
    return line.curved ? on_vector(line.areas[pair_index(line, k, l)]) : on_axis(line.axis);
}

/* Of a pair's flux for one or both phases. */
FORMULA void finish_pair(Line line, int k, int l, int phases) {
    if (l == k + 1)
        prefetch_share(line.next, line.curved, line.points, k, phases);
    BARRIER();
}

#endif
