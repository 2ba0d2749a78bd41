#include "solver/parts/trace.h"

#include "physics/density.h"
#include "physics/gas.h"

static bool is_pure(double alpha1) {
    return alpha1 == 0 || alpha1 == 1;
}

bool bndgi_has_pure_state(size_t n, const double *primitive) {
    for (size_t i = 0; i < n; i++)
        if (is_pure(primitive[i]))
            return true;
    return false;
}

static bool admits(const bndg_eos *eos, double rho, double p) {
    return all(is_admissible_gas(&eos->description.gas, splat(rho), splat(p)));
}

static bndg_status match_temperature(const bndg_model *model, int present, double rho, double p,
                                     double *trace_rho) {
    double T = 0;
    TRY(bndgi_eos_temperature(model->eos[present], rho, p, &T));
    const bndg_status status = bndg_eos_density(model->eos[1 - present], 1, &p, &T, trace_rho);
    if (status != BNDG_ERROR_INADMISSIBLE)
        return status;
    return FAIL(status,
                "the trace of the absent phase %d needs a density: none has p = %g and T = %g",
                2 - present, p, T);
}

/* Variable v of the state is state[v * stride]. */
static bndg_status add_trace(const bndg_model *model, int dim, double *state, size_t stride) {
    const int present = state[0] == 1 ? 0 : 1, absent = 1 - present;
    const double *fluid = state + (size_t)BNDG_INDEX_DENSITY(dim, present + 1) * stride;
    double *trace = state + (size_t)BNDG_INDEX_DENSITY(dim, absent + 1) * stride;
    const double p = fluid[(size_t)(dim + 1) * stride];
    if (!admits(model->eos[present], fluid[0], p) ||
        p + model->description.eos[absent].gas.p_inf <= 0)
        return BNDG_OK;
    for (size_t a = 1; a <= (size_t)dim; a++)
        if (!isfinite(fluid[a * stride]))
            return BNDG_OK;
    if (!admits(model->eos[absent], trace[0], p))
        TRY(match_temperature(model, present, fluid[0], p, &trace[0]));
    for (size_t v = 1; v <= (size_t)dim + 1; v++)
        trace[v * stride] = fluid[v * stride];
    state[0] = present == 0 ? 1 - trace_fraction : trace_fraction;
    return BNDG_OK;
}

bndg_status bndgi_add_traces(const bndg_model *model, int dim, size_t n, double *primitive) {
    for (size_t i = 0; i < n; i++)
        if (is_pure(primitive[i]))
            TRY(add_trace(model, dim, primitive + i, n));
    return BNDG_OK;
}
