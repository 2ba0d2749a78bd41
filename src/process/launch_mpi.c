#include "process/launch.h"

#include <bndg/mpi.h>

const bool launch_has_mpi = true;

bool launch_start(bndg_communicator *world) {
    int provided = 0;
    return MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) == MPI_SUCCESS &&
           bndg_mpi_create(world, MPI_COMM_WORLD) == BNDG_OK;
}

void launch_finish(bndg_communicator *world) {
    bndg_mpi_destroy(world);
    MPI_Finalize();
}

bool launch_allows_threads(void) {
    int provided = MPI_THREAD_SINGLE;
    MPI_Query_thread(&provided);
    return provided >= MPI_THREAD_FUNNELED;
}

int launch_local_ranks(void) {
    MPI_Comm local = MPI_COMM_NULL;
    int ranks = 1;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &local);
    MPI_Comm_size(local, &ranks);
    MPI_Comm_free(&local);
    return ranks;
}
