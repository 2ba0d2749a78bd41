/* Adaptive runs on ranks that are threads. test/mpi/io.c does the same over MPI. */
#include "mesh/world.h"
#include "solver/adapter/ranks.h"

static const char *folder;

static void adapt(const bndg_communicator *communicator) {
    check_ranks_adapt_as_one(communicator, folder);
}

static void restart(const bndg_communicator *communicator) {
    check_ranks_restart_adapting(communicator, folder);
}

TEST(adaptive_runs_and_restarts_do_not_depend_on_the_ranks) {
    folder = scratch_path(".");
    for (int ranks = 1; ranks <= 4; ranks += 3) {
        check_context("from %d ranks", ranks);
        world_run(ranks, adapt);
        world_run(ranks == 1 ? 3 : 2, restart);
    }
}
