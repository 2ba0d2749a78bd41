/* The command line. */
#ifndef BNDG_SRC_PROCESS_OPTIONS_H
#define BNDG_SRC_PROCESS_OPTIONS_H

#include "message/failure.h"

typedef enum {
    COMMAND_RUN,
    COMMAND_EXACT,
    COMMAND_CHECK,
    COMMAND_CONVERGE,
    COMMAND_HELP,
    COMMAND_VERSION
} Command;

typedef struct {
    Command command;
    const char *case_path;
    const char *out;        /* or NULL */
    const char **overrides; /* up to a NULL; the caller frees the array */
    int threads;
    bool restart, overwrite;
} Options;

extern const char usage[];

bool options_parse(Options *options, int argc, char **argv);

/* Takes no more threads than MPI allows, and notes if they lack cores. Collective. */
void settle_threads(Options *options);

#endif
