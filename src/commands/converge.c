/* A case at three resolutions, each twice the last, and Richardson's extrapolation of what its
 * monitors and probes end with. */
#include "case/reader.h"
#include "commands/commands.h"
#include "output/probes.h"
#include "output/series.h"
#include "process/ranks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    RUNS = 3,
    REFINING_KEYS = 3
};

/* Values that differ by less than this share are the same but for round-off. */
static const double round_off = 1e-11;

/* Below this order the extrapolation would add more than twice the last change. */
static const double least_order = 0.6;

/* The monitors, and then the columns of the probes. */
static size_t value_count(const Case *c) {
    return c->monitor_count + c->probe_count * probe_quantities(c);
}

/* ---- The runs ---- */

/* A mesh from a file is halved by the adapter: all of it, unless the case adapts already. */
static size_t refine(const Case *c, int halvings, Phrase keys[REFINING_KEYS]) {
    const Domain *domain = &c->domain;
    size_t count = 0;
    if (halvings == 0)
        return count;
    if (c->stepping.dt > 0)
        append(&keys[count++], "time.dt=%.17g", ldexp(c->stepping.dt, -halvings));
    if (is_from_file(domain)) {
        append(&keys[count++], "adapt.levels=%d", domain->levels + halvings);
        if (domain->levels == 0)
            append(&keys[count++], "adapt.where=1");
        return count;
    }
    append(&keys[count], "mesh.elements=");
    for (int a = 0; a < domain->dim; a++)
        append(&keys[count], " %zu", domain->elements[a] << halvings);
    return count + 1;
}

static bool run_refined(const Case *c, const CaseText *text, Options options, int halvings) {
    Phrase keys[REFINING_KEYS] = {{""}};
    const size_t added = refine(c, halvings, keys);
    size_t given = 0;
    while (options.overrides[given] != NULL)
        given++;
    const char **overrides = allocate(given + added + 1, sizeof *overrides);
    for (size_t i = 0; i < given + added && overrides != NULL; i++)
        overrides[i] = i < given ? options.overrides[i] : keys[i - given].text;
    Case refined = {.path = NULL};
    const bool ok = all_agree(overrides != NULL && case_read(&refined, text->path, text->bytes,
                                                             text->size, overrides)) &&
                    command_run(&refined, &options);
    case_free(&refined);
    free((void *)overrides);
    return ok;
}

typedef struct {
    size_t count;
    double *values;
} LastRow;

static void keep_row(void *data, const double *row) {
    const LastRow *last = data;
    memcpy(last->values, row + 1, last->count * sizeof *row);
}

static bool read_last_row(Path path, size_t count, double *values) {
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    return count == 0 || visit_rows(&path, 1 + count, keep_row, &(LastRow){count, values});
}

/* A study that was stopped goes on with the runs that it had begun. */
static bool take_run(const Case *c, const CaseText *text, const Options *options, int halvings,
                     double *values) {
    static const char *const names[RUNS] = {"coarse", "medium", "fine"};
    Folder study = {.lock = -1};
    if (!folder_choose(&study, options))
        return false;
    const Folder folder = {path_in(&study, "%s", names[halvings]), -1};
    const Path checkpoint = path_in(&folder, CHECKPOINT_FILE);
    Options own = *options;
    own.out = folder.path.text;
    own.restart = options->restart && max_over_ranks(access(checkpoint.text, F_OK) == 0) > 0;
    const size_t monitors = c->monitor_count;
    return run_refined(c, text, own, halvings) &&
           all_agree(!is_root() ||
                     (read_last_row(path_in(&folder, MONITORS_FILE), monitors, values) &&
                      read_last_row(path_in(&folder, PROBES_FILE), value_count(c) - monitors,
                                    values + monitors)));
}

/* ---- The verdict ---- */

/* Errors that cancel by chance feign a high order, so the extrapolation takes none beyond that of
 * the Lobatto quadrature. */
static Phrase judge(const double values[RUNS], int degree) {
    const double first = values[1] - values[0], second = values[2] - values[1];
    const double order = log2(first / second), least_change = round_off * fabs(values[2]);
    Phrase verdict = {""};
    if (!isfinite(first + second)) {
        append(&verdict, "no value");
    } else if (fabs(first) <= least_change && fabs(second) <= least_change) {
        append(&verdict, "the same on all three");
    } else if (order >= least_order || second == 0) {
        const double rest = second / (exp2(fmin(order, 2 * degree)) - 1);
        append(&verdict, "order %.2f, extrapolated %.10g, error %.2g", fmin(fabs(order), 99),
               values[2] + rest, fabs(rest));
    } else {
        append(&verdict, "not converging yet: the changes %s, and span %.2g",
               first * second < 0 ? "alternate"
               : order > 0        ? "shrink too slowly"
                                  : "grow",
               fmax(fmax(fabs(first), fabs(second)), fabs(first + second)));
    }
    return verdict;
}

static Phrase name_of(const Case *c, size_t index) {
    Phrase name = {""};
    const size_t column = index - c->monitor_count, each = probe_quantities(c);
    if (index < c->monitor_count)
        append(&name, "%s", c->monitors[index].name);
    else
        append(&name, "%s_%s", probe_quantity_name(c, column % each),
               c->probes[column / each].name);
    return name;
}

static void report(const Case *c, const double *values) {
    const size_t count = value_count(c);
    Phrase title = {""};
    append(&title, "At t = %g", c->stepping.end);
    say("\n%-18s %16s %16s %16s\n", title.text, "coarse", "medium", "fine");
    for (size_t i = 0; i < count; i++) {
        const double own[RUNS] = {values[i], values[count + i], values[2 * count + i]};
        say("%-18s %16.10g %16.10g %16.10g  %s\n", name_of(c, i).text, own[0], own[1], own[2],
            judge(own, c->domain.degree).text);
    }
    if (is_from_file(&c->domain) && c->domain.levels > 0)
        say("Note: only the finest level was halved, so the error of the coarser ones is not "
            "seen.\n");
}

bool command_converge(const Case *c, const CaseText *text, const Options *options) {
    const size_t count = value_count(c);
    if (count == 0)
        return REFUSE(((Place){c->path, 0}),
                      "there is nothing to compare: add a [monitor NAME] or a [probe NAME]");
    double *values = allocate(RUNS * count, sizeof *values);
    bool ok = all_agree(values != NULL) && values != NULL;
    for (int halvings = 0; ok && halvings < RUNS; halvings++)
        ok = take_run(c, text, options, halvings, values + (size_t)halvings * count);
    if (ok)
        report(c, values);
    free(values);
    return ok;
}
