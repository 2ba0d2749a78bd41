#ifndef BNDG_LIB_SOLVER_PARTS_MODEL_H
#define BNDG_LIB_SOLVER_PARTS_MODEL_H

#include "base/memory.h"
#include "kernels/points/kernels.h"
#include "physics/eos.h"

struct bndg_model {
    Owners owners;
    Model description;
    bndg_eos *eos[2];
    Isa widest_isa; /* kept because asking the processor is slow */
};

static inline const PointKernels *point_kernels(const bndg_model *model, int dim) {
    return FIND_TABLE(PointKernels, bndgi_point_kernels, model->widest_isa, dim);
}

/* Refuses a combination that is not supported. The setters cannot, as they come in any order. */
bndg_status bndgi_check_relaxation(const Model *model);

/* Refuses NULL, a bad dimension, and more points than an array can hold. */
bndg_status bndgi_check_array(const bndg_model *model, int dim, size_t n, const double *states);

/* Also refuses an array with an inadmissible state; `what` names its points in the message. */
bndg_status bndgi_check_states(const bndg_model *model, int dim, size_t n, bndg_variables variables,
                               const double *states, const char *what);

bndg_status bndgi_check_normals(const bndg_model *model, int dim, size_t n, const double *normal);

#endif
