/* A run. What it writes after a step depends only on the step's number and time, and the
 * checkpoint comes last, so a restart goes on exactly as the unbroken run would. */
#include "commands/commands.h"
#include "output/history.h"
#include "output/monitors.h"
#include "output/plots.h"
#include "output/probes.h"
#include "output/progress.h"
#include "output/results.h"
#include "output/summary.h"
#include "process/machine.h"
#include "process/ranks.h"
#include "process/signals.h"
#include "solver/memory.h"
#include "solver/regime.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Case *c;
    Solver solver;
    Folder folder;
    Results results;
    Table history;
    Probes probes;
    Monitors monitors;
    Progress progress;
    Regime regime;
    size_t saved_history, saved_probes,
        saved_monitors; /* their next steps, as the checkpoint has them */
    size_t frames;      /* written so far */
    bool frame_due;     /* at the present time */
    double target;      /* the time of the next frame, or the end */
    double dt;          /* of the last step */
    double seconds;     /* spent stepping, until the wall time `resumed` */
    double resumed;
    double saved; /* the wall time of the last checkpoint, or of the start */
} Run;

static double time_of(const Run *run) {
    return bndg_field_time(run->solver.field);
}

static size_t steps_of(const Run *run) {
    return solver_steps(&run->solver);
}

static bool summarise(const Run *run, const char *status) {
    return write_summary(&run->folder, &run->solver, status, run->seconds);
}

/* ---- Checkpoints ---- */

/* The library compares the mesh and the gases; [time] and [output] are there to be changed. */
static const SectionKind compared[] = {SECTION_MODEL,  SECTION_SCHEME,  SECTION_BOUNDARY,
                                       SECTION_STATE,  SECTION_PROBE,   SECTION_PATCH,
                                       SECTION_WALL,   SECTION_ADAPT,   SECTION_PARAMETERS,
                                       SECTION_SOURCE, SECTION_MONITOR, SECTION_TABLE};

enum {
    COMPARED = sizeof compared / sizeof *compared
};

/* The note holds the number of frames, 1 if one is due, the digests of those sections, and after a
 * semicolon the sum of the nodes over the stages and the next steps of the three tables.
 * The results go first, so that a power cut leaves no gap before the checkpoint. Losing them is no
 * reason to lose the flow, so their error only shows in the run's status. */
static bool save_checkpoint(Run *run) {
    table_flush(&run->probes.table);
    table_flush(&run->monitors.table);
    folder_force(&run->folder);
    Phrase note = {""};
    append(&note, "%zu %d", run->frames, run->frame_due);
    for (int i = 0; i < COMPARED; i++)
        append(&note, " %lu", (unsigned long)run->c->digests[compared[i]]);
    append(&note, "; %.0f %zu %zu %zu", solver_node_stages(&run->solver), run->history.next_step,
           run->probes.table.next_step, run->monitors.table.next_step);
    const Path path = path_in(&run->folder, CHECKPOINT_FILE);
    return succeeds(
        bndg_checkpoint_write(path.text, run->solver.field, run->solver.stepper, note.text));
}

static void follow_note(Run *run, const char *note) {
    char *rest = NULL;
    run->frames = strtoul(note, &rest, 10);
    run->frame_due = strtoul(rest, &rest, 10) == 1;
    for (int i = 0; i < COMPARED && *rest == ' '; i++)
        if (strtoul(rest, &rest, 10) != run->c->digests[compared[i]])
            say("Note: [%s] has changed since the checkpoint was written.\n",
                section_names[compared[i]]);
    const char *tally = strchr(rest, ';');
    if (tally == NULL)
        return;
    const double node_stages = strtod(tally + 1, &rest);
    run->saved_history = strtoul(rest, &rest, 10);
    run->saved_probes = strtoul(rest, &rest, 10);
    run->saved_monitors = strtoul(rest, &rest, 10);
    if (node_stages > 0 && isfinite(node_stages))
        solver_tally(&run->solver, node_stages);
}

