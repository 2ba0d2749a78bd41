/* Integrals, means and extremes of the host's functions of a field, over regions of its volume and
 * of its boundaries. They are cheap enough to follow every step. Since 1.2. */
#ifndef BNDG_MEASURE_H
#define BNDG_MEASURE_H

#include "field.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BNDG_MAX_MEASURES 64

/* In place of the index of a boundary. */
#define BNDG_VOLUME (-1)

typedef enum bndg_statistic {
    BNDG_STATISTIC_INTEGRAL =
        0, /* by the Lobatto quadrature, over the full turn of a mesh with a radius */
    BNDG_STATISTIC_MEAN = 1, /* that, over the volume or the area of the region */
    BNDG_STATISTIC_MIN = 2,  /* over the nodes */
    BNDG_STATISTIC_MAX = 3
} bndg_statistic;

/* For n nodes, the value of each measure that is taken on `boundary`, which may be BNDG_VOLUME.
 * `values` and `inside` have `count` variables, one a measure. `inside` arrives as ones, and a 0
 * leaves a node out of that measure's region. Nodes on an element's surface are passed a few ulp
 * inside it.
 *
 * `state` has the primitive variables, and then T1, T2 and the speeds of sound c1 and c2.
 *
 * `face` is NULL in the volume. On a boundary it has 2 dim + 2 variables: the outward unit normal,
 * and then the mass, momentum and energy that the scheme lets out, for a unit of area and of time.
 * Those are sums over the phases, with viscous stress and conduction. On a wall the flux of
 * momentum is the force on it. */
typedef bndg_reply (*bndg_measure_fn)(void *context, int dim, size_t n, int count, int boundary,
                                      const double *x, const double *state, const double *face,
                                      double *values, double *inside);

/* Takes `count` measures at once. Each has an index as in bndg_mesh_boundary_name, or BNDG_VOLUME;
 * and a bndg_statistic. A result is NaN if a value in its region is not finite, or if the region is
 * empty and it is no integral. Results do not depend on threads or ranks, bit for bit. It takes the
 * scheme's threads, as a step does, so a hook can call it and a source cannot. Collective. */
BNDG_API bndg_status bndg_field_measure(const bndg_field *field, int count, const int *boundaries,
                                        const int *statistics, bndg_measure_fn measure,
                                        void *context, double *results);

#ifdef __cplusplus
}
#endif

#endif
