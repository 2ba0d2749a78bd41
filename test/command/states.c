/* States as people write them: shared keys, temperatures and pure fluids. */
#include "command/tube.h"

#include <string.h>

#define PURE EXAMPLE("pure_fluids") " --out out --overwrite --set output.formats=csv "

/* The tube, all in one more state. */
static void write_state(const char *keys) {
    write_text("tube.ini", "%s[state all]\nwhere = 1\n%s", TUBE, keys);
}

TEST(state_keys_without_a_number_set_both_phases) {
    static const char *const names[] = {"u1", "u2", "v1", "v2", "w1", "w2", "p1", "p2"};
    write_state("alpha1 = 0.5\nrho1 = 1\nrho2 = 2\nu = 1\nv = 2\nw = 3\np = 4\n");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0 --set 'mesh.lower=0 0 0' "
                        "--set 'mesh.upper=1 1 1' --set 'mesh.elements=1 1 1'"));
    for (int i = 0; i < 8; i++)
        CHECK_NEAR(csv_column(read_csv("tube.out/final.csv"), names[i])[5], floor(1 + i / 2.0),
                   1e-13);
}

/* p + p_inf = (gamma - 1) cv T / (1 / rho - b) */
TEST(state_temperatures_stand_in_for_densities) {
    static const char gases[] = "[phase1]\ncv = 2\n[phase2]\neos = noble_abel\nb = 0.01\ncv = 5\n";
    static const char *const keys[] = {"T = 2 + x", "t1 = 2 + x\nT2 = 2 + x",
                                       "rho1 = 3 / 0.7 / (2 + x)\nT2 = 2 + x"};
    for (size_t k = 0; k < COUNT(keys); k++) {
        write_text("tube.ini", "%s%s[state all]\nwhere = 1\nalpha1 = 0.5\np1 = 3\np2 = 1.6\n%s",
                   TUBE, gases, keys[k]);
        const Ending run = run_bndg("run tube.ini --set time.end=0 --overwrite");
        CHECK_DONE(run);
        CHECK(strstr(run.out, "Note") == NULL);
        const Csv final = read_csv("tube.out/final.csv");
        for (size_t i = 0; i < final.rows; i++) {
            const double T = 2 + csv_column(final, "x")[i];
            CHECK_NEAR(3 / csv_column(final, "rho1")[i], 0.35 * 2 * T, 1e-12);
            CHECK_NEAR(5 * (1 / csv_column(final, "rho2")[i] - 0.01), 2 * 5 * T, 1e-12);
        }
    }
    CHECK_HOLDS(run_bndg("check tube.ini --set phase2.cv=").out, "rho2, with the default cv = 1");
}

TEST(state_faults_name_their_keys) {
    static const char *const faults[][2] = {
        {"alpha1=.5\nT=1\np=1\np2=1", "line 31: [state all] gives both p2 and p"},
        {"alpha1=.5\nT=1\np=1\nu=1\nu1=1", "gives both u1 and u"},
        {"alpha1=.5\nT=1\np=1\nrho2=1", "gives both rho2 and T,"},
        {"alpha1=.5\nT=1\np=1\nT1=1", "gives both T1 and T,"},
        {"alpha1=1\nrho1=1\np=1\nT1=1", "gives both rho1 and T1"},
        {"alpha1=.5\nT=1\np=1\nv=1", "v must be 0 on a 1D mesh"},
        {"alpha1=.5\nT=-20\np=1", "inadmissible: no density has p = 1 and T = -20"},
        {"alpha1=1\nrho2=1\np=1", "the key 'rho1' is missing from [state all]"},
        {"alpha1=0\nrho2=1\np1=1", "the key 'p2' is missing from [state all]"},
        {"alpha1=x>0.6\nrho2=1\np=1",
         "'rho1' is missing from [state all], which has alpha1 = 1 at x = 0.6"},
        {"alpha1=0\nT=1\np=-1",
         "absent phase 1 is kept as a trace, which cannot hold the pressure"},
    };
    for (size_t i = 0; i < COUNT(faults); i++) {
        write_state(faults[i][0]);
        CHECK_EXIT(run_bndg("check tube.ini"), 2, faults[i][1]);
    }
}

static const char *run_pure(const char *overrides, bool noted) {
    const Ending run =
        run_bndg("run " PURE "--set mesh.elements=10 --set time.end=2e-5 %s", overrides);
    CHECK_DONE(run);
    CHECK((strstr(run.out, "pressure_relaxation are instant") != NULL) == noted);
    return read_text("out/final.csv");
}

TEST(state_of_one_fluid_implies_relaxation_unless_the_case_names_one) {
    const char *implied = run_pure("", true);
    CHECK(strcmp(implied, run_pure("--set model.velocity_relaxation=instant "
                                   "--set model.pressure_relaxation=instant",
                                   false)) == 0);
    CHECK(strcmp(implied, run_pure("--set model.velocity_relaxation=instant", false)) != 0);
    CHECK(strcmp(implied, run_pure("--set 'state.water.alpha1=x<2' --set 'state.air.alpha1=x>2' "
                                   "--set 'state.air.u1=log(-x)' --set 'state.air.T1=0*x'",
                                   true)) == 0);
}

/* The flow is supersonic, so it flushes the box with what enters. */
TEST(state_of_one_fluid_may_enter_through_a_boundary) {
    static const char *const temperatures[] = {"5", "5 + x"};
    for (size_t k = 0; k < COUNT(temperatures); k++) {
        write_text("tube.ini",
                   "%s[state all]\nwhere=1\nalpha1=1\nrho1=1\np=1\nu=9\n"
                   "[state in]\nalpha1=1\nT=%s\np=1\nu=9\n[boundary]\nx_lower=state in\n",
                   TUBE, temperatures[k]);
        CHECK_DONE(run_bndg("run tube.ini --overwrite"));
        CHECK_NEAR(csv_column(read_csv("tube.out/final.csv"), "rho1")[3], 1 / (0.35 * 5), 1e-4);
    }
}

static double value_near(const char *name, double x) {
    const Csv final = read_csv("out/final.csv");
    size_t i = 0;
    while (csv_column(final, "x")[i] < x)
        i++;
    return csv_column(final, name)[i];
}

TEST(state_of_pure_fluids_has_an_exact_solution_that_a_run_approaches) {
    const Ending exact = run_bndg("exact " PURE "--set boundary.all=wall");
    CHECK_DONE(exact);
    CHECK_NEAR(number_after(exact.out, "  interface"), 482.6104, 1e-4);
    CHECK_NEAR(number_after(exact.out, "the pressure is"), 1.419048e7, 10);
    CHECK_NEAR(value_near("rho1", 0.6), 804.4446, 1e-4);
    CHECK_NEAR(value_near("rho2", 0.83), 288.1681, 1e-4);
    CHECK_DONE(run_bndg("run " PURE "--set mesh.elements=100 --set 'output.formats=csv picture'"));
    CHECK_NEAR(value_near("u1", 0.6), 482.6104, 5);
    CHECK_HOLDS(read_text("out/final.svg"), ">exact<");
}
