#include "solver/scheme/passes.h"

#include "mesh/collective.h"
#include "solver/scheme/capillary.h"

/* The batches that need nothing from other ranks are swept while an exchange is under way. */
static bndg_status sweep_while_waiting(bndg_scheme *scheme, const Discretisation *method,
                                       const Sweep *sweep, double *inverse_dt) {
    const bool alone = scheme->mesh->communicator.ranks == 1;
    if (!alone) {
        const bndg_status inner =
            bndgi_workers_run(scheme->workers, method, sweep, INNER_BATCHES, inverse_dt);
        TRY(bndgi_wait(scheme->mesh));
        TRY(inner);
    }
    if (scheme->layout->mortars.batches > 0)
        TRY(bndgi_workers_run(scheme->workers, method, sweep, MORTARS, inverse_dt));
    return bndgi_workers_run(scheme->workers, method, sweep, alone ? ALL_BATCHES : HALO_BATCHES,
                             inverse_dt);
}

/* Makes the pass, and starts to exchange what it leaves. Collective. */
static bndg_status find_diffusion(bndg_scheme *scheme, const Discretisation *method,
                                  const Solution *in) {
    const Layout *layout = scheme->layout;
    const Sweep pass = {.kind = SWEEP_DIFFUSION, .in = in};
    double no_dt = 0;
    TRY(bndgi_agree(scheme->mesh, sweep_while_waiting(scheme, method, &pass, &no_dt)));
    return bndgi_auxiliary_send(&layout->diffusion, &layout->space, lane_map(layout),
                                &layout->halo);
}

/* An interface moves little in a step, so all its stages share the normals of its start. A hook may
 * have swept another field between two of them. Collective. */
static bndg_status keep_normals(bndg_scheme *scheme, const Discretisation *method,
                                const Sweep *sweep) {
    Capillary *capillary = &scheme->layout->capillary;
    if (sweep->in == sweep->start)
        capillary->found_for = NULL;
    if (method->model->surface_tension == 0 || capillary->found_for == sweep->start)
        return BNDG_OK;
    return bndgi_find_normals(scheme, method, sweep->start);
}

bndg_status bndgi_make_passes(bndg_scheme *scheme, const Discretisation *method, const Sweep *sweep,
                              double *inverse_dt) {
    if (sweep->kind == SWEEP_CFL_DT || sweep->kind == SWEEP_FORESIGHT ||
        sweep->kind == SWEEP_MEASURE_VOLUME)
        return bndgi_workers_run(scheme->workers, method, sweep, ALL_BATCHES, inverse_dt);
    const bool diffuses = needs_fluxes(sweep) && method->diffusion.count > 0;
    if (needs_fluxes(sweep))
        TRY(keep_normals(scheme, method, sweep));
    if (diffuses)
        TRY(bndgi_layout_fit_auxiliary(scheme->layout, &scheme->layout->diffusion,
                                       (size_t)method->diffusion.rates, AUXILIARY_FLUXES));
    if (scheme->mesh->communicator.ranks > 1)
        TRY(bndgi_solution_send_halo(sweep->in, halo_layers(method)));
    Sweep last = *sweep;
    if (diffuses) {
        TRY(find_diffusion(scheme, method, sweep->in));
        last.arriving = &scheme->layout->diffusion;
    }
    return sweep_while_waiting(scheme, method, &last, inverse_dt);
}
