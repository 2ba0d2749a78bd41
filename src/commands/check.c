#include "case/boundaries.h"
#include "case/conditions.h"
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

/* A patch might miss the faces of a miniature, and refinement would not be the same. */
static bool has_miniature(const Case *c) {
    return !is_from_file(&c->domain) && !has_patches(c) && c->domain.levels == 0;
}

/* The elements keep their size, and with it their time step. */
static Domain miniature_of(const Domain *whole) {
    Domain domain = *whole;
    while (domain_nodes(&domain) > (double)MAX_CHECKED_NODES * world.ranks) {
        int longest = 0;
        for (int a = 1; a < domain.dim; a++)
            if (domain.elements[a] > domain.elements[longest])
                longest = a;
        domain.elements[longest] = (domain.elements[longest] + 1) / 2;
        const double share = (double)domain.elements[longest] / (double)whole->elements[longest];
        domain.upper[longest] =
            domain.lower[longest] + share * (whole->upper[longest] - domain.lower[longest]);
    }
    return domain;
}

static void report_widths(const Mesh *mesh, const Domain *domain) {
    const double *edges = mesh->edges;
    for (int a = 0; a < domain->dim && edges != NULL; a++, edges++) {
        double least = INFINITY, most = 0;
        for (size_t e = 0; e < domain->elements[a]; e++, edges++) {
            least = fmin(least, edges[1] - edges[0]);
            most = fmax(most, edges[1] - edges[0]);
        }
        say("widths    %.4g to %.4g along %c\n", least, most, 'x' + a);
    }
}

/* A length on a plane mesh in 2D, and an area otherwise. */
static double side_size(const Domain *domain, int side) {
    double size = 1;
    for (int a = 0; a < domain->dim; a++)
        if (a != side / 2)
            size *= domain->upper[a] - domain->lower[a];
    if (domain->geometry != BNDG_AXISYMMETRIC)
        return size;
    const double mean_radius = side == 2   ? domain->lower[1]
                               : side == 3 ? domain->upper[1]
                                           : (domain->lower[1] + domain->upper[1]) / 2;
    return 2 * M_PI * mean_radius * size;
}

static void report_quality(const bndg_mesh *mesh) {
    double worst = 0;
    size_t cell = 0;
    bndg_mesh_get_quality(mesh, &worst, &cell);
    say("quality   %.3g at worst, in cell %zu (the scaled Jacobian: 1 for right angles)\n", worst,
        cell);
}

/* A miniature has other sides, so those of a plain box come from the case. */
static void report_size(const Case *c, const Mesh *mesh, size_t b) {
    const Domain *domain = &c->domain;
    const bool plain = !is_from_file(domain) && !has_patches(c);
    const size_t across = plain ? domain->elements[b / 2] : 0;
    const double faces =
        plain ? domain_elements(domain) / (double)across : (double)mesh->sizes[b].faces;
    const bool is_area = domain->dim == 3 || (plain && domain->geometry == BNDG_AXISYMMETRIC);
    say("; %.0f face%s, %s %.6g", faces, faces != 1 ? "s" : "", is_area ? "area" : "length",
        plain ? side_size(domain, (int)b) : mesh->sizes[b].size);
}

/* What a side of a box is whatever its condition, or NULL. */
static const char *symmetry_of(const Domain *domain, size_t side) {
    if (side == 2 && touches_axis(domain) && !is_from_file(domain))
        return "the axis";
    const bool radial = domain->geometry == BNDG_CYLINDRICAL || domain->geometry == BNDG_SPHERICAL;
    return side == 0 && radial && domain->lower[0] == 0 ? "the centre" : NULL;
}

static void report_boundaries(const Case *c, const Mesh *mesh) {
    for (size_t b = 0; b < c->boundary_count; b++) {
        const Boundary *boundary = &c->boundaries[b];
        const char *symmetry = symmetry_of(&c->domain, b);
        say("%-9s %s", boundary->name,
            symmetry != NULL ? symmetry : describe_condition(boundary).text);
        if (c->domain.dim > 1)
            report_size(c, mesh, b);
        if (boundary->number != 0)
            say("; group %d", boundary->number);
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

static void report_mesh(const Case *c, const Mesh *mesh, const Domain *tried) {
    say("size      %s\n", describe_domain(&c->domain).text);
    if (is_from_file(&c->domain))
        report_quality(mesh->handle);
    report_widths(mesh, tried);
    report_boundaries(c, mesh);
    report_memory(c);
}

static void report(const Solver *solver, double dt) {
    const Case *c = solver->c;
    const Domain *tried = &solver->domain;
    say("%s is a valid case.\n", c->path);
    report_mesh(c, &solver->mesh, tried);
    const size_t limit = most_elements(c);
    if (c->domain.levels > 0)
        say("adapted   %.0f elements at first; the memory holds %zu\n", solver_elements(solver),
            limit);
    say("first dt  %.6g", dt);
    if (domain_nodes(tried) < domain_nodes(&c->domain))
        say(", from a sample of %.0f nodes", domain_nodes(tried));
    say("\nsteps     %.6g to t = %g, if dt stays so\n", ceil(c->stepping.end / dt),
        c->stepping.end);
}

static bool check_mesh_alone(const Case *c) {
    Mesh mesh;
    const bool ok = all_agree(mesh_create(&mesh, c, &c->domain));
    if (ok) {
        say("%s has a valid mesh. Its states are not checked, for lack of memory.\n", c->path);
        report_mesh(c, &mesh, &c->domain);
    }
    mesh_destroy(&mesh);
    return ok;
}

bool command_check(const Case *c, const Options *options) {
    if (!has_miniature(c) && max_over_ranks(memory_needed_here(c, false) > machine_memory()) > 0)
        return check_mesh_alone(c);
    const Domain domain = has_miniature(c) ? miniature_of(&c->domain) : c->domain;
    const Place file = {c->path, 0};
    Solver solver;
    double dt = 0;
    const bool ok =
        solver_create(&solver, c, &domain, options->threads) &&
        accepts(file, bndg_stepper_get_next_step(solver.stepper, solver.field, &dt)) &&
        (dt > 0 || REFUSE(file, "the first time step is %g: a wave speed is too large", dt));
    if (ok)
        report(&solver, dt);
    solver_destroy(&solver);
    return ok;
}
