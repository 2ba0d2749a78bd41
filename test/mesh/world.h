/* Ranks that are threads of one process, so that tests of a partitioned mesh need no MPI. */
#ifndef BNDG_TEST_MESH_WORLD_H
#define BNDG_TEST_MESH_WORLD_H

#include "check.h"

enum {
    MAX_WORLD_RANKS = 8
};

/* Runs `program` on each rank. If the ranks do not make the same calls on the communicator in the
 * same order, the test fails instead of hanging. */
void world_run(int ranks, void (*program)(const bndg_communicator *communicator));

/* A rank that nobody answers: each of its functions fails. */
bndg_communicator world_unreachable(int rank, int ranks);

#endif