static bool load_checkpoint(Run *run) {
    const Path path = path_in(&run->folder, CHECKPOINT_FILE);
    char note[BNDG_MAX_NOTE];
    if (!require_memory_to_read(run->c, path.text) ||
        !accepts(NOWHERE,
                 bndg_checkpoint_read(path.text, run->solver.field, run->solver.stepper)) ||
        !all_agree(accepts(NOWHERE, bndg_checkpoint_read_note(path.text, sizeof note, note))))
        return false;
    if (time_of(run) > run->c->stepping.end)
        return REFUSE(run->c->places[SECTION_TIME], "end is %.15g, but %s is already at t = %.15g",
                      run->c->stepping.end, path.text, time_of(run));
    say("Restarting at t = %g, step %zu.\n", time_of(run), steps_of(run));
    follow_note(run, note);
    run->seconds = read_summary_seconds(&run->folder);
    return true;
}

/* ---- Stepping ---- */

/* The first multiple of `every` after `time`, or the end. Multiples that differ from either by
 * round-off do not count. */
static double next_target(const Case *c, double time) {
    const double every = c->output.every, end = c->stepping.end, round_off = 1e-12;
    if (every == 0)
        return end;
    const double multiple = every * (floor(time / every * (1 + round_off)) + 1);
    return multiple < end * (1 - round_off) ? multiple : end;
}

/* A row costs as much as a few steps, so rows are dense only while that goes unnoticed. */
static double history_interval(const Run *run) {
    if (run->c->output.history_every > 0)
        return run->c->output.history_every;
    return solver_nodes(&run->solver) <= 10000 && steps_of(run) < 1000 ? 10 : 100;
}

static bool is_due(const Run *run, double interval) {
    return interval > 0 && fmod((double)steps_of(run), interval) == 0;
}

static bool write_due_frame(Run *run) {
    if (run->frame_due && run->c->output.every > 0) {
        if (!write_frame(&run->results, run->frames))
            return false;
        run->frames++;
    }
    run->frame_due = false;
    return true;
}

/* The ranks compare their clocks only now and then. */
static bool checkpoint_is_due(const Run *run) {
    const Output *output = &run->c->output;
    return is_due(run, output->checkpoint_every) ||
           (is_due(run, 10) &&
            max_over_ranks(wall_time() - run->saved) >= 60 * output->checkpoint_minutes);
}

/* The other rows go out with the history's, since a write a step would slow a small run. */
static bool write_rows(Run *run) {
    const bool history = history_record(&run->history, &run->solver, run->dt);
    const bool probes = table_flush(&run->probes.table);
    return table_flush(&run->monitors.table) && history && probes;
}

static bool write_due_output(Run *run) {
    run->frame_due = time_of(run) >= run->target;
    const bool row_due = run->frame_due || is_due(run, history_interval(run));
    if (!probes_record(&run->probes) || !monitors_record(&run->monitors) ||
        (row_due && !write_rows(run)) || !write_due_frame(run))
        return false;
    if (!checkpoint_is_due(run))
        return true;
    const bool saved = save_checkpoint(run) && summarise(run, "running");
    run->saved = wall_time();
    return saved && failure.status == STATUS_DONE;
}

static bool note_regime(Run *run) {
    Phrase note = {""};
    if (!watch_regime(&run->regime, &run->solver, &note))
        return false;
    if (note.text[0] != '\0') {
        progress_clear(&run->progress);
        say("%s", note.text);
    }
    return true;
}

/* A write error stops the run as a signal does. */
static bndg_reply after_step(void *context, bndg_field *field, double dt) {
    (void)field;
    Run *run = context;
    run->seconds += wall_time() - run->resumed;
    run->dt = dt;
    solver_tally(&run->solver, solver_node_stages(&run->solver));
    const bool written = write_due_output(run) && note_regime(run);
    progress_update(&run->progress, time_of(run), steps_of(run), dt);
    run->resumed = wall_time();
    return written && caught_signal() == 0 ? BNDG_CONTINUE : BNDG_STOP;
}

static bndg_status advance(Run *run) {
    bndg_status status = bndg_stepper_set_step_hook(run->solver.stepper, after_step, run);
    run->saved = wall_time();
    run->progress = progress_start(time_of(run), run->c->stepping.end);
    while (status == BNDG_OK && time_of(run) < run->c->stepping.end) {
        run->target = next_target(run->c, time_of(run));
        run->resumed = wall_time();
        status = bndg_stepper_advance(run->solver.stepper, run->solver.field, run->target);
        run->seconds += wall_time() - run->resumed;
    }
    progress_clear(&run->progress);
    return status;
}

/* ---- Endings ---- */

/* The checkpoint has flushed the tables. */
static bool write_ending(const Run *run) {
    return write_final(&run->results) && write_plots(run->c, &run->folder, time_of(run));
}

