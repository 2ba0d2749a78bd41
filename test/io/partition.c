/* Files of a partitioned mesh, on ranks that are threads. test/mpi/io.c does the same over MPI. */
#include "io/ranks.h"
#include "mesh/world.h"

static const char *folder;

static void write_files(const bndg_communicator *communicator) {
    check_ranks_write_as_one(communicator, folder);
}

static void restart(const bndg_communicator *communicator) {
    check_ranks_restart_as_one(communicator, folder);
}

static void refuse(const bndg_communicator *communicator) {
    check_ranks_refuse_as_one(communicator, folder);
}

TEST(files_and_restarts_do_not_depend_on_the_number_of_ranks) {
    folder = scratch_path(".");
    for (int ranks = 1; ranks <= 4; ranks++) {
        check_context("from %d ranks to %d", ranks, 5 - ranks);
        world_run(ranks, write_files);
        world_run(5 - ranks, restart);
    }
}

TEST(a_bad_file_on_one_rank_fails_on_all) {
    folder = scratch_path(".");
    world_run(1, write_files);
    world_run(3, refuse);
}
