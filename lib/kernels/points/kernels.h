/* The physics on the host's own arrays of points. Arguments have been checked. */
#ifndef BNDG_LIB_KERNELS_POINTS_KERNELS_H
#define BNDG_LIB_KERNELS_POINTS_KERNELS_H

#include "base/dispatch.h"
#include "physics/flux.h"
#include "physics/limiter.h"
#include "physics/model.h"

typedef struct {
    /* The first inadmissible point, or n. */
    size_t (*find_inadmissible)(const Model *model, size_t n, bndg_variables variables,
                                const double *states);
    /* The first that is not a unit vector, or n. */
    size_t (*find_bad_normal)(size_t n, const double *normal);
    /* From primitive to conserved variables, or the reverse. */
    bndg_status (*convert)(const Model *model, size_t n, bndg_variables from, const double *in,
                           double *out);
    bndg_status (*wave_speeds)(const Model *model, size_t n, const double *normal,
                               const double *conserved, double *speeds);
    bndg_status (*physical_flux)(const Model *model, size_t n, const double *normal,
                                 const double *conserved, double *flux);
    bndg_status (*fluctuations)(const Model *model, const Flux *flux, size_t n,
                                const double *normal, const double *left, const double *right,
                                double *minus, double *plus);
    bndg_status (*relax)(const Model *model, size_t n, double dt, double *conserved);
    bndg_status (*limit)(const Model *model, Bounds bounds, size_t elements, size_t nodes,
                         const double *weights, double *conserved);
    /* How far all points may go from `safe` towards `target`, up to 1, while they keep within the
     * bounds and keep a fraction of their margins. */
    double (*safe_share)(const Model *model, Bounds bounds, double fraction, size_t n,
                         const double *safe, const double *target);
} PointKernels;

extern const PointKernels ALL_TABLES(, bndgi_point_kernels);

#endif
