/* The checks of a partitioned mesh, over MPI. They are one test, since the runner gives each test
 * a process and a job can start MPI only once. */
#include "space/ranks.h"

#include <bndg/mpi.h>

static void check_creation_and_release(void) {
    bndg_communicator table;
    CHECK(bndg_mpi_create(NULL, MPI_COMM_WORLD) == BNDG_ERROR_ARGUMENT);
    CHECK(bndg_mpi_create(&table, MPI_COMM_NULL) == BNDG_ERROR_ARGUMENT);
    bndg_mpi_destroy(&table);
    CHECK_OK(bndg_mpi_create(&table, MPI_COMM_SELF));
    CHECK(table.rank == 0 && table.ranks == 1);
    bndg_mpi_destroy(&table);
    bndg_mpi_destroy(&table);
    bndg_mpi_destroy(NULL);
}

TEST(mpi_ranks_act_as_one) {
    MPI_Init(NULL, NULL);
    check_creation_and_release();

    /* The host waits for any message at all, and must get none of the library's. */
    double stray = 0;
    MPI_Request request;
    MPI_Irecv(&stray, 1, MPI_DOUBLE, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &request);

    bndg_communicator world;
    CHECK_OK(bndg_mpi_create(&world, MPI_COMM_WORLD));
    check_context("rank %d of %d", world.rank, world.ranks);
    check_ranks_advance_as_one(&world);
    check_ranks_derive_as_one(&world);
    check_ranks_fail_as_one(&world);
    bndg_mpi_destroy(&world);

    MPI_Status status;
    int cancelled = 0;
    MPI_Cancel(&request);
    MPI_Wait(&request, &status);
    MPI_Test_cancelled(&status, &cancelled);
    CHECK(cancelled);
    MPI_Finalize();
}
