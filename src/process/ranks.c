/* MPI ends the job at any error of its own, so the replies of `world` need no checks. */
#include "process/ranks.h"

#include <stdarg.h>
#include <stdio.h>

bndg_communicator world = {.ranks = 1};

bool is_root(void) {
    return world.rank == 0;
}

void say(const char *format, ...) {
    if (!is_root())
        return;
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    fflush(stdout);
}

static double min_over_ranks(double value) {
    if (world.ranks > 1)
        world.reduce(world.context, BNDG_REDUCE_MIN, 1, &value);
    return value;
}

double max_over_ranks(double value) {
    return -min_over_ranks(-value);
}

static void broadcast_from(int rank, void *bytes, size_t size) {
    if (world.ranks > 1)
        world.broadcast(world.context, rank, size, bytes);
}

void broadcast(void *bytes, size_t size) {
    broadcast_from(0, bytes, size);
}

bool all_agree(bool ok) {
    const int first_failed = (int)min_over_ranks(ok ? world.ranks : world.rank);
    if (first_failed == world.ranks)
        return true;
    broadcast_from(first_failed, &failure, sizeof failure);
    return false;
}
