/* history.csv: the totals and the extremes of the flow, step by step. All is collective. */
#ifndef BNDG_SRC_OUTPUT_HISTORY_H
#define BNDG_SRC_OUTPUT_HISTORY_H

#include "output/table.h"
#include "solver/solver.h"

/* An empty history gets a row for the solver's step. */
bool history_open(Table *history, const Solver *solver, const Folder *folder, bool restart);

/* Writes a row for the solver's step, which had the size dt, unless it has one. */
bool history_record(Table *history, const Solver *solver, double dt);

#endif
