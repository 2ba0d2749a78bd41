/* The workers of one rank, and the threads that run them. */
#ifndef BNDG_LIB_SCHEME_CREW_H
#define BNDG_LIB_SCHEME_CREW_H

#include "kernel/kernels.h"

typedef struct {
    int count;
    bndg_parallel_for_fn parallel_for; /* NULL for the library's own threads */
    void *context;
} Threads;

typedef struct Crew Crew;

bndg_status bndgi_crew_create(Crew **crew, const Layout *layout, Isa isa, Threads threads);
void bndgi_crew_destroy(Crew *crew);

/* Raises `frequency` to the highest that a worker finds. A failure is that of the first batch. */
bndg_status bndgi_crew_run(Crew *crew, const Discretisation *method, const Sweep *sweep,
                           Selection selection, double *frequency);

#endif
