/* A solution: a state at each node of a scheme, and a time. Its storage order is private; hosts
 * copy values in and out in the order that bndg/scheme.h gives.
 *
 * A field remembers its initial data along the boundaries, as the far field of non-reflecting
 * conditions; and their extremes of alpha1, as the limiter's default bounds. */
#ifndef BNDG_FIELD_H
#define BNDG_FIELD_H

#include "scheme.h"

#ifdef __cplusplus
extern "C" {
#endif

/* An empty field at time 0. Collective. */
BNDG_API bndg_status bndg_field_create(bndg_field **field, bndg_scheme *scheme);
BNDG_API void bndg_field_destroy(bndg_field *field);

BNDG_API double bndg_field_time(const bndg_field *field);
BNDG_API bndg_status bndg_field_set_time(bndg_field *field, double time);

/* ---- Values in and out ---- */

/* From n positions, their primitive states. `primitive` arrives as zeros. Runs on the calling
 * thread. */
typedef bndg_reply (*bndg_state_fn)(void *context, int dim, size_t n, const double *x,
                                    double *primitive);

/* Sets the initial data, in which alpha1 may be 0 or 1: see bndg/model.h. Nodes on an element's
 * surface are passed a few ulp inside it, so that a jump on a face stays sharp. The field keeps its
 * time, so set that back before a second run. Collective. */
BNDG_API bndg_status bndg_field_set_primitive(bndg_field *field, bndg_state_fn state,
                                              void *context);

/* From n positions, the region that holds each: from 0 to count - 1, or -1 in a gap, which the
 * regions beside it then fill. Runs on the calling thread. */
typedef bndg_reply (*bndg_locate_fn)(void *context, int dim, size_t n, const double *x,
                                     int *regions);

/* Says that the initial data jump at the edges of `count` regions, and are smooth within each. From
 * now on bndg_field_set_primitive and bndg_adapter_set_primitive give a node whose subcell is cut
 * the masses, momentum and energy of its pieces; other nodes take the state at their position, as
 * before. For that they also call the bndg_state_fn between the nodes. A cut subcell is in
 * equilibrium if its pieces are, under the gravity and surface tension that the model has by then.
 * A `locate` of NULL removes the regions. Since 1.2. */
BNDG_API bndg_status bndg_field_set_regions(bndg_field *field, int count, bndg_locate_fn locate,
                                            void *context);

/* How well the mesh resolved a region when the initial data were last set: dim times its volume
 * over the area of its edge, in node spacings, which are an element's width over degree + 1. From
 * a radius of 1 its volume is held to 0.5%. It is INFINITY if no edge cuts an element, and 0 if the
 * region was not found or is none of the field's. Since 1.2. */
BNDG_API double bndg_field_region_radius(const bndg_field *field, int region);

/* Replaces all values by one array of all nodes, in primitive or conserved variables, if they are
 * all admissible. They become the initial data only if the field was empty. Unless they are the
 * field's own, up to round-off, the next automatic step is as cautious as a first one.
 * Collective. */
BNDG_API bndg_status bndg_field_set_values(bndg_field *field, bndg_variables variables,
                                           const double *values);

BNDG_API bndg_status bndg_field_get_values(const bndg_field *field, bndg_variables variables,
                                           size_t first, size_t count, double *values);

/* ---- Derived quantities ---- */

/* Velocities along an axis that the mesh lacks are 0. */
typedef enum bndg_quantity {
    BNDG_ALPHA1 = 0,
    BNDG_RHO1 = 1,
    BNDG_U1 = 2,
    BNDG_V1 = 3,
    BNDG_W1 = 4,
    BNDG_P1 = 5,
    BNDG_T1 = 6,
    BNDG_RHO2 = 7,
    BNDG_U2 = 8,
    BNDG_V2 = 9,
    BNDG_W2 = 10,
    BNDG_P2 = 11,
    BNDG_T2 = 12,
    BNDG_DENSITY = 13,          /* alpha1 rho1 + alpha2 rho2 */
    BNDG_PRESSURE = 14,         /* alpha1 p1 + alpha2 p2 */
    BNDG_DENSITY_GRADIENT = 15, /* the length of the gradient of BNDG_DENSITY in each element */
    BNDG_BLENDING = 16,         /* the element's blending factor in the stage that made it */
    BNDG_LEVEL = 17             /* how often the element has been halved; since 1.1 */
} bndg_quantity;

/* The name used in files, such as "alpha1"; NULL past the last quantity. */
BNDG_API const char *bndg_quantity_name(bndg_quantity quantity);

/* One value a node. */
BNDG_API bndg_status bndg_field_get_quantity(const bndg_field *field, bndg_quantity quantity,
                                             size_t first, size_t count, double *values);

/* The extremes over the nodes. Collective. */
BNDG_API bndg_status bndg_field_get_range(const bndg_field *field, bndg_quantity quantity,
                                          double *lowest, double *highest);

/* The polynomial through a quantity's nodal values, at n positions inside the mesh. A position on
 * a face takes the element on its upper side, if there is one; on an unstructured mesh, that with
 * the lower global id. Collective. */
BNDG_API bndg_status bndg_field_sample(const bndg_field *field, bndg_quantity quantity, size_t n,
                                       const double *x, double *values);

/* ---- Integrals, by the Lobatto quadrature. Collective. ---- */

/* Momentum, energy and entropy are summed over both phases. */
typedef enum bndg_total {
    BNDG_TOTAL_MASS1 = 0,
    BNDG_TOTAL_MASS2 = 1,
    BNDG_TOTAL_MOMENTUM_X = 2,
    BNDG_TOTAL_MOMENTUM_Y = 3,
    BNDG_TOTAL_MOMENTUM_Z = 4,
    BNDG_TOTAL_ENERGY = 5,
    BNDG_TOTAL_KINETIC_ENERGY = 6,
    BNDG_TOTAL_ENTROPY = 7, /* -sum(alpha rho s), the convex entropy, which shocks lower */
    /* The surface tension times the area of the interface; BNDG_TOTAL_ENERGY leaves it out. It
     * takes the scheme's threads and memory, as a step does, so a source cannot ask for it; a hook
     * can. Since 1.1. */
    BNDG_TOTAL_SURFACE_ENERGY = 8
} bndg_total;

BNDG_API bndg_status bndg_field_get_total(const bndg_field *field, bndg_total total, double *value);

/* From n positions and primitive states, one value a point, such as the difference from an exact
 * solution. Positions are those that bndg_state_fn gets. Runs on the calling thread. */
typedef bndg_reply (*bndg_integrand_fn)(void *context, int dim, size_t n, const double *x,
                                        const double *primitive, double *values);

/* The L1, L2 and maximum norms of those values, not divided by the volume. Any of the three may
 * be NULL. */
BNDG_API bndg_status bndg_field_get_norms(const bndg_field *field, bndg_integrand_fn integrand,
                                          void *context, double *l1, double *l2, double *maximum);

#ifdef __cplusplus
}
#endif

#endif
