/* The command line, and the documents that describe it. */
#include "command/tube.h"

#include <string.h>

TEST(command_shows_help_and_version) {
    const Ending version = run_bndg("--version");
    CHECK_DONE(version);
    CHECK_HOLDS(version.out, bndg_version());
    static const char *const lines[] = {"--help", "-h", "run --help", "exact missing.ini -h"};
    for (size_t i = 0; i < COUNT(lines); i++) {
        const Ending help = run_bndg("%s", lines[i]);
        CHECK_DONE(help);
        CHECK_HOLDS(help.out, "Usage: bndg");
    }
}

TEST(command_refuses_bad_usage) {
    static const char *const misuses[][2] = {
        {"", "give a command (run, exact, check or converge)"},
        {"rnu tube.ini", "unknown command 'rnu'"},
        {"run", "run needs a case file"},
        {"run missing.ini", "missing.ini: No such file"},
        {"run .", "Is a directory"},
        {"run tube.ini --thraeds 2", "did you mean --threads?"},
        {"run tube.ini --quiet", "unknown option '--quiet'\n"},
        {"run tube.ini --threads 0", "from 1 to 1024, not '0'"},
        {"run tube.ini --threads 2x", "not '2x'"},
        {"run tube.ini --out", "--out needs a value"},
        {"run tube.ini --out --restart", "--out needs a value"},
        {"run tube.ini --restart=1", "--restart takes no value"},
        {"run tube.ini --restart --overwrite", "choose one of"},
        {"check tube.ini --restart", "--restart is for run"},
        {"run tube.ini --set mesh.elements=4 4", "a value with spaces needs quotes"},
        {"run tube.ini --set elements=4", "--set takes SECTION.KEY=VALUE"},
        {"run tube.ini --set mesh.elements", "--set takes SECTION.KEY=VALUE"},
        {"run tube.ini --set mesh.elemnts=4", "mesh.elemnts=4: unknown key 'elemnts'"},
        {"run tube.ini --set state.lfet.p1=4", "the file has no [state lfet]"},
    };
    write_tube("");
    for (size_t i = 0; i < COUNT(misuses); i++)
        CHECK_EXIT(run_bndg("%s", misuses[i][0]), 2, misuses[i][1]);
    CHECK(!file_exists("tube.out"));
}

TEST(command_without_mpi_says_so_under_mpirun) {
    if (strstr(run_bndg("--version").out, "MPI") != NULL)
        check_skip("the command has MPI");
    write_tube("");
    CHECK_EXIT(run_shell("OMPI_COMM_WORLD_SIZE=2 $BNDG run tube.ini"), 2, "built without MPI");
    CHECK_EXIT(run_shell("PMI_SIZE=4 $BNDG run tube.ini"), 2, "mpirun started 4 processes");
    CHECK_EXIT(run_shell("SLURM_STEP_NUM_TASKS=3 PMIX_RANK=0 $BNDG run tube.ini"), 2,
               "srun started 3 processes");
    CHECK_EXIT(run_shell("PMIX_RANK=1 $BNDG run tube.ini"), 2, "unset PMIX_RANK");
    CHECK(!file_exists("tube.out"));
    CHECK_DONE(run_shell("SLURM_NTASKS=8 SLURM_PROCID=0 $BNDG check tube.ini")); /* sbatch */
    CHECK_DONE(run_shell("OMPI_COMM_WORLD_SIZE=1 $BNDG check tube.ini"));
}

TEST(command_takes_options_in_any_form_and_order) {
    write_tube("");
    CHECK_DONE(run_bndg("--out=a/b/c/ --set mesh.elements=3 run --set=MESH.Elements=5 --threads=3 "
                        "--set 'state left.p1 = 7' --set time.end=0 -- tube.ini"));
    CHECK(summary_number("a/b/c", "elements") == 5 && summary_number("a/b/c", "threads") == 3);
    CHECK_NEAR(csv_column(read_csv("a/b/c/final.csv"), "p1")[0], 7, 1e-14);

    CHECK_DONE(run_bndg("run tube.ini --set time.end=0 --set output.formats="));
    CHECK(file_exists("tube.out/final.csv") && file_exists("tube.out/final.svg"));
    CHECK_DONE(run_shell("cat tube.ini | $BNDG check /dev/stdin"));
}

TEST(command_check_tells_the_size_and_the_first_step) {
    write_tube("[output]\nhistory_every = 1\n");
    const Ending check = run_bndg("check tube.ini");
    CHECK_DONE(check);
    CHECK_HOLDS(check.out, "10 elements of degree 3, 40 nodes");
    CHECK_HOLDS(check.out, "memory");
    CHECK(!file_exists("tube.out"));
    CHECK_DONE(run_bndg("run tube.ini"));
    const double dt = csv_column(read_csv("tube.out/history.csv"), "dt")[1];
    CHECK_NEAR(number_after(check.out, "first dt"), dt, 1e-5 * dt);

    CHECK_EXIT(run_bndg("check tube.ini --set state.left.p1=1e300 --set state.left.rho1=1e-300"), 2,
               "tube.ini");

    /* Far beyond any machine, and the step shrinks with the elements. */
    const Ending large = run_bndg("check tube.ini --set mesh.elements=1e9");
    CHECK_DONE(large);
    CHECK_HOLDS(large.out, "4000000000 nodes");
    CHECK_NEAR(number_after(large.out, "first dt") * 1e8, dt, 1e-4 * dt);
}

TEST(command_runs_the_cases_in_its_documents) {
    CHECK_DONE(run_shell("sed -n '/^```ini/,/^```$/{/^```/!p;}' '%s' > manual.ini && "
                         "sed -n '/^.mesh/,/^end/p' '%s' > man.ini && "
                         "$BNDG exact manual.ini && $BNDG exact man.ini",
                         BNDG_SOURCE_DIR "/docs/case-format.md", BNDG_SOURCE_DIR "/src/bndg.1"));
}
