/* Bad arguments get a status, and a message that names them. */
#include "support/hosts.h"

static const double STATE[7] = {0.5, 1, 0, 5, 1, 0, 5}, BAD_STATE[7] = {0.5, 1, 0, 5, 1, 0, -5};
static const double NORMAL = 1;

TEST(a_gas_refuses_impossible_constants) {
    static const struct {
        Gas gas;
        const char *word;
    } faults[] = {{{1, 0, 1, 0, 0}, "gamma"},        {{0.9, 0, 1, 0, 0}, "gamma"},
                  {{NAN, 0, 1, 0, 0}, "gamma"},      {{INFINITY, 0, 1, 0, 0}, "gamma"},
                  {{2, -1, 1, 0, 0}, "p_inf"},       {{2, NAN, 1, 0, 0}, "p_inf"},
                  {{2, INFINITY, 1, 0, 0}, "p_inf"}, {{2, 0, 0, 0, 0}, "cv"},
                  {{2, 0, NAN, 0, 0}, "cv"},         {{2, 0, INFINITY, 0, 0}, "cv"},
                  {{2, 0, 1, -1, 0}, "b is"},        {{2, 0, 1, NAN, 0}, "b is"},
                  {{2, 0, 1, 0, NAN}, "q is"},       {{2, 0, 1, 0, -INFINITY}, "q is"}};
    bndg_eos *good = create_eos(STIFFENED_GASES);
    for (size_t i = 0; i < COUNT(faults); i++) {
        const Gas *g = &faults[i].gas;
        bndg_eos *eos = good;
        CHECK_REFUSED(bndg_eos_create_noble_abel(&eos, g->gamma, g->p_inf, g->cv, g->b, g->q),
                      faults[i].word);
        CHECK(eos == NULL);
    }
    bndg_eos_destroy(good);
}

TEST(an_eos_refuses_bad_arguments) {
    bndg_eos *eos = NULL;
    bndg_eos_callbacks tables[3] = {HOST_EOS, HOST_EOS, HOST_EOS};
    tables[0].size = 0;
    tables[1].evaluate = NULL;
    tables[2].energy = NULL;
    CHECK_REFUSED(bndg_eos_create_stiffened(NULL, 2, 0, 1), "eos");
    CHECK_REFUSED(bndg_eos_create_stiffened(&eos, 1, 0, 1), "gamma");
    CHECK_REFUSED(bndg_eos_create_custom(NULL, &HOST_EOS, NULL, 0, 0, 0), "eos");
    CHECK_REFUSED(bndg_eos_create_custom(&eos, NULL, NULL, 0, 0, 0), "callbacks");
    CHECK_REFUSED(bndg_eos_create_custom(&eos, &tables[0], NULL, 0, 0, 0), "size");
    CHECK_REFUSED(bndg_eos_create_custom(&eos, &tables[1], NULL, 0, 0, 0), "evaluate");
    CHECK_REFUSED(bndg_eos_create_custom(&eos, &tables[2], NULL, 0, 0, 0), "energy");
    CHECK_REFUSED(bndg_eos_create_custom(&eos, &HOST_EOS, NULL, NAN, 0, 0), "p_inf");
    eos = create_eos(STIFFENED_GASES);
    const double x = 2;
    double y = 0;
    bndg_status (*const maps[])(const bndg_eos *, size_t, const double *, const double *,
                                double *) = {bndg_eos_energy, bndg_eos_entropy};
    for (size_t m = 0; m < COUNT(maps); m++) {
        CHECK_REFUSED(maps[m](NULL, 1, &x, &x, &y), "eos is NULL");
        CHECK_REFUSED(maps[m](eos, 1, NULL, &x, &y), "rho is NULL");
        CHECK_REFUSED(maps[m](eos, 1, &x, NULL, &y), "NULL");
        CHECK_REFUSED(maps[m](eos, 1, &x, &x, NULL), "NULL");
    }
    CHECK_REFUSED(bndg_eos_evaluate(NULL, 1, &x, &x, &y, NULL, NULL), "eos is NULL");
    CHECK_REFUSED(bndg_eos_evaluate(eos, 1, NULL, &x, &y, NULL, NULL), "rho is NULL");
    CHECK_REFUSED(bndg_eos_evaluate(eos, 1, &x, NULL, &y, NULL, NULL), "e is NULL");
    bndg_eos_destroy(eos);
    bndg_eos_destroy(NULL);
}

