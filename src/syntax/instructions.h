/* The code of the stack machine that evaluates expressions. */
#ifndef BNDG_SRC_SYNTAX_INSTRUCTIONS_H
#define BNDG_SRC_SYNTAX_INSTRUCTIONS_H

#include "syntax/expression.h"
#include "syntax/operations.h"

enum {
    MAX_HEIGHT = 2 * MAX_NESTING + 1 /* of the stack: whatever waits holds at most two operands */
};

typedef enum {
    PUSH_NUMBER,
    PUSH_VARIABLE,
    PUSH_TIME,
    APPLY,
    APPLY_AND_KEEP /* the a < b of a < b < c leaves b for the next comparison */
} Action;

struct Instruction {
    Action action;
    union {
        double number;
        int variable;
        const Operation *operation;
    };
};

#endif
