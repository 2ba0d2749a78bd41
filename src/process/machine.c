/* POSIX has no word for most of this. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "process/machine.h"

#include "process/cgroup.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static int online_cores(void) {
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

static int allowed_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return online_cores();
}

int bound_cores(void) {
    return allowed_cores() < online_cores() ? allowed_cores() : INT_MAX;
}

int machine_cores(void) {
    return (int)fmin(allowed_cores(), ceil(cgroup_cores("")));
}

double machine_memory(void) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    return fmin(pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : (double)INFINITY,
                cgroup_memory(""));
}

/* Open MPI sets the first variable, and MPICH and its kin the second. srun sets the third, whatever
 * its --mpi, while a batch script has SLURM_NTASKS alone. PMIx tells only a process's own rank. */
Launcher find_launcher(void) {
    static const Launcher known[] = {{"mpirun", "OMPI_COMM_WORLD_SIZE", 0},
                                     {"mpirun", "PMI_SIZE", 0},
                                     {"srun", "SLURM_STEP_NUM_TASKS", 0},
                                     {"PMIx", "PMIX_RANK", 1}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        const char *value = getenv(known[i].variable);
        if (value != NULL)
            return (Launcher){known[i].name, known[i].variable,
                              known[i].processes + strtod(value, NULL)};
    }
    return (Launcher){"", "", 0};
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
