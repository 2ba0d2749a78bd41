/* Formulas in the position, the time and the state, compiled for a stack machine. */
#ifndef BNDG_SRC_SYNTAX_EXPRESSION_H
#define BNDG_SRC_SYNTAX_EXPRESSION_H

#include "syntax/settings.h"
#include "syntax/variables.h"

enum {
    MAX_NESTING = 256, /* brackets and operators that wait for the end of their operand */
    MAX_NUMBER_LENGTH = 100,
    MAX_EXPRESSION_BYTES = 1 << 16 /* each may cost an operation at every node */
};

typedef struct Instruction Instruction;

/* A zeroed expression is the constant 0. */
typedef struct {
    double constant;
    Instruction *code;     /* NULL if it depends on no variable, nor on the time */
    size_t length, height; /* of the code, and of its stack */
    VariableSet reads;
    bool timed; /* it uses t */
} Expression;

/* Compiles the first `length` bytes of `text`, a part of the setting's value, which may use the
 * variables within reach that `dim` dimensions have and, if there are any, the time. A constant
 * must be finite. */
bool expression_compile(Expression *expression, const Setting *setting, const char *text,
                        size_t length, int dim, Reach reach);
void expression_free(Expression *expression);

/* At one point, of an expression that is OF_POSITION. */
double expression_evaluate(const Expression *expression, const double *x, double time);

typedef struct {
    size_t n;
    double time;
    const double *variables[VARIABLE_COUNT]; /* n values of each that is read */
} Points;

/* The same bits, in a fraction of the time. */
void expression_evaluate_all(const Expression *expression, const Points *points, double *values);

#endif
