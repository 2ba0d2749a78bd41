#include "syntax/operations.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

static double truth(bool holds, double a, double b) {
    return isunordered(a, b) ? (double)NAN : holds ? 1.0 : 0.0;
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

/* A loop of its own lets the compiler inline an operation, and use vectors. */
#define ON_ARRAYS(name, ...)                                                                       \
    static void name##_on_arrays(size_t n, const double *const *operands, double *result) {        \
        const double *const in[] = {operands[0], operands[1], operands[2]};                        \
        for (size_t i = 0; i < n; i++)                                                             \
            result[i] = name(__VA_ARGS__);                                                         \
    }
#define UNARY_LOOP(name) ON_ARRAYS(name, in[0][i])
#define BINARY_LOOP(name) ON_ARRAYS(name, in[0][i], in[1][i])

#define UNARY(name, result)                                                                        \
    static double name(double a) {                                                                 \
        return result;                                                                             \
    }                                                                                              \
    UNARY_LOOP(name)
#define BINARY(name, result)                                                                       \
    static double name(double a, double b) {                                                       \
        return result;                                                                             \
    }                                                                                              \
    BINARY_LOOP(name)

#define UNARY_FORMS(name) 1, .unary = (name), .on_arrays = name##_on_arrays
#define BINARY_FORMS(name) 2, .binary = (name), .on_arrays = name##_on_arrays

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

UNARY_LOOP(acos)
UNARY_LOOP(asin)
UNARY_LOOP(atan)
UNARY_LOOP(ceil)
UNARY_LOOP(cos)
UNARY_LOOP(cosh)
UNARY_LOOP(erf)
UNARY_LOOP(exp)
UNARY_LOOP(fabs)
UNARY_LOOP(floor)
UNARY_LOOP(log)
UNARY_LOOP(log10)
UNARY_LOOP(opposite)
UNARY_LOOP(sin)
UNARY_LOOP(sinh)
UNARY_LOOP(sqrt)
UNARY_LOOP(tan)
UNARY_LOOP(tanh)
BINARY_LOOP(atan2)
BINARY_LOOP(both)
BINARY_LOOP(either)
BINARY_LOOP(hypot)
BINARY_LOOP(pow)
ON_ARRAYS(choose, in[0][i], in[1][i], in[2][i])

const Operation chain_operation = {"and", BINDS_AS_CHAIN, BINARY_FORMS(both)};

static const Operation infixes[] = {
    {"or", BINDS_AS_OR, BINARY_FORMS(either)},
    {"and", BINDS_AS_AND, BINARY_FORMS(both)},
    {"<", BINDS_AS_COMPARISON, BINARY_FORMS(less)},
    {"<=", BINDS_AS_COMPARISON, BINARY_FORMS(at_most)},
    {">", BINDS_AS_COMPARISON, BINARY_FORMS(greater)},
    {">=", BINDS_AS_COMPARISON, BINARY_FORMS(at_least)},
    {"==", BINDS_AS_COMPARISON, BINARY_FORMS(equal)},
    {"!=", BINDS_AS_COMPARISON, BINARY_FORMS(unequal)},
    {"+", BINDS_AS_SUM, BINARY_FORMS(add)},
    {"-", BINDS_AS_SUM, BINARY_FORMS(subtract)},
    {"*", BINDS_AS_PRODUCT, BINARY_FORMS(multiply)},
    {"/", BINDS_AS_PRODUCT, BINARY_FORMS(divide)},
    {"^", BINDS_AS_POWER, BINARY_FORMS(pow)},
    {"**", BINDS_AS_POWER, BINARY_FORMS(pow)},
    {.name = NULL},
};

static const Operation prefixes[MAX_PREFIXES] = {
    {"not", BINDS_AS_NOT, UNARY_FORMS(opposite)},
    {"+", BINDS_AS_SIGN, UNARY_FORMS(keep)},
    {"-", BINDS_AS_SIGN, UNARY_FORMS(negate)},
    {"sin", BINDS_AS_FUNCTION, UNARY_FORMS(sin)},
    {"cos", BINDS_AS_FUNCTION, UNARY_FORMS(cos)},
    {"tan", BINDS_AS_FUNCTION, UNARY_FORMS(tan)},
    {"asin", BINDS_AS_FUNCTION, UNARY_FORMS(asin)},
    {"acos", BINDS_AS_FUNCTION, UNARY_FORMS(acos)},
    {"atan", BINDS_AS_FUNCTION, UNARY_FORMS(atan)},
    {"sinh", BINDS_AS_FUNCTION, UNARY_FORMS(sinh)},
    {"cosh", BINDS_AS_FUNCTION, UNARY_FORMS(cosh)},
    {"tanh", BINDS_AS_FUNCTION, UNARY_FORMS(tanh)},
    {"exp", BINDS_AS_FUNCTION, UNARY_FORMS(exp)},
    {"log", BINDS_AS_FUNCTION, UNARY_FORMS(log)},
    {"ln", BINDS_AS_FUNCTION, UNARY_FORMS(log)},
    {"log10", BINDS_AS_FUNCTION, UNARY_FORMS(log10)},
    {"sqrt", BINDS_AS_FUNCTION, UNARY_FORMS(sqrt)},
    {"erf", BINDS_AS_FUNCTION, UNARY_FORMS(erf)},
    {"abs", BINDS_AS_FUNCTION, UNARY_FORMS(fabs)},
    {"sign", BINDS_AS_FUNCTION, UNARY_FORMS(sign)},
    {"floor", BINDS_AS_FUNCTION, UNARY_FORMS(floor)},
    {"ceil", BINDS_AS_FUNCTION, UNARY_FORMS(ceil)},
    {"min", BINDS_AS_FUNCTION, BINARY_FORMS(minimum)},
    {"max", BINDS_AS_FUNCTION, BINARY_FORMS(maximum)},
    {"mod", BINDS_AS_FUNCTION, BINARY_FORMS(modulo)},
    {"pow", BINDS_AS_FUNCTION, BINARY_FORMS(pow)},
    {"atan2", BINDS_AS_FUNCTION, BINARY_FORMS(atan2)},
    {"hypot", BINDS_AS_FUNCTION, BINARY_FORMS(hypot)},
    {"if", BINDS_AS_FUNCTION, 3, .ternary = choose, .on_arrays = choose_on_arrays},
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

void list_functions(const char **names) {
    for (const Operation *prefix = prefixes; prefix->name != NULL; prefix++)
        if (prefix->binding == BINDS_AS_FUNCTION)
            *names++ = prefix->name;
    *names = NULL;
}
