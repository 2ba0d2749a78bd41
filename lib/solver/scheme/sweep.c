#include "solver/scheme/sweep.h"

#include "mesh/collective.h"
#include "solver/scheme/capillary.h"
#include "solver/scheme/passes.h"

/* The step of the paper's flux shrinks with the ratio of volume fractions across a face, so without
 * bounds on alpha1 that ratio is held in check. */
static const double paper_kept_share = 0.1;

/* For a limiter that the host has given none. */
static Bounds default_bounds(const bndg_scheme *scheme, const InitialData *initial) {
    const Bounds none = {0, 1,
                         is_paper_flux(&scheme->surface_flux->description) ? paper_kept_share : 0};
    if (scheme->model->description.compaction > 0 || scheme->source.host != NULL)
        return none;
    Bounds bounds = {initial->alpha_min, initial->alpha_max, 0};
    for (int boundary = 0; boundary < bndg_mesh_boundaries(scheme->mesh); boundary++) {
        const Condition *condition = &scheme->conditions[boundary];
        if (condition->host != NULL)
            return none;
        if (condition->has_state) {
            bounds.lower = fmin(bounds.lower, condition->state[BNDG_INDEX_ALPHA1]);
            bounds.upper = fmax(bounds.upper, condition->state[BNDG_INDEX_ALPHA1]);
        }
    }
    return bounds;
}

Bounds bndgi_alpha_bounds(const bndg_scheme *scheme, const InitialData *initial) {
    if (scheme->limiter == NULL)
        return (Bounds){0, 1, 0};
    return scheme->limiter->has_bounds ? scheme->limiter->description.bounds
                                       : default_bounds(scheme, initial);
}

/* A host that has chosen other fluxes than the robust preset's gets them. */
System bndgi_system_of(const bndg_scheme *scheme) {
    const Model *model = &scheme->model->description;
    const bool limit = isinf(model->drag) && isinf(model->compaction) &&
                       scheme->volume_flux->description.host == NULL &&
                       is_kind(&scheme->surface_flux->description, BNDG_FLUX_HLLEM);
    return limit ? EQUILIBRIUM_LIMIT : SEVEN_EQUATIONS;
}

/* Instantaneous relaxation of either kind, or chi = 1/2, stops that. The fluxes of Coquel et al.
 * have their own time step. */
bool bndgi_jumps_oscillate(const bndg_scheme *scheme) {
    const Model *model = &scheme->model->description;
    return model->host_closure == NULL && model->closure != BNDG_CHI_HALF && !isinf(model->drag) &&
           !isinf(model->compaction) && !is_paper_flux(&scheme->surface_flux->description);
}

/* The largest jump is taken to span the initial data. */
static double stiff_jump(const bndg_scheme *scheme, const InitialData *initial) {
    return bndgi_jumps_oscillate(scheme) ? initial->alpha_max - initial->alpha_min : 0;
}

static bndg_sharpening sharpening_of(const bndg_scheme *scheme) {
    if (bndgi_system_of(scheme) == SEVEN_EQUATIONS)
        return BNDG_SHARPENING_NONE;
    if (scheme->sharpening != BNDG_SHARPENING_AUTOMATIC)
        return scheme->sharpening;
    return scheme->model->description.mass_transfer > 0 ? BNDG_SHARPENING_NONE
                                                        : BNDG_SHARPENING_THINC;
}

static Discretisation describe(const bndg_scheme *scheme, const Sweep *sweep) {
    Discretisation method = {.model = &scheme->model->description,
                             .system = bndgi_system_of(scheme),
                             .volume_flux = scheme->volume_flux->description,
                             .surface_flux = scheme->surface_flux->description,
                             .has_limiter = scheme->limiter != NULL && sweep->kind != SWEEP_RATE,
                             .indicator = scheme->indicator,
                             .subcells = scheme->subcells,
                             .sharpening = sharpening_of(scheme),
                             .positivity = scheme->positivity,
                             .stiff_jump = stiff_jump(scheme, &sweep->in->initial),
                             .source = scheme->source,
                             .diffusion =
                                 diffusion_terms(&scheme->model->description, scheme->space.dim),
                             .conditions = scheme->conditions};
    if (method.has_limiter) {
        method.limiter = scheme->limiter->description;
        method.limiter.bounds = bndgi_alpha_bounds(scheme, &sweep->in->initial);
    }
    return method;
}