static bool end_done(Run *run) {
    /* Each is tried whatever became of the other, so that the work is not lost. */
    const bool saved = save_checkpoint(run), written = write_ending(run);
    const bool ok = saved && written;
    if (saved && !written)
        record_failure(STATUS_FAILED, NOWHERE,
                       "the run reached its end; --restart writes its results from %s/%s",
                       run->folder.path.text, CHECKPOINT_FILE);
    if (!summarise(run, ok ? "done" : "failed") || !ok)
        return false;
    const size_t rejected = bndg_stepper_count(run->solver.stepper, BNDG_COUNT_REJECTED_STEPS);
    say("Done: t = %g after %zu steps", time_of(run), steps_of(run));
    if (rejected > 0)
        say(" (%zu more were rejected)", rejected);
    say(" and %s of stepping. The results are in %s\n", format_seconds(run->seconds).text,
        run->folder.path.text);
    return true;
}

/* After a signal or a write error. */
static bool end_stopped(Run *run) {
    const int number = (int)max_over_ranks(caught_signal());
    const Path path = path_in(&run->folder, CHECKPOINT_FILE);
    const bool saved = save_checkpoint(run);
    summarise(run, failure.status == STATUS_DONE ? "stopped" : "failed");
    record_failure(STATUS_SIGNALLED + number, NOWHERE, "stopped%s at t = %g, step %zu%s%s",
                   by_signal(number), time_of(run), steps_of(run),
                   saved ? "; --restart goes on from " : ", which could not be saved",
                   saved ? path.text : "");
    return false;
}

static bool end_failed(Run *run, bndg_status status) {
    record_failure(STATUS_FAILED, NOWHERE, "the run failed at t = %g, after %zu steps: %s",
                   time_of(run), steps_of(run), bndg_last_error());
    boundaries_held(&run->solver.conditions);
    sources_held(&run->solver.sources);
    advise_on_levels(&run->solver.adaptation, status);
    const bool saved = save_checkpoint(run), written = write_ending(run);
    write_rows(run);
    summarise(run, "failed");
    if (saved && written)
        record_failure(STATUS_FAILED, NOWHERE, "the last good state is in %s",
                       run->folder.path.text);
    return false;
}

/* ---- The whole ---- */

/* Leaves the folder alone until the case is known to be good. */
static bool prepare(Run *run, const Options *options) {
    if (!require_memory(run->c, options->restart) ||
        !solver_create(&run->solver, run->c, &run->c->domain, options->threads))
        return false;
    catch_signals();
    if (!folder_open(&run->folder, options))
        return false;
    say("%s: %s, to t = %g\n", run->c->path, describe_domain(&run->c->domain).text,
        run->c->stepping.end);
    return !options->restart || load_checkpoint(run);
}

static bool begin(Run *run, bool restart) {
    if (probes_open(&run->probes, &run->solver, &run->folder, restart) &&
        monitors_open(&run->monitors, &run->solver, &run->folder, restart) &&
        history_open(&run->history, &run->solver, &run->folder, restart)) {
        table_note_gap(&run->history, run->saved_history);
        table_note_gap(&run->probes.table, run->saved_probes);
        table_note_gap(&run->monitors.table, run->saved_monitors);
        if (!summarise(run, "running"))
            return false;
        if (write_due_frame(run))
            return true;
    }
    if (failure.status != STATUS_REFUSED) /* which leaves the earlier run as it was */
        summarise(run, "failed");
    return false;
}

static bool carry_out(Run *run) {
    const bndg_status status = advance(run);
    if (status != BNDG_OK && status != BNDG_STOPPED)
        return end_failed(run, status);
    const bool done = time_of(run) >= run->c->stepping.end && failure.status == STATUS_DONE;
    return done ? end_done(run) : end_stopped(run);
}

bool command_run(const Case *c, const Options *options) {
    Run run = {.c = c, .folder = {.lock = -1}, .frame_due = true};
    run.results = (Results){&run.solver, &run.folder, c->output.formats, .exact = false};
    const bool ok = prepare(&run, options) && begin(&run, options->restart) && carry_out(&run);
    const bool history = table_close(&run.history), probes = probes_close(&run.probes);
    const bool monitors = table_close(&run.monitors.table);
    folder_close(&run.folder);
    solver_destroy(&run.solver);
    return ok && history && probes && monitors;
}
