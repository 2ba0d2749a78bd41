#include "solver/memory.h"

#include "process/launch.h"
#include "process/machine.h"
#include "process/ranks.h"

#include <math.h>

static bool is_finite_rate(double coefficient) {
    return coefficient > 0 && isfinite(coefficient);
}

/* The field and the stepper's copies of it. A checkpoint is read into one more, which is freed
 * before relaxation at a finite rate takes its own. */
static int field_copies(const Case *c, bool restart) {
    return 3 + (c->stepping.method == BNDG_SSPRK104 || c->stepping.method == BNDG_AUTOMATIC) +
           (restart || is_finite_rate(c->physics.velocity_relaxation) ||
            is_finite_rate(c->physics.pressure_relaxation));
}

/* The fields; the states and fluxes that are kept on planes through the box; and the tables of
 * elements. */
double memory_needed(const Case *c, bool restart) {
    const Box *box = &c->box;
    const int copies = field_copies(c, restart);
    const double state = BNDG_VARIABLES(box->dim) * (double)sizeof(double);
    double plane_nodes = 0;
    for (int a = 0; a < box->dim; a++)
        plane_nodes += box_nodes(box) / ((double)box->elements[a] * (box->degree + 1));
    return state * (copies * box_nodes(box) + 10 * plane_nodes) + 32 * box->dim * box_elements(box);
}

double memory_needed_here(const Case *c, bool restart) {
    return memory_needed(c, restart) * launch_local_ranks() / world.ranks;
}

bool require_memory(const Case *c, bool restart) {
    const double needed = memory_needed_here(c, restart), available = machine_memory();
    return all_agree(needed <= available ||
                     REFUSE(c->places[SECTION_MESH],
                            "the mesh is too large: its %.3g nodes need %s of memory on this "
                            "machine%s, and the run may use %s",
                            box_nodes(&c->box), format_bytes(needed).text,
                            restart ? " to restart" : "", format_bytes(available).text));
}
