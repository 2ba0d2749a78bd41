#include "commands/commands.h"
#include "message/words.h"
#include "process/machine.h"
#include "process/ranks.h"
#include "solver/memory.h"
#include "solver/solver.h"

#include <math.h>

/* A larger case is tried in miniature, so that checking it takes little time and memory. */
enum {
    MAX_CHECKED_NODES = 1 << 19
};

/* The elements keep their size, and with it their time step. */
static Box miniature_of(const Box *whole) {
    Box box = *whole;
    while (box_nodes(&box) > (double)MAX_CHECKED_NODES * world.ranks) {
        int longest = 0;
        for (int a = 1; a < box.dim; a++)
            if (box.elements[a] > box.elements[longest])
                longest = a;
        box.elements[longest] = (box.elements[longest] + 1) / 2;
        const double share = (double)box.elements[longest] / (double)whole->elements[longest];
        box.upper[longest] =
            box.lower[longest] + share * (whole->upper[longest] - box.lower[longest]);
    }
    return box;
}

static void report_memory(const Case *c) {
    const double available = machine_memory();
    const bool runs = memory_needed_here(c, false) <= available;
    const bool restarts = memory_needed_here(c, true) <= available;
    say("memory    about %s, or %s to restart", format_bytes(memory_needed(c, false)).text,
        format_bytes(memory_needed(c, true)).text);
    if (!restarts)
        say("; a %s does not fit in this machine's %s", runs ? "restart" : "run",
            format_bytes(available).text);
    say("\n");
}

static void report(const Case *c, const Box *tried, double dt) {
    const bool sampled = box_nodes(tried) < box_nodes(&c->box);
    say("%s is a valid case.\n", c->path);
    say("size      %s\n", describe_box(&c->box).text);
    report_memory(c);
    say("first dt  %.6g", dt);
    if (sampled)
        say(", from a sample of %.0f nodes", box_nodes(tried));
    say("\nsteps     %.6g to t = %g, if dt stays so\n", ceil(c->stepping.end / dt),
        c->stepping.end);
}

bool command_check(const Case *c, const Options *options) {
    const Box box = miniature_of(&c->box);
    const Place file = {c->path, 0};
    Solver solver;
    double dt = 0;
    const bool ok =
        solver_create(&solver, c, &box, options->threads) &&
        accepts(file, bndg_stepper_get_next_step(solver.stepper, solver.field, &dt)) &&
        (dt > 0 || REFUSE(file, "the first time step is %g: a wave speed is too large", dt));
    solver_destroy(&solver);
    if (ok)
        report(c, &box, dt);
    return ok;
}
