/* A CSV file that grows by a row a step, and goes on across restarts. */
#ifndef BNDG_SRC_OUTPUT_TABLE_H
#define BNDG_SRC_OUTPUT_TABLE_H

#include "output/folder.h"

#include <stdio.h>

typedef struct {
    Path path;
    FILE *file;       /* on the root */
    size_t next_step; /* the first that has no row yet */
    int error;        /* the first errno of a write */
    bool reported;
} Table;

/* `header` is the first line, and is read on the root alone. A restart keeps the rows up to `step`,
 * and drops those that a killed run wrote after its checkpoint; it refuses to add rows under
 * another header. Collective. */
bool table_open(Table *table, Path path, const char *header, bool restart, size_t step);

/* Buffers a row of the step's number and these values. */
void table_add_row(Table *table, size_t step, size_t count, const double *values);

/* Writes out the rows, and reports any error since the last time. Both are collective, and take a
 * zeroed table too. */
bool table_flush(Table *table);
bool table_close(Table *table);

#endif
