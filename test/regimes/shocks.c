/* Strong shocks, shocks in mixtures, the edge of a vacuum, and weak waves beside strong ones. */
#include "support/examples.h"

#include <stdio.h>

#define SHORT_DUCT "--set 'mesh.upper=6 0.4' --set 'mesh.elements=60 4' --set time.end=0.52"

/* The ripple of a thousandth in the density may leave as much of the velocity, 8.25. */
TEST(a_strong_shock_along_a_mesh_line_stays_plane) {
    CHECK_AT_MOST(largest_departure(run_case("odd_even", SHORT_DUCT), "v", 0), 0.00825);
}

TEST(a_bow_shock_settles_at_the_pressure_of_rayleigh) {
    run_case("bow_shock", "");
    const Csv probes = read_csv("bow_shock/probes.csv");
    const double *time = csv_column(probes, "time"), *p = csv_column(probes, "pressure_nose");
    for (size_t i = 0; i < probes.rows; i++)
        if (time[i] > 2)
            CHECK_NEAR(p[i] / 129.2, 1, 0.015);
}

TEST(gas_does_not_outrun_its_escape_speed) {
    const char *const variants[] = {"", "--set 'state.void.where=x > 0.305'", "--set mesh.degree=2",
                                    "--set mesh.degree=5 --set mesh.elements=60"};
    for (size_t i = 0; i < COUNT(variants); i++) {
        check_context("%s", variants[i]);
        CHECK_AT_MOST(largest_departure(run_case("into_vacuum", variants[i]), "u", 0), 5.92);
    }
}

typedef struct {
    double gamma, p_inf, rho;
} Material;

typedef struct {
    Material phases[2];
    double alpha1, p; /* the latter behind the shock */
} Mixture;

static const Material AIR = {1.4, 0, 1.2}, HELIUM = {1.67, 0, 0.166}, WATER = {4.4, 6e8, 1000};
static const Material EPOXY = {2.43, 5.3e9, 1185}, SPINEL = {1.62, 141e9, 3622};
static const Material ALUMINIUM = {3.4, 21.5e9, 2700};

/* Two streams meet at the speed that raises the pressure to p, if each phase follows its own
 * Hugoniot curve (Saurel et al. 2007). Returns the error of that pressure. */
static double error_of_pressure(const Mixture *mixture) {
    const double p0 = 1e5, alpha[2] = {mixture->alpha1, 1 - mixture->alpha1};
    const Material *m = mixture->phases;
    double lost = 0, rho = 0; /* the former of the volume */
    for (int i = 0; i < 2; i++) {
        const double g = m[i].gamma, P = mixture->p + m[i].p_inf, P0 = p0 + m[i].p_inf;
        lost += alpha[i] * 2 * (P - P0) / ((g + 1) * P + (g - 1) * P0);
        rho += alpha[i] * m[i].rho;
    }
    const double u = sqrt((mixture->p - p0) * lost / rho), speed = u / lost - u;
    char options[512];
    snprintf(options, sizeof options,
             "--set phase1.gamma=%g --set phase1.p_inf=%g --set state.alloy.rho1=%g "
             "--set phase2.gamma=%g --set phase2.p_inf=%g --set state.alloy.rho2=%g "
             "--set state.alloy.alpha1=%g --set 'state.alloy.u=%.9g * if(x < 0.5, 1, -1)' "
             "--set time.end=%g --set mesh.elements=60",
             m[0].gamma, m[0].p_inf, m[0].rho, m[1].gamma, m[1].p_inf, m[1].rho, alpha[0], u,
             0.4 / speed);
    return mean_between(run_case("epoxy_spinel", options), "p1", 0.6, 0.8) / mixture->p - 1;
}

TEST(each_phase_of_a_mixture_follows_its_hugoniot_curve) {
    const Mixture mixtures[] = {{{EPOXY, SPINEL}, 0.595, 52.19e9}, {{SPINEL, EPOXY}, 0.405, 1e10},
                                {{AIR, WATER}, 0.1, 24.79e6},      {{WATER, AIR}, 0.99, 2e7},
                                {{AIR, WATER}, 0.1, 2e8},          {{AIR, HELIUM}, 0.5, 2e6},
                                {{ALUMINIUM, WATER}, 0.5, 9e9}};
    for (size_t i = 0; i < COUNT(mixtures); i++) {
        check_context("mixture %zu", i);
        CHECK_NEAR(error_of_pressure(&mixtures[i]), 0, 0.01);
    }
}

/* The waves of a step of a thousandth, in the part of a tube that nothing from x > 0.9 reaches. The
 * step size is fixed, since that is shared. */
static Csv weak_step(double far_density) {
    char options[512];
    snprintf(options, sizeof options,
             "--set 'state.void.rho1=if(x > 0.9, %g, 0.9995)' --set state.void.p=0.999 "
             "--set time.end=0.15 --set time.dt=5e-4",
             far_density);
    return run_case("into_vacuum", options);
}

TEST(the_indicator_is_blind_to_data_far_away) {
    const Csv alone = weak_step(0.9995), beside = weak_step(20);
    const double *x = csv_column(alone, "x"), *p = csv_column(alone, "p1");
    for (size_t i = 0; i < alone.rows && x[i] < 0.6; i++)
        CHECK_NEAR(csv_column(beside, "p1")[i], p[i], 1e-9);
}
