/* The processes that share a run: one, unless mpirun started more. Rank 0, the root, does the
 * talking and keeps the books. */
#ifndef BNDG_SRC_PROCESS_RANKS_H
#define BNDG_SRC_PROCESS_RANKS_H

#include "message/failure.h"

extern bndg_communicator world;

bool is_root(void);

/* printf on the root alone. */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Every rank must call those below. */

/* Whether `ok` holds on all ranks. If not, all take the failure of the first that failed. */
bool all_agree(bool ok);

/* Copies the root's bytes to the others. */
void broadcast(void *bytes, size_t size);

double max_over_ranks(double value);

#endif