TEST(a_model_refuses_bad_settings) {
    bndg_eos *eos = create_eos(STIFFENED_GASES);
    bndg_model *model = NULL;
    const double gravity[2] = {1, NAN};
    CHECK_REFUSED(bndg_model_create(NULL, eos, eos), "model");
    CHECK_REFUSED(bndg_model_create(&model, NULL, eos), "phase1");
    CHECK_REFUSED(bndg_model_create(&model, eos, NULL), "phase2");
    CHECK_OK(bndg_model_create(&model, eos, eos));
    CHECK_REFUSED(bndg_model_set_closure(NULL, BNDG_CHI_ONE), "model");
    CHECK_REFUSED(bndg_model_set_closure(model, (bndg_closure)3), "closure");
    CHECK_REFUSED(bndg_model_set_custom_closure(NULL, host_closure, NULL), "model");
    CHECK_REFUSED(bndg_model_set_custom_closure(model, NULL, NULL), "closure");
    CHECK_REFUSED(bndg_model_set_velocity_relaxation(NULL, 1), "model");
    CHECK_REFUSED(bndg_model_set_velocity_relaxation(model, -1), "lambda");
    CHECK_REFUSED(bndg_model_set_velocity_relaxation(model, NAN), "lambda");
    CHECK_REFUSED(bndg_model_set_pressure_relaxation(NULL, 1), "model");
    CHECK_REFUSED(bndg_model_set_pressure_relaxation(model, -INFINITY), "mu");
    CHECK_REFUSED(bndg_model_set_pressure_relaxation(model, NAN), "mu");
    CHECK_REFUSED(bndg_model_set_gravity(NULL, 1, gravity), "model");
    CHECK_REFUSED(bndg_model_set_gravity(model, 4, gravity), "dim");
    CHECK_REFUSED(bndg_model_set_gravity(model, 1, NULL), "gravity");
    CHECK_REFUSED(bndg_model_set_gravity(model, 2, gravity), "gravity[1]");
    bndg_model_destroy(model);
    bndg_model_destroy(NULL);
    bndg_eos_destroy(eos);
}

TEST(a_model_refuses_bad_batches) {
    bndg_model *model = create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
    const bndg_variables from = BNDG_CONSERVED, to = BNDG_PRIMITIVE;
    const double lengths[] = {0, 2, NAN};
    double out[7] = {0};
    CHECK_OK(bndg_model_convert(model, 1, 0, from, STATE, to, out));
    CHECK_REFUSED(bndg_model_convert(NULL, 1, 1, from, STATE, to, out), "model");
    CHECK_REFUSED(bndg_model_convert(model, 0, 1, from, STATE, to, out), "dim");
    CHECK_REFUSED(bndg_model_convert(model, 1, 1, (bndg_variables)3, STATE, to, out), "from");
    CHECK_REFUSED(bndg_model_convert(model, 1, 1, from, NULL, to, out), "NULL");
    CHECK_REFUSED(bndg_model_convert(model, 1, 1, from, STATE, (bndg_variables)-1, out), "to");
    CHECK_REFUSED(bndg_model_convert(model, 1, 1, from, STATE, to, NULL), "out");
    CHECK_ERROR(bndg_model_convert(model, 1, SIZE_MAX / 4, from, STATE, to, out), BNDG_ERROR_MEMORY,
                "overflow");
    bndg_status (*const maps[])(const bndg_model *, int, size_t, const double *, const double *,
                                double *) = {bndg_model_get_wave_speeds, bndg_model_get_flux};
    for (size_t m = 0; m < COUNT(maps); m++) {
        CHECK_REFUSED(maps[m](NULL, 1, 1, &NORMAL, STATE, out), "model");
        CHECK_REFUSED(maps[m](model, 4, 1, &NORMAL, STATE, out), "dim");
        CHECK_REFUSED(maps[m](model, 1, 1, NULL, STATE, out), "normal");
        CHECK_REFUSED(maps[m](model, 1, 1, &NORMAL, NULL, out), "NULL");
        CHECK_REFUSED(maps[m](model, 1, 1, &NORMAL, STATE, NULL), "NULL");
        for (size_t i = 0; i < COUNT(lengths); i++)
            CHECK_REFUSED(maps[m](model, 1, 1, &lengths[i], STATE, out), "unit");
        CHECK_ERROR(maps[m](model, 1, 1, &NORMAL, BAD_STATE, out), BNDG_ERROR_INADMISSIBLE,
                    "phase 2");
    }
    CHECK_REFUSED(bndg_model_relax(NULL, 1, 1, 1, out), "model");
    CHECK_REFUSED(bndg_model_relax(model, 1, 1, -1, out), "dt");
    CHECK_REFUSED(bndg_model_relax(model, 1, 1, NAN, out), "dt");
    CHECK_REFUSED(bndg_model_relax(model, 1, 1, 1, NULL), "NULL");
    bndg_model_destroy(model);
}

