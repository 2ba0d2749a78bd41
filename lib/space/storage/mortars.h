/* The hanging faces that touch this rank, mapped to lanes of their own, and what solving them
 * leaves for the sides of the elements there. */
#ifndef BNDG_LIB_SPACE_STORAGE_MORTARS_H
#define BNDG_LIB_SPACE_STORAGE_MORTARS_H

#include "base/basis/halves.h"
#include "space/storage/lane_link.h"
#include "space/storage/metrics.h"

typedef struct {
    LaneLink sides[MAX_HANGING_SIDES]; /* the coarse one first */
} Mortar;

enum {
    JUMP_VALUES = 6 /* that the indicator keeps of a side */
};

typedef struct {
    Halves halves;
    size_t batches;
    Mortar *faces;   /* [batch][lane]; those of a batch have the same coarse side */
    int64_t *smooth; /* [batch][lane], as a mask, in the stage under way */

    /* [batch][side][node][item][lane], in the order of the coarse side's nodes; NULL on a Cartesian
     * box. The items are the area vector out of the coarse element, for a unit of its reference
     * area, and the factor that makes a flux through that the flux of the node's own element. */
    double *areas;

    /* What the sides get. A Source's index counts those of all batches, and their nodes are in the
     * order of the coarse one's. */
    size_t sides;
    LaneLink *places;        /* [element][side], for those that hang */
    double *ghosts, *fluxes; /* [index][node][variable][lane]: outer states, and the flux as felt */
    double *jumps;           /* [index][value][lane] */
} Mortars;

/* Mortars that were zeroed can be released, even if this fails. */
bndg_status bndgi_mortars_build(Mortars *mortars, const Space *space, LaneMap map, const Halo *halo,
                                const Metrics *metrics);
void bndgi_mortars_release(Mortars *mortars);

#endif
