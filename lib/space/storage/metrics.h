/* The geometry of the elements, mapped to lanes. A box has a few numbers an element, and curved
 * elements have theirs by node. */
#ifndef BNDG_LIB_SPACE_STORAGE_METRICS_H
#define BNDG_LIB_SPACE_STORAGE_METRICS_H

#include "space/curved.h"
#include "space/storage/lanes.h"

/* What a mesh does not need is NULL. */
typedef struct {
    double *extents; /* [batch][axis][lower, size][lane] */

    /* These are [batch][node][item][lane]. On a face, the area vectors of both elements have the
     * same bits, but for their sign. */
    double *terms;     /* the area vector of each axis, 1 / Jacobian, and the share of the volume */
    double *positions; /* dim items */
    double *revolved;  /* the extra area of either axis, and the two hoop areas */
} Metrics;

/* Metrics that were zeroed can be released, even if this fails. */
bndg_status bndgi_metrics_build(Metrics *metrics, const Space *space, LaneMap map);
void bndgi_metrics_release(Metrics *metrics);

/* The area vectors of a side of an element on any rank, in the order of the side that meets it. A
 * box has them only in 2D, for its radial weights. `scratch` serves a curved mesh. */
bndg_status bndgi_facing_areas(const Metrics *metrics, const Space *space, LaneMap map,
                               MetricTerms *scratch, Neighbour other, Point *areas);

#endif
