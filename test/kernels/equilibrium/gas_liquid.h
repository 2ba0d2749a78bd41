/* Riemann problems between a gas and a liquid, in the equilibrium limit. */
#ifndef BNDG_TEST_KERNELS_EQUILIBRIUM_GAS_LIQUID_H
#define BNDG_TEST_KERNELS_EQUILIBRIUM_GAS_LIQUID_H

#include "kernels/seven/tube.h"

/* One fluid on one side. */
typedef struct {
    double rho, u, p;
} Side;

/* The liquid is phase 2 and lies on the left. Each side holds a `trace` of the other fluid. */
Tube gas_liquid_tube(const Gas gases[2], Side liquid, Side gas, double trace);

/* The same flow with the phases exchanged, and seen in a mirror. */
Tube exchanged(Tube tube);
Tube mirrored(Tube tube);

/* Makes both relaxations instantaneous. */
Rig in_equilibrium(Rig rig);

/* Against the exact solution for pure fluids: the L1 errors of u, over its range if it has one, and
 * of the logarithms of p and rho, and the nodes with 0.01 < alpha1 < 0.99. */
typedef struct {
    double u, log_p, log_rho;
    size_t mixed;
    Run run;
} MixtureErrors;

MixtureErrors measure_gas_liquid(const Tube *tube, Setup setup, bndg_method method);

/* Any fluids, in any order: density ratios to 1e4, pressure ratios to 1e5, traces to 1e-10, and
 * flows that may open a vacuum. */
Tube random_gas_liquid_tube(void);

typedef struct {
    Run run;
    double expected_steps;
    bool measured; /* the problem has an exact solution, and the mesh is the usual one */
    /* Of the interface's velocity, over the larger of its exact value and of its change from the
     * liquid's. */
    double error;
    double error_of_range; /* the same over the range of velocities in the problem */
} Trial;

/* As `index` counts up, three problems in four run on 50 elements of degree 3. The others visit
 * the dimensions and degrees of violent_rig. */
Trial try_gas_liquid(const Tube *tube, int index, bndg_method method);

#endif
