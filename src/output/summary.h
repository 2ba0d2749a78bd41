/* summary.json: how far a run has come, and at what cost. */
#ifndef BNDG_SRC_OUTPUT_SUMMARY_H
#define BNDG_SRC_OUTPUT_SUMMARY_H

#include "output/folder.h"
#include "solver/solver.h"

/* Collective. */
bool write_summary(const Folder *folder, const Solver *solver, const char *status, double seconds);

/* The seconds in the folder's summary; 0 if it has none. */
double read_summary_seconds(const Folder *folder);

#endif
