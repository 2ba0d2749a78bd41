/* Water and its vapour, written out from the published laws in p and T. */
#ifndef BNDG_TEST_KERNELS_RELAXATION_WATER_H
#define BNDG_TEST_KERNELS_RELAXATION_WATER_H

#include "support/states.h"

typedef struct {
    Gas gas;
    double q_prime;
} Fluid;

/* In SI units. */
extern const Fluid VAPOUR, LIQUID;

double fluid_volume(const Fluid *fluid, double p, double T);
double fluid_enthalpy(const Fluid *fluid, double p, double T);
double fluid_entropy(const Fluid *fluid, double p, double T);
double fluid_gibbs(const Fluid *fluid, double p, double T);

double saturation_pressure(double T);

/* The root of a function that changes its sign between two positive numbers. */
double bisect(double (*f)(const void *, double), const void *context, double lower, double upper);

#endif
