/* What the scheme asks of the vector kernels. */
#ifndef BNDG_LIB_KERNELS_SWEEP_KERNELS_H
#define BNDG_LIB_KERNELS_SWEEP_KERNELS_H

#include "base/dispatch.h"
#include "base/outcome.h"
#include "kernels/batch/discretisation.h"
#include "kernels/batch/sweep.h"

#include <stdint.h>

typedef enum {
    ALL_BATCHES,
    INNER_BATCHES,
    HALO_BATCHES,
    MORTARS /* the hanging faces, which come before any batch that has one */
} Selection;

/* One thread's share of a sweep. */
typedef struct {
    int number;
    size_t first, end; /* its batches */
    size_t planned;    /* as many as its scratch memory was made for */
    size_t first_mortar, end_mortar;
    struct Batch *batch; /* its scratch memory, released with free() */
    int64_t nanoseconds; /* that its last sweep took */
    double inverse_dt;
    Outcome outcome;
} Worker;

typedef struct {
    bndg_status (*scratch_size)(const Layout *layout, size_t batches, size_t *bytes);
    void (*arrange_scratch)(Worker *worker, const Layout *layout);
    void (*sweep)(Worker *worker, const Discretisation *method, const Sweep *sweep,
                  Selection selection);
} SweepKernels;

#define PASTE_SYSTEM(system) bndgi_sweep_##system
#define SWEEP_KERNELS(system) PASTE_SYSTEM(system)

extern const SweepKernels ALL_TABLES(, bndgi_sweep_seven), ALL_TABLES(, bndgi_sweep_equilibrium);

static inline const SweepKernels *sweep_kernels(System system, Isa isa, int dim) {
    return system == SEVEN_EQUATIONS ? FIND_TABLE(SweepKernels, bndgi_sweep_seven, isa, dim)
                                     : FIND_TABLE(SweepKernels, bndgi_sweep_equilibrium, isa, dim);
}

#endif
