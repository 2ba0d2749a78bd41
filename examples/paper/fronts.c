#include "fronts.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* ---- Finding them ---- */

typedef struct {
    double left, right;
} Span;

/* The first and the last place where a quantity crosses a level, along the lower side of a row of
 * elements. The nodes are joined by straight lines. */
static Span find_crossings(const Solver *solver, Grid grid, size_t row, bndg_quantity quantity,
                           double level) {
    const double inner = 0.5 / sqrt(5),
                 inside = 1e-9; /* of an element, lest a face take the wrong one */
    const double nodes[DEGREE + 1] = {inside, 0.5 - inner, 0.5 + inner, 1 - inside};
    const size_t n = grid.columns * COUNT(nodes);
    double *values = allocate(3 * n, sizeof(double)), *x = values + n, *y = x + n;
    for (size_t i = 0; i < n; i++) {
        const size_t column = i / COUNT(nodes);
        x[i] = grid.lower[0] + ((double)column + nodes[i % COUNT(nodes)]) * grid.size[0];
        y[i] = grid.lower[1] + ((double)row + inside) * grid.size[1];
    }
    ok(bndg_field_sample(solver->field, quantity, n, x, values));
    Span span = {NAN, NAN};
    for (size_t a = 0, b = 1; b < n; a++, b++)
        if ((values[a] < level) != (values[b] < level)) {
            span.right = x[a] + (x[b] - x[a]) * (level - values[a]) / (values[b] - values[a]);
            span.left = fmin(span.left, span.right);
        }
    free(values);
    return span;
}

void record_fronts(Fronts *fronts, const Solver *solver, Grid grid) {
    const double time = bndg_field_time(solver->field) * MICROSECONDS;
    const size_t r = fronts->records;
    if (time < (double)(r * MICROSECONDS_A_RECORD) - 1e-9)
        return;
    /* Halfway up each shock: those on the axis raise the pressure by a fifth or a little more. */
    const double on_axis = 1.1 * AMBIENT_PRESSURE;
    const double on_wall = (AMBIENT_PRESSURE + SHOCKED_PRESSURE) / 2;
    const Span bubble = find_crossings(solver, grid, 0, BNDG_ALPHA1, 0.5);
    double upstream = bubble.right;
    const size_t stride = 1 + grid.rows / 48; /* the tip is blunt */
    for (size_t row = stride; row < grid.rows; row += stride)
        upstream = fmax(upstream, find_crossings(solver, grid, row, BNDG_ALPHA1, 0.5).right);
    fronts->time[r] = time;
    fronts->x[UPSTREAM][r] = upstream;
    fronts->x[JET][r] = bubble.right;
    fronts->x[DOWNSTREAM][r] = bubble.left;
    fronts->x[AXIS_SHOCK][r] = find_crossings(solver, grid, 0, BNDG_PRESSURE, on_axis).left;
    fronts->x[WALL_SHOCK][r] =
        find_crossings(solver, grid, grid.rows - 1, BNDG_PRESSURE, on_wall).left;
    fronts->records++;
}

/* ---- Keeping them ---- */

static const char HEADER[] = "microseconds,upstream,jet,downstream,axis_shock,wall_shock\n";

/* The old file stays until the new one is on the disk, as with a checkpoint. */
void write_fronts(const Fronts *fronts, const char *path) {
    char draft[4200];
    snprintf(draft, sizeof draft, "%s.tmp", path);
    FILE *file = fopen(draft, "w");
    if (file == NULL)
        quit(1, "cannot write %s: %s", path, strerror(errno));
    fputs(HEADER, file);
    for (size_t r = 0; r < fronts->records; r++) {
        fprintf(file, "%.17g", fronts->time[r]);
        for (int front = 0; front < FRONTS; front++)
            fprintf(file, ",%.17g", fronts->x[front][r]);
        fputc('\n', file);
    }
    if (fflush(file) != 0 || ferror(file) || fsync(fileno(file)) != 0 || fclose(file) != 0 ||
        rename(draft, path) != 0)
        quit(1, "cannot write %s: %s", path, strerror(errno));
}

