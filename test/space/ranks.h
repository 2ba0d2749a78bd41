/* What must hold on a partitioned mesh, for any communicator of up to four ranks. Every rank calls
 * these, and compares its part with a run of its own on the whole mesh. */
#ifndef BNDG_TEST_SPACE_RANKS_H
#define BNDG_TEST_SPACE_RANKS_H

#include "check.h"

void check_ranks_advance_as_one(const bndg_communicator *communicator);
void check_ranks_derive_as_one(const bndg_communicator *communicator);
void check_ranks_fail_as_one(const bndg_communicator *communicator);

#endif
