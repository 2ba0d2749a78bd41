/* A stepper's life and settings. */
#include "solver/stepper/stepper.h"

#include "mesh/collective.h"
#include "solver/stepper/method.h"

bndg_status bndgi_register_create(bndg_field **field, bndg_scheme *scheme) {
    TRY(bndg_field_create(field, scheme));
    (*field)->is_register = true;
    return BNDG_OK;
}

static bndg_status create_registers(bndg_stepper *stepper) {
    const Method *method = method_of(stepper->method);
    TRY(bndgi_register_create(&stepper->stages[0], stepper->scheme));
    if (method->stages > 1)
        TRY(bndgi_register_create(&stepper->stages[1], stepper->scheme));
    if (method->kept_share > 0)
        TRY(bndgi_register_create(&stepper->kept, stepper->scheme));
    return BNDG_OK;
}

bndg_status bndg_stepper_create(bndg_stepper **stepper, bndg_scheme *scheme, bndg_method method) {
    REQUIRE_POINTER(stepper);
    *stepper = NULL;
    REQUIRE_POINTER(scheme);
    REQUIRE_ENUM(method, BNDG_AUTOMATIC);
    bndg_status status = bndgi_agree(scheme->mesh, ALLOCATE(*stepper, 1));
    if (status == BNDG_OK && *stepper != NULL) {
        /* The registers keep the scheme alive. */
        **stepper = (bndg_stepper){.scheme = scheme, .method = method, .progress.dt_factor = 1};
        status = create_registers(*stepper);
    }
    if (status != BNDG_OK) {
        bndg_stepper_destroy(*stepper);
        *stepper = NULL;
    }
    return status;
}

void bndg_stepper_destroy(bndg_stepper *stepper) {
    if (stepper == NULL)
        return;
    bndg_adapter_destroy(stepper->adapter);
    bndg_field_destroy(stepper->kept_input);
    bndg_field_destroy(stepper->kept);
    bndg_field_destroy(stepper->stages[1]);
    bndg_field_destroy(stepper->stages[0]);
    free(stepper);
}

bndg_status bndg_stepper_set_cfl(bndg_stepper *stepper, double cfl) {
    REQUIRE_POINTER(stepper);
    REQUIRE(cfl > 0 && isfinite(cfl), "cfl is %g; it must be finite and > 0", cfl);
    stepper->cfl = cfl;
    return BNDG_OK;
}

bndg_status bndg_stepper_set_time_step(bndg_stepper *stepper, double dt) {
    REQUIRE_POINTER(stepper);
    REQUIRE(dt >= 0 && isfinite(dt), "dt is %g; it must be finite and >= 0", dt);
    stepper->fixed_dt = dt;
    return BNDG_OK;
}

bndg_status bndg_stepper_set_adapter(bndg_stepper *stepper, bndg_adapter *adapter) {
    REQUIRE_POINTER(stepper);
    if (adapter != NULL && adapter->scheme != stepper->scheme)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the adapter belongs to another scheme");
    if (adapter != NULL)
        add_owner(&adapter->owners);
    bndg_adapter_destroy(stepper->adapter);
    stepper->adapter = adapter;
    return BNDG_OK;
}

bndg_status bndg_stepper_set_stage_hook(bndg_stepper *stepper, bndg_stage_fn hook, void *context) {
    REQUIRE_POINTER(stepper);
    stepper->stage_hook = hook;
    stepper->stage_context = context;
    return BNDG_OK;
}

bndg_status bndg_stepper_set_step_hook(bndg_stepper *stepper, bndg_step_fn hook, void *context) {
    REQUIRE_POINTER(stepper);
    stepper->step_hook = hook;
    stepper->step_context = context;
    return BNDG_OK;
}

size_t bndg_stepper_count(const bndg_stepper *stepper, bndg_counter counter) {
    return stepper != NULL && (unsigned)counter < COUNTERS ? stepper->progress.counts[counter] : 0;
}
