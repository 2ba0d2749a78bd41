/* One state for a subcell that holds several: it has their masses, momentum and energy, and is in
 * equilibrium if they are. */
#ifndef BNDG_LIB_SOLVER_FIELD_MIXING_H
#define BNDG_LIB_SOLVER_FIELD_MIXING_H

#include "mesh/cells/shape.h"
#include "solver/parts/model.h"

/* An admissible primitive state, and its position. */
typedef struct {
    Point x;
    double v[BNDG_MAX_VARIABLES];
} Sample;

/* What one region has of a subcell. */
typedef struct {
    double share; /* of the volume */
    Point centroid;
    Sample near; /* at the region's nearest to the node */
    Sample deep; /* elsewhere in the region */
} Portion;

/* Sets the primitive state of the node at `node->x`, and spoils the portions. `spacing` is that of
 * the nodes. */
bndg_status bndgi_mix(const bndg_model *model, int dim, double spacing, int count,
                      Portion *portions, Sample *node);

#endif
