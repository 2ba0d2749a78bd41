#include "output/progress.h"

#include "message/words.h"
#include "process/machine.h"
#include "process/ranks.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* Open MPI gives each rank a terminal, even when its own output goes to a log. */
static bool on_terminal(void) {
    return isatty(STDOUT_FILENO) && strcmp(find_launcher().name, "mpirun") != 0;
}

Progress progress_start(double time, double end_time) {
    const double now = wall_time();
    return (Progress){time, end_time, .started = now, .due = now, .live = on_terminal()};
}

void progress_update(Progress *progress, double time, size_t step, double dt) {
    const double now = wall_time(), elapsed = now - progress->started;
    if (now < progress->due)
        return;
    const double left = elapsed * (progress->end_time - time) / (time - progress->first_time);
    Phrase line = {""};
    append(&line, "%3.0f%%  t = %-11.6g  step %zu  dt = %.3g",
           floor(100 * time / progress->end_time), time, step, dt);
    /* One step gives a poor estimate, which should not stay in a log. */
    if (progress->live || progress->due > progress->started)
        append(&line, "  %s left", format_seconds(left).text);
    if (progress->live) {
        const int columns = terminal_width() - 1; /* a line that wraps cannot be drawn over */
        progress->shown = (int)fmin(fmax(progress->shown, (double)strlen(line.text)), columns);
        say("\r%-*.*s", progress->shown, progress->shown, line.text);
    } else {
        say("%s\n", line.text);
    }
    /* In a log the pauses double, from a second to a minute. */
    progress->due = now + (progress->live ? 0.1 : fmin(fmax(elapsed, 1), 60));
}

void progress_clear(Progress *progress) {
    /* Two more for the "^C" that the terminal echoes. */
    if (progress->shown > 0)
        say("\r%*s\r", (int)fmin(progress->shown + 2, terminal_width()), "");
    progress->shown = 0;
}
