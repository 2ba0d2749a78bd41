#include "process/launch.h"

const char launch_description[] = "";

bool launch_start(bndg_communicator *world) {
    (void)world;
    return true;
}

void launch_finish(bndg_communicator *world) {
    (void)world;
}
