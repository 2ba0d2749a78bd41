#include "process/launch.h"

const bool launch_has_mpi = false;

bool launch_start(bndg_communicator *world) {
    (void)world;
    return true;
}

void launch_finish(bndg_communicator *world) {
    (void)world;
}

bool launch_allows_threads(void) {
    return true;
}

int launch_local_ranks(void) {
    return 1;
}
