#include "solver/memory.h"

#include "process/machine.h"
#include "process/ranks.h"

#include <math.h>

static bool is_finite_rate(double coefficient) {
    return coefficient > 0 && isfinite(coefficient);
}

/* The field and the stepper's copies of it; the states and fluxes that are kept on planes through
 * the box; and the tables of elements. */
double solver_memory(const Case *c) {
    const Box *box = &c->box;
    const int copies = 3 + (c->stepping.method == BNDG_SSPRK104) +
                       (is_finite_rate(c->physics.velocity_relaxation) ||
                        is_finite_rate(c->physics.pressure_relaxation));
    const double state = BNDG_VARIABLES(box->dim) * (double)sizeof(double);
    double plane_nodes = 0;
    for (int a = 0; a < box->dim; a++)
        plane_nodes += box_nodes(box) / ((double)box->elements[a] * (box->degree + 1));
    return state * (copies * box_nodes(box) + 10 * plane_nodes) + 32 * box->dim * box_elements(box);
}

bool require_memory(const Case *c) {
    const double needed = solver_memory(c) / world.ranks;
    return all_agree(needed <= machine_memory() ||
                     REFUSE(c->places[SECTION_MESH],
                            "the mesh is too large: its %.3g nodes need %s of memory%s, and this "
                            "machine has %s",
                            box_nodes(&c->box), format_bytes(needed).text,
                            world.ranks > 1 ? " a rank" : "", format_bytes(machine_memory()).text));
}
