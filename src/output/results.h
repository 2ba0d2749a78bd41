/* The field as files, in the formats that the case asks for. All is collective. */
#ifndef BNDG_SRC_OUTPUT_RESULTS_H
#define BNDG_SRC_OUTPUT_RESULTS_H

#include "output/folder.h"
#include "solver/solver.h"

typedef struct {
    const Solver *solver;
    const Folder *folder;
    unsigned formats;
    bool exact; /* the field is the exact solution */
} Results;

bool write_final(const Results *results);
bool write_frame(const Results *results, size_t number);

#endif
