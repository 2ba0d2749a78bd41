/* A host's EOS, closure, flux and limiter, on the host's own arrays. */
#include "support/hosts.h"

enum {
    N = 300,
    SIZE = N * BNDG_MAX_VARIABLES
};

static const bndg_reply REFUSALS[] = {BNDG_FAIL, BNDG_RETRY, BNDG_STOP};

/* D- then D+ of the same random pairs at each call. */
static double *fluctuations(const Physics *p, const bndg_flux *flux) {
    random_seed(2);
    const double *normal = random_normals(p->dim, N), *left = random_conserved(p, N, 0.5);
    double *result = scratch_array(2 * (size_t)SIZE);
    CHECK_OK(bndg_flux_apply(flux, p->dim, N, normal, left, random_conserved(p, N, 0.5), result,
                             result + SIZE));
    return result;
}

static void check_same_flux(const Physics *p, bndg_model *twin, bndg_flux_kind kind) {
    bndg_flux *own = create_flux(p->model, kind), *other = create_flux(twin, kind);
    CHECK_AT_MOST(
        relative_difference(2 * (size_t)SIZE, fluctuations(p, other), fluctuations(p, own)), 1e-13);
    bndg_flux_destroy(own);
    bndg_flux_destroy(other);
}

static void check_same_physics(const Physics *p, bndg_model *twin, bndg_flux_kind first_kind) {
    const size_t size = N * (size_t)p->variables;
    const double *u = random_conserved(p, N, 1), *normal = random_normals(p->dim, N);
    for (bndg_variables to = BNDG_PRIMITIVE; to <= BNDG_ENTROPIC; to++)
        CHECK_AT_MOST(relative_difference(size, converted(twin, p->dim, N, BNDG_CONSERVED, u, to),
                                          converted(p->model, p->dim, N, BNDG_CONSERVED, u, to)),
                      1e-12);
    const double *primitive = converted(p->model, p->dim, N, BNDG_CONSERVED, u, BNDG_PRIMITIVE);
    const double *back = converted(twin, p->dim, N, BNDG_PRIMITIVE, primitive, BNDG_CONSERVED);
    CHECK_AT_MOST(relative_difference(size, back, u), 1e-13);
    double speeds[2][7 * N];
    CHECK_OK(bndg_model_get_wave_speeds(twin, p->dim, N, normal, u, speeds[0]));
    CHECK_OK(bndg_model_get_wave_speeds(p->model, p->dim, N, normal, u, speeds[1]));
    CHECK_AT_MOST(relative_difference(COUNT(speeds[0]), speeds[0], speeds[1]), 1e-13);
    for (bndg_flux_kind kind = first_kind; kind <= BNDG_FLUX_HLLEM; kind++)
        check_same_flux(p, twin, kind);
}

TEST(a_custom_eos_equal_to_a_built_in_gives_its_results) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        Host hosts[2] = {{.part = &p.gases[0]}, {.part = &p.gases[1]}};
        bndg_model *twin = create_host_model(&hosts[0], &hosts[1], p.closure);
        check_same_physics(&p, twin, BNDG_FLUX_CENTRAL);
        CHECK(hosts[0].calls > 0 && hosts[1].calls > 0);
        bndg_model_destroy(twin);
    }
}

TEST(a_custom_closure_equal_to_a_built_in_gives_its_results) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        Host host = {.part = p.gases};
        bndg_model *twin = create_model(p.gases, BNDG_CHI_ZERO);
        CHECK_OK(bndg_model_set_custom_closure(twin, host_closure, &host));
        if (p.closure != BNDG_CHI_HALF)
            CHECK_OK(bndg_model_set_closure(twin, p.closure));
        check_same_physics(&p, twin, BNDG_FLUX_ENTROPY_CONSERVATIVE);
        CHECK((host.calls > 0) == (p.closure == BNDG_CHI_HALF));
        bndg_model_destroy(twin);
    }
}

