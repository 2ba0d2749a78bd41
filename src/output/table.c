#include "output/table.h"

#include "process/ranks.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A spreadsheet may have saved the file with CRLF. */
static bool is_header(const char *line, const char *header) {
    return strcspn(line, "\r\n") == strlen(header) && strncmp(line, header, strlen(header)) == 0;
}

/* The length of the header and of the whole rows up to the step; 0 if there is no such row. */
static off_t length_to_keep(Table *table, const char *header, size_t last_step, bool *same_header) {
    FILE *file = fopen(table->path.text, "r");
    if (file == NULL)
        return 0;
    off_t length = 0;
    char *line = NULL;
    size_t room = 0;
    *same_header = getline(&line, &room, file) > 0 && is_header(line, header);
    while (getline(&line, &room, file) > 0) {
        const size_t step = (size_t)strtoull(line, NULL, 10);
        if (strchr(line, '\n') == NULL || step > last_step)
            break;
        length = ftello(file);
        table->next_step = step + 1;
    }
    free(line);
    fclose(file);
    return length;
}

static bool open_file(Table *table, const char *header, bool restart, size_t step) {
    const char *path = table->path.text;
    bool same_header = false;
    const off_t length =
        restart && is_regular(path) ? length_to_keep(table, header, step, &same_header) : 0;
    if (length > 0 && !same_header)
        return REFUSE(NOWHERE, "cannot go on with %s, which has other columns; move it away", path);
    if (length > 0 && truncate(path, length) != 0)
        return cannot_write(path);
    table->file = fopen(path, length > 0 ? "a" : "w");
    if (table->file == NULL)
        return cannot_write(path);
    if (length == 0)
        fprintf(table->file, "%s\n", header);
    return true;
}

bool table_open(Table *table, Path path, const char *header, bool restart, size_t step) {
    *table = (Table){.path = path};
    if (!all_agree(!is_root() || open_file(table, header, restart, step)))
        return false;
    broadcast(&table->next_step, sizeof table->next_step);
    table->resumed = table->next_step;
    return true;
}

void table_note_gap(const Table *table, size_t next_step) {
    if (table->file != NULL && table->resumed < next_step)
        say("Note: %s was cut short or removed: its rows of the steps %zu to %zu were lost.\n",
            table->path.text, table->resumed, next_step - 1);
}

static void note_error(Table *table, bool failed) {
    if (failed && table->error == 0)
        table->error = errno;
}

void table_add_row(Table *table, size_t step, size_t count, const double *values) {
    table->next_step = step + 1;
    if (table->file == NULL || table->error != 0)
        return;
    fprintf(table->file, "%zu", step);
    for (size_t i = 0; i < count; i++)
        fprintf(table->file, ",%.17g", values[i]);
    fputc('\n', table->file);
    note_error(table, ferror(table->file));
}

/* Each error is reported once. */
static bool report(Table *table) {
    errno = table->error;
    const bool fresh = table->error != 0 && !table->reported;
    table->reported = table->error != 0;
    return all_agree(!fresh || cannot_write(table->path.text));
}

bool table_flush(Table *table) {
    note_error(table, table->file != NULL && fflush(table->file) != 0);
    return report(table);
}

bool table_close(Table *table) {
    note_error(table, table->file != NULL && fclose(table->file) != 0);
    table->file = NULL;
    return report(table);
}
