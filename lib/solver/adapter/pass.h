/* One pass of adaptation, in which each element changes by at most one level. */
#ifndef BNDG_LIB_SOLVER_ADAPTER_PASS_H
#define BNDG_LIB_SOLVER_ADAPTER_PASS_H

#include "solver/adapter/adapter.h"

typedef struct {
    double duration; /* that the buffers are to last */
    double horizon;  /* beyond which no boundary is asked what it sends in */
    int least_level; /* that every element is to have */
    bool merges;
} Request;

typedef struct {
    bool changed;
    bool unfinished; /* an element still lacks its level, or its buffer */
    double duration; /* that the buffers will last */
} Result;

/* Collective. */
bndg_status bndgi_adapt_once(const bndg_adapter *adapter, bndg_field *field, Request request,
                             Result *result);

#endif
