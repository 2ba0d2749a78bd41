/* Dijkstra's shunting yard: one pass, no recursion, and a stack of fixed depth. */
#include "syntax/expression.h"

#include "message/words.h"
#include "syntax/operations.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    PUSH_NUMBER,
    PUSH_COORDINATE,
    PUSH_TIME,
    APPLY,
    APPLY_AND_KEEP /* the a < b of a < b < c leaves b for the next comparison */
} Action;

struct Instruction {
    Action action;
    union {
        double number;
        int axis;
        const Operation *operation;
    };
};

/* ---- Evaluation ---- */

static double apply(const Operation *operation, const double *operands) {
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
    double stack[2 * MAX_NESTING + 1]; /* whatever waits holds at most two operands */
    double *top = stack;
    for (size_t i = 0; i < expression->length; i++) {
        const Instruction *instruction = &expression->code[i];
        if (instruction->action == PUSH_NUMBER) {
            *top++ = instruction->number;
        } else if (instruction->action == PUSH_COORDINATE) {
            *top++ = x[instruction->axis];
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
// NOLINTEND(clang-analyzer-core.*)

/* ---- Tokens ---- */

/* An operator that lacks its last operand, or an open bracket, with its function if it has one. */
typedef struct {
    const Operation *operation;
    int arguments; /* of a bracket, so far; 0 for an operator */
} Waiting;

typedef struct {
    const Setting *setting;
    int dim;
    const char *token, *next, *end;
    const char *comma; /* the last one that stood between digits, or NULL */
    Expression *expression;
    bool needs_operand;
    Waiting waiting[MAX_NESTING];
    int depth;
} Parser;

static bool is_digit(char c) {
    return isdigit((unsigned char)c);
}

static bool is_letter(char c) {
    return isalpha((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

static const char *skip_digits(const char *text) {
    while (is_digit(*text))
        text++;
    return text;
}

static bool starts_number(const char *text) {
    return is_digit(text[*text == '.']);
}

static const char *skip_number(const char *text) {
    text = skip_digits(text);
    if (*text == '.')
        text = skip_digits(text + 1);
    if (*text != 'e' && *text != 'd')
        return text;
    const char *exponent = text + 1 + (text[1] == '+' || text[1] == '-');
    return is_digit(*exponent) ? skip_digits(exponent) : text;
}

static const char *skip_token(const char *text) {
    if (starts_number(text))
        return skip_number(text);
    if (!is_letter(*text))
        return text + (text[1] != '\0' && find_infix(text, 2) != NULL ? 2 : 1);
    while (is_letter(*text) || is_digit(*text))
        text++;
    return text;
}

/* False at the end of the text. */
static bool take_token(Parser *parser) {
    while (parser->next < parser->end && *parser->next == ' ')
        parser->next++;
    parser->token = parser->next;
    if (parser->next >= parser->end)
        return false;
    parser->next = skip_token(parser->next);
    return true;
}

static size_t token_length(const Parser *parser) {
    return (size_t)(parser->next - parser->token);
}

static bool token_is(const Parser *parser, const char *word) {
    return token_length(parser) == strlen(word) && strncmp(parser->token, word, strlen(word)) == 0;
}

/* ---- Messages ---- */

#define REFUSE_VALUE(parser, format, ...)                                                          \
    REFUSE((parser)->setting->place, "%s = %s: " format, (parser)->setting->key,                   \
           quote((parser)->setting->value).text, __VA_ARGS__)

static Phrase quote_token(const Parser *parser) {
    return quote_part(parser->token, token_length(parser));
}

static bool refuse_decimal_comma(const Parser *parser) {
    const char *first = parser->comma;
    while (first > parser->setting->value && (is_digit(first[-1]) || first[-1] == '.'))
        first--;
    return REFUSE_VALUE(parser,
                        "%s looks like a decimal comma. Write a decimal point, no thousands "
                        "separator, and a space between the items of a list",
                        quote_part(first, (size_t)(skip_number(parser->comma + 1) - first)).text);
}

static bool refuse_arguments(const Parser *parser, const Operation *function) {
    return REFUSE_VALUE(parser, "%s takes %d argument%s, in brackets", function->name,
                        function->operands, function->operands > 1 ? "s" : "");
}

/* ---- The yard ---- */

static void emit(Parser *parser, Instruction instruction) {
    parser->expression->code[parser->expression->length++] = instruction;
}

static bool push(Parser *parser, const Operation *operation, int arguments) {
    if (parser->depth == MAX_NESTING)
        return REFUSE_VALUE(parser, "the expression is nested too deeply: the limit is %d levels",
                            MAX_NESTING);
    parser->waiting[parser->depth++] = (Waiting){operation, arguments};
    parser->needs_operand = true;
    return true;
}

/* How tightly the innermost waiting operator binds; a bracket is looser than any. */
static Binding innermost(const Parser *parser) {
    if (parser->depth == 0 || parser->waiting[parser->depth - 1].arguments > 0)
        return BINDS_AS_FUNCTION;
    return parser->waiting[parser->depth - 1].operation->binding;
}

static void emit_innermost(Parser *parser, Action action) {
    emit(parser, (Instruction){action, .operation = parser->waiting[--parser->depth].operation});
}

static void emit_tighter_than(Parser *parser, Binding binding) {
    while (innermost(parser) > binding)
        emit_innermost(parser, APPLY);
}

static bool take_number(Parser *parser) {
    char digits[MAX_NUMBER_LENGTH + 1] = "";
    if (token_length(parser) > MAX_NUMBER_LENGTH)
        return REFUSE_VALUE(parser, "a number is too long: the limit is %d characters",
                            MAX_NUMBER_LENGTH);
    memcpy(digits, parser->token, token_length(parser));
    char *fortran_exponent = strchr(digits, 'd');
    if (fortran_exponent != NULL)
        *fortran_exponent = 'e';
    const double number = strtod(digits, NULL);
    emit(parser, (Instruction){PUSH_NUMBER, .number = number});
    return isfinite(number) || REFUSE_VALUE(parser, "%s is too large", quote_token(parser).text);
}

static bool take_name(Parser *parser) {
    if (token_is(parser, "pi")) {
        emit(parser, (Instruction){PUSH_NUMBER, .number = M_PI});
        return true;
    }
    const bool is_time = token_is(parser, "t");
    const int axis = is_time ? 0 : *parser->token - 'x';
    if (token_length(parser) != 1 || axis < 0 || axis >= BNDG_MAX_DIM)
        return REFUSE_VALUE(parser, "%s is not a number, a coordinate, pi or a function",
                            quote_token(parser).text);
    if (parser->dim == 0)
        return REFUSE_VALUE(parser, "this value cannot depend on %c", *parser->token);
    if (axis >= parser->dim)
        return REFUSE_VALUE(parser, "a %dD mesh has no %c", parser->dim, *parser->token);
    if (is_time)
        parser->expression->timed = true;
    else
        parser->expression->axes |= 1U << axis;
    emit(parser, (Instruction){is_time ? PUSH_TIME : PUSH_COORDINATE, .axis = axis});
    return true;
}

static bool take_operand(Parser *parser) {
    if (token_is(parser, "("))
        return push(parser, NULL, 1);
    const Operation *prefix = find_prefix(parser->token, token_length(parser));
    if (prefix == NULL) {
        parser->needs_operand = false;
        return starts_number(parser->token) ? take_number(parser) : take_name(parser);
    }
    if (prefix->binding != BINDS_AS_FUNCTION)
        return push(parser, prefix, 0);
    if (!take_token(parser) || !token_is(parser, "("))
        return refuse_arguments(parser, prefix);
    return push(parser, prefix, 1);
}

static bool take_comma(Parser *parser) {
    if (is_digit(parser->token[-1]) && is_digit(parser->token[1]))
        parser->comma = parser->token;
    emit_tighter_than(parser, BINDS_AS_FUNCTION);
    Waiting *bracket = parser->depth > 0 ? &parser->waiting[parser->depth - 1] : NULL;
    const Operation *function = bracket != NULL ? bracket->operation : NULL;
    if (function != NULL && bracket->arguments < function->operands) {
        bracket->arguments++;
        parser->needs_operand = true;
        return true;
    }
    if (parser->comma != NULL)
        return refuse_decimal_comma(parser);
    if (function != NULL)
        return refuse_arguments(parser, function);
    return REFUSE_VALUE(parser, "%s has no place here", quote_token(parser).text);
}

static bool take_closing_bracket(Parser *parser) {
    emit_tighter_than(parser, BINDS_AS_FUNCTION);
    if (parser->depth == 0)
        return REFUSE_VALUE(parser, "%s closes nothing", quote_token(parser).text);
    const Waiting bracket = parser->waiting[--parser->depth];
    if (bracket.operation == NULL)
        return true;
    emit(parser, (Instruction){APPLY, .operation = bracket.operation});
    return bracket.arguments == bracket.operation->operands ||
           refuse_arguments(parser, bracket.operation);
}

static bool take_operator(Parser *parser) {
    if (token_is(parser, ","))
        return take_comma(parser);
    if (token_is(parser, ")"))
        return take_closing_bracket(parser);
    const Operation *infix = find_infix(parser->token, token_length(parser));
    if (infix == NULL)
        return REFUSE_VALUE(parser, "expected an operator, such as * or 'and', but found %s",
                            quote_token(parser).text);
    emit_tighter_than(parser, infix->binding);
    if (innermost(parser) == infix->binding && infix->binding != BINDS_AS_POWER) {
        const bool chained = infix->binding == BINDS_AS_COMPARISON;
        emit_innermost(parser, chained ? APPLY_AND_KEEP : APPLY);
        if (chained)
            push(parser, &chain_operation, 0); /* into the place just freed */
    }
    return push(parser, infix, 0);
}

static bool parse(Parser *parser) {
    while (take_token(parser))
        if (!(parser->needs_operand ? take_operand(parser) : take_operator(parser)))
            return false;
    if (parser->needs_operand)
        return REFUSE_VALUE(parser, "%s is missing at the end", "a number");
    emit_tighter_than(parser, BINDS_AS_FUNCTION);
    return parser->depth == 0 || REFUSE_VALUE(parser, "%s is missing at the end", "')'");
}

bool expression_compile(Expression *expression, const Setting *setting, const char *text,
                        size_t length, int dim) {
    *expression = (Expression){.code = NULL};
    if (length > MAX_EXPRESSION_BYTES)
        return REFUSE(setting->place, "the expression of %s has %zu bytes; the limit is %d",
                      setting->key, length, MAX_EXPRESSION_BYTES);
    /* A character makes at most one instruction, or two if it is a chained comparison. */
    expression->code = allocate(2 * length + 1, sizeof(Instruction));
    Parser parser = {.setting = setting,
                     .dim = dim,
                     .next = text,
                     .end = text + length,
                     .expression = expression,
                     .needs_operand = true};
    if (expression->code == NULL || !parse(&parser)) {
        expression_free(expression);
        return false;
    }
    if (expression->axes != 0 || expression->timed)
        return true;
    const double constant = expression_evaluate(expression, NULL, 0);
    expression_free(expression);
    expression->constant = constant;
    return isfinite(constant) ||
           REFUSE_VALUE(&parser, "the value is %s", isnan(constant) ? "not a number" : "infinite");
}

void expression_free(Expression *expression) {
    free(expression->code);
    *expression = (Expression){.code = NULL};
}
