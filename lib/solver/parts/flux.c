#include "solver/parts/flux.h"

static bndg_status create(bndg_flux **flux, bndg_model *model) {
    TRY(ALLOCATE(*flux, 1));
    add_owner(&model->owners);
    (*flux)->model = model;
    return BNDG_OK;
}

bndg_status bndg_flux_create(bndg_flux **flux, bndg_model *model, bndg_flux_kind kind) {
    REQUIRE_POINTER(flux);
    *flux = NULL;
    REQUIRE_POINTER(model);
    REQUIRE_ENUM(kind, BNDG_FLUX_HLLEM);
    if (is_paper_flux(&(Flux){.kind = kind}) && has_custom_eos(&model->description))
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "the entropy-conservative and entropy-stable fluxes hold only for stiffened "
                    "and Noble-Abel gases, not for a custom EOS");
    TRY(create(flux, model));
    (*flux)->description.kind = kind;
    (*flux)->description.epsilon_nu = kind == BNDG_FLUX_ENTROPY_STABLE ? 0.2 : 0;
    return BNDG_OK;
}

bndg_status bndg_flux_create_custom(bndg_flux **flux, bndg_model *model, bndg_flux_fn function,
                                    void *context) {
    REQUIRE_POINTER(flux);
    *flux = NULL;
    REQUIRE_POINTER(model);
    REQUIRE_POINTER(function);
    TRY(create(flux, model));
    (*flux)->description.host = function;
    (*flux)->description.context = context;
    return BNDG_OK;
}

void bndg_flux_destroy(bndg_flux *flux) {
    if (flux == NULL || !remove_owner(&flux->owners))
        return;
    bndg_model_destroy(flux->model);
    free(flux);
}

bndg_status bndg_flux_set_dissipation(bndg_flux *flux, double epsilon_nu) {
    REQUIRE_POINTER(flux);
    REQUIRE(epsilon_nu >= 0 && isfinite(epsilon_nu), "epsilon_nu is %g; it must be finite and >= 0",
            epsilon_nu);
    if (!is_kind(&flux->description, BNDG_FLUX_ENTROPY_STABLE))
        return FAIL(BNDG_ERROR_UNSUPPORTED, "only the entropy-stable flux has an epsilon_nu");
    flux->description.epsilon_nu = epsilon_nu;
    return BNDG_OK;
}

bndg_status bndg_flux_apply(const bndg_flux *flux, int dim, size_t n, const double *normal,
                            const double *left, const double *right, double *minus, double *plus) {
    REQUIRE_POINTER(flux);
    REQUIRE_POINTER(minus);
    REQUIRE_POINTER(plus);
    TRY(bndgi_check_states(flux->model, dim, n, BNDG_CONSERVED, left, "left point"));
    TRY(bndgi_check_states(flux->model, dim, n, BNDG_CONSERVED, right, "right point"));
    TRY(bndgi_check_normals(flux->model, dim, n, normal));
    if (flux->description.host != NULL)
        return bndgi_reply_status(flux->description.host(flux->description.context, dim, n, normal,
                                                         left, right, minus, plus),
                                  "flux");
    return point_kernels(flux->model, dim)
        ->fluctuations(&flux->model->description, &flux->description, n, normal, left, right, minus,
                       plus);
}
