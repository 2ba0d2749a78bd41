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

static double least_of_ranks(double value) {
    if (world.ranks > 1)
        world.reduce(world.context, BNDG_REDUCE_MIN, 1, &value);
    return value;
}

double largest_of_ranks(double value) {
    return -least_of_ranks(-value);
}

static void share_from(int rank, void *bytes, size_t size) {
    if (world.ranks > 1)
        world.broadcast(world.context, rank, size, bytes);
}

void share(void *bytes, size_t size) {
    share_from(0, bytes, size);
}

bool all_agree(bool ok) {
    const int first_failed = (int)least_of_ranks(ok ? world.ranks : world.rank);
    if (first_failed == world.ranks)
        return true;
    share_from(first_failed, &failure, sizeof failure);
    return false;
}
