#include "output/history.h"

#include "process/ranks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const total_names[] = {[BNDG_TOTAL_MASS1] = "mass1",
                                          [BNDG_TOTAL_MASS2] = "mass2",
                                          [BNDG_TOTAL_MOMENTUM_X] = "momentum_x",
                                          [BNDG_TOTAL_MOMENTUM_Y] = "momentum_y",
                                          [BNDG_TOTAL_MOMENTUM_Z] = "momentum_z",
                                          [BNDG_TOTAL_ENERGY] = "energy",
                                          [BNDG_TOTAL_KINETIC_ENERGY] = "kinetic_energy",
                                          [BNDG_TOTAL_ENTROPY] = "entropy"};
static const bndg_quantity watched[] = {BNDG_ALPHA1, BNDG_P1, BNDG_P2};

enum {
    TOTALS = sizeof total_names / sizeof *total_names,
    WATCHED = sizeof watched / sizeof *watched,
    MAX_VALUES = 2 + TOTALS + 2 * WATCHED
};

static bool has_total(const History *history, int total) {
    return total < BNDG_TOTAL_MOMENTUM_X + history->solver->box.dim ||
           total > BNDG_TOTAL_MOMENTUM_Z;
}

static size_t steps_of(const History *history) {
    return bndg_stepper_count(history->solver->stepper, BNDG_COUNT_STEPS);
}

/* Each line goes out at once, for those who watch the run and so that a kill loses none. */
static bool end_line(const History *history) {
    fputc('\n', history->file);
    return (fflush(history->file) == 0 && !ferror(history->file)) ||
           cannot_write(history->path.text);
}

static bool print_header(const History *history) {
    fputs("step,time,dt", history->file);
    for (int total = 0; total < TOTALS; total++)
        if (has_total(history, total))
            fprintf(history->file, ",%s", total_names[total]);
    for (int i = 0; i < WATCHED; i++) {
        const char *name = bndg_quantity_name(watched[i]);
        fprintf(history->file, ",%s_min,%s_max", name, name);
    }
    return end_line(history);
}

static bool print_row(const History *history, const double *values, int count) {
    fprintf(history->file, "%zu", steps_of(history));
    for (int i = 0; i < count; i++)
        fprintf(history->file, ",%.17g", values[i]);
    return end_line(history);
}

/* The last state of a failed run may hold a temperature that rounds to 0. */
static bool get_total(const bndg_field *field, bndg_total total, double *value) {
    const bndg_status status = bndg_field_get_total(field, total, value);
    if (total != BNDG_TOTAL_ENTROPY || status != BNDG_ERROR_INADMISSIBLE)
        return succeeds(status);
    *value = INFINITY;
    return true;
}

bool history_record(History *history, double dt) {
    if (steps_of(history) < history->next_step)
        return true;
    history->next_step = steps_of(history) + 1;
    const bndg_field *field = history->solver->field;
    double values[MAX_VALUES] = {bndg_field_time(field), dt};
    int count = 2;
    for (int total = 0; total < TOTALS; total++)
        if (has_total(history, total) && !get_total(field, (bndg_total)total, &values[count++]))
            return false;
    for (int i = 0; i < WATCHED; i++, count += 2)
        if (!succeeds(bndg_field_get_range(field, watched[i], &values[count], &values[count + 1])))
            return false;
    return all_agree(!is_root() || print_row(history, values, count));
}

/* The length of the header and of the whole rows up to the solver's step; 0 if there is no row. */
static off_t length_to_keep(History *history) {
    FILE *file = fopen(history->path.text, "r");
    if (file == NULL)
        return 0;
    off_t length = 0;
    char line[32 * MAX_VALUES];
    for (bool header = true; fgets(line, sizeof line, file) != NULL; header = false) {
        const size_t step = (size_t)strtoull(line, NULL, 10);
        if (strchr(line, '\n') == NULL || step > steps_of(history))
            break;
        if (!header) {
            length = ftello(file);
            history->next_step = step + 1;
        }
    }
    fclose(file);
    return length;
}

static bool open_file(History *history, bool restart) {
    const char *path = history->path.text;
    const off_t length = restart ? length_to_keep(history) : 0;
    if (length > 0 && truncate(path, length) != 0)
        return cannot_write(path);
    history->file = fopen(path, length > 0 ? "a" : "w");
    if (history->file == NULL)
        return cannot_write(path);
    return length > 0 || print_header(history);
}

bool history_open(History *history, const Solver *solver, const Folder *folder, bool restart) {
    *history = (History){.solver = solver, .path = path_in(folder, HISTORY_FILE)};
    if (!all_agree(!is_root() || open_file(history, restart)))
        return false;
    broadcast(&history->next_step, sizeof history->next_step);
    return history->next_step > 0 || history_record(history, 0);
}

bool history_close(History *history) {
    FILE *file = history->file;
    history->file = NULL;
    const bool reported = file != NULL && ferror(file);
    return all_agree(file == NULL || fclose(file) == 0 || reported ||
                     cannot_write(history->path.text));
}
