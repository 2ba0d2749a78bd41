/* bndg converge. */
#include "command/tube.h"

#include <string.h>

/* The text from a value's name on. */
static const char *row_of(Ending ending, const char *name) {
    CHECK_DONE(ending);
    const char *row = strstr(ending.out, name);
    return row != NULL ? row : "";
}

/* At degree 1 the quadrature is the trapezoidal rule, whose error for x^2 is h^2 / 6. The steep
 * maximum is 1 / h, and the rule takes the cosines for -2, -3 and 0. */
TEST(converge_finds_the_order_of_a_known_rule) {
    write_tube("[monitor square]\nintegral = x^2\n[monitor steep]\nmax = if(x > 1e-9, 1 / x, 0)\n"
               "[monitor one]\nmean = 1\n[monitor wavy]\nintegral = cos(20*pi*x) - 3*cos(40*pi*x)\n"
               "[monitor void]\nmean = 1\nwhere = 0\n[probe a]\nat = 0.1\n");
    const Ending ending = run_bndg("converge tube.ini --set time.end=0 --set mesh.degree=1");
    const char *square = row_of(ending, "\nsquare");
    CHECK_NEAR(number_after(square, "order "), 2, 0.005);
    CHECK_NEAR(number_after(square, "extrapolated "), 1. / 3, 1e-9);
    CHECK_NEAR(number_after(square, "error "), 1. / 6 / 1600, 5e-6);
    CHECK_HOLDS(ending.out, " 40  not converging yet: the changes grow, and span 30\n");
    CHECK_HOLDS(ending.out, " 1  the same on all three\nwavy");
    CHECK_HOLDS(ending.out, "the changes alternate, and span 3\n");
    CHECK_HOLDS(ending.out, "nan  no value\n");
    CHECK_NEAR(number_after(ending.out, "\npressure_a"), 2.8, 1e-9);
    CHECK(summary_number("tube.converge/fine", "elements") == 40);
}

TEST(converge_halves_a_fixed_step_and_goes_on_after_a_stop) {
    write_tube("dt = 1/256\n[monitor a]\nmean = p1\n");
    const Ending whole = run_bndg("converge tube.ini");
    CHECK(summary_number("tube.converge/fine", "steps") == 128);
    CHECK_EXIT(run_bndg("converge tube.ini"), 2, "go on with --restart");
    CHECK_DONE(run_bndg("run tube.ini --out again/coarse --set time.end=0.0625"));
    const Ending again = run_bndg("converge tube.ini --out again --restart");
    CHECK_HOLDS(again.out, "Restarting at t = 0.0625");
    CHECK_HOLDS(again.out, row_of(whole, "\nAt t = 0.125"));
    write_tube("");
    CHECK_EXIT(run_bndg("converge tube.ini"), 2, "add a [monitor NAME] or a [probe NAME]");
}
