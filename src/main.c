/* The bndg command. It sees the library through its public headers alone. */
#include "case/reader.h"
#include "commands/commands.h"
#include "process/launch.h"
#include "process/machine.h"
#include "process/ranks.h"
#include "syntax/text.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void carry_out(const Case *c, const CaseText *text, const Options *options) {
    say("%s", c->notes.text);
    if (options->command == COMMAND_RUN)
        command_run(c, options);
    else if (options->command == COMMAND_EXACT)
        command_exact(c, options);
    else if (options->command == COMMAND_CHECK)
        command_check(c, options);
    else
        command_converge(c, text, options);
}

/* The root alone reads the file, which may be a pipe. */
static void take_case(const Options *options) {
    unsigned char *bytes = allocate(MAX_CASE_BYTES + 1, 1);
    size_t size = 0;
    if (all_agree(bytes != NULL &&
                  (!is_root() || read_bytes(options->case_path, "case", bytes, &size)))) {
        broadcast(&size, sizeof size);
        broadcast(bytes, size);
        Case c;
        if (all_agree(case_read(&c, options->case_path, bytes, size, options->overrides)))
            carry_out(&c, &(CaseText){options->case_path, bytes, size}, options);
        case_free(&c);
    }
    free(bytes);
}

/* Each process would otherwise do all the work, and in the same folder. */
static bool check_launch(void) {
    const Launcher launcher = find_launcher();
    return world.ranks > 1 || !(launcher.processes > 1) ||
           REFUSE(NOWHERE,
                  "%s started %.0f processes, but this bndg was built %s. To run separate cases, "
                  "unset %s",
                  launcher.name, launcher.processes,
                  launch_has_mpi ? "for an MPI that did not join them; use its own mpirun, or give "
                                   "srun the --mpi that suits it"
                                 : "without MPI; build it with 'make MPI=1'",
                  launcher.variable);
}

static void dispatch(Options *options) {
    if (options->command == COMMAND_HELP) {
        say("%s", usage);
    } else if (options->command == COMMAND_VERSION) {
        say("bndg %s%s\n", bndg_version(), launch_has_mpi ? " with MPI" : "");
    } else if (check_launch()) {
        settle_threads(options);
        take_case(options);
    }
}

/* A result file would otherwise take the place of a closed stream, and get the messages. */
static void occupy_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
}

int main(int argc, char **argv) {
    /* A closed pipe or a limit on file size is then a write error, which the run survives. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    occupy_closed_streams();
    if (!launch_start(&world)) {
        fputs("bndg: MPI did not start\n", stderr);
        return STATUS_FAILED;
    }
    Options options;
    if (all_agree(options_parse(&options, argc, argv)))
        dispatch(&options);
    free((void *)options.overrides);
    if (ferror(stdout))
        record_failure(STATUS_FAILED, NOWHERE, "cannot write to standard output");
    if (is_root())
        fputs(failure.text, stderr);
    launch_finish(&world);
    return failure.status;
}
