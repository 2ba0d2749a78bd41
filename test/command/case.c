/* Case files: as people save them, and what is said about bad ones. */
#include "command/tube.h"
#include "io/bytes.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Every `old` in the text becomes `new`. */
static char *replaced(const char *text, const char *old, const char *new) {
    CHECK_HOLDS(text, old);
    char *result = (char *)scratch_array(strlen(text) * (strlen(new) + 1) / 8 + 1), *out = result;
    for (const char *found = NULL; (found = strstr(text, old)) != NULL; text = found + strlen(old))
        out += sprintf(out, "%.*s%s", (int)(found - text), text, new);
    sprintf(out, "%s", text);
    return result;
}

/* ---- As people save them ---- */

static void run_clean_tube(void) {
    write_tube("");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0.01"));
}

static void check_saved_like_the_tube(void) {
    CHECK_DONE(run_bndg("run saved.ini --set time.end=0.01 --overwrite"));
    CHECK(strcmp(read_text("saved.out/final.csv"), read_text("tube.out/final.csv")) == 0);
}

TEST(case_reads_as_people_type_it) {
    static const char *const habits[][2] = {
        {"[mesh]", "\xEF\xBB\xBF[mesh]"},
        {"[mesh]", "# Temp\xE9rature: 20 \xB0\x43 \x96 \xFF\n[mesh]"},
        {"\n", "\r\n"},
        {"\n", "\r"},
        {"\n", " ; so it is = 2 [here]\n\n   "},
        {" = ", "\t=\t"},
        {" = ", ": "},
        {" = ", "\xC2\xA0=\xC2\xA0"},
        {"1.35", "\"1.35\""},
        {"x > 0.5", "'x>.5'"},
        {"csv", "\xE2\x80\x9C\x63sv\xE2\x80\x9D"},
        {"3.4", "0.34D+1"},
        {"3.4", "34e\xE2\x88\x92\x31"},
        {"= 10", "= 1.0e1,"},
        {"[state left]", "[ state  \"left\" ]"},
        {"0.125\n", "0.125\x1A"},
    };
    run_clean_tube();
    for (size_t i = 0; i < COUNT(habits); i++) {
        check_context("habit %zu", i);
        write_text("saved.ini", "%s", replaced(TUBE, habits[i][0], habits[i][1]));
        check_saved_like_the_tube();
    }
    char capitals[] = TUBE;
    for (char *c = capitals; *c != '\0'; c++)
        *c = (char)toupper(*c);
    write_text("saved.ini", "%s", capitals);
    check_saved_like_the_tube();
}

TEST(case_reads_in_utf16_and_utf32) {
    run_clean_tube();
    for (int form = 0; form < 8; form++) {
        const size_t unit = form & 1 ? 4 : 2, marked = form & 2 ? 1 : 0;
        const bool big_endian = form & 4;
        check_context("%zu bytes, marked %zu, big-endian %d", unit, marked, big_endian);
        uint8_t bytes[4 * sizeof TUBE];
        const size_t length = marked + strlen(TUBE);
        for (size_t i = 0; i < length * unit; i++) {
            const uint32_t c = i / unit < marked ? 0xFEFF : (uint32_t)TUBE[i / unit - marked];
            bytes[i] = (uint8_t)(c >> 8 * (big_endian ? unit - 1 - i % unit : i % unit));
        }
        save_bytes(scratch_path("saved.ini"), bytes, length * unit);
        check_saved_like_the_tube();
        save_bytes(scratch_path("saved.ini"), bytes, length * unit - 1);
        CHECK_EXIT(run_bndg("check saved.ini"), 2, "ends in the middle of a character");
    }
}

TEST(case_lists_take_commas_and_formulas) {
    write_tube("");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0 --set 'mesh.elements=2, 3' "
                        "--set 'mesh.lower=-1,-2' --set 'mesh.upper=2*pi (1 + max(0, 0.5))'"));
    const Csv final = read_csv("tube.out/final.csv");
    CHECK(final.rows == 2 * 3 * 16);
    CHECK(csv_column(final, "x")[0] == -1 && csv_column(final, "y")[0] == -2);
    CHECK_NEAR(csv_column(final, "x")[final.rows - 1], 2 * M_PI, 1e-14);
    CHECK_NEAR(csv_column(final, "y")[final.rows - 1], 1.5, 1e-14);
}

/* ---- Bad cases ---- */

