#include "solver/memory.h"

#include "process/launch.h"
#include "process/machine.h"
#include "process/ranks.h"

#include <math.h>
#include <sys/stat.h>

static bool is_finite_rate(double coefficient) {
    return coefficient > 0 && isfinite(coefficient);
}

/* The field and the stepper's copies of it. A checkpoint is read into one more, which is freed
 * before relaxation at a finite rate takes its own. */
static int field_copies(const Case *c, bool restart) {
    return 3 + (c->stepping.method == BNDG_SSPRK104 || c->stepping.method == BNDG_AUTOMATIC) +
           (restart || c->physics.particle_diameter > 0 ||
            is_finite_rate(c->physics.velocity_relaxation) ||
            is_finite_rate(c->physics.pressure_relaxation) ||
            is_finite_rate(c->physics.thermal_relaxation) ||
            is_finite_rate(c->physics.phase_change));
}

static double state_bytes(const Domain *domain) {
    return BNDG_VARIABLES(domain->dim) * (double)sizeof(double);
}

/* The states and fluxes that are kept on planes through it, and the tables of elements. */
static double box_bytes(const Domain *box) {
    double plane_nodes = 0;
    for (int a = 0; a < box->dim; a++)
        plane_nodes += domain_nodes(box) / ((double)box->elements[a] * (box->degree + 1));
    return state_bytes(box) * 10 * plane_nodes + 32 * box->dim * domain_elements(box);
}

/* A position and the metric terms at each node. */
static double unstructured_bytes(const Domain *domain) {
    const int dim = domain->dim;
    const int terms = dim + dim * dim + 2 + (domain->geometry == BNDG_AXISYMMETRIC ? 4 : 0);
    return terms * (double)sizeof(double) * domain_nodes(domain);
}

/* The cells and faces of a mesh file, all of which every rank holds. */
static double cell_bytes(const Domain *domain) {
    return is_from_file(domain) ? 200 * domain->dim * domain_elements(domain) : 0;
}

/* At most: the rates of each phase's momentum and heat, and with surface tension those of its
 * viscosity and all that leads to the normals, at the nodes and again on the sides. */
static double diffusion_bytes(const Case *c) {
    const Domain *domain = &c->domain;
    int rates = c->physics.surface_tension > 0 ? 5 * domain->dim + 5 : 0;
    for (int i = 0; i < 2; i++)
        rates += (c->physics.gases[i].viscosity > 0) * (domain->dim + 1) +
                 (c->physics.gases[i].conductivity > 0);
    return rates * (1 + 2.0 * domain->dim / (domain->degree + 1)) * (double)sizeof(double) *
           domain_nodes(domain);
}

/* What the ranks share among them, and what grows as the mesh is refined. */
static double element_bytes(const Case *c, bool restart) {
    const Domain *domain = &c->domain;
    return field_copies(c, restart) * state_bytes(domain) * domain_nodes(domain) +
           diffusion_bytes(c) +
           (is_from_file(domain) ? unstructured_bytes(domain) : box_bytes(domain));
}

double memory_needed(const Case *c, bool restart) {
    return element_bytes(c, restart) + cell_bytes(&c->domain) * world.ranks;
}

double memory_needed_here(const Case *c, bool restart) {
    return memory_needed(c, restart) * launch_local_ranks() / world.ranks;
}

/* On this machine, for each element of a refined mesh, of which `meshes` are held at once. */
static double leaf_bytes(const Case *c, int meshes) {
    enum {
        FOREST_BYTES = 400 /* on every rank */
    };
    const double own = meshes * element_bytes(c, true) / domain_elements(&c->domain) / world.ranks;
    return (own + FOREST_BYTES) * launch_local_ranks();
}

static double cell_bytes_here(const Case *c) {
    return cell_bytes(&c->domain) * launch_local_ranks();
}

/* While it adapts, a run holds two meshes. A quarter of the memory is left to others. */
size_t most_elements(const Case *c) {
    const double room = 0.75 * machine_memory() - cell_bytes_here(c);
    const double most = -max_over_ranks(-room / leaf_bytes(c, 2));
    return (size_t)fmin(fmax(most, 1), MAX_NODES);
}

static bool require_bytes(const Case *c, double nodes, double needed, bool restart) {
    const double available = machine_memory();
    return all_agree(needed <= available ||
                     REFUSE(c->places[SECTION_MESH],
                            "the mesh is too large: its %.3g nodes need %s of memory on this "
                            "machine%s, and the run may use %s",
                            nodes, format_bytes(needed).text, restart ? " to restart" : "",
                            format_bytes(available).text));
}

bool require_memory(const Case *c, bool restart) {
    return require_bytes(c, domain_nodes(&c->domain), memory_needed_here(c, restart), restart);
}

/* Nearly all of a checkpoint is the states at its nodes. */
bool require_memory_to_read(const Case *c, const char *checkpoint) {
    const Domain *domain = &c->domain;
    struct stat file;
    const double bytes = max_over_ranks(stat(checkpoint, &file) == 0 ? (double)file.st_size : 0);
    const double nodes = bytes / state_bytes(domain), growth = nodes / domain_nodes(domain);
    const double needed = growth * domain_elements(domain) * leaf_bytes(c, 1) + cell_bytes_here(c);
    const bool refined = growth > 1.5;
    return require_bytes(c, nodes, refined ? needed : 0, true);
}