static bool parse_record(Fronts *fronts, size_t r, char *line) {
    fronts->time[r] = strtod(line, &line);
    for (int front = 0; front < FRONTS; front++) {
        if (*line != ',')
            return false;
        fronts->x[front][r] = strtod(line + 1, &line);
    }
    return *line == '\n' || *line == '\r';
}

void read_fronts(Fronts *fronts, const char *path, size_t records) {
    FILE *file = fopen(path, "r");
    if (file == NULL)
        quit(1, "cannot read %s: %s", path, strerror(errno));
    char line[256];
    for (size_t r = 0; r <= records; r++)
        if (records == 0 || r > COUNT(fronts->time) || fgets(line, sizeof line, file) == NULL ||
            (r > 0 && !parse_record(fronts, r - 1, line)))
            quit(1, "line %zu of %s is missing or damaged", r + 1, path);
    fronts->records = records;
    fclose(file);
}

/* ---- Showing them ---- */

void plot_fronts(const Fronts *fronts, const char *path) {
    static const char *const names[] = {"upstream", "jet", "downstream"};
    bndg_plot *plot;
    ok(bndg_plot_create(&plot, "Shock-bubble: three points of the interface", 1));
    ok(bndg_plot_add_panel(plot, "x, in diameters", BNDG_SCALE_LINEAR, "t, in µs",
                           BNDG_SCALE_LINEAR));
    for (int front = UPSTREAM; front <= DOWNSTREAM; front++)
        ok(bndg_plot_add_curve(plot, names[front], BNDG_STYLE_LINE, fronts->records,
                               fronts->x[front], fronts->time));
    ok(bndg_plot_write_svg(plot, path));
    bndg_plot_destroy(plot);
}

/* In m/s, for a Mach 1.22 shock on a helium cylinder: measured by Haas and Sturtevant (1987) to
 * about 10%, and computed by Quirk and Karni (1996). Both are quoted second-hand. The windows, in
 * microseconds after impact, are a common choice and not the experiment's. */
static const struct {
    const char *name;
    Front front;
    double from, to, experiment, quirk_karni;
} FEATURES[] = {
    {"incident shock", WALL_SHOCK, 0, 50, 410, 422},
    {"refracted shock", AXIS_SHOCK, 5, 50, 900, 943},
    {"transmitted shock", AXIS_SHOCK, 65, 250, 393, 377},
    {"upstream interface", UPSTREAM, 0, 50, 170, 178},
    {"downstream interface", DOWNSTREAM, 65, 250, 145, 146},
    {"air jet", JET, 100, 250, 230, 227},
};

/* Leftwards in m/s, from the least-squares line through the records of a window. */
static double fit_velocity(const Fronts *fronts, Front front, double from, double to) {
    double n = 0, sum_t = 0, sum_x = 0, sum_tt = 0, sum_tx = 0;
    for (size_t r = 0; r < fronts->records; r++) {
        const double t = fronts->time[r], x = fronts->x[front][r];
        if (t < from || t > to)
            continue;
        n++;
        sum_t += t;
        sum_x += x;
        sum_tt += t * t;
        sum_tx += t * x;
    }
    return -1e6 * METRES * (n * sum_tx - sum_t * sum_x) / (n * sum_tt - sum_t * sum_t);
}

void compare_velocities(const Fronts *fronts) {
    printf("velocity, m/s          window, µs    ours  Haas & Sturtevant  Quirk & Karni\n");
    for (size_t i = 0; i < COUNT(FEATURES); i++) {
        const double from = FEATURES[i].from, to = FEATURES[i].to;
        if (fronts->time[fronts->records - 1] < to - 1e-9)
            continue;
        const double ours = fit_velocity(fronts, FEATURES[i].front, from, to);
        const double excess = ours / FEATURES[i].experiment - 1;
        printf("%-22s %3.0f to %3.0f %7.0f %9.0f (%+5.1f%%) %14.0f  %s\n", FEATURES[i].name, from,
               to, ours, FEATURES[i].experiment, 100 * excess, FEATURES[i].quirk_karni,
               verdict(fabs(excess) <= 0.1));
    }
}
