/* Initial data in regions: a node whose subcell they cut takes what the subcell holds of each. */
#ifndef BNDG_LIB_SOLVER_FIELD_REGIONS_H
#define BNDG_LIB_SOLVER_FIELD_REGIONS_H

#include "solver/field/mixing.h"
#include "solver/field/pieces.h"
#include "solver/scheme/scheme.h"

/* One pass over the elements of a scheme. */
typedef struct {
    const bndg_scheme *scheme;
    bndg_state_fn state;
    void *context;
    Search search;
    Portion *portions; /* room for one of each region */
    int *node_regions; /* of a block */
    double *weights;   /* this and the next, of an element */
    Brick *subcells;
} Cutter;

/* For blocks of up to `nodes` nodes. Whatever the status, release it. */
bndg_status bndgi_cutter_prepare(Cutter *cutter, const bndg_scheme *scheme, Regions regions,
                                 bndg_state_fn state, void *context, size_t nodes);
void bndgi_cutter_release(Cutter *cutter);

/* Amends the admissible primitive states that the nodes of the elements first, ...,
 * first + count - 1 have taken at the positions x. */
bndg_status bndgi_cut_elements(Cutter *cutter, size_t first, size_t count, const double *x,
                               double *primitive);

/* After all elements, sets the radii of the regions. Collective. */
bndg_status bndgi_cutter_set_radii(const Cutter *cutter);

#endif
