/* How the process was started: alone, or by mpirun. The build chooses the file that implements
 * this, and nothing else differs. */
#ifndef BNDG_SRC_PROCESS_LAUNCH_H
#define BNDG_SRC_PROCESS_LAUNCH_H

#include <bndg.h>

#include <stdbool.h>

extern const bool launch_has_mpi;

/* Leaves the communicator as it is if the process is alone. */
bool launch_start(bndg_communicator *world);
void launch_finish(bndg_communicator *world);

/* Whether MPI lets the process have more threads than the one that calls it. */
bool launch_allows_threads(void);

/* The ranks on this machine, this one among them. Collective. */
int launch_local_ranks(void);

#endif
