#include "commands/commands.h"
#include "output/results.h"
#include "output/summary.h"
#include "process/ranks.h"
#include "solver/memory.h"
#include "solver/shock_tube.h"

typedef struct {
    ShockTube tube;
    double time;
} Snapshot;

static bndg_reply exact_states(void *context, int dim, size_t n, const double *x, double *batch) {
    (void)dim;
    const Snapshot *snapshot = context;
    for (size_t i = 0; i < n; i++) {
        double primitive[TUBE_VARIABLES];
        shock_tube_sample(&snapshot->tube, x[i], snapshot->time, primitive);
        for (size_t v = 0; v < TUBE_VARIABLES; v++)
            batch[v * n + i] = primitive[v];
    }
    return BNDG_CONTINUE;
}

static void report_waves(const Snapshot *snapshot) {
    static const char *const names[BNDG_RIEMANN_WAVES] = {
        "interface",    "phase 1 left",    "phase 1 contact", "phase 1 right",
        "phase 2 left", "phase 2 contact", "phase 2 right"};
    double left[BNDG_RIEMANN_WAVES], right[BNDG_RIEMANN_WAVES];
    bndg_riemann_get_waves(snapshot->tube.riemann, left, right);
    say("The waves start at x = %g, with these speeds:\n", snapshot->tube.diaphragm);
    for (int w = 0; w < BNDG_RIEMANN_WAVES; w++)
        if (left[w] == right[w])
            say("  %-16s %.7g\n", names[w], left[w]);
        else
            say("  %-16s %.7g to %.7g, a rarefaction\n", names[w], left[w], right[w]);
}

static bool write_exact(Solver *solver, Snapshot *snapshot, const Options *options) {
    const Case *c = solver->c;
    if (!all_agree(
            shock_tube_solve(&snapshot->tube, c, solver->model, snapshot->time) ||
            REFUSE(((Place){c->path, 0}), "no exact solution: %s", snapshot->tube.obstacle.text)))
        return false;
    Folder folder = {.lock = -1};
    const Results results = {.solver = solver,
                             .folder = &folder,
                             .formats = c->output.formats | FORMAT_CSV,
                             .exact = true};
    const bool ok = succeeds(bndg_field_set_primitive(solver->field, exact_states, snapshot)) &&
                    succeeds(bndg_field_set_time(solver->field, snapshot->time)) &&
                    folder_open(&folder, options) && write_final(&results) &&
                    write_summary(&folder, solver, "exact", 0);
    folder_close(&folder);
    if (ok) {
        report_waves(snapshot);
        say("The exact solution at t = %g is in %s\n", snapshot->time, folder.path.text);
    }
    return ok;
}

bool command_exact(const Case *c, const Options *options) {
    Snapshot snapshot = {.time = c->stepping.end};
    if (c->box.dim != 1)
        return REFUSE(c->places[SECTION_MESH], "no exact solution: the mesh is %dD, not 1D",
                      c->box.dim);
    if (!require_memory(c, false))
        return false;
    Solver solver;
    const bool ok =
        solver_create(&solver, c, &c->box, 1) && write_exact(&solver, &snapshot, options);
    shock_tube_destroy(&snapshot.tube);
    solver_destroy(&solver);
    return ok;
}
