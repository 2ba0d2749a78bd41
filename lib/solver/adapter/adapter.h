#ifndef BNDG_LIB_SOLVER_ADAPTER_ADAPTER_H
#define BNDG_LIB_SOLVER_ADAPTER_ADAPTER_H

#include "bndg/adapter.h"
#include "solver/field/field.h"

struct bndg_adapter {
    Owners owners;
    bndg_scheme *scheme;
    int levels;
    size_t limit; /* on the elements of all ranks */
    bndg_criterion_fn criterion;
    bndg_moved_fn moved;
    void *criterion_context, *moved_context;
};

/* As bndg_adapter_adapt. No boundary is asked about a time beyond the horizon. Collective. */
bndg_status bndgi_adapt(bndg_adapter *adapter, bndg_field *field, double duration, double horizon);

#endif
