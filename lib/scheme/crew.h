/* The workers of one rank, and the threads that run them. */
#ifndef BNDG_LIB_SCHEME_CREW_H
#define BNDG_LIB_SCHEME_CREW_H

#include "kernel/kernels.h"

bndg_status bndgi_crew_create(Crew **crew, const bndg_scheme *scheme, const Layout *layout, Isa isa,
                              Threads threads);
void bndgi_crew_destroy(Crew *crew);

/* Raises `frequency` to the highest that a worker finds. A failure is that of the first batch. */
bndg_status bndgi_crew_run(Crew *crew, const Sweep *sweep, Selection selection, double *frequency);

#endif
