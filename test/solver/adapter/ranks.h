/* What must hold for an adaptive run on any communicator of up to four ranks. Every rank calls
 * these, with a folder that all of them see. */
#ifndef BNDG_TEST_SOLVER_ADAPTER_RANKS_H
#define BNDG_TEST_SOLVER_ADAPTER_RANKS_H

#include "check.h"

/* Leaves checkpoints of half the runs in the folder. */
void check_ranks_adapt_as_one(const bndg_communicator *communicator, const char *folder);

/* Goes on from those. */
void check_ranks_restart_adapting(const bndg_communicator *communicator, const char *folder);

#endif
