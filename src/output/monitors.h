/* monitors.csv: integrals, means and extremes, after every step. All is collective. */
#ifndef BNDG_SRC_OUTPUT_MONITORS_H
#define BNDG_SRC_OUTPUT_MONITORS_H

#include "output/table.h"
#include "solver/solver.h"

typedef struct {
    const Solver *solver;
    Table table;
    int boundaries[BNDG_MAX_MEASURES], statistics[BNDG_MAX_MEASURES];
    VariableSet reads[2];          /* in the volume, and on boundaries */
    bool noted[BNDG_MAX_MEASURES]; /* for having no value */
} Monitors;

/* Writes a row for the solver's step, unless there is one. A case without monitors gets no file. */
bool monitors_open(Monitors *monitors, const Solver *solver, const Folder *folder, bool restart);

/* Leaves the row in the table's buffer. */
bool monitors_record(Monitors *monitors);

#endif
