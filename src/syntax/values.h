/* From the text of a setting to numbers and choices. A setting that is not given leaves the result
 * as it is, so the caller puts the default there first. */
#ifndef BNDG_SRC_SYNTAX_VALUES_H
#define BNDG_SRC_SYNTAX_VALUES_H

#include "syntax/expression.h"

typedef enum {
    ANY_NUMBER,
    NOT_NEGATIVE,
    POSITIVE,
    ABOVE_ONE,
    FROM_ZERO_TO_ONE,
    COUNTING_NUMBER
} Range;

/* A number may be any constant expression. */
bool read_number(const Setting *setting, Range range, double *number);

/* Exactly `count` numbers, up to BNDG_MAX_DIM. */
bool read_numbers(const Setting *setting, Range range, int count, double *numbers);

/* A formula that may use the first `dim` coordinates; in the second of these, the time too. */
bool read_expression(const Setting *setting, int dim, Expression *expression);
bool read_timed_expression(const Setting *setting, int dim, Expression *expression);

/* One that may also use the variables within reach; and a list of one for each dimension. */
bool read_formula(const Setting *setting, int dim, Reach reach, Expression *expression);
bool read_vector_formula(const Setting *setting, int dim, Reach reach, Expression *components);

int count_items(const Setting *setting);

/* The index of one of the words. */
bool read_choice(const Setting *setting, const char *const *words, int *choice);

/* Any of the words, as a set in which word i is bit i. */
bool read_choices(const Setting *setting, const char *const *words, unsigned *choices);

bool read_switch(const Setting *setting, bool *on);

#endif
