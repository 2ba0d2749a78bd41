#include "output/history.h"

#include <math.h>

static const char *const total_names[] = {[BNDG_TOTAL_MASS1] = "mass1",
                                          [BNDG_TOTAL_MASS2] = "mass2",
                                          [BNDG_TOTAL_MOMENTUM_X] = "momentum_x",
                                          [BNDG_TOTAL_MOMENTUM_Y] = "momentum_y",
                                          [BNDG_TOTAL_MOMENTUM_Z] = "momentum_z",
                                          [BNDG_TOTAL_ENERGY] = "energy",
                                          [BNDG_TOTAL_KINETIC_ENERGY] = "kinetic_energy",
                                          [BNDG_TOTAL_ENTROPY] = "entropy",
                                          [BNDG_TOTAL_SURFACE_ENERGY] = "surface_energy"};
static const bndg_quantity watched[] = {BNDG_ALPHA1, BNDG_P1, BNDG_P2};

enum {
    TOTALS = sizeof total_names / sizeof *total_names,
    WATCHED = sizeof watched / sizeof *watched,
    MAX_VALUES = 2 + TOTALS + 2 * WATCHED
};

static bool has_total(const Solver *solver, int total) {
    if (total == BNDG_TOTAL_SURFACE_ENERGY)
        return solver->c->physics.surface_tension > 0;
    return total < BNDG_TOTAL_MOMENTUM_X + solver->domain.dim || total > BNDG_TOTAL_MOMENTUM_Z;
}

static Phrase make_header(const Solver *solver) {
    Phrase header = {"step,time,dt"};
    for (int total = 0; total < TOTALS; total++)
        if (has_total(solver, total))
            append(&header, ",%s", total_names[total]);
    for (int i = 0; i < WATCHED; i++) {
        const char *name = bndg_quantity_name(watched[i]);
        append(&header, ",%s_min,%s_max", name, name);
    }
    return header;
}

/* The last state of a failed run may hold a temperature that rounds to 0. */
static bool get_total(const bndg_field *field, bndg_total total, double *value) {
    const bndg_status status = bndg_field_get_total(field, total, value);
    if (total != BNDG_TOTAL_ENTROPY || status != BNDG_ERROR_INADMISSIBLE)
        return succeeds(status);
    *value = INFINITY;
    return true;
}

bool history_record(Table *history, const Solver *solver, double dt) {
    if (solver_steps(solver) < history->next_step)
        return true;
    const bndg_field *field = solver->field;
    double values[MAX_VALUES] = {bndg_field_time(field), dt};
    size_t count = 2;
    for (int total = 0; total < TOTALS; total++)
        if (has_total(solver, total) && !get_total(field, (bndg_total)total, &values[count++]))
            return false;
    for (int i = 0; i < WATCHED; i++, count += 2)
        if (!succeeds(bndg_field_get_range(field, watched[i], &values[count], &values[count + 1])))
            return false;
    table_add_row(history, solver_steps(solver), count, values);
    return table_flush(history);
}

bool history_open(Table *history, const Solver *solver, const Folder *folder, bool restart) {
    return table_open(history, path_in(folder, HISTORY_FILE), make_header(solver).text, restart,
                      solver_steps(solver)) &&
           (history->next_step > 0 || history_record(history, solver, 0));
}
