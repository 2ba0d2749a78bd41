/* A Mach 1.22 shock in air meets a cylinder of helium. */
#include "fronts.h"

#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const double LENGTH = 6.5, AXIS = 0.89, CENTRE = 3.5, RADIUS = 0.5;
static const Gas GASES[] = {{1.648, 0, 6.06}, {1.4, 0, 1.786}}; /* helium, air */
static const int SNAPSHOTS[] = {32, 62, 102, 240, 427, LAST_MICROSECOND};

typedef struct {
    int preset, method, elements, levels, threads, end;
    double cfl, checkpoint_seconds;
    bool half, relax, restart;
    const char *out;
} Settings;

typedef struct {
    Settings settings;
    Grid grid;
    Solver solver;
    bndg_adapter *adapter; /* NULL without levels */
    Fronts fronts;
    double wall_origin, cpu_origin; /* the clocks' readings, had the run never been broken */
    double last_checkpoint;
} Run;

/* ---- The problem ---- */

/* Both phases have the same density, velocity and pressure. The shock touches the bubble, whose
 * edge is smoothed over about an element. */
static bndg_reply initial_state(void *context, int dim, size_t n, const double *x,
                                double *primitive) {
    const double element = LENGTH / ((const Settings *)context)->elements;
    for (size_t i = 0; i < n; i++) {
        const double distance = hypot(x[i] - CENTRE, x[n + i] - AXIS) - RADIUS;
        const double helium = (1 - tanh(2 * distance / element)) / 2;
        const bool shocked = x[i] > CENTRE + RADIUS;
        primitive[i] = 0.05 + 0.9 * helium;
        for (int phase = 1; phase <= 2; phase++) {
            primitive[(size_t)BNDG_INDEX_DENSITY(dim, phase) * n + i] =
                (shocked ? 1.3764 : 1) * (1 - helium + 0.1819 * helium);
            primitive[(size_t)BNDG_INDEX_VELOCITY(dim, phase, 0) * n + i] = shocked ? -0.3336 : 0;
            primitive[(size_t)BNDG_INDEX_PRESSURE(dim, phase) * n + i] =
                shocked ? SHOCKED_PRESSURE : AMBIENT_PRESSURE;
        }
    }
    return BNDG_CONTINUE;
}

/* Whole roots may reach a little beyond x = 0, and be not quite square. */
static bndg_mesh *create_mesh(const Settings *settings, Grid *grid) {
    const size_t parts = (size_t)1 << settings->levels;
    const double size = LENGTH / settings->elements;
    const size_t columns = ((size_t)settings->elements + parts - 1) / parts;
    const size_t rows = (size_t)fmax(round(AXIS / size / (double)parts), 1);
    const double left = -(double)(columns * parts - (size_t)settings->elements) * size;
    *grid =
        (Grid){columns * parts, rows * parts, {left, AXIS}, {size, AXIS / (double)(rows * parts)}};
    const double lower[] = {left, settings->half ? AXIS : 0}, upper[] = {LENGTH, 2 * AXIS};
    bndg_mesh *mesh;
    ok(bndg_mesh_create_box(&mesh, 2, lower, upper,
                            (size_t[]){columns, settings->half ? rows : 2 * rows}));
    return mesh;
}

/* By symmetry, the upper half lies between two walls. */
static void set_up(Run *run) {
    const Settings *settings = &run->settings;
    bndg_mesh *mesh = create_mesh(settings, &run->grid);
    if (!settings->half)
        ok(bndg_mesh_set_periodic(mesh, "y_lower", "y_upper"));
    bndg_model *model = create_model(GASES);
    if (settings->relax) {
        ok(bndg_model_set_velocity_relaxation(model, INFINITY));
        ok(bndg_model_set_pressure_relaxation(model, INFINITY));
    }
    run->solver = create_solver(model, mesh, DEGREE, (bndg_preset)settings->preset,
                                (bndg_method)settings->method);
    if (settings->half) {
        ok(bndg_scheme_set_boundary(run->solver.scheme, "y_lower", BNDG_BOUNDARY_WALL, NULL));
        ok(bndg_scheme_set_boundary(run->solver.scheme, "y_upper", BNDG_BOUNDARY_WALL, NULL));
    }
    ok(bndg_scheme_set_threads(run->solver.scheme, settings->threads));
    ok(bndg_stepper_set_cfl(run->solver.stepper, settings->cfl));
    if (settings->levels > 0)
        ok(bndg_adapter_create(&run->adapter, run->solver.scheme, settings->levels));
    ok(bndg_stepper_set_adapter(run->solver.stepper, run->adapter));
}

/* ---- Pictures ---- */

