#include "solver/parts/limiter.h"

#include <stdint.h>

bndg_status bndg_limiter_create_scaling(bndg_limiter **limiter, bndg_model *model) {
    REQUIRE_POINTER(limiter);
    *limiter = NULL;
    REQUIRE_POINTER(model);
    TRY(ALLOCATE(*limiter, 1));
    add_owner(&model->owners);
    (*limiter)->model = model;
    (*limiter)->description.bounds = (Bounds){0, 1, 0};
    return BNDG_OK;
}

bndg_status bndg_limiter_create_custom(bndg_limiter **limiter, bndg_model *model,
                                       bndg_limiter_fn function, void *context) {
    REQUIRE_POINTER(limiter);
    *limiter = NULL;
    REQUIRE_POINTER(function);
    TRY(bndg_limiter_create_scaling(limiter, model));
    (*limiter)->description.host = function;
    (*limiter)->description.context = context;
    return BNDG_OK;
}

void bndg_limiter_destroy(bndg_limiter *limiter) {
    if (limiter == NULL || !remove_owner(&limiter->owners))
        return;
    bndg_model_destroy(limiter->model);
    free(limiter);
}

bndg_status bndg_limiter_set_bounds(bndg_limiter *limiter, double lower, double upper) {
    REQUIRE_POINTER(limiter);
    REQUIRE(0 <= lower && lower <= upper && upper <= 1,
            "the bounds on alpha1 are %g and %g; they need 0 <= lower <= upper <= 1", lower, upper);
    if (limiter->description.host != NULL)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "only the scaling limiter has bounds");
    limiter->has_bounds = true;
    limiter->description.bounds = (Bounds){lower, upper, 0};
    return BNDG_OK;
}

bndg_status bndg_limiter_apply(const bndg_limiter *limiter, int dim, size_t elements, size_t nodes,
                               const double *weights, double *conserved) {
    REQUIRE_POINTER(limiter);
    REQUIRE_POINTER(weights);
    REQUIRE(nodes >= 1 && nodes <= INT32_MAX, "an element has %zu nodes; it needs 1 to 2^31 - 1",
            nodes);
    const size_t n = elements <= SIZE_MAX / nodes ? elements * nodes : SIZE_MAX;
    TRY(bndgi_check_array(limiter->model, dim, n, conserved));
    for (size_t i = 0; i < n; i++)
        REQUIRE(weights[i] > 0 && isfinite(weights[i]),
                "weight %zu is %g; it must be finite and > 0", i, weights[i]);
    if (limiter->description.host != NULL)
        return bndgi_reply_status(limiter->description.host(limiter->description.context, dim,
                                                            elements, nodes, weights, conserved),
                                  "limiter");
    return point_kernels(limiter->model, dim)
        ->limit(&limiter->model->description, limiter->description.bounds, elements, nodes, weights,
                conserved);
}
