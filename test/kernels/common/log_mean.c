/* The kernels' logarithmic means, read off du/dt. At degree 1, a node with the state U- on its
 * left and itself, and U+ on its right, has the rate (f(U-) - h(U-, U+)) 2 / h, whether a face or
 * an element lies between the two. */
#include "support/rig.h"

#include <float.h>

enum {
    PAIRS = 2048,
    NODES = 4 * PAIRS /* two elements a pair: (a, a) and (b, b), or (a, a) and (a, b) */
};

static const Gas IDEAL_GASES[2] = {{.gamma = 2, .cv = 1}, {.gamma = 2, .cv = 1}};
static const double SLOW = 0x1p-60; /* a speed whose kinetic energy is lost in round-off */

static long double log_mean(long double a, long double b) {
    return a == b ? a : (b - a) / log1pl((b - a) / a);
}

/* Ratios from 1 + 1e-16 to 1e12, most of them where a series gives way to the logarithm. */
static double random_ratio(int pair) {
    if (pair % 4 == 0)
        return pair == 0 ? 1 : 1 + random_log_uniform(1e-16, 1e12);
    return 1 + random_log_uniform(1e-3, 10);
}

/* Phase 1 has a and b > a as densities; phase 2 as pressures, and so temperatures, at density 1. */
static double *create_states(bool across_faces) {
    const double uniform[7] = {0.5, 1, SLOW, 1, 1, SLOW, 1};
    double *states = uniform_states(1, NODES, uniform);
    for (int pair = 0; pair < PAIRS; pair++) {
        const double a = random_log_uniform(1e-9, 1e9), b = a * random_ratio(pair);
        const double values[4] = {a, a, across_faces ? b : a, b};
        for (int k = 0; k < 4; k++) {
            variable(states, NODES, 1)[4 * pair + k] = values[k];
            variable(states, NODES, 6)[4 * pair + k] = values[k];
        }
    }
    return states;
}

static void check_means(bndg_isa isa, bool across_faces) {
    const Setup setup = {.dim = 1,
                         .degree = 1,
                         .elements = {NODES / 2},
                         .gases = IDEAL_GASES,
                         .preset = BNDG_PRESET_PAPER,
                         .isa = isa};
    Rig rig = rig_create(&setup);
    const double *states = create_states(across_faces);
    rig_set_surface_flux(&rig, BNDG_FLUX_ENTROPY_CONSERVATIVE);
    rig_set_primitive(&rig, states);
    const double *rate = rig_rate(&rig), unit = 0.5 * SLOW * NODES; /* alpha u 2 / h */
    double worst_density = 0, worst_energy = 0;
    for (int pair = 0; pair < PAIRS; pair++) {
        const int node = 4 * pair + (across_faces ? 1 : 2); /* the last with a */
        const long double a = states[NODES + node], b = states[NODES + node + 1];
        const long double rho = log_mean(a, b);
        const long double enthalpy = 1 / log_mean(1 / b, 1 / a) + 2 * a * b / (a + b);
        const long double found_rho = a - variable(rate, NODES, 1)[node] / unit;
        const long double found_enthalpy = 2 * a - variable(rate, NODES, 6)[node] / unit;
        worst_density = larger(worst_density, (double)fabsl(found_rho / rho - 1));
        worst_energy = larger(worst_energy, (double)fabsl(found_enthalpy / enthalpy - 1));
    }
    CHECK(isfinite(largest(rig.size, rate)));
    CHECK_AT_MOST(worst_density / DBL_EPSILON, 6);
    CHECK_AT_MOST(worst_energy / DBL_EPSILON, 10);
    rig_destroy(&rig);
}

TEST(logarithmic_means_at_faces_are_accurate_to_a_few_ulp) {
    for (bndg_isa isa = BNDG_ISA_BASELINE; isa <= widest_isa(); isa++)
        check_means(isa, true);
}

TEST(logarithmic_means_in_elements_are_accurate_to_a_few_ulp) {
    for (bndg_isa isa = BNDG_ISA_BASELINE; isa <= widest_isa(); isa++)
        check_means(isa, false);
}