static bndg_status sweep_here(bndg_scheme *scheme, const Sweep *sweep, double *inverse_dt) {
    const Discretisation method = describe(scheme, sweep);
    return bndgi_make_passes(scheme, &method, sweep, inverse_dt);
}

static bndg_status check_surface_tension(const bndg_scheme *scheme) {
    if (scheme->model->description.surface_tension > 0 &&
        bndgi_system_of(scheme) == SEVEN_EQUATIONS)
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "surface tension needs the equilibrium limit: instantaneous velocity and "
                    "pressure relaxation, and the robust preset's fluxes");
    return BNDG_OK;
}

/* Without either, a no-slip wall would silently be a slip wall. */
static bndg_status check_walls(const bndg_scheme *scheme) {
    const Model *model = &scheme->model->description;
    if (is_viscous(model) || conducts(model))
        return BNDG_OK;
    for (int boundary = 0; boundary < bndg_mesh_boundaries(scheme->mesh); boundary++)
        if (scheme->conditions[boundary].no_slip)
            return FAIL(BNDG_ERROR_UNSUPPORTED,
                        "a no-slip wall needs a phase with viscosity or conductivity");
    return BNDG_OK;
}

bndg_status bndgi_sweep(bndg_scheme *scheme, Sweep sweep, double *inverse_dt) {
    double highest = 0;
    TRY(bndgi_check_relaxation(&scheme->model->description));
    TRY(check_walls(scheme));
    TRY(check_surface_tension(scheme));
    TRY(bndgi_agree(scheme->mesh, sweep_here(scheme, &sweep, &highest)));
    if (inverse_dt == NULL)
        return BNDG_OK;
    TRY(bndgi_reduce_highest(scheme->mesh, 1, &highest));
    *inverse_dt = highest;
    return BNDG_OK;
}

bndg_status bndgi_euler_step(bndg_scheme *scheme, const Solution *solution, CourantLimits limits,
                             double inverse_cfl, double *dt) {
    double inverse_positivity = 0, inverse_diffusion = 0;
    if (inverse_cfl == 0)
        TRY(without_retry(
            bndgi_sweep(scheme, (Sweep){.kind = SWEEP_CFL_DT, .in = solution, .limits = limits},
                        &inverse_cfl)));
    if (is_paper_flux(&scheme->surface_flux->description))
        TRY(without_retry(bndgi_sweep(scheme, (Sweep){.kind = SWEEP_POSITIVITY_DT, .in = solution},
                                      &inverse_positivity)));
    if (diffusion_terms(&scheme->model->description, scheme->space.dim).count > 0)
        TRY(without_retry(bndgi_sweep(scheme, (Sweep){.kind = SWEEP_DIFFUSION_DT, .in = solution},
                                      &inverse_diffusion)));
    *dt = 1 / fmax(inverse_cfl + inverse_diffusion, inverse_positivity);
    return BNDG_OK;
}

bndg_status bndgi_measure_interface(bndg_scheme *scheme, const Solution *solution) {
    TRY(check_idle(scheme));
    const Discretisation method =
        describe(scheme, &(Sweep){.kind = SWEEP_CAPILLARY, .in = solution});
    return bndgi_find_normals(scheme, &method, solution);
}

/* The step over which the equilibrium limit takes its rate is the host's likely one, if that is
 * admissible. */
bndg_status bndgi_rate(bndg_scheme *scheme, const Solution *solution, double *rate) {
    enum {
        MOST_HALVINGS = 30
    };
    Sweep sweep = {.kind = SWEEP_RATE, .in = solution, .start = solution, .share = 1};
    sweep.rate = rate;
    if (bndgi_system_of(scheme) == SEVEN_EQUATIONS)
        return without_retry(bndgi_sweep(scheme, sweep, NULL));
    TRY(bndgi_euler_step(scheme, solution, (CourantLimits){0}, 0, &sweep.dt));
    bndg_status status = bndgi_sweep(scheme, sweep, NULL);
    for (int i = 0; i < MOST_HALVINGS && status == BNDG_ERROR_INADMISSIBLE; i++) {
        sweep.dt /= 2;
        status = bndgi_sweep(scheme, sweep, NULL);
    }
    return without_retry(status);
}
