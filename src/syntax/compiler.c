/* Dijkstra's shunting yard: one pass, no recursion, and a stack of fixed depth. */
#include "syntax/expression.h"

#include "message/words.h"
#include "syntax/instructions.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Tokens ---- */

/* An operator that lacks its last operand, or an open bracket, with its function if it has one. */
typedef struct {
    const Operation *operation;
    int arguments; /* of a bracket, so far; 0 for an operator */
} Waiting;

typedef struct {
    const Setting *setting;
    int dim;
    Reach reach;
    const char *token, *next, *end;
    const char *comma; /* the last one that stood between digits, or NULL */
    Expression *expression;
    bool needs_operand;
    Waiting waiting[MAX_NESTING];
    int depth;
    size_t height; /* of the stack, after the code so far */
} Parser;

static bool is_digit(char c) {
    return isdigit((unsigned char)c);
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

/* An operation on numbers alone is done once, here. */
static void fold_constants(Expression *expression, size_t operands) {
    Instruction *first = &expression->code[expression->length - 1 - operands];
    for (size_t i = 0; i < operands; i++)
        if (first[i].action != PUSH_NUMBER)
            return;
    const Expression part = {.code = first, .length = operands + 1};
    *first = (Instruction){PUSH_NUMBER, .number = expression_evaluate(&part, NULL, 0)};
    expression->length -= operands;
}

static void emit(Parser *parser, Instruction instruction) {
    Expression *expression = parser->expression;
    expression->code[expression->length++] = instruction;
    if (instruction.action == APPLY) {
        parser->height -= (size_t)instruction.operation->operands - 1;
        fold_constants(expression, (size_t)instruction.operation->operands);
    } else if (instruction.action != APPLY_AND_KEEP && ++parser->height > expression->height) {
        expression->height = parser->height;
    }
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

static bool take_time(Parser *parser) {
    parser->expression->timed = true;
    emit(parser, (Instruction){PUSH_TIME, .number = 0});
    return parser->dim > 0 || REFUSE_VALUE(parser, "this value cannot depend on %s", "t");
}

static bool take_variable(Parser *parser, int variable) {
    const char *name = variable_names[variable];
    if (parser->reach == OF_STATE && variable >= OF_STATE)
        return REFUSE_VALUE(parser, "%s has a value only on a boundary", name);
    if (parser->dim == 0 || variable >= (int)parser->reach)
        return REFUSE_VALUE(parser, "this value cannot depend on %s", name);
    if (axis_of(variable) >= parser->dim)
        return REFUSE_VALUE(parser, "a %dD mesh has no %s", parser->dim, name);
    parser->expression->reads |= only(variable);
    emit(parser, (Instruction){PUSH_VARIABLE, .variable = variable});
    return true;
}

static bool take_symbol(Parser *parser, const Symbol *symbol) {
    emit(parser, (Instruction){PUSH_NUMBER, .number = symbol->value});
    return !isnan(symbol->value) ||
           REFUSE_VALUE(parser, "%s has no value yet: a parameter may use only those before it",
                        symbol->name);
}

static bool take_name(Parser *parser) {
    if (token_is(parser, "pi")) {
        emit(parser, (Instruction){PUSH_NUMBER, .number = M_PI});
        return true;
    }
    if (token_is(parser, "t"))
        return take_time(parser);
    const size_t length = token_length(parser);
    const int variable = find_variable(parser->token, length);
    if (variable >= 0)
        return take_variable(parser, variable);
    Symbols *symbols = parser->setting->symbols;
    const Symbol *symbol = find_symbol(symbols, parser->token, length);
    if (symbol != NULL)
        return take_symbol(parser, symbol);
    return REFUSE_VALUE(parser, "%s is not a number, a %s, a parameter or a function%s",
                        quote_token(parser).text,
                        parser->reach == OF_POSITION ? "coordinate" : "variable",
                        suggest_name(symbols, (int)parser->reach, parser->token, length).text);
}

static const Operation *find_function(const Parser *parser) {
    Symbol *symbol = find_symbol(parser->setting->symbols, parser->token, token_length(parser));
    if (symbol == NULL)
        return find_prefix(parser->token, token_length(parser));
    symbol->used = true;
    return symbol->function;
}

static bool take_operand(Parser *parser) {
    if (token_is(parser, "("))
        return push(parser, NULL, 1);
    const Operation *prefix = find_function(parser);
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
    if (bracket.arguments != bracket.operation->operands)
        return refuse_arguments(parser, bracket.operation);
    emit(parser, (Instruction){APPLY, .operation = bracket.operation});
    return true;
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
                        size_t length, int dim, Reach reach) {
    *expression = (Expression){.code = NULL};
    if (length > MAX_EXPRESSION_BYTES)
        return REFUSE(setting->place, "the expression of %s has %zu bytes; the limit is %d",
                      setting->key, length, MAX_EXPRESSION_BYTES);
    /* A character makes at most one instruction, or two if it is a chained comparison. */
    expression->code = allocate(2 * length + 1, sizeof(Instruction));
    Parser parser = {.setting = setting,
                     .dim = dim,
                     .reach = reach,
                     .next = text,
                     .end = text + length,
                     .expression = expression,
                     .needs_operand = true};
    if (expression->code == NULL || !parse(&parser)) {
        expression_free(expression);
        return false;
    }
    if (expression->reads != 0 || expression->timed)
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