TEST(a_custom_eos_is_refused_where_its_laws_are_needed) {
    Host host = {.part = STIFFENED_GASES};
    bndg_eos_callbacks callbacks = HOST_EOS;
    callbacks.entropy = NULL;
    bndg_eos *eos = NULL;
    CHECK_OK(bndg_eos_create_custom(&eos, &callbacks, &host, STIFFENED_GASES->p_inf, 0, 0));
    callbacks = (bndg_eos_callbacks){0}; /* the table was copied */
    double state[7] = {0.5, 1, 0, 1, 1, 0, 1}, out[7] = {0.5};
    CHECK_OK(bndg_eos_energy(eos, 1, &state[1], &state[3], out + 1));
    CHECK_ERROR(bndg_eos_entropy(eos, 1, &state[1], out + 1, out + 2), BNDG_ERROR_UNSUPPORTED,
                "entropy");
    bndg_model *model = join_phases(create_eos(STIFFENED_GASES), eos, BNDG_CHI_ZERO);
    CHECK_ERROR(bndg_model_convert(model, 1, 1, BNDG_PRIMITIVE, state, BNDG_ENTROPIC, out),
                BNDG_ERROR_UNSUPPORTED, "entropy");
    CHECK_ERROR(bndg_model_convert(model, 1, 1, BNDG_ENTROPIC, state, BNDG_PRIMITIVE, out),
                BNDG_ERROR_UNSUPPORTED, "custom EOS");
    for (bndg_flux_kind kind = 0; kind <= BNDG_FLUX_ENTROPY_STABLE; kind++) {
        bndg_flux *flux = NULL;
        CHECK_ERROR(bndg_flux_create(&flux, model, kind), BNDG_ERROR_UNSUPPORTED, "custom EOS");
    }
    bndg_model_destroy(model);
}

static void check_eos_calls(Host *host, bndg_status status) {
    const double one = 1, ten = 10;
    double out[7] = {0};
    bndg_eos *eos = NULL;
    CHECK_OK(bndg_eos_create_custom(&eos, &HOST_EOS, host, 0, 0, 0));
    CHECK_ERROR(bndg_eos_evaluate(eos, 1, &one, &ten, NULL, out, NULL), status, "EOS");
    CHECK_ERROR(bndg_eos_energy(eos, 1, &one, &one, out), status, "EOS");
    CHECK_ERROR(bndg_eos_entropy(eos, 1, &one, &ten, out), status, "EOS");
    bndg_model *model = join_phases(eos, create_eos(STIFFENED_GASES), BNDG_CHI_ZERO);
    const double state[7] = {0.5, 1, 0, 5, 1, 0, 5};
    for (bndg_variables from = BNDG_PRIMITIVE; from <= BNDG_CONSERVED; from++)
        CHECK_ERROR(bndg_model_convert(model, 1, 1, from, state, 1 - from, out), status, "EOS");
    CHECK_ERROR(bndg_model_get_flux(model, 1, 1, &one, state, out), status, "EOS");
    bndg_model_destroy(model);
}

TEST(a_custom_eos_that_refuses_or_gives_nan_fails_the_call) {
    Host host = {.part = STIFFENED_GASES, .faults = 1000};
    check_eos_calls(&host, BNDG_ERROR_INADMISSIBLE);
    for (size_t r = 0; r < COUNT(REFUSALS); r++) {
        host.reply = REFUSALS[r];
        check_eos_calls(&host, BNDG_ERROR_CALLBACK);
    }
}

TEST(outside_a_step_any_refusal_of_a_closure_or_flux_fails_the_call) {
    const double normal = 1, state[7] = {0.5, 1, 0, 5, 1, 0, 5};
    double minus[7], plus[7];
    bndg_model *model = create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
    bndg_flux *inner = create_flux(model, BNDG_FLUX_RUSANOV), *flux = NULL;
    Host of_flux = {.part = inner}, of_closure = {.part = STIFFENED_GASES};
    CHECK_OK(bndg_flux_create_custom(&flux, model, host_flux, &of_flux));
    CHECK_OK(bndg_model_set_custom_closure(model, host_closure, &of_closure));
    for (size_t r = 0; r < COUNT(REFUSALS); r++) {
        of_flux.reply = of_closure.reply = REFUSALS[r];
        CHECK_OK(bndg_flux_apply(flux, 1, 1, &normal, state, state, minus, plus));
        of_flux.faults = 1;
        CHECK_ERROR(bndg_flux_apply(flux, 1, 1, &normal, state, state, minus, plus),
                    BNDG_ERROR_CALLBACK, "flux");
        of_closure.faults = 2;
        CHECK_ERROR(bndg_flux_apply(inner, 1, 1, &normal, state, state, minus, plus),
                    BNDG_ERROR_CALLBACK, "closure");
        CHECK_ERROR(bndg_model_get_wave_speeds(model, 1, 1, &normal, state, minus),
                    BNDG_ERROR_CALLBACK, "closure");
    }
    of_closure = (Host){.part = STIFFENED_GASES, .faults = 1};
    CHECK_ERROR(bndg_flux_apply(inner, 1, 1, &normal, state, state, minus, plus),
                BNDG_ERROR_INADMISSIBLE, "closure");
    bndg_flux_destroy(flux);
    bndg_flux_destroy(inner);
    bndg_model_destroy(model);
}
