/* history.csv: the totals and the extremes of the flow, step by step. All is collective. */
#ifndef BNDG_SRC_OUTPUT_HISTORY_H
#define BNDG_SRC_OUTPUT_HISTORY_H

#include "output/folder.h"
#include "solver/solver.h"

#include <stdio.h>

typedef struct {
    const Solver *solver;
    Path path;
    FILE *file;       /* on the root */
    size_t next_step; /* the first that has no row yet */
} History;

/* A restart keeps the rows up to the solver's step, and drops those that a killed run wrote after
 * its checkpoint. An empty history gets a row for that step. */
bool history_open(History *history, const Solver *solver, const Folder *folder, bool restart);

/* Adds a row for the solver's step, which had the size dt, unless it has one. */
bool history_record(History *history, double dt);

bool history_close(History *history);

#endif
