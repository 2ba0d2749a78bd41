/* The limiter on a batch: the built-in one, or the host's. */
#ifndef BNDG_LIB_KERNELS_SWEEP_LIMITING_H
#define BNDG_LIB_KERNELS_SWEEP_LIMITING_H

#include "kernels/batch/batch.h"
#include "kernels/equations/common/zhang_shu.h"

ROUTINE void ask_host_limiter(const Batch *batch, State *states) {
    const Limiter *limiter = &batch->method.limiter;
    const int count = batch->count;
    double *weights = (double *)batch->host, *conserved = weights + LANES * count;
    for (int i = 0; i < count; i++) {
        scatter_lanes(weights, count, 0, i, batch->weights[i]);
        for (int v = 0; v < VARIABLES; v++)
            scatter_lanes(conserved, count, v, i, states[i].v[v]);
    }
    CALL_HOST(batch->physics.outcome, "limiter",
              limiter->host(limiter->context, DIM, LANES, (size_t)count, weights, conserved));
    for (int i = 0; i < count; i++)
        for (int v = 0; v < VARIABLES; v++)
            states[i].v[v] = gather_lanes(conserved, count, v, i);
}

/* Applies the limiter. False if it has left all the states as they were. */
FORMULA bool limit_batch(const Batch *batch, State *states) {
    const Limiter *limiter = &batch->method.limiter;
    if (!batch->method.has_limiter)
        return false;
    if (limiter->host != NULL) {
        ask_host_limiter(batch, states);
        return true;
    }
    State mean;
    return !limit_element(&batch->physics, limiter->bounds,
                          (Element){states, batch->weights, batch->count}, &mean);
}

#endif
