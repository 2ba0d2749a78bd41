#include "case/boundaries.h"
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

static void report_widths(const Solver *solver) {
    const double *edges = solver->edges;
    for (int a = 0; a < solver->box.dim && edges != NULL; a++, edges++) {
        double least = INFINITY, most = 0;
        for (size_t e = 0; e < solver->box.elements[a]; e++, edges++) {
            least = fmin(least, edges[1] - edges[0]);
            most = fmax(most, edges[1] - edges[0]);
        }
        say("widths    %.4g to %.4g along %c\n", least, most, 'x' + a);
    }
}

/* A length on a plane mesh in 2D, and an area otherwise. */
static double side_size(const Box *box, int side) {
    double size = 1;
    for (int a = 0; a < box->dim; a++)
        if (a != side / 2)
            size *= box->upper[a] - box->lower[a];
    if (box->geometry != BNDG_AXISYMMETRIC)
        return size;
    const double mean_radius = side == 2   ? box->lower[1]
                               : side == 3 ? box->upper[1]
                                           : (box->lower[1] + box->upper[1]) / 2;
    return 2 * M_PI * mean_radius * size;
}

static void report_boundaries(const Case *c) {
    const Box *box = &c->box;
    for (int s = 0; s < 2 * box->dim; s++) {
        const size_t across = box->elements[s / 2];
        const double faces = box_elements(box) / (double)across;
        say("%-9s %s", side_names[s],
            s == 2 && touches_axis(box) ? "the axis" : describe_side(&c->sides[s]).text);
        if (box->dim > 1)
            say("; %.0f face%s, %s %.6g", faces, faces > 1 ? "s" : "",
                box->dim == 2 && box->geometry == BNDG_CARTESIAN ? "length" : "area",
                side_size(box, s));
        say("\n");
    }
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

static void report(const Solver *solver, double dt) {
    const Case *c = solver->c;
    const Box *tried = &solver->box;
    const bool sampled = box_nodes(tried) < box_nodes(&c->box);
    say("%s is a valid case.\n", c->path);
    say("size      %s\n", describe_box(&c->box).text);
    report_widths(solver);
    report_boundaries(c);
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
    if (ok)
        report(&solver, dt);
    solver_destroy(&solver);
    return ok;
}
