#include "output/plots.h"

#include "output/probes.h"
#include "output/series.h"
#include "process/ranks.h"

#include <math.h>
#include <stdlib.h>

enum {
    INTERVALS = 1000, /* of time, each of which keeps its least and its greatest value */
    MOST_PROBES = 8,  /* whose curves can be told apart */
    COLUMNS = 3
};

typedef struct {
    bool filled;
    double time[2], value[2]; /* of the least, and of the greatest */
} Interval;

/* The first columns of a table, thinned so that no peak is lost. */
typedef struct {
    size_t count;
    double start, end;   /* the former is NaN before the first row */
    Interval *intervals; /* [column][interval] */
} Curves;

static void take_row(void *data, const double *row) {
    Curves *curves = data;
    curves->start = isnan(curves->start) ? row[0] : curves->start;
    const double place = INTERVALS * (row[0] - curves->start) / (curves->end - curves->start);
    const size_t k = place > 0 ? (size_t)fmin(place, INTERVALS - 1) : 0;
    for (size_t i = 0; i < curves->count; i++) {
        Interval *interval = &curves->intervals[i * INTERVALS + k];
        const double value = row[1 + i];
        for (int end = 0; end < 2; end++)
            if (!interval->filled || isnan(interval->value[end]) ||
                (end == 0 ? value < interval->value[0] : value >= interval->value[1])) {
                interval->time[end] = row[0];
                interval->value[end] = value;
            }
        interval->filled = true;
    }
}

static bool read_curves(Curves *curves, Path path, size_t count, double end) {
    *curves = (Curves){count, NAN, end, allocate(count * INTERVALS, sizeof(Interval))};
    return curves->intervals != NULL && visit_rows(&path, 1 + count, take_row, curves);
}

static bool add_curve(bndg_plot *plot, const char *label, const Curves *curves, size_t column) {
    double time[2 * INTERVALS], value[2 * INTERVALS];
    size_t n = 0;
    for (size_t k = 0; k < INTERVALS; k++) {
        const Interval *interval = &curves->intervals[column * INTERVALS + k];
        const int first = interval->time[1] < interval->time[0];
        const int points = !interval->filled ? 0 : interval->time[0] == interval->time[1] ? 1 : 2;
        for (int i = 0; i < points; i++, n++) {
            time[n] = interval->time[first ^ i];
            value[n] = interval->value[first ^ i];
        }
    }
    return succeeds(bndg_plot_add_curve(plot, label, n > 1 ? BNDG_STYLE_LINE : BNDG_STYLE_MARKERS,
                                        n, time, value));
}

static bool add_panel(bndg_plot *plot, const char *label) {
    return succeeds(bndg_plot_add_panel(plot, "t", BNDG_SCALE_LINEAR, label, BNDG_SCALE_LINEAR));
}

static bool plot_monitors(const Case *c, const Folder *folder, double time) {
    const size_t count = c->monitor_count;
    const Path path = path_in(folder, MONITORS_PLOT);
    Curves curves;
    bndg_plot *plot = NULL;
    bool ok = read_curves(&curves, path_in(folder, MONITORS_FILE), count, time) &&
              succeeds(bndg_plot_create(&plot, "Monitors", count < COLUMNS ? (int)count : COLUMNS));
    for (size_t m = 0; ok && m < count; m++)
        ok = add_panel(plot, c->monitors[m].name) && add_curve(plot, NULL, &curves, m);
    ok = ok && succeeds(bndg_plot_write_svg(plot, path.text));
    bndg_plot_destroy(plot);
    free(curves.intervals);
    return ok;
}

static bool plot_probes(const Case *c, const Folder *folder, double time) {
    const size_t count = c->probe_count < MOST_PROBES ? c->probe_count : MOST_PROBES;
    const size_t quantities = probe_quantities(c);
    const Path path = path_in(folder, PROBES_PLOT);
    Phrase title = {"Probes"};
    if (count < c->probe_count)
        append(&title, ": the first %zu of %zu", count, c->probe_count);
    Curves curves;
    bndg_plot *plot = NULL;
    bool ok = read_curves(&curves, path_in(folder, PROBES_FILE), count * quantities, time) &&
              succeeds(bndg_plot_create(&plot, title.text, COLUMNS));
    for (size_t q = 0; ok && q < quantities; q++) {
        ok = add_panel(plot, probe_quantity_name(c, q));
        for (size_t i = 0; ok && i < count; i++)
            ok = add_curve(plot, c->probes[i].name, &curves, i * quantities + q);
    }
    ok = ok && succeeds(bndg_plot_write_svg(plot, path.text));
    bndg_plot_destroy(plot);
    free(curves.intervals);
    return ok;
}

bool write_plots(const Case *c, const Folder *folder, double time) {
    return !(c->output.formats & FORMAT_PICTURE) ||
           all_agree(!is_root() || ((c->monitor_count == 0 || plot_monitors(c, folder, time)) &&
                                    (c->probe_count == 0 || plot_probes(c, folder, time))));
}