TEST(case_faults_are_named_with_their_line) {
    static const char *const faults[][3] = {
        {"1.35", "1,35", "line 6: gamma = '1,35': '1,35' looks like a decimal comma"},
        {"upper = 1", "upper = 1,5", "line 3: upper = '1,5': '1,5' looks like a decimal comma"},
        {"x > 0.5", "x > 0,5", "line 17: where = 'x > 0,5': '0,5' looks like a decimal comma"},
        {"p_inf", "pinf", "line 9: unknown key 'pinf' in [phase2]; did you mean 'p_inf'?"},
        {"elements", "elemnets", "line 4: unknown key 'elemnets' in [mesh]; did you mean 'elem"},
        {"p_inf", "cfl", "line 9: unknown key 'cfl' in [phase2]: it belongs in [time]"},
        {"p_inf", "colour", "line 9: unknown key 'colour' in [phase2]; choose eos, gamma, p_inf"},
        {"elements", "elem", "did you mean 'elements'?"},
        {"rho1 = 2", "roh_1 = 2", "did you mean 'rho1'?"},
        {"[time]", "[solver]", "line 25: unknown section 'solver'; choose mesh, phase1"},
        {"[time]", "[tmie]", "line 25: unknown section 'tmie'; did you mean 'time'?"},
        {"p_inf", "gamma", "line 9: the key 'gamma' is repeated in [phase2]; it first stands on l"},
        {"right", "left", "line 16: [state left] is repeated; it first stands on line 10"},
        {"rho2 = 20\n", "", "line 16: the key 'rho2' is missing from [state right]"},
        {"[time]\nend = 0.125\n", "", "the key 'end' is missing from [time]"},
        {"where = x > 0.5\n", "", "line 16: the key 'where' is missing from [state right]"},
        {"= 10", "=", "line 4: the key 'elements' has no value"},
        {"= 10", "10", "line 4: 'elements 10' is neither"},
        {"[mesh]\n", "", "line 1: 'lower = 0' stands before the first [section]"},
        {"[phase1]", "[phase1", "line 5: '[phase1' is not a header"},
        {"[mesh]", "[mesh fine]", "line 1: [mesh] takes no name"},
        {" left", "", "line 10: a state needs a name"},
        {"1.35", "1.35\a", "line 6: this is not plain text"},
        {"1.35", "1", "line 6: gamma is 1; it must be greater than 1"},
        {"= 10", "= 2.5", "line 4: elements is 2.5; it must be a whole number"},
        {"= 10", "= 10 10", "line 2: lower = '0': expected 2 values but found 1"},
        {"= 10", "= 1 1 1 1", "line 4: elements has 4 values"},
        {"upper = 1", "upper = -1", "line 3: upper is -1 along x"},
        {"csv", "csv png", "line 24: formats cannot be 'png'; choose csv, vtu, picture or none"},
        {"csv", ",", "line 24: formats lists nothing"},
        {"csv", "csv none", "line 24: formats = none must stand alone"},
        {"p_inf", "b", "line 9: a stiffened gas has no b; add eos = noble_abel"},
        {"alpha1 = 0.3", "alpha1 = 2", "line 16: [state right] is inadmissible: alpha1 = 2 is"},
        {"p2 = 4", "p2 = -3.5", "line 16: [state right] is inadmissible: phase 2 has the pres"},
        {"rho1 = 1", "rho1 = 0.9 - x", "line 16: [state right] is inadmissible at x = 0.9"},
        {"x > 0.5", "log(x - 0.5)", "the 'where' of [state right] is not a number at x = "},
        {"alpha1 = 0.8", "alpha1 = 0.8\nwhere = x < 0.25", "no state applies at x = 0.27"},
        {"p1 = 3", "p1 = 3\nv1 = 1", "line 14: v1 must be 0 on a 1D mesh"},
    };
    for (size_t i = 0; i < COUNT(faults); i++) {
        write_text("bad.ini", "%s", replaced(TUBE, faults[i][0], faults[i][1]));
        CHECK_EXIT(run_bndg("run bad.ini"), 2, faults[i][2]);
    }
    CHECK(!file_exists("bad.out"));
}

