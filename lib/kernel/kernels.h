/* What the scheme asks of the vector kernels. */
#ifndef BNDG_LIB_KERNEL_KERNELS_H
#define BNDG_LIB_KERNEL_KERNELS_H

#include "base/dispatch.h"
#include "base/outcome.h"
#include "scheme/sweep.h"

#include <stdint.h>

typedef enum {
    ALL_BATCHES,
    INNER_BATCHES,
    HALO_BATCHES
} Selection;

typedef struct Batch Batch;

/* One thread's share of a sweep. */
typedef struct {
    size_t first, end;   /* its batches */
    Batch *batch;        /* its scratch memory, released with free() */
    int64_t nanoseconds; /* that its last sweep took */
    double frequency;
    Outcome outcome;
} Worker;

typedef struct {
    bndg_status (*equip)(Worker *worker, const bndg_scheme *scheme, const Layout *layout);
    void (*sweep)(Worker *worker, const Sweep *sweep, Selection selection);
    /* bndg_limiter_apply, for the scaling limiter and valid arguments. */
    bndg_status (*limit)(const bndg_limiter *limiter, size_t elements, size_t nodes,
                         const double *weights, double *conserved);
} SchemeKernels;

extern const SchemeKernels ALL_TABLES(, bndgi_scheme_kernels);

static inline const SchemeKernels *scheme_kernels(Isa isa, int dim) {
    return FIND_TABLE(SchemeKernels, bndgi_scheme_kernels, isa, dim);
}

#endif
