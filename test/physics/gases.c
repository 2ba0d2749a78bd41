/* The Noble-Abel gas and the host's EOS in a whole scheme. */
#include "kernels/sources/fluids.h"
#include "support/rig.h"

static const Setup SQUARE = {.dim = 2, .degree = 3, .elements = {5, 3}, .closure = BNDG_CHI_HALF};

/* Takes over both. */
static bndg_model *model_of(bndg_eos *phase1, bndg_eos *phase2) {
    bndg_model *model = NULL;
    CHECK_OK(bndg_model_create(&model, phase1, phase2));
    CHECK_OK(bndg_model_set_closure(model, SQUARE.closure));
    bndg_eos_destroy(phase1);
    bndg_eos_destroy(phase2);
    return model;
}

static bndg_eos *noble_abel(const Gas *gas, double b, double q) {
    bndg_eos *eos = NULL;
    CHECK_OK(bndg_eos_create_noble_abel(&eos, gas->gamma, gas->p_inf, gas->cv, b, q));
    return eos;
}

typedef struct {
    size_t size;
    const double *primitive;
} Result;

/* Ten steps of a relaxing blast. It destroys the rig. */
static Result blast_in(Rig rig) {
    set_relaxation(rig.model, 5, INFINITY);
    rig_set_primitive(&rig, rig_blast_states(&rig));
    rig_take_steps(&rig, 10, 0x1p-10);
    const Result result = {rig.size, rig_values(&rig, BNDG_PRIMITIVE)};
    rig_destroy(&rig);
    return result;
}

static double distance(Result a, Result b) {
    return relative_difference(a.size, a.primitive, b.primitive);
}

static Result blast_with(bndg_preset preset, double b, double q) {
    Setup setup = SQUARE;
    setup.preset = preset;
    const Gas *gases = STIFFENED_GASES;
    return blast_in(
        rig_create_on(&setup, model_of(noble_abel(&gases[0], b, q), noble_abel(&gases[1], b, -q))));
}

TEST(noble_abel_gas_without_b_and_q_is_the_stiffened_gas) {
    for (bndg_preset preset = BNDG_PRESET_ROBUST; preset <= BNDG_PRESET_PAPER; preset++) {
        Setup setup = SQUARE;
        setup.preset = preset;
        const Result stiffened = blast_in(rig_create(&setup));
        CHECK(distance(blast_with(preset, 0, 0), stiffened) == 0);
        CHECK_AT_MOST(distance(blast_with(preset, 1e-9, 0), stiffened), 1e-7);
        CHECK(distance(blast_with(preset, 0.05, 0), stiffened) > 1e-3);
    }
}

/* No mass changes phase, so the origin of each energy is free. */
TEST(the_reference_energy_does_not_change_the_flow) {
    for (bndg_preset preset = BNDG_PRESET_ROBUST; preset <= BNDG_PRESET_PAPER; preset++)
        CHECK_AT_MOST(distance(blast_with(preset, 0.05, 7), blast_with(preset, 0.05, 0)), 1e-12);
}

TEST(the_scheme_conserves_the_entropy_of_noble_abel_gases) {
    Setup setup = {.gases = NOBLE_ABEL_GASES};
    for (int k = 0; short_sweep(k, &setup); k++) {
        Rig rig = rig_create(&setup);
        rig_remove_safeguards(&rig);
        rig_set_surface_flux(&rig, BNDG_FLUX_ENTROPY_CONSERVATIVE);
        rig_set_primitive(&rig, random_states(rig.dim, rig.nodes, 0.8));
        const double *rate = rig_rate(&rig), *gradient = rig_values(&rig, BNDG_ENTROPIC);
        Balance production = {0, 0};
        for (size_t i = 0; i < rig.size; i++)
            add_term(&production, rig.weights[i % rig.nodes] * gradient[i] * rate[i]);
        CHECK_NEAR(imbalance(production), 0, 1e-14);
        rig_destroy(&rig);
    }
}

/* ---- The host's EOS ---- */

TEST(relayed_gases_run_as_the_built_in_ones_with_the_central_flux) {
    const Gas *gases = NOBLE_ABEL_GASES;
    bndg_eos *own[] = {create_eos(&gases[0]), create_eos(&gases[1])};
    bndg_model *model =
        model_of(create_relayed_eos(own[0], &gases[0]), create_relayed_eos(own[1], &gases[1]));
    const Result relayed = blast_in(rig_create_on(&SQUARE, model));
    const Rig rig = rig_create_on(&SQUARE, model_of(own[0], own[1]));
    rig_set_volume_flux(&rig, BNDG_FLUX_CENTRAL);
    CHECK_AT_MOST(distance(relayed, blast_in(rig)), 1e-11);
}

TEST(virial_gases_conserve_through_a_relaxing_blast) {
    static const double rates[] = {0, 10, INFINITY};
    for (size_t k = 0; k < COUNT(rates); k++) {
        Rig rig = rig_create_on(&SQUARE, create_virial_model());
        set_relaxation(rig.model, rates[k], rates[k]);
        double *w = rig_blast_states(&rig), before[BNDG_TOTAL_ENTROPY + 1];
        for (int phase = 1; phase <= 2; phase++)
            for (size_t i = 0; i < rig.nodes; i++) {
                double *p = &variable(w, rig.nodes, BNDG_INDEX_PRESSURE(2, phase))[i];
                *p = pow(*p, 5); /* a ratio of over 200 */
            }
        rig_set_primitive(&rig, w);
        for (bndg_total total = BNDG_TOTAL_MASS1; total <= BNDG_TOTAL_ENTROPY; total++)
            before[total] = rig_total(&rig, total);
        rig_advance(&rig, 0.02);
        for (bndg_total total = BNDG_TOTAL_MASS1; total <= BNDG_TOTAL_ENERGY; total++)
            CHECK_NEAR(rig_total(&rig, total), before[total], 1e-14 * before[BNDG_TOTAL_ENERGY]);
        CHECK(rig_total(&rig, BNDG_TOTAL_ENTROPY) < before[BNDG_TOTAL_ENTROPY]);
        rig_destroy(&rig);
    }
}

TEST(the_papers_scheme_refuses_a_hosts_eos) {
    Rig rig = rig_create_on(&SQUARE, create_virial_model());
    CHECK_ERROR(bndg_scheme_set_preset(rig.scheme, BNDG_PRESET_PAPER), BNDG_ERROR_UNSUPPORTED,
                "EOS");
    rig_destroy(&rig);
}
