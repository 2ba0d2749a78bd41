#include "scheme/sweep.h"

#include "mesh/collective.h"
#include "scheme/crew.h"
#include "storage/layout.h"

/* The step of the paper's flux shrinks with the ratio of volume fractions across a face, so without
 * bounds on alpha1 that ratio is held in check. */
static const double paper_kept_share = 0.1;

static Bounds alpha_bounds(const bndg_scheme *scheme, const Origin *origin) {
    const Bounds none = {0, 1, is_paper_flux(scheme->surface_flux) ? paper_kept_share : 0};
    if (scheme->limiter != NULL && scheme->limiter->has_bounds)
        return scheme->limiter->bounds;
    if (scheme->model->compaction > 0 || scheme->source != NULL)
        return none;
    Bounds bounds = {origin->alpha_min, origin->alpha_max, 0};
    for (int boundary = 0; boundary < bndg_mesh_boundaries(scheme->mesh); boundary++) {
        const Condition *condition = bndgi_scheme_condition(scheme, boundary);
        if (condition->host != NULL)
            return none;
        if (condition->has_state) {
            bounds.lower = fmin(bounds.lower, condition->state[BNDG_INDEX_ALPHA1]);
            bounds.upper = fmax(bounds.upper, condition->state[BNDG_INDEX_ALPHA1]);
        }
    }
    return bounds;
}

/* The batches that need nothing from other ranks are swept while the halo is under way. */
static bndg_status sweep_here(bndg_scheme *scheme, const Sweep *sweep, double *frequency) {
    const Halo *halo = &scheme->layout->halo;
    const bool has_faces = sweep->kind != SWEEP_RELAX && sweep->kind != SWEEP_WAVES;
    if (!has_faces || scheme->mesh->communicator.ranks == 1)
        return bndgi_crew_run(scheme->crew, sweep, ALL_BATCHES, frequency);
    TRY(bndgi_halo_send(halo, sweep->in));
    const bndg_status inner = bndgi_crew_run(scheme->crew, sweep, INNER_BATCHES, frequency);
    TRY(bndgi_wait(scheme->mesh));
    TRY(inner);
    return bndgi_crew_run(scheme->crew, sweep, HALO_BATCHES, frequency);
}

bndg_status bndgi_sweep(bndg_scheme *scheme, Sweep sweep, double *frequency) {
    sweep.bounds = alpha_bounds(scheme, &sweep.in->origin);
    double highest = 0;
    TRY(bndgi_agree(scheme->mesh, sweep_here(scheme, &sweep, &highest)));
    if (frequency == NULL)
        return BNDG_OK;
    double negative = -highest;
    TRY(bndgi_reduce(scheme->mesh, BNDG_REDUCE_MIN, 1, &negative));
    *frequency = -negative;
    return BNDG_OK;
}

bndg_status bndgi_euler_step(bndg_scheme *scheme, const bndg_field *field, double waves,
                             double *dt) {
    double drain = 0;
    if (waves == 0)
        TRY(without_retry(bndgi_sweep(scheme, (Sweep){.kind = SWEEP_WAVES, .in = field}, &waves)));
    if (is_paper_flux(scheme->surface_flux))
        TRY(without_retry(bndgi_sweep(scheme, (Sweep){.kind = SWEEP_DRAIN, .in = field}, &drain)));
    *dt = 1 / fmax(waves, drain);
    return BNDG_OK;
}

bndg_status bndgi_check_operands(const bndg_scheme *scheme, const bndg_field *field) {
    REQUIRE(scheme != NULL, "the scheme is NULL");
    TRY(bndgi_field_check(field));
    if (field->scheme != scheme)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the field belongs to another scheme");
    return BNDG_OK;
}

bndg_status bndg_scheme_get_rate(bndg_scheme *scheme, const bndg_field *field, double *rate) {
    TRY(bndgi_check_operands(scheme, field));
    REQUIRE_POINTER(rate);
    Sweep sweep = {.kind = SWEEP_RATE, .in = field};
    sweep.rate = rate;
    return without_retry(bndgi_sweep(scheme, sweep, NULL));
}

bndg_status bndg_scheme_get_time_step(bndg_scheme *scheme, const bndg_field *field, double *dt) {
    TRY(bndgi_check_operands(scheme, field));
    REQUIRE_POINTER(dt);
    return bndgi_euler_step(scheme, field, 0, dt);
}
