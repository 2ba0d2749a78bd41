/* The commands. Every rank calls them, and they fail on all ranks or on none. */
#ifndef BNDG_SRC_COMMANDS_COMMANDS_H
#define BNDG_SRC_COMMANDS_COMMANDS_H

#include "case/case.h"
#include "process/options.h"

bool command_run(const Case *c, const Options *options);
bool command_exact(const Case *c, const Options *options);
bool command_check(const Case *c, const Options *options);

/* It reads the text again, for each resolution. */
bool command_converge(const Case *c, const CaseText *text, const Options *options);

#endif
