/* A case's adapter. */
#ifndef BNDG_SRC_SOLVER_ADAPTATION_H
#define BNDG_SRC_SOLVER_ADAPTATION_H

#include "case/case.h"

/* The adapter keeps a pointer to this, so it must not move. */
typedef struct {
    const Case *c;
    bndg_scheme *scheme;
    bndg_adapter *adapter; /* NULL if the case has no levels; to be destroyed */
} Adaptation;

/* Its limit is what the machine's memory holds. Collective. */
bool adaptation_create(Adaptation *adaptation, const Case *c, bndg_scheme *scheme);

/* After a failure with this status, says what to do if the mesh has outgrown the memory. */
void advise_on_levels(const Adaptation *adaptation, bndg_status status);

/* Sets a field's initial data, and adapts the mesh to them if the case asks. Collective. */
bndg_status set_adapted(const Adaptation *adaptation, bndg_field *field, bndg_state_fn state,
                        void *context);

#endif
