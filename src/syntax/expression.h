/* Formulas in x, y, z and t, compiled for a stack machine. */
#ifndef BNDG_SRC_SYNTAX_EXPRESSION_H
#define BNDG_SRC_SYNTAX_EXPRESSION_H

#include "syntax/settings.h"

enum {
    MAX_NESTING = 256, /* brackets and operators that wait for the end of their operand */
    MAX_NUMBER_LENGTH = 100,
    MAX_EXPRESSION_BYTES = 1 << 16 /* each may cost an operation at every node */
};

typedef struct Instruction Instruction;

/* A zeroed expression is the constant 0. */
typedef struct {
    double constant;
    Instruction *code; /* NULL if it does not depend on the position or the time */
    size_t length;
    unsigned axes; /* bit a is set if it uses coordinate a */
    bool timed;    /* it uses t */
} Expression;

/* Compiles the first `length` bytes of `text`, a part of the setting's value, which may use the
 * first `dim` coordinates and, if there are any, the time. A constant must be finite. */
bool expression_compile(Expression *expression, const Setting *setting, const char *text,
                        size_t length, int dim);
void expression_free(Expression *expression);

double expression_evaluate(const Expression *expression, const double *x, double time);

#endif
