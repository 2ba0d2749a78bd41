/* Expressions, seen as the velocity of a case's initial data. */
#include "command/tube.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *text;
    double value;
} Formula;

/* Element e takes formula e, which is read at x = e + 0.5. */
static void check_formulas(const Formula *formulas, size_t count) {
    char *text = (char *)scratch_array(count * 32), *end = text;
    for (size_t e = 0; e < count; e++)
        end +=
            sprintf(end, "[state %zu]\nwhere=x>%zu\nalpha1=.5\nrho1=1\np1=1\nrho2=1\np2=1\nu1=%s\n",
                    e, e, formulas[e].text);
    write_tube(text);
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0 --set mesh.degree=2 --set mesh.upper=%zu "
                        "--set mesh.elements=%zu",
                        count, count));
    const double *u1 = csv_column(read_csv("tube.out/final.csv"), "u1");
    for (size_t e = 0; e < count; e++) {
        check_context("%s", formulas[e].text);
        CHECK_NEAR(u1[3 * e + 1], formulas[e].value, 1e-13);
    }
}

TEST(expression_operators_bind_as_in_mathematics) {
    static const Formula formulas[] = {
        {"4 * x", 2},
        {"1 < x < 2", 1},
        {"1 < x < 2", 0},
        {"x > 9 and log(x - 9) < 1", 0},
        {"x < 9 or log(-x)", 1},
        {"1 + 2 * 3", 7},
        {"(1 + 2) * 3", 9},
        {"1 - 2 - 3", -4},
        {"8 / 4 / 2", 1},
        {"1/2", 0.5},
        {"2^3^2", 512},
        {"2**-1 * 3", 1.5},
        {"-2^2", -4},
        {"2 - -+3", 5},
        {"3 > 2 > 1", 1},
        {"1 < 3 < 2 < 4", 0},
        {"2 <= 2 >= 2 == 2", 1},
        {"1 + 1 != 2", 0},
        {"1 or 1 and 0", 1},
        {"not 1 > 2 and 0", 0},
        {"not 1 > 2", 1},
        {"5. + .5 + 5e-1 + 5d0", 11},
    };
    check_formulas(formulas, COUNT(formulas));
}

TEST(expression_functions_have_their_known_values) {
    static const Formula formulas[] = {
        {"sin(pi / 6)", 0.5},
        {"cos(pi / 3)", 0.5},
        {"tan(pi / 4)", 1},
        {"asin(0.5)", M_PI / 6},
        {"acos(0.5)", M_PI / 3},
        {"atan(1)", M_PI / 4},
        {"sinh(ln(2))", 0.75},
        {"cosh(log(2))", 1.25},
        {"tanh(ln(2))", 0.6},
        {"exp(1)", M_E},
        {"log10(1000)", 3},
        {"sqrt(2.25)", 1.5},
        {"erf(1)", 0.8427007929497149},
        {"abs(-2)", 2},
        {"sign(-3) + 5 * sign(0)", -1},
        {"floor(-1.5)", -2},
        {"ceil(-1.5)", -1},
        {"min(2,3)", 2},
        {"max(2, 3)", 3},
        {"mod(-1, 3)", 2},
        {"pow(2, 3)", 8},
        {"atan2(1, -1)", 3 * M_PI / 4},
        {"hypot(3, 4)", 5},
        {"if(x > 0, 2, log(-x))", 2},
        {"if(0, 2, 3)", 3},
    };
    check_formulas(formulas, COUNT(formulas));
}

TEST(expression_faults_are_explained) {
    static const char *const faults[][2] = {
        {"2 x", "expected an operator, such as * or 'and', but found 'x'"},
        {"1e5 Pa", "but found 'pa'"},
        {"x > 0 && x < 1", "but found '&'"},
        {"1 +", "a number is missing at the end"},
        {"(1 + 2", "')' is missing at the end"},
        {"1 + 2)", "')' closes nothing"},
        {"sin x", "sin takes 1 argument, in brackets"},
        {"max(1)", "max takes 2 arguments"},
        {"sin(1, 2)", "sin takes 1 argument"},
        {"sin(0,5)", "'0,5' looks like a decimal comma"},
        {"1, 2", "',' has no place here"},
        {"rho1", "this value cannot depend on rho1"},
        {"rho", "'rho' is not a number, a coordinate, a parameter or a function"},
        {"y", "a 1D mesh has no y"},
        {"1 / 0", "the value is infinite"},
        {"sqrt(-1)", "the value is not a number"},
        {"1e999", "'1e999' is too large"},
        {"sqrt(x - 1)", "[state left] is inadmissible at x = "},
    };
    write_tube("");
    for (size_t i = 0; i < COUNT(faults); i++)
        CHECK_EXIT(run_bndg("check tube.ini --set \"state.left.u1=%s\"", faults[i][0]), 2,
                   faults[i][1]);
    CHECK_EXIT(run_bndg("check tube.ini --set time.end=x"), 2, "cannot depend on x");
    CHECK_EXIT(run_bndg("check tube.ini --set time.end=%0101d", 1), 2, "the limit is 100 char");
}

static const char *repeated(const char *text, size_t times) {
    char *result = (char *)scratch_array(times * strlen(text) / 8 + 1), *end = result;
    for (size_t i = 0; i < times; i++)
        end = stpcpy(end, text);
    return result;
}

static Ending run_nested(const char *opening, const char *closing, size_t depth) {
    write_text("deep.ini",
               "%s[state deep]\nwhere=1\nalpha1=.5\nrho1=1\np1=1\nrho2=1\np2=1\nu1=%sx%s", TUBE,
               repeated(opening, depth), repeated(closing, depth));
    return run_bndg("run deep.ini --set time.end=0 --set mesh.elements=1 --overwrite");
}

TEST(expression_nesting_and_length_are_limited) {
    /* Each of these levels keeps two operands waiting, the most that any can. */
    CHECK_DONE(run_nested("if(0, 1, ", ")", 256));
    CHECK_NEAR(csv_column(read_csv("deep.out/final.csv"), "u1")[3], 1, 1e-14);
    CHECK_EXIT(run_nested("(", ")", 257), 2, "the limit is 256 levels");
    static const char *const endless[] = {"(", "-", "1^", "not ", "1<"};
    for (size_t i = 0; i < COUNT(endless); i++)
        CHECK_EXIT(run_nested(endless[i], "", 10000), 2, "the limit is 256 levels");

    CHECK_EXIT(run_nested("1-1+", "", 16384), 2, "u1 has 65537 bytes; the limit is 65536");
    CHECK_DONE(run_nested("+0*1+0*1+0*1+0+", "", 4369)); /* 65536 bytes */
    CHECK_NEAR(csv_column(read_csv("deep.out/final.csv"), "u1")[3], 1, 1e-14);
}
