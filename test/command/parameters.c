/* [parameters]. */
#include "command/tube.h"

#include <stdio.h>
#include <string.h>

TEST(parameters_give_the_bits_of_their_values) {
    write_tube("[model]\nvelocity_relaxation = 4\n[boundary]\nx_upper = pressure 2\n");
    CHECK_DONE(run_bndg("run tube.ini --out plain --set 'state.left.u1=0.5*x'"));
    write_tube("[model]\nvelocity_relaxation = Drag\n[boundary]\nx_upper = pressure drag / 2\n"
               "[parameters]\nL = 1\nhalf = L / 2\ndrag = 8 * half\nn = 7\nspare = 1\n");
    const Ending ending = run_bndg("run tube.ini --set 'state.left.u1=half*x' --set mesh.upper=l "
                                   "--set mesh.elements=n --set parameters.N=20*half");
    CHECK_DONE(ending);
    CHECK_HOLDS(ending.out, "Note: no expression uses spare.");
    CHECK(strcmp(read_text("tube.out/final.csv"), read_text("plain/final.csv")) == 0);
}

TEST(parameters_that_change_at_a_restart_get_a_note) {
    write_tube("[parameters]\ng = 1\n[model]\ngravity = g\n");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0"));
    CHECK(strstr(run_bndg("run tube.ini --restart --set time.end=0").out, "changed") == NULL);
    CHECK_HOLDS(run_bndg("run tube.ini --restart --set parameters.g=2").out,
                "[parameters] has changed");
}

TEST(parameters_faults_are_explained) {
    static const char *const faults[][2] = {
        {"T = 300", "line 28: 't' has a meaning already, in any letter case"},
        {"p1 = 1", "'p1' has a meaning already"},
        {"exp = 1", "'exp' has a meaning already"},
        {"or = 1", "'or' has a meaning already"},
        {"mach = 1", "such as mach_0"},
        {"2a = 1", "'2a' cannot stand in an expression"},
        {"a b = 1", "'a b' cannot stand in an expression"},
        {"= 1", "'' cannot stand in an expression"},
        {"r = 1\nR = 2", "line 29: the key 'r' is repeated in [parameters]"},
        {"a = b\nb = 1", "line 28: a = 'b': b has no value yet"},
        {"a = a + 1", "a has no value yet"},
        {"a = x", "cannot depend on x"},
        {"a = 1 / 0", "the value is infinite"},
        {"radius = 1\na = 2 * raduis", "did you mean 'radius'?"},
        {"a = sqr(2)", "did you mean 'sqrt'?"}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        write_text("tube.ini", "%s[parameters]\n%s\n", TUBE, faults[i][0]);
        CHECK_EXIT(run_bndg("check tube.ini"), 2, faults[i][1]);
    }
    write_tube("[parameters]\nradius = 1\n");
    CHECK_EXIT(run_bndg("check tube.ini --set parameters.radios=2"), 2,
               "the file has no parameter 'radios'; did you mean 'radius'?");
    CHECK_EXIT(run_bndg("check tube.ini --set parameters.radius="), 2, "has no value");
}

TEST(parameters_are_limited) {
    char *text = (char *)scratch_array(1024), *end = stpcpy(text, "[parameters]\na0 = 0\n");
    for (int i = 1; i < 256; i++)
        end += sprintf(end, "a%d = a%d + 1\n", i, i - 1);
    write_tube(text);
    CHECK_HOLDS(run_bndg("check tube.ini --set mesh.elements=a255").out, "255 elements");
    sprintf(end, "more = 1\n");
    write_tube(text);
    CHECK_EXIT(run_bndg("check tube.ini"), 2, "[parameters] has too many keys: the limit is 256");
}
