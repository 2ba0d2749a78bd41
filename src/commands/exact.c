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

static bndg_reply exact_states(void *context, int dim, size_t n, const double *x, double *array) {
    (void)dim;
    const Snapshot *snapshot = context;
    for (size_t i = 0; i < n; i++) {
        double primitive[TUBE_VARIABLES];
        shock_tube_sample(&snapshot->tube, x[i], snapshot->time, primitive);
        for (size_t v = 0; v < TUBE_VARIABLES; v++)
            array[v * n + i] = primitive[v];
    }
    return BNDG_CONTINUE;
}

static void report_wave(const char *name, double left, double right) {
    if (left == right)
        say("  %-16s %.7g\n", name, left);
    else
        say("  %-16s %.7g to %.7g, a rarefaction\n", name, left, right);
}

/* The phases of pure fluids share their three waves. */
static void report_pure_waves(const ShockTube *tube, const double *left, const double *right) {
    double star[TUBE_VARIABLES];
    report_wave("left", left[1], right[1]);
    report_wave("interface", left[0], right[0]);
    report_wave("right", left[3], right[3]);
    bndg_riemann_sample(tube->riemann, 1, &left[0], star);
    say("Between them the pressure is %.7g.\n", star[BNDG_INDEX_PRESSURE(1, 1)]);
}

static void report_waves(const Solver *solver, const ShockTube *tube) {
    static const char *const names[BNDG_RIEMANN_WAVES] = {
        "interface",    "phase 1 left",    "phase 1 contact", "phase 1 right",
        "phase 2 left", "phase 2 contact", "phase 2 right"};
    double left[BNDG_RIEMANN_WAVES], right[BNDG_RIEMANN_WAVES];
    bndg_riemann_get_waves(tube->riemann, left, right);
    say("The waves start at x = %g, with these speeds:\n", tube->diaphragm);
    if (solver->equilibrium)
        report_pure_waves(tube, left, right);
    else
        for (int w = 0; w < BNDG_RIEMANN_WAVES; w++)
            report_wave(names[w], left[w], right[w]);
}

static bool write_exact(Solver *solver, Snapshot *snapshot, const Options *options) {
    const Case *c = solver->c;
    if (!all_agree(
            shock_tube_solve(&snapshot->tube, &solver->conditions, snapshot->time) ||
            REFUSE(((Place){c->path, 0}), "no exact solution: %s", snapshot->tube.obstacle.text)))
        return false;
    Folder folder = {.lock = -1};
    const Results results = {.solver = solver,
                             .folder = &folder,
                             .formats = c->output.formats | FORMAT_CSV,
                             .exact = true};
    const bool ok =
        succeeds(set_adapted(&solver->adaptation, solver->field, exact_states, snapshot)) &&
        succeeds(bndg_field_set_time(solver->field, snapshot->time)) &&
        folder_open(&folder, options) && write_final(&results) &&
        write_summary(&folder, solver, "exact", 0);
    folder_close(&folder);
    if (ok) {
        report_waves(solver, &snapshot->tube);
        say("The exact solution at t = %g is in %s\n", snapshot->time, folder.path.text);
    }
    return ok;
}

bool command_exact(const Case *c, const Options *options) {
    Snapshot snapshot = {.time = c->stepping.end};
    if (c->domain.dim != 1)
        return REFUSE(c->places[SECTION_MESH], "no exact solution: the mesh is %dD, not 1D",
                      c->domain.dim);
    if (!require_memory(c, false))
        return false;
    Solver solver;
    const bool ok =
        solver_create(&solver, c, &c->domain, 1) && write_exact(&solver, &snapshot, options);
    shock_tube_destroy(&snapshot.tube);
    solver_destroy(&solver);
    return ok;
}
