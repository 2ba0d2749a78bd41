/* probes.csv: the state at fixed positions, after every step. All is collective. */
#ifndef BNDG_SRC_OUTPUT_PROBES_H
#define BNDG_SRC_OUTPUT_PROBES_H

#include "output/table.h"
#include "solver/solver.h"

typedef struct {
    const Solver *solver;
    Table table;
    double *x;       /* [axis][probe] */
    double *samples; /* [probe], of one quantity */
    double *row;     /* the time, then [probe][quantity] */
} Probes;

/* The columns that each probe has. Not collective. */
size_t probe_quantities(const Case *c);
const char *probe_quantity_name(const Case *c, size_t quantity);

/* Writes a row for the solver's step, unless there is one. A case without probes gets no file. */
bool probes_open(Probes *probes, const Solver *solver, const Folder *folder, bool restart);

/* Leaves the row in the table's buffer. */
bool probes_record(Probes *probes);

/* Takes zeroed probes too. */
bool probes_close(Probes *probes);

#endif
