/* The physics on the host's own batches of points. Arguments have been checked. */
#ifndef BNDG_LIB_FORMULA_KERNELS_H
#define BNDG_LIB_FORMULA_KERNELS_H

#include "base/dispatch.h"
#include "physics/flux.h"

typedef struct {
    /* The first inadmissible point, or n. */
    size_t (*find_defect)(const bndg_model *model, size_t n, bndg_variables variables,
                          const double *states);
    /* The first that is not a unit vector, or n. */
    size_t (*find_bad_normal)(size_t n, const double *normal);
    /* From primitive to conserved variables, or the reverse. */
    bndg_status (*convert)(const bndg_model *model, size_t n, bndg_variables from, const double *in,
                           double *out);
    bndg_status (*wave_speeds)(const bndg_model *model, size_t n, const double *normal,
                               const double *conserved, double *speeds);
    bndg_status (*physical_flux)(const bndg_model *model, size_t n, const double *normal,
                                 const double *conserved, double *flux);
    bndg_status (*fluctuations)(const bndg_flux *flux, size_t n, const double *normal,
                                const double *left, const double *right, double *minus,
                                double *plus);
    bndg_status (*relax)(const bndg_model *model, size_t n, double dt, double *conserved);
} PointKernels;

extern const PointKernels ALL_TABLES(, bndgi_point_kernels);

static inline const PointKernels *point_kernels(const bndg_model *model, int dim) {
    return FIND_TABLE(PointKernels, bndgi_point_kernels, model->widest_isa, dim);
}

/* Refuses NULL, a bad dimension, and more points than an array can hold. */
bndg_status bndgi_check_batch(const bndg_model *model, int dim, size_t n, const double *states);

/* Also refuses a batch with an inadmissible state; `what` names its points in the message. */
bndg_status bndgi_check_states(const bndg_model *model, int dim, size_t n, bndg_variables variables,
                               const double *states, const char *what);

bndg_status bndgi_check_normals(const bndg_model *model, int dim, size_t n, const double *normal);

#endif
