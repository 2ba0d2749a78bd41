/* Instantaneous compaction with a host's EOS that is hard to iterate on. */
#include "kernels/sources/fluids.h"

/* An ideal gas under a constant pressure `offset`, with a sound speed that is
 * reported `error` times too high. */
typedef struct {
    double offset, error;
} Awkward;

static bndg_reply evaluate(void *context, size_t n, const double *rho, const double *e, double *p,
                           double *c, double *T) {
    const Awkward *gas = context;
    for (size_t i = 0; i < n; i++) {
        p[i] = gas->offset + 0.4 * rho[i] * e[i];
        c[i] = gas->error * sqrt(0.4 * (e[i] + p[i] / rho[i]));
        T[i] = e[i];
    }
    return BNDG_CONTINUE;
}

static bndg_reply energy(void *context, size_t n, const double *rho, const double *p, double *e) {
    for (size_t i = 0; i < n; i++)
        e[i] = (p[i] - ((const Awkward *)context)->offset) / (0.4 * rho[i]);
    return BNDG_CONTINUE;
}

static bndg_model *model_of(Awkward gases[2]) {
    const bndg_eos_callbacks table = {sizeof table, evaluate, energy, NULL};
    bndg_eos *eos[2] = {NULL, NULL};
    for (int i = 0; i < 2; i++)
        CHECK_OK(bndg_eos_create_custom(&eos[i], &table, &gases[i], 0, 0, 0));
    bndg_model *model = join_phases(eos[0], eos[1], BNDG_CHI_ZERO);
    set_relaxation(model, 0, INFINITY);
    return model;
}

/* The iteration ends at a change of 1e-9 of the smaller alpha, and the moduli are near p. */
TEST(pressures_meet_even_if_the_hosts_sound_speed_misleads) {
    static const double errors[] = {0.1, 0.5, 0.7, 1, 3, 30};
    for (size_t i = 0; i < COUNT(errors); i++) {
        Awkward gases[2] = {{0, errors[i]}, {0, errors[i]}};
        bndg_model *model = model_of(gases);
        double *u =
            converted(model, 1, 50, BNDG_PRIMITIVE, random_states(1, 50, 1), BNDG_CONSERVED);
        check_context("%g times the sound speed", errors[i]);
        CHECK_OK(bndg_model_relax(model, 1, 50, 0, u));
        const double *w = converted(model, 1, 50, BNDG_CONSERVED, u, BNDG_PRIMITIVE);
        for (size_t k = 0; k < 50; k++)
            CHECK_NEAR(variable(w, 50, 3)[k] / variable(w, 50, 6)[k], 1, 1e-7);
        bndg_model_destroy(model);
    }
}

/* The first gas has spent all its energy before the second is up to its least pressure. */
TEST(pressures_that_cannot_meet_are_reported) {
    Awkward gases[2] = {{100, 1}, {0, 1}};
    bndg_model *model = model_of(gases);
    const double w[7] = {0.1, 1, 0, 101, 1, 0, 1};
    double *u = converted(model, 1, 1, BNDG_PRIMITIVE, w, BNDG_CONSERVED);
    CHECK_ERROR(bndg_model_relax(model, 1, 1, 0, u), BNDG_ERROR_INADMISSIBLE, "no equilibrium");
    bndg_model_destroy(model);
}
