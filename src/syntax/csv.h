/* Two columns of numbers, from a file as spreadsheets and instruments save it. */
#ifndef BNDG_SRC_SYNTAX_CSV_H
#define BNDG_SRC_SYNTAX_CSV_H

#include "message/failure.h"
#include "syntax/lookup.h"

enum {
    MAX_COLUMNS = 256
};

/* `columns` count from 1, or are NULL for a file that has only two. The points are to be freed even
 * if this fails. */
bool read_lookup(const char *path, const int *columns, Lookup *lookup);

#endif