/* Takes over the picture. The window follows the bubble, which drifts at about 0.4. */
static void draw(const Run *run, bndg_picture *picture, const char *name, int microseconds) {
    const double middle = CENTRE - 0.1 - 0.4 * microseconds / MICROSECONDS;
    const int width = run->settings.elements > 600 ? 1500 : 750;
    char title[64];
    snprintf(title, sizeof title, "t = %d µs", microseconds);
    ok(bndg_picture_set_title(picture, title));
    ok(bndg_picture_set_mirror(picture, run->settings.half));
    ok(bndg_picture_set_window(picture, (double[]){middle - 1.25, 0},
                               (double[]){middle + 1.25, 2 * AXIS}));
    ok(bndg_picture_set_size(picture, width, width));
    ok(bndg_picture_write_png(picture, run->solver.field,
                              path_in(run->settings.out, "%s_%03d.png", name, microseconds)));
    bndg_picture_destroy(picture);
}

static void take_snapshot(const Run *run, int microseconds) {
    bndg_picture *picture;
    ok(bndg_picture_create(&picture, BNDG_ALPHA1));
    ok(bndg_picture_set_range(picture, 0, 1));
    draw(run, picture, "alpha1", microseconds);
    ok(bndg_picture_create(&picture, BNDG_PRESSURE));
    draw(run, picture, "pressure", microseconds);
    ok(bndg_picture_create_schlieren(&picture));
    draw(run, picture, "schlieren", microseconds);
    if (run->adapter == NULL)
        return;
    ok(bndg_picture_create(&picture, BNDG_LEVEL));
    draw(run, picture, "level", microseconds);
}

/* ---- Checkpoints ---- */

