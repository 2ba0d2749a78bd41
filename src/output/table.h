/* A CSV file that grows by a row a step, and goes on across restarts. */
#ifndef BNDG_SRC_OUTPUT_TABLE_H
#define BNDG_SRC_OUTPUT_TABLE_H

#include "output/folder.h"

#include <stdio.h>

typedef struct {
    Path path;
    FILE *file;       /* on the root */
    size_t next_step; /* the first that has no row yet */
    size_t resumed;   /* what that was when the file was opened */
    int error;        /* the first errno of a write */
    bool reported;
} Table;

/* `header` is the first line, and is read on the root alone. A restart keeps the rows up to `step`,
 * and drops those that a killed run wrote after its checkpoint; it refuses to add rows under
 * another header. Collective. */
bool table_open(Table *table, Path path, const char *header, bool restart, size_t step);

/* Says so if the file, when it was opened, lacked rows of the steps before `next_step`. */
void table_note_gap(const Table *table, size_t next_step);

/* Buffers a row of the step's number and these values. */
void table_add_row(Table *table, size_t step, size_t count, const double *values);

/* Writes out the rows, and reports any error since the last time. Both are collective, and take a
 * zeroed table too. */
bool table_flush(Table *table);
bool table_close(Table *table);

#endif
