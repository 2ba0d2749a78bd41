#include "syntax/instructions.h"

#include <string.h>

static double apply(const Operation *operation, const double *operands) {
    if (operation->lookup != NULL)
        return look_up(operation->lookup, operands[0]);
    if (operation->operands == 1)
        return operation->unary(operands[0]);
    if (operation->operands == 2)
        return operation->binary(operands[0], operands[1]);
    return operation->ternary(operands[0], operands[1], operands[2]);
}

/* Static analysis cannot see that compiled code pushes every operand before it is read. */
// NOLINTBEGIN(clang-analyzer-core.*)
double expression_evaluate(const Expression *expression, const double *x, double time) {
    if (expression->code == NULL)
        return expression->constant;
    double stack[MAX_HEIGHT];
    double *top = stack;
    for (size_t i = 0; i < expression->length; i++) {
        const Instruction *instruction = &expression->code[i];
        if (instruction->action == PUSH_NUMBER) {
            *top++ = instruction->number;
        } else if (instruction->action == PUSH_VARIABLE) {
            *top++ = x[instruction->variable];
        } else if (instruction->action == PUSH_TIME) {
            *top++ = time;
        } else {
            double *operands = top - instruction->operation->operands;
            operands[0] = apply(instruction->operation, operands);
            if (instruction->action == APPLY)
                top = operands + 1;
        }
    }
    return top[-1];
}

/* ---- Many points at once ---- */

enum {
    STACK_VALUES = 2048 /* few enough to stay in the first cache */
};

static const double *fill(size_t n, double value, double *values) {
    for (size_t i = 0; i < n; i++)
        values[i] = value;
    return values;
}

static void apply_to_all(const Operation *operation, size_t n, const double *const *operands,
                         double *result) {
    if (operation->lookup == NULL)
        operation->on_arrays(n, operands, result);
    else
        for (size_t i = 0; i < n; i++)
            result[i] = look_up(operation->lookup, operands[0][i]);
}

/* Each level of the stack has n values of `room`, but a variable is read where it lies. */
static const double *run_code(const Expression *expression, const Points *points, size_t first,
                              size_t n, double *room) {
    const double *stack[MAX_HEIGHT + 2]; /* an operation looks at three levels */
    size_t top = 0;
    for (size_t i = 0; i < expression->height + 2; i++)
        stack[i] = room;
    for (size_t i = 0; i < expression->length; i++, top++) {
        const Instruction *instruction = &expression->code[i];
        if (instruction->action == PUSH_NUMBER) {
            stack[top] = fill(n, instruction->number, room + top * n);
        } else if (instruction->action == PUSH_VARIABLE) {
            stack[top] = points->variables[instruction->variable] + first;
        } else if (instruction->action == PUSH_TIME) {
            stack[top] = fill(n, points->time, room + top * n);
        } else {
            top -= (size_t)instruction->operation->operands;
            apply_to_all(instruction->operation, n, stack + top, room + top * n);
            stack[top] = room + top * n;
            top += instruction->action == APPLY_AND_KEEP;
        }
    }
    return stack[0];
}

void expression_evaluate_all(const Expression *expression, const Points *points, double *values) {
    if (expression->code == NULL) {
        fill(points->n, expression->constant, values);
        return;
    }
    double room[STACK_VALUES];
    const size_t most = STACK_VALUES / expression->height;
    for (size_t first = 0; first < points->n; first += most) {
        const size_t n = points->n - first < most ? points->n - first : most;
        memcpy(values + first, run_code(expression, points, first, n, room), n * sizeof *values);
    }
}
// NOLINTEND(clang-analyzer-core.*)
