/* The workers of one rank, and the threads that run them. */
#ifndef BNDG_LIB_SOLVER_SCHEME_WORKERS_H
#define BNDG_LIB_SOLVER_SCHEME_WORKERS_H

#include "kernels/sweep/kernels.h"

typedef struct {
    int count;
    bndg_parallel_for_fn parallel_for; /* NULL for the library's own threads */
    void *context;
} Threads;

typedef struct Workers Workers;

bndg_status bndgi_workers_create(Workers **workers, const Layout *layout, Isa isa, Threads threads);
void bndgi_workers_destroy(Workers *workers);

/* Raises `inverse_dt` to the highest that a worker finds. A failure is that of the first batch. */
bndg_status bndgi_workers_run(Workers *workers, const Discretisation *method, const Sweep *sweep,
                              Selection selection, double *inverse_dt);

int bndgi_workers_count(const Workers *workers);

/* True only for the callbacks that the workers call. */
bool bndgi_workers_are_busy(const Workers *workers);

#endif