static double cpu_seconds(void) {
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

/* The options that a restart must repeat, as the first line of the checkpoint's note. */
static size_t describe(const Settings *settings, char note[BNDG_MAX_NOTE]) {
    char levels[32] = "";
    if (settings->levels > 0)
        snprintf(levels, sizeof levels, " --levels %d", settings->levels);
    return (size_t)snprintf(
        note, BNDG_MAX_NOTE, "--elements %d --preset %s --method %s --cfl %.15g%s%s%s\n",
        settings->elements, PRESETS[settings->preset], METHODS[settings->method], settings->cfl,
        settings->half ? " --half" : "", settings->relax ? " --relax" : "", levels);
}

/* The fronts go first, so that they are never behind the checkpoint. */
static void save(Run *run) {
    char note[BNDG_MAX_NOTE];
    const size_t length = describe(&run->settings, note);
    snprintf(note + length, sizeof note - length, "%zu %.3f %.3f", run->fronts.records,
             wall_seconds() - run->wall_origin, cpu_seconds() - run->cpu_origin);
    write_fronts(&run->fronts, path_in(run->settings.out, "fronts.csv"));
    ok(bndg_checkpoint_write(path_in(run->settings.out, "checkpoint.bndg"), run->solver.field,
                             run->solver.stepper, note));
    run->last_checkpoint = wall_seconds();
}

static void restore(Run *run, const char *checkpoint) {
    char note[BNDG_MAX_NOTE], own[BNDG_MAX_NOTE];
    ok(bndg_checkpoint_read_note(checkpoint, sizeof note, note));
    const size_t length = describe(&run->settings, own);
    if (strncmp(note, own, length) != 0)
        quit(2, "%s was made with other options: %.*s", checkpoint, (int)strcspn(note, "\n"), note);
    ok(bndg_checkpoint_read(checkpoint, run->solver.field, run->solver.stepper));
    char *numbers = note + length;
    const size_t records = strtoul(numbers, &numbers, 10);
    run->wall_origin -= strtod(numbers, &numbers);
    run->cpu_origin -= strtod(numbers, &numbers);
    read_fronts(&run->fronts, path_in(run->settings.out, "fronts.csv"), records);
}

static void start(Run *run) {
    const char *checkpoint = path_in(run->settings.out, "checkpoint.bndg");
    if (run->settings.restart) {
        restore(run, checkpoint);
        return;
    }
    if (access(checkpoint, F_OK) == 0)
        quit(2, "%s exists: go on with --restart, or remove it", checkpoint);
    bndg_field *field = run->solver.field;
    ok(run->adapter != NULL
           ? bndg_adapter_set_primitive(run->adapter, field, initial_state, &run->settings)
           : bndg_field_set_primitive(field, initial_state, &run->settings));
    record_fronts(&run->fronts, &run->solver, run->grid);
}

/* ---- The run ---- */

static volatile sig_atomic_t interrupted;

static void interrupt(int signal) {
    interrupted = signal;
}

static bndg_reply after_step(void *context, bndg_field *field, double dt) {
    (void)dt;
    Run *run = context;
    record_fronts(&run->fronts, &run->solver, run->grid);
    if (wall_seconds() - run->last_checkpoint >= run->settings.checkpoint_seconds)
        save(run);
    show_progress("shock-bubble", bndg_field_time(field) * MICROSECONDS / run->settings.end);
    return interrupted ? BNDG_STOP : BNDG_CONTINUE;
}

static void advance(Run *run, int microseconds) {
    const Solver *solver = &run->solver;
    const bndg_status status =
        bndg_stepper_advance(solver->stepper, solver->field, microseconds / MICROSECONDS);
    if (status == BNDG_STOPPED) {
        save(run);
        quit(1, "stopped at %.1f µs; go on with --restart",
             bndg_field_time(solver->field) * MICROSECONDS);
    }
    ok(status);
}

static void simulate(Run *run) {
    const struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    ok(bndg_stepper_set_step_hook(run->solver.stepper, after_step, run));
    for (size_t i = 0; i < COUNT(SNAPSHOTS) && SNAPSHOTS[i] <= run->settings.end; i++) {
        if (SNAPSHOTS[i] / MICROSECONDS >= bndg_field_time(run->solver.field)) {
            advance(run, SNAPSHOTS[i]);
            take_snapshot(run, SNAPSHOTS[i]);
        }
    }
    advance(run, run->settings.end);
    save(run);
    clear_progress();
}

static void report(const Run *run) {
    const bndg_stepper *stepper = run->solver.stepper;
    const double wall = wall_seconds() - run->wall_origin, cpu = cpu_seconds() - run->cpu_origin;
    const size_t stages = bndg_stepper_count(stepper, BNDG_COUNT_STAGES);
    compare_velocities(&run->fronts);
    printf("%zu steps, %zu rejected, %zu stages\n", bndg_stepper_count(stepper, BNDG_COUNT_STEPS),
           bndg_stepper_count(stepper, BNDG_COUNT_REJECTED_STEPS), stages);
    const size_t nodes = bndg_scheme_nodes(run->solver.scheme);
    printf("%.1f s of wall time and %.1f s of CPU time, output included: ", wall, cpu);
    if (run->adapter != NULL)
        printf("%zu nodes at the end\n", nodes);
    else
        printf("%.1f CPU ns a node and stage\n", 1e9 * cpu / (double)stages / (double)nodes);
    plot_fronts(&run->fronts, path_in(run->settings.out, "space_time.svg"));
    printf("Pictures: %s\n", path_in(run->settings.out, "*.png and space_time.svg"));
}

int main(int argc, char **argv) {
    static Run run = {.settings = {.preset = BNDG_PRESET_ROBUST,
                                   .method = BNDG_SSPRK104,
                                   .elements = 156,
                                   .threads = 1,
                                   .end = LAST_MICROSECOND,
                                   .cfl = 0.9,
                                   .checkpoint_seconds = 120,
                                   .out = "bubble"}};
    Settings *s = &run.settings;
    const Option options[] = {
        {"--elements", "along x; the paper has 1300, and a multiple of 13 puts the shock on a face",
         .integer = &s->elements, .range = {13, 26000}},
        {"--levels", "of adaptive refinement; --elements is then the size of the finest",
         .integer = &s->levels, .range = {0, 8}},
        {"--half", "solve the upper half only", .flag = &s->half},
        {"--preset", "the scheme", .integer = &s->preset, .choices = PRESETS},
        {"--relax", "relax velocities and pressures at once", .flag = &s->relax},
        {"--method", "in time", .integer = &s->method, .choices = METHODS},
        {"--cfl", "times the scheme's time step", .real = &s->cfl, .range = {0.01, 10}},
        {"--threads", "to work on", .integer = &s->threads, .range = {1, BNDG_MAX_THREADS}},
        {"--end", "in microseconds after impact", .integer = &s->end,
         .range = {1, LAST_MICROSECOND}},
        {"--checkpoint", "seconds between checkpoints; SIGINT and SIGTERM also write one",
         .real = &s->checkpoint_seconds, .range = {0, 1e9}},
        {"--restart", "go on from the checkpoint", .flag = &s->restart},
        {"--out", "the folder for pictures, fronts and the checkpoint", .text = &s->out},
        {0}};
    parse_options(argc, argv,
                  "Runs the shock-bubble problem of Coquel et al. Draws it at their six times,\n"
                  "and the paths of three points of its interface. Each velocity must be within\n"
                  "10% of the experiment's.",
                  options);
    run.wall_origin = run.last_checkpoint = wall_seconds();
    set_up(&run);
    start(&run);
    printf("Shock-bubble, %s preset%s: %zu x %zu elements%s, %zu nodes\n", PRESETS[s->preset],
           s->relax ? " with relaxation" : "", run.grid.columns, run.grid.rows * (s->half ? 1 : 2),
           s->half ? " on the upper half" : "", bndg_scheme_nodes(run.solver.scheme));
    simulate(&run);
    report(&run);
    bndg_adapter_destroy(run.adapter);
    destroy_solver(&run.solver);
    return conclude();
}