TEST(case_keys_that_do_not_fit_together_are_refused) {
    static const char *const faults[][2] = {
        {"[model]\nchi = 0.3", "chi is 0.3; it must be 0, 0.5 or 1"},
        {"[model]\npressure_relaxation = fast", "choose none, instant or a coefficient"},
        {"[model]\nvelocity_relaxation = -1", "it must be 0 or more"},
        {"[model]\ngravity = 0 -9.81", "expected 1 value but found 2"},
        {"[mesh]\ngeometry = axisymmetric", "axisymmetric"},
        {"[scheme]\nalpha1_bounds = 0.9 0.1", "the lower bound first"},
        {"[scheme]\nvolume_flux = hllem", "volume"},
        {"[boundary]\nx_lower = periodic", "x_lower and x_upper must both be periodic"},
        {"[boundary]\ny_lower = wall", "a 1D mesh has no y_lower"},
        {"[boundary]\nall = state inlet", "no state is named 'inlet'"},
        {"[boundary]\nx_upper = state in\n[state in]\nalpha1=2*x\nrho1 = 1\np1 = 1\nrho2 = 1\np2=1",
         "[state in] is inadmissible at x = 1"},
    };
    for (size_t i = 0; i < COUNT(faults); i++) {
        write_tube(faults[i][0]);
        CHECK_EXIT(run_bndg("check tube.ini"), 2, faults[i][1]);
    }
}

TEST(case_keys_without_effect_get_a_note) {
    write_tube("cfl = 0.5\n[scheme]\nlimiter = off\nepsilon_nu = 0.1\n");
    const Ending robust = run_bndg("check tube.ini --set time.dt=1e-3");
    CHECK_DONE(robust);
    CHECK_HOLDS(robust.out, "limiter has no effect");
    CHECK_HOLDS(robust.out, "epsilon_nu has no effect");
    CHECK_HOLDS(robust.out, "cfl has no effect");
    CHECK(strstr(run_bndg("check tube.ini --set scheme.preset=paper").out, "Note") == NULL);

    write_tube("[scheme]\nsubcells = first_order\n");
    CHECK_HOLDS(run_bndg("check tube.ini --set scheme.preset=paper").out, "subcells has no effect");
    CHECK(strstr(run_bndg("check tube.ini").out, "Note") == NULL);
}

/* ---- Limits ---- */

TEST(case_limits_hold_at_their_edges) {
    const int room = (4 << 20) - (int)strlen(TUBE);
    write_text("large.ini", "%s%*s", TUBE, room, "#");
    CHECK_DONE(run_bndg("check large.ini"));
    write_text("large.ini", "%s%*s", TUBE, room + 1, "#");
    CHECK_EXIT(run_bndg("check large.ini"), 2, "the limit for a case is 4 MiB");
    CHECK_EXIT(run_bndg("check /dev/zero"), 2, "the limit for a case is 4 MiB");
    CHECK_EXIT(run_bndg("check /dev/null"), 2, "the file is empty");

    write_tube("");
    CHECK_EXIT(run_bndg("check tube.ini --set mesh.degree=16"), 2, "the limit is 15");
    CHECK_EXIT(run_bndg("check tube.ini --set mesh.elements=3e11"), 2, "the mesh is too large");
    CHECK_EXIT(run_bndg("run tube.ini --set mesh.elements=2e11"), 2, "the mesh is too large");
    CHECK_EXIT(run_bndg("run tube.ini" IN_2D " --set 'mesh.elements=2^64 1e300'"), 2,
               "the mesh is too large");
    CHECK_EXIT(run_bndg("run tube.ini --set output.every=1e-5"), 2, "the limit is 10000");
    write_text("name.ini", "%s[state %064d]\n", TUBE, 0);
    CHECK_EXIT(run_bndg("check name.ini"), 2, "the limit is 63 bytes");
}

TEST(case_holds_thousands_of_states) {
    enum {
        STATES = 4000
    };
    char *text = (char *)scratch_array(STATES * 16), *end = text;
    for (int i = 1; i <= STATES; i++)
        end += sprintf(end, "[state s%d]\nwhere=x>%d/%d\nalpha1=.5\nrho1=%d\np1=1\nrho2=1\np2=1\n",
                       i, i - 1, STATES, i);
    write_tube(text);
    const Ending run = run_bndg("run tube.ini --set time.end=0 --set boundary.x_lower='state s77'");
    CHECK_DONE(run);
    CHECK_HOLDS(run.out, "regions are too small");
    /* A node has the mean of its subcell, and so to half a stripe the density at the middle. */
    const Csv final = read_csv("tube.out/final.csv");
    const double *weight = csv_column(final, "weight");
    double lower = 0;
    for (size_t i = 0; i < final.rows; i++) {
        CHECK_NEAR(csv_column(final, "rho1")[i], STATES * (lower + weight[i] / 2) + 0.5, 0.5);
        lower += weight[i];
    }
}
