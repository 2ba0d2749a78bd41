#include "physics/model.h"

#include "formula/kernels.h"

bndg_status bndg_model_create(bndg_model **model, bndg_eos *phase1, bndg_eos *phase2) {
    REQUIRE_POINTER(model);
    *model = NULL;
    REQUIRE_POINTER(phase1);
    REQUIRE_POINTER(phase2);
    TRY(ALLOCATE(*model, 1));
    add_owner(&phase1->owners);
    add_owner(&phase2->owners);
    (*model)->eos[0] = phase1;
    (*model)->eos[1] = phase2;
    (*model)->widest_isa = bndgi_widest_isa();
    return BNDG_OK;
}

void bndg_model_destroy(bndg_model *model) {
    if (model == NULL || !remove_owner(&model->owners))
        return;
    bndg_eos_destroy(model->eos[0]);
    bndg_eos_destroy(model->eos[1]);
    free(model);
}

bndg_status bndg_model_set_closure(bndg_model *model, bndg_closure closure) {
    REQUIRE_POINTER(model);
    REQUIRE_ENUM(closure, BNDG_CHI_ONE);
    model->closure = closure;
    model->host_closure = NULL;
    return BNDG_OK;
}

bndg_status bndg_model_set_custom_closure(bndg_model *model, bndg_closure_fn closure,
                                          void *context) {
    REQUIRE_POINTER(model);
    REQUIRE_POINTER(closure);
    model->host_closure = closure;
    model->closure_context = context;
    return BNDG_OK;
}

bndg_status bndg_model_set_velocity_relaxation(bndg_model *model, double lambda) {
    REQUIRE_POINTER(model);
    REQUIRE(lambda >= 0, "the velocity relaxation's lambda is %g; it must be >= 0", lambda);
    model->drag = lambda;
    return BNDG_OK;
}

bndg_status bndg_model_set_pressure_relaxation(bndg_model *model, double mu) {
    REQUIRE_POINTER(model);
    REQUIRE(mu >= 0, "the pressure relaxation's mu is %g; it must be >= 0", mu);
    model->compaction = mu;
    return BNDG_OK;
}

bndg_status bndg_model_set_gravity(bndg_model *model, int dim, const double *gravity) {
    REQUIRE_POINTER(model);
    REQUIRE_DIM(dim);
    REQUIRE_POINTER(gravity);
    for (int a = 0; a < dim; a++)
        REQUIRE(isfinite(gravity[a]), "gravity[%d] is %g; it must be finite", a, gravity[a]);
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        model->gravity[a] = a < dim ? gravity[a] : 0;
    return BNDG_OK;
}

bndg_status bndg_model_get_wave_speeds(const bndg_model *model, int dim, size_t n,
                                       const double *normal, const double *conserved,
                                       double *speeds) {
    REQUIRE_POINTER(speeds);
    TRY(bndgi_check_states(model, dim, n, BNDG_CONSERVED, conserved, "point"));
    TRY(bndgi_check_normals(model, dim, n, normal));
    return point_kernels(model, dim)->wave_speeds(model, n, normal, conserved, speeds);
}

bndg_status bndg_model_get_flux(const bndg_model *model, int dim, size_t n, const double *normal,
                                const double *conserved, double *flux) {
    REQUIRE_POINTER(flux);
    TRY(bndgi_check_states(model, dim, n, BNDG_CONSERVED, conserved, "point"));
    TRY(bndgi_check_normals(model, dim, n, normal));
    return point_kernels(model, dim)->physical_flux(model, n, normal, conserved, flux);
}

bndg_status bndg_model_relax(const bndg_model *model, int dim, size_t n, double dt,
                             double *conserved) {
    REQUIRE(dt >= 0 && isfinite(dt), "dt is %g; it must be finite and >= 0", dt);
    TRY(bndgi_check_states(model, dim, n, BNDG_CONSERVED, conserved, "point"));
    return point_kernels(model, dim)->relax(model, n, dt, conserved);
}
