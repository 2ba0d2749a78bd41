/* What the semi-discrete scheme conserves and dissipates, on random nodal states. */
#include "support/rig.h"

static Balance integral_of_rate(const Rig *rig, const double *rate, int v, Balance balance) {
    for (size_t k = 0; k < rig->nodes; k++)
        add_term(&balance, rig->weights[k] * variable(rate, rig->nodes, v)[k]);
    return balance;
}

/* Momentum is conserved along the first `free_axes` axes. */
static void check_conservation(const Rig *rig, int free_axes) {
    const int dim = rig->dim, first = BNDG_INDEX_MASS(dim, 1), second = BNDG_INDEX_MASS(dim, 2);
    const double *rate = rig_rate(rig);
    CHECK_NEAR(imbalance(integral_of_rate(rig, rate, first, (Balance){0})), 0, 1e-13);
    CHECK_NEAR(imbalance(integral_of_rate(rig, rate, second, (Balance){0})), 0, 1e-13);
    for (int v = 1; v <= dim + 1; v++) {
        const Balance phase1 = integral_of_rate(rig, rate, first + v, (Balance){0});
        if (v <= free_axes || v == dim + 1)
            CHECK_NEAR(imbalance(integral_of_rate(rig, rate, second + v, phase1)), 0, 1e-13);
    }
}

/* Changes from round to round of a sweep, out of step with its closures and instruction sets. */
static const Gas *some_gases(void) {
    return random_uniform(0, 1) < 0.5 ? STIFFENED_GASES : NOBLE_ABEL_GASES;
}

static Rig random_rig(Setup setup, bndg_preset preset) {
    setup.preset = preset;
    setup.gases = some_gases();
    const Rig rig = rig_create(&setup);
    rig_set_walls(&rig);
    rig_set_primitive(&rig, random_states(rig.dim, rig.nodes, 0.8));
    return rig;
}

TEST(paper_preset_conserves_totals_and_obeys_the_entropy_identity) {
    Setup setup = {0};
    for (int i = 0; sweep(i, &setup); i++) {
        Rig rig = random_rig(setup, BNDG_PRESET_PAPER);
        check_conservation(&rig, rig.dim);
        rig_check_entropy(&rig);
        rig_destroy(&rig);
    }
}

TEST(robust_preset_conserves_totals) {
    Setup setup = {0};
    for (int i = 0; sweep(i, &setup); i++) {
        Rig rig = random_rig(setup, BNDG_PRESET_ROBUST);
        check_conservation(&rig, rig.dim);
        rig_destroy(&rig);
    }
}

static void check_closed_box(Setup setup, int free_axes) {
    Rig rig = random_rig(setup, BNDG_PRESET_PAPER);
    check_conservation(&rig, free_axes);
    rig_check_entropy(&rig);
    CHECK_OK(bndg_scheme_set_preset(rig.scheme, BNDG_PRESET_ROBUST));
    check_conservation(&rig, free_axes);
    rig_set_volume_flux(&rig, BNDG_FLUX_CENTRAL);
    check_conservation(&rig, free_axes);
    rig_destroy(&rig);
}

TEST(walls_pass_no_mass_energy_or_entropy) {
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(i, &setup); i++)
        check_closed_box(setup, 0);
}

TEST(axisymmetric_scheme_conserves_totals_and_obeys_the_entropy_identity) {
    Setup setup = {.axisymmetric = true};
    for (int i = 0; sweep(i, &setup); i++)
        if (setup.dim == 2)
            check_closed_box(setup, 1);
}

/* At one pressure nothing does work, so only a faulty advection could change kinetic energy. */
static void check_kinetic_energy(const Rig *rig, const double *primitive) {
    const size_t n = rig->nodes;
    const double *rate = rig_rate(rig);
    for (int phase = 1; phase <= 2; phase++) {
        const int m = BNDG_INDEX_MASS(rig->dim, phase);
        Balance balance = {0};
        for (int v = m + 1; v <= m + rig->dim; v++) {
            for (size_t k = 0; k < n; k++) {
                const double u = variable(primitive, n, v)[k];
                add_term(&balance, rig->weights[k] * u * variable(rate, n, v)[k]);
                add_term(&balance, -rig->weights[k] * u * u / 2 * variable(rate, n, m)[k]);
            }
        }
        CHECK_NEAR(imbalance(balance), 0, 1e-12);
    }
}

TEST(advection_preserves_the_kinetic_energy_of_each_phase) {
    const bndg_flux_kind kinds[] = {BNDG_FLUX_ENTROPY_CONSERVATIVE, BNDG_FLUX_CENTRAL};
    Setup setup = {.preset = BNDG_PRESET_PAPER};
    for (int i = 0; short_sweep(i, &setup); i++) {
        setup.gases = some_gases();
        Rig rig = rig_create(&setup);
        double *states = random_states(rig.dim, rig.nodes, 1);
        for (int phase = 1; phase <= 2; phase++)
            fill_variable(states, rig.nodes, BNDG_INDEX_PRESSURE(rig.dim, phase), 1.5);
        rig_set_primitive(&rig, states);
        for (size_t k = 0; k < COUNT(kinds); k++) {
            rig_set_volume_flux(&rig, kinds[k]);
            rig_set_surface_flux(&rig, kinds[k]);
            check_kinetic_energy(&rig, states);
        }
        rig_destroy(&rig);
    }
}

/* The theorem's claims for the element means after a forward Euler step. */
static void check_means(const Rig *rig, double lowest_alpha, double highest_alpha) {
    const double *u = rig_values(rig, BNDG_CONSERVED), *rate = rig_rate(rig);
    const double dt = rig_time_step(rig);
    const int positive[3] = {0, BNDG_INDEX_MASS(rig->dim, 1), BNDG_INDEX_MASS(rig->dim, 2)};
    for (size_t first = 0; first < rig->nodes; first += rig->element_nodes) {
        double sums[3] = {0}, volume = 0;
        for (size_t k = first; k < first + rig->element_nodes; k++) {
            volume += rig->weights[k];
            for (int j = 0; j < 3; j++)
                sums[j] += rig->weights[k] * (variable(u, rig->nodes, positive[j])[k] +
                                              dt * variable(rate, rig->nodes, positive[j])[k]);
        }
        CHECK_AT_MOST(lowest_alpha - 1e-14, sums[0] / volume);
        CHECK_AT_MOST(sums[0] / volume, highest_alpha + 1e-14);
        CHECK(sums[1] > 0 && sums[2] > 0);
    }
}

/* Most nodes hold next to nothing of phase 1, so that one node's loss decides an element's mean. */
TEST(element_means_stay_positive_at_the_time_step) {
    const double scarce = 1e-3, plenty = 0.999;
    Setup setup = {.preset = BNDG_PRESET_PAPER};
    for (int i = 0; sweep(i, &setup); i++) {
        Rig rig = rig_create(&setup);
        double *states = random_states(rig.dim, rig.nodes, 1);
        for (size_t k = 0; k < rig.nodes; k++) {
            const bool full = random_uniform(0, 1) * (double)rig.element_nodes < 1;
            states[k] = full ? plenty : scarce;
            variable(states, rig.nodes, 1)[k] *= full ? 1 : 1e-3;
        }
        rig_set_primitive(&rig, states);
        rig_set_surface_flux(&rig, i % 2 == 0 ? BNDG_FLUX_ENTROPY_STABLE
                                              : BNDG_FLUX_ENTROPY_CONSERVATIVE);
        check_means(&rig, scarce, plenty);
        rig_destroy(&rig);
    }
}
