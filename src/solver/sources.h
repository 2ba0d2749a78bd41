/* A case's sources and the forces of its rotating frame, as the source term of a scheme. */
#ifndef BNDG_SRC_SOLVER_SOURCES_H
#define BNDG_SRC_SOLVER_SOURCES_H

#include "case/case.h"
#include "solver/points.h"

#include <stdatomic.h>

/* A scheme keeps a pointer to this, so it must not move. */
typedef struct {
    const Case *c;
    Fluids fluids;
    VariableSet reads;
    atomic_bool faulty; /* one has had no finite value */
    Place fault_place;
    Phrase fault;
} Sources;

bool set_sources(Sources *sources, const Case *c, Fluids fluids, bndg_scheme *scheme);

/* False, with a recorded failure, if one has had no finite value. Collective. */
bool sources_held(const Sources *sources);

#endif
