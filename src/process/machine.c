/* POSIX has no word for most of this. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "process/machine.h"

#include "process/cgroup.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static int allowed_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

int machine_cores(void) {
    return (int)fmin(allowed_cores(), ceil(cgroup_cores("")));
}

double machine_memory(void) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    return fmin(pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : (double)INFINITY,
                cgroup_memory(""));
}

/* Open MPI sets the first variable, and MPICH and its kin the second. */
int mpirun_processes(void) {
    const char *count = getenv("OMPI_COMM_WORLD_SIZE");
    if (count == NULL)
        count = getenv("PMI_SIZE");
    return count != NULL ? (int)strtol(count, NULL, 10) : 0;
}

double wall_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int terminal_width(void) {
    struct winsize size;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}
