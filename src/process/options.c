#include "process/options.h"

#include "message/words.h"
#include "process/launch.h"
#include "process/machine.h"
#include "process/ranks.h"

#include <stdlib.h>
#include <string.h>

const char usage[] =
    "Usage: bndg COMMAND CASE [OPTION]...\n"
    "Solves the Baer-Nunziato two-phase flow that the file CASE describes.\n"
    "\n"
    "Commands:\n"
    "  run       advance the flow to its end time and write the results\n"
    "  exact     write the exact solution of a 1D two-state case\n"
    "  check     validate; print the size, the memory needed and the first time step\n"
    "  converge  run at three resolutions; print the errors of monitors and probes\n"
    "\n"
    "Options:\n"
    "  --out DIR                where results go; for NAME.ini, NAME.out by default\n"
    "                           (or NAME.exact, NAME.converge)\n"
    "  --set SECTION.KEY=VALUE  override a key, as in --set mesh.elements=200 or\n"
    "                           --set state.left.p1=3; may be repeated\n"
    "  --threads N              all cores by default; one a rank under MPI\n"
    "  --restart                go on from DIR/checkpoint.bndg\n"
    "  --overwrite              replace the run that DIR holds\n"
    "  -h, --help               show this text\n"
    "  --version                show the version\n"
    "\n"
    "Ctrl-C or SIGTERM makes a run write a checkpoint and stop.\n"
    "Exit status: 0 done, 1 the run failed, 2 bad usage or a bad case,\n"
    "128 + N stopped by signal N. 'man bndg' describes case files.\n";

typedef enum {
    OPTION_OUT,
    OPTION_SET,
    OPTION_THREADS, /* the last that takes a value */
    OPTION_RESTART,
    OPTION_OVERWRITE,
    OPTION_VERSION,
    OPTION_HELP,
    OPTION_SHORT_HELP
} Option;

static const char *const option_names[] = {
    "--out", "--set", "--threads", "--restart", "--overwrite", "--version", "--help", "-h", NULL};
static const char *const command_names[] = {"run", "exact", "check", "converge", NULL};

#define MISUSE(format, ...) REFUSE(NOWHERE, format "\nTry 'bndg --help'.", __VA_ARGS__)

static bool parse_threads(const char *text, int *threads) {
    char *end = NULL;
    const long count = strtol(text, &end, 10);
    if (*end != '\0' || count < 1 || count > BNDG_MAX_THREADS)
        return MISUSE("--threads takes a number from 1 to %d, not %s", BNDG_MAX_THREADS,
                      quote(text).text);
    *threads = (int)count;
    return true;
}

typedef struct {
    char **next;
    const char *words[2]; /* the command and the case */
    int word_count;
    size_t override_count;
    bool options_ended;
} Arguments;

static bool take_value(Options *options, Arguments *arguments, Option option, const char *value) {
    if (value == NULL && *arguments->next != NULL && strncmp(*arguments->next, "--", 2) != 0)
        value = *arguments->next++;
    if (value == NULL || *value == '\0')
        return MISUSE("%s needs a value", option_names[option]);
    if (option == OPTION_THREADS)
        return parse_threads(value, &options->threads);
    if (option == OPTION_OUT)
        options->out = value;
    else
        options->overrides[arguments->override_count++] = value;
    return true;
}

static bool refuse_option(const char *name) {
    const char *nearest = nearest_word(option_names, name);
    return nearest != NULL
               ? MISUSE("unknown option %s; did you mean %s?", quote(name).text, nearest)
               : MISUSE("unknown option %s", quote(name).text);
}

/* "--name", "--name value" or "--name=value" */
static bool take_option(Options *options, Arguments *arguments, const char *text) {
    const char *equals = strchr(text, '=');
    Phrase name = {""};
    append(&name, "%.*s", (int)strcspn(text, "="), text);
    const int option = find_word(option_names, name.text);
    if (option < 0)
        return refuse_option(name.text);
    if (option <= OPTION_THREADS)
        return take_value(options, arguments, (Option)option, equals != NULL ? equals + 1 : NULL);
    if (equals != NULL)
        return MISUSE("%s takes no value", name.text);
    if (option == OPTION_RESTART)
        options->restart = true;
    else if (option == OPTION_OVERWRITE)
        options->overwrite = true;
    else
        options->command = option == OPTION_VERSION ? COMMAND_VERSION : COMMAND_HELP;
    return true;
}

static bool take_argument(Options *options, Arguments *arguments) {
    const char *text = *arguments->next++;
    if (!arguments->options_ended && *text == '-') {
        arguments->options_ended = strcmp(text, "--") == 0;
        return arguments->options_ended || take_option(options, arguments, text);
    }
    if (arguments->word_count == 2)
        return MISUSE("unexpected argument %s; a value with spaces needs quotes", quote(text).text);
    arguments->words[arguments->word_count++] = text;
    return true;
}

static bool take_command(Options *options, const Arguments *arguments) {
    if (arguments->word_count == 0)
        return MISUSE("give a command (%s) and a case file", list_words(command_names).text);
    const char *name = arguments->words[0];
    const int command = find_word(command_names, name);
    if (command < 0)
        return MISUSE("unknown command %s; choose %s", quote(name).text,
                      list_words(command_names).text);
    options->command = (Command)command;
    options->case_path = arguments->words[1];
    if (options->case_path == NULL)
        return MISUSE("%s needs a case file", name);
    if (options->restart && command != COMMAND_RUN && command != COMMAND_CONVERGE)
        return MISUSE("--restart is for run, not for %s", name);
    return !(options->restart && options->overwrite) ||
           MISUSE("choose one of --restart and %s", "--overwrite");
}

static int default_threads(void) {
    const int cores = world.ranks > 1 ? 1 : machine_cores();
    return cores < BNDG_MAX_THREADS ? cores : BNDG_MAX_THREADS;
}

bool options_parse(Options *options, int argc, char **argv) {
    *options = (Options){.overrides = allocate((size_t)argc + 1, sizeof(const char *)),
                         .threads = default_threads()};
    if (options->overrides == NULL)
        return false;
    Arguments arguments = {.next = argv + (argc > 0)};
    while (*arguments.next != NULL) {
        if (!take_argument(options, &arguments))
            return false;
        if (options->command >= COMMAND_HELP)
            return true;
    }
    return take_command(options, &arguments);
}

void settle_threads(Options *options) {
    if (options->threads > 1 && !launch_allows_threads()) {
        say("Note: this MPI allows no threads, so each process has one.\n");
        options->threads = 1;
    }
    const int cores = (int)-max_over_ranks(-bound_cores());
    if (options->threads > cores)
        say("Note: a process is bound to %d core%s, which its %d threads must share. Give it more, "
            "as with mpirun --bind-to none or srun --cpus-per-task=%d.\n",
            cores, cores > 1 ? "s" : "", options->threads, options->threads);
}
