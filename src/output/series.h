/* probes.csv and monitors.csv, read back. Not collective. */
#ifndef BNDG_SRC_OUTPUT_SERIES_H
#define BNDG_SRC_OUTPUT_SERIES_H

#include "output/folder.h"

/* Calls `visit` on each row that has this many values after its step: the time, and the rest. What
 * is no regular file has no rows. */
bool visit_rows(const Path *path, size_t columns, void (*visit)(void *data, const double *row),
                void *data);

#endif
