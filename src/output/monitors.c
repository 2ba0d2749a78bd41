#include "output/monitors.h"

#include "process/ranks.h"

#include <math.h>
#include <string.h>

static bndg_reply evaluate(void *context, int dim, size_t n, int count, int boundary,
                           const double *x, const double *state, const double *face, double *values,
                           double *inside) {
    const Monitors *monitors = context;
    const Solver *solver = monitors->solver;
    const double *T = state + (size_t)BNDG_VARIABLES(dim) * n;
    const Arrays arrays = {dim, n, bndg_field_time(solver->field), x, state, T, T + 2 * n, face};
    Block block;
    for (size_t first = 0; first < n; first += BLOCK) {
        take_block(&block, &arrays, first, monitors->reads[face != NULL], solver->equilibrium);
        for (size_t m = 0; m < (size_t)count; m++) {
            const Monitor *monitor = &solver->c->monitors[m];
            if (monitors->boundaries[m] != boundary)
                continue;
            expression_evaluate_all(&monitor->value, &block.points, values + m * n + first);
            if (monitor->where.code != NULL || monitor->where.constant == 0)
                expression_evaluate_all(&monitor->where, &block.points, inside + m * n + first);
        }
    }
    return BNDG_CONTINUE;
}

static bool find_index(const bndg_mesh *mesh, const Monitor *monitor, int *index) {
    *index = BNDG_VOLUME;
    if (monitor->boundary == NULL)
        return true;
    for (*index = 0; *index < bndg_mesh_boundaries(mesh); ++*index)
        if (strcmp(bndg_mesh_boundary_name(mesh, *index), monitor->boundary->name) == 0)
            return true;
    return REFUSE(monitor->place, "[monitor %s] is on '%s', which has no faces", monitor->name,
                  monitor->boundary->name);
}

bool monitors_open(Monitors *monitors, const Solver *solver, const Folder *folder, bool restart) {
    const Case *c = solver->c;
    *monitors = (Monitors){.solver = solver};
    if (c->monitor_count == 0)
        return true;
    char header[sizeof "step,time" + BNDG_MAX_MEASURES * (MAX_NAME + sizeof ",''")];
    char *end = stpcpy(header, "step,time");
    for (size_t m = 0; m < c->monitor_count; m++) {
        const Monitor *monitor = &c->monitors[m];
        const char *mark = strpbrk(monitor->name, ",; ") != NULL ? "\"" : "";
        end += sprintf(end, ",%s%s%s", mark, monitor->name, mark);
        monitors->statistics[m] = (int)monitor->statistic;
        monitors->reads[monitor->boundary != NULL] |= monitor->value.reads | monitor->where.reads;
        if (!find_index(bndg_scheme_mesh(solver->scheme), monitor, &monitors->boundaries[m]))
            return false;
    }
    return table_open(&monitors->table, path_in(folder, MONITORS_FILE), header, restart,
                      solver_steps(solver)) &&
           monitors_record(monitors) && table_flush(&monitors->table);
}

/* A bubble that has vanished has no mean pressure, which is no reason to stop a run. */
static void note_undefined(Monitors *monitors, size_t m, double time) {
    if (!monitors->noted[m])
        say("Note: [monitor %s] is nan at t = %g: its region holds no node, or its expression is "
            "not finite there.\n",
            monitors->solver->c->monitors[m].name, time);
    monitors->noted[m] = true;
}

bool monitors_record(Monitors *monitors) {
    const Solver *solver = monitors->solver;
    const size_t count = solver->c->monitor_count;
    if (count == 0 || solver_steps(solver) < monitors->table.next_step)
        return true;
    double row[1 + BNDG_MAX_MEASURES] = {bndg_field_time(solver->field)};
    if (!succeeds(bndg_field_measure(solver->field, (int)count, monitors->boundaries,
                                     monitors->statistics, evaluate, monitors, row + 1)))
        return false;
    for (size_t m = 0; m < count; m++)
        if (isnan(row[1 + m]))
            note_undefined(monitors, m, row[0]);
    table_add_row(&monitors->table, solver_steps(solver), 1 + count, row);
    return true;
}
