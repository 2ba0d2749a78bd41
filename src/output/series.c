#include "output/series.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool parse_row(char *line, size_t columns, double *row) {
    char *next = line + strspn(line, "0123456789");
    for (size_t i = 0; i < columns; i++) {
        if (next == line || *next != ',')
            return false;
        row[i] = strtod(next + 1, &next);
    }
    return true;
}

bool visit_rows(const Path *path, size_t columns, void (*visit)(void *data, const double *row),
                void *data) {
    if (!is_regular(path->text))
        return true;
    FILE *file = fopen(path->text, "r");
    if (file == NULL)
        return FAIL("cannot read %s: %s", path->text, strerror(errno));
    double *row = allocate(columns, sizeof *row);
    const bool ok = row != NULL;
    char *line = NULL;
    for (size_t room = 0; ok && getline(&line, &room, file) > 0;)
        if (parse_row(line, columns, row))
            visit(data, row);
    free(line);
    free(row);
    fclose(file);
    return ok;
}
