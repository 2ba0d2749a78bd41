/* The memory that a case needs. */
#ifndef BNDG_SRC_SOLVER_MEMORY_H
#define BNDG_SRC_SOLVER_MEMORY_H

#include "case/case.h"

/* An estimate in bytes, over all ranks. */
double memory_needed(const Case *c, bool restart);

/* The part of that which falls to this machine's ranks. Collective. */
double memory_needed_here(const Case *c, bool restart);

/* Refuses a case that cannot fit in one of the machines. Collective. */
bool require_memory(const Case *c, bool restart);

/* The same for the mesh in a checkpoint, which may have been refined. Collective. */
bool require_memory_to_read(const Case *c, const char *checkpoint);

/* The most elements to which the mesh may be refined, for the memory of the machines. Collective.
 */
size_t most_elements(const Case *c);

#endif
