#include "syntax/operations.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

static double truth(bool holds, double a, double b) {
    return isunordered(a, b) ? (double)NAN : holds;
}

/* A side that decides the result hides an unknown one, as in "x > 0 and log(x) < 1". */
static double both(double a, double b) {
    return a == 0 || b == 0 ? 0 : truth(true, a, b);
}

static double opposite(double a) {
    return truth(a == 0, a, a);
}

static double either(double a, double b) {
    return opposite(both(opposite(a), opposite(b)));
}

static double choose(double condition, double a, double b) {
    return isnan(condition) ? condition : condition != 0 ? a : b;
}

#define UNARY(name, result)                                                                        \
    static double name(double a) {                                                                 \
        return result;                                                                             \
    }
#define BINARY(name, result)                                                                       \
    static double name(double a, double b) {                                                       \
        return result;                                                                             \
    }

BINARY(less, truth(a < b, a, b))
BINARY(at_most, truth(a <= b, a, b))
BINARY(greater, truth(a > b, a, b))
BINARY(at_least, truth(a >= b, a, b))
BINARY(equal, truth(a == b, a, b))
BINARY(unequal, truth(a != b, a, b))
BINARY(add, a + b)
BINARY(subtract, a - b)
BINARY(multiply, (a) * (b))
BINARY(divide, a / b)
BINARY(minimum, choose(less(a, b), a, b))
BINARY(maximum, choose(less(a, b), b, a))
BINARY(modulo, a - floor(a / b) * b)
UNARY(keep, a)
UNARY(negate, -a)
UNARY(sign, greater(a, 0) - less(a, 0))

const Operation chain_operation = {"and", BINDS_AS_CHAIN, 2, .binary = both};

static const Operation infixes[] = {
    {"or", BINDS_AS_OR, 2, .binary = either},
    {"and", BINDS_AS_AND, 2, .binary = both},
    {"<", BINDS_AS_COMPARISON, 2, .binary = less},
    {"<=", BINDS_AS_COMPARISON, 2, .binary = at_most},
    {">", BINDS_AS_COMPARISON, 2, .binary = greater},
    {">=", BINDS_AS_COMPARISON, 2, .binary = at_least},
    {"==", BINDS_AS_COMPARISON, 2, .binary = equal},
    {"!=", BINDS_AS_COMPARISON, 2, .binary = unequal},
    {"+", BINDS_AS_SUM, 2, .binary = add},
    {"-", BINDS_AS_SUM, 2, .binary = subtract},
    {"*", BINDS_AS_PRODUCT, 2, .binary = multiply},
    {"/", BINDS_AS_PRODUCT, 2, .binary = divide},
    {"^", BINDS_AS_POWER, 2, .binary = pow},
    {"**", BINDS_AS_POWER, 2, .binary = pow},
    {.name = NULL},
};

static const Operation prefixes[] = {
    {"not", BINDS_AS_NOT, 1, .unary = opposite},
    {"+", BINDS_AS_SIGN, 1, .unary = keep},
    {"-", BINDS_AS_SIGN, 1, .unary = negate},
    {"sin", BINDS_AS_FUNCTION, 1, .unary = sin},
    {"cos", BINDS_AS_FUNCTION, 1, .unary = cos},
    {"tan", BINDS_AS_FUNCTION, 1, .unary = tan},
    {"asin", BINDS_AS_FUNCTION, 1, .unary = asin},
    {"acos", BINDS_AS_FUNCTION, 1, .unary = acos},
    {"atan", BINDS_AS_FUNCTION, 1, .unary = atan},
    {"sinh", BINDS_AS_FUNCTION, 1, .unary = sinh},
    {"cosh", BINDS_AS_FUNCTION, 1, .unary = cosh},
    {"tanh", BINDS_AS_FUNCTION, 1, .unary = tanh},
    {"exp", BINDS_AS_FUNCTION, 1, .unary = exp},
    {"log", BINDS_AS_FUNCTION, 1, .unary = log},
    {"ln", BINDS_AS_FUNCTION, 1, .unary = log},
    {"log10", BINDS_AS_FUNCTION, 1, .unary = log10},
    {"sqrt", BINDS_AS_FUNCTION, 1, .unary = sqrt},
    {"erf", BINDS_AS_FUNCTION, 1, .unary = erf},
    {"abs", BINDS_AS_FUNCTION, 1, .unary = fabs},
    {"sign", BINDS_AS_FUNCTION, 1, .unary = sign},
    {"floor", BINDS_AS_FUNCTION, 1, .unary = floor},
    {"ceil", BINDS_AS_FUNCTION, 1, .unary = ceil},
    {"min", BINDS_AS_FUNCTION, 2, .binary = minimum},
    {"max", BINDS_AS_FUNCTION, 2, .binary = maximum},
    {"mod", BINDS_AS_FUNCTION, 2, .binary = modulo},
    {"pow", BINDS_AS_FUNCTION, 2, .binary = pow},
    {"atan2", BINDS_AS_FUNCTION, 2, .binary = atan2},
    {"hypot", BINDS_AS_FUNCTION, 2, .binary = hypot},
    {"if", BINDS_AS_FUNCTION, 3, .ternary = choose},
    {.name = NULL},
};

static const Operation *find(const Operation *operation, const char *text, size_t length) {
    for (; operation->name != NULL; operation++)
        if (strncmp(operation->name, text, length) == 0 && operation->name[length] == '\0')
            return operation;
    return NULL;
}

const Operation *find_prefix(const char *text, size_t length) {
    return find(prefixes, text, length);
}

const Operation *find_infix(const char *text, size_t length) {
    return find(infixes, text, length);
}
