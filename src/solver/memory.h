/* The memory that a case needs. */
#ifndef BNDG_SRC_SOLVER_MEMORY_H
#define BNDG_SRC_SOLVER_MEMORY_H

#include "case/case.h"

/* An estimate of the bytes that a run of the case needs, over all ranks. */
double solver_memory(const Case *c);

/* Refuses a case that cannot fit in the machine. */
bool require_memory(const Case *c);

#endif
