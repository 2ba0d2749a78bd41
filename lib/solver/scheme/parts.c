/* The choice of a scheme's parts. */
#include "solver/scheme/scheme.h"

static bndg_status check_model(const bndg_scheme *scheme, const bndg_model *model,
                               const char *part) {
    if (model != scheme->model)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the %s was created for another model", part);
    return BNDG_OK;
}

static void hold_flux(bndg_flux **slot, bndg_flux *flux) {
    add_owner(&flux->owners);
    bndg_flux_destroy(*slot);
    *slot = flux;
}

static void hold_limiter(bndg_limiter **slot, bndg_limiter *limiter) {
    if (limiter != NULL)
        add_owner(&limiter->owners);
    bndg_limiter_destroy(*slot);
    *slot = limiter;
}

typedef struct {
    bndg_flux *volume, *surface;
    bndg_limiter *limiter;
} Handles;

static bndg_status create_handles(Handles *handles, bndg_model *model, bool robust) {
    const bool central = robust && has_custom_eos(&model->description);
    TRY(bndg_flux_create(&handles->volume, model,
                         central ? BNDG_FLUX_CENTRAL : BNDG_FLUX_ENTROPY_CONSERVATIVE));
    TRY(bndg_flux_create(&handles->surface, model,
                         robust ? BNDG_FLUX_HLLEM : BNDG_FLUX_ENTROPY_STABLE));
    return robust ? BNDG_OK : bndg_limiter_create_scaling(&handles->limiter, model);
}

bndg_status bndg_scheme_set_preset(bndg_scheme *scheme, bndg_preset preset) {
    REQUIRE_POINTER(scheme);
    REQUIRE_ENUM(preset, BNDG_PRESET_PAPER);
    const bool robust = preset == BNDG_PRESET_ROBUST;
    Handles handles = {0};
    const bndg_status status = create_handles(&handles, scheme->model, robust);
    if (status == BNDG_OK) {
        hold_flux(&scheme->volume_flux, handles.volume);
        hold_flux(&scheme->surface_flux, handles.surface);
        hold_limiter(&scheme->limiter, handles.limiter);
        scheme->indicator =
            (Indicator){.kind = robust ? BNDG_INDICATOR_MODAL : BNDG_INDICATOR_NONE};
        scheme->subcells = BNDG_SUBCELLS_SECOND_ORDER;
        scheme->sharpening = BNDG_SHARPENING_AUTOMATIC;
        scheme->positivity = robust ? BNDG_POSITIVITY_SUBCELLS : BNDG_POSITIVITY_NONE;
    }
    bndg_flux_destroy(handles.volume);
    bndg_flux_destroy(handles.surface);
    bndg_limiter_destroy(handles.limiter);
    return status;
}

bndg_status bndg_scheme_set_volume_flux(bndg_scheme *scheme, bndg_flux *flux) {
    REQUIRE_POINTER(scheme);
    REQUIRE_POINTER(flux);
    TRY(check_model(scheme, flux->model, "flux"));
    if (flux->description.host == NULL &&
        !is_kind(&flux->description, BNDG_FLUX_ENTROPY_CONSERVATIVE) &&
        !is_kind(&flux->description, BNDG_FLUX_CENTRAL))
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "a volume flux is entropy conservative, central or custom, not dissipative");
    hold_flux(&scheme->volume_flux, flux);
    return BNDG_OK;
}

bndg_status bndg_scheme_set_surface_flux(bndg_scheme *scheme, bndg_flux *flux) {
    REQUIRE_POINTER(scheme);
    REQUIRE_POINTER(flux);
    TRY(check_model(scheme, flux->model, "flux"));
    hold_flux(&scheme->surface_flux, flux);
    return BNDG_OK;
}

bndg_status bndg_scheme_set_limiter(bndg_scheme *scheme, bndg_limiter *limiter) {
    REQUIRE_POINTER(scheme);
    if (limiter != NULL)
        TRY(check_model(scheme, limiter->model, "limiter"));
    hold_limiter(&scheme->limiter, limiter);
    return BNDG_OK;
}

bndg_status bndg_scheme_set_indicator(bndg_scheme *scheme, bndg_indicator indicator) {
    REQUIRE_POINTER(scheme);
    REQUIRE_ENUM(indicator, BNDG_INDICATOR_MODAL);
    scheme->indicator = (Indicator){.kind = indicator};
    return BNDG_OK;
}

bndg_status bndg_scheme_set_custom_indicator(bndg_scheme *scheme, bndg_indicator_fn indicator,
                                             void *context) {
    REQUIRE_POINTER(scheme);
    REQUIRE_POINTER(indicator);
    scheme->indicator.host = indicator;
    scheme->indicator.context = context;
    return BNDG_OK;
}

bndg_status bndg_scheme_set_subcells(bndg_scheme *scheme, bndg_subcells subcells) {
    REQUIRE_POINTER(scheme);
    REQUIRE_ENUM(subcells, BNDG_SUBCELLS_SECOND_ORDER);
    scheme->subcells = subcells;
    return BNDG_OK;
}

bndg_status bndg_scheme_set_sharpening(bndg_scheme *scheme, bndg_sharpening sharpening) {
    REQUIRE_POINTER(scheme);
    REQUIRE_ENUM(sharpening, BNDG_SHARPENING_AUTOMATIC);
    scheme->sharpening = sharpening;
    return BNDG_OK;
}

bndg_status bndg_scheme_set_positivity(bndg_scheme *scheme, bndg_positivity positivity) {
    REQUIRE_POINTER(scheme);
    REQUIRE_ENUM(positivity, BNDG_POSITIVITY_SUBCELLS);
    scheme->positivity = positivity;
    return BNDG_OK;
}

bndg_status bndg_scheme_set_source(bndg_scheme *scheme, bndg_source_fn source, void *context) {
    REQUIRE_POINTER(scheme);
    scheme->source = (SourceTerm){source, context};
    return BNDG_OK;
}
