/* The files of a partitioned mesh, over MPI: written by all ranks, restarted on each smaller
 * number of them, and the other way round. */
#include "io/ranks.h"
#include "solver/adapter/ranks.h"

#include <bndg/mpi.h>

#include <stdio.h>

static void run_on_first_ranks(int ranks, const char *folder,
                               void (*check)(const bndg_communicator *, const char *)) {
    int rank = 0;
    MPI_Comm some;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank < ranks, rank, &some);
    if (rank < ranks) {
        bndg_communicator communicator;
        check_context("rank %d of %d", rank, ranks);
        CHECK_OK(bndg_mpi_create(&communicator, some));
        check(&communicator, folder);
        bndg_mpi_destroy(&communicator);
    }
    MPI_Comm_free(&some);
    MPI_Barrier(MPI_COMM_WORLD);
}

TEST(mpi_ranks_share_their_files) {
    int all = 0;
    char folder[4096];
    MPI_Init(NULL, NULL);
    MPI_Comm_size(MPI_COMM_WORLD, &all);
    snprintf(folder, sizeof folder, "%s", scratch_path("."));
    MPI_Bcast(folder, sizeof folder, MPI_CHAR, 0, MPI_COMM_WORLD);
    for (int fewer = 1; fewer < all; fewer++) {
        run_on_first_ranks(all, folder, check_ranks_write_as_one);
        run_on_first_ranks(fewer, folder, check_ranks_restart_as_one);
        run_on_first_ranks(fewer, folder, check_ranks_write_as_one);
        run_on_first_ranks(all, folder, check_ranks_restart_as_one);
    }
    run_on_first_ranks(all, folder, check_ranks_adapt_as_one);
    run_on_first_ranks(all - 1, folder, check_ranks_restart_adapting);
    run_on_first_ranks(all, folder, check_ranks_refuse_as_one);
    MPI_Finalize();
}