TEST(a_flux_refuses_bad_arguments) {
    bndg_model *model = create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
    bndg_flux *flux = NULL, *central = create_flux(model, BNDG_FLUX_CENTRAL);
    double minus[7], plus[7];
    CHECK_REFUSED(bndg_flux_create(NULL, model, BNDG_FLUX_HLLEM), "flux");
    CHECK_REFUSED(bndg_flux_create(&flux, NULL, BNDG_FLUX_HLLEM), "model");
    CHECK_REFUSED(bndg_flux_create(&flux, model, (bndg_flux_kind)99), "kind");
    CHECK_REFUSED(bndg_flux_create_custom(NULL, model, host_flux, NULL), "flux");
    CHECK_REFUSED(bndg_flux_create_custom(&flux, NULL, host_flux, NULL), "model");
    CHECK_REFUSED(bndg_flux_create_custom(&flux, model, NULL, NULL), "function");
    flux = create_flux(model, BNDG_FLUX_ENTROPY_STABLE);
    CHECK_REFUSED(bndg_flux_set_dissipation(NULL, 1), "flux");
    CHECK_REFUSED(bndg_flux_set_dissipation(flux, -0.1), "epsilon_nu");
    CHECK_REFUSED(bndg_flux_set_dissipation(flux, NAN), "epsilon_nu");
    CHECK_ERROR(bndg_flux_set_dissipation(central, 1), BNDG_ERROR_UNSUPPORTED, "entropy-stable");
    CHECK_REFUSED(bndg_flux_apply(NULL, 1, 1, &NORMAL, STATE, STATE, minus, plus), "flux");
    CHECK_REFUSED(bndg_flux_apply(flux, -1, 1, &NORMAL, STATE, STATE, minus, plus), "dim");
    CHECK_REFUSED(bndg_flux_apply(flux, 1, 1, NULL, STATE, STATE, minus, plus), "normal");
    CHECK_REFUSED(bndg_flux_apply(flux, 1, 1, &NORMAL, NULL, STATE, minus, plus), "NULL");
    CHECK_REFUSED(bndg_flux_apply(flux, 1, 1, &NORMAL, STATE, NULL, minus, plus), "NULL");
    CHECK_REFUSED(bndg_flux_apply(flux, 1, 1, &NORMAL, STATE, STATE, NULL, plus), "minus");
    CHECK_REFUSED(bndg_flux_apply(flux, 1, 1, &NORMAL, STATE, STATE, minus, NULL), "plus");
    CHECK_ERROR(bndg_flux_apply(flux, 1, 1, &NORMAL, BAD_STATE, STATE, minus, plus),
                BNDG_ERROR_INADMISSIBLE, "left");
    CHECK_ERROR(bndg_flux_apply(flux, 1, 1, &NORMAL, STATE, BAD_STATE, minus, plus),
                BNDG_ERROR_INADMISSIBLE, "right");
    bndg_flux_destroy(flux);
    bndg_flux_destroy(central);
    bndg_flux_destroy(NULL);
    bndg_model_destroy(model);
}
