/* Fluids and models for the tests of the source terms. */
#ifndef BNDG_TEST_KERNELS_SOURCES_FLUIDS_H
#define BNDG_TEST_KERNELS_SOURCES_FLUIDS_H

#include "support/states.h"

/* In SI units. */
extern const Gas AIR_AND_WATER[2], WATER_AND_AIR[2], AIR_AND_NOBLE_ABEL_WATER[2];

void set_relaxation(bndg_model *model, double lambda, double mu);

/* The source terms of relaxation alone, in 1D. */
typedef struct {
    const Gas *gases;
    double chi;
    bndg_closure_fn closure; /* replaces chi unless NULL */
    double lambda, mu;
} RelaxationOde;

/* The primitive state after a time, by 1000 classical Runge-Kutta steps in primitive variables. */
double *solve_ode(const RelaxationOde *ode, const double *primitive, double time);

/* Two gases of the host's that are not Noble-Abel gases: p = rho R T (1 + B rho) and
 * e = cv T + a T^2 / 2. */
bndg_model *create_virial_model(void);

/* Their physical entropy a unit of volume, from 1D primitive states. */
double *virial_entropies(size_t n, const double *primitive);

/* A host's EOS that hands each call on to a built-in one, which must outlive it. */
bndg_eos *create_relayed_eos(bndg_eos *built_in, const Gas *gas);

#endif
