#include "kernels/relaxation/water.h"

const Fluid VAPOUR = {{1401. / 955, 0, 955, 0, 2077616}, 14317};
const Fluid LIQUID = {{4285. / 3610, 7.028e8, 3610, 6.61e-4, -1177788}, 0};

double fluid_volume(const Fluid *fluid, double p, double T) {
    const Gas *gas = &fluid->gas;
    return (gas->gamma - 1) * gas->cv * T / (p + gas->p_inf) + gas->b;
}

double fluid_enthalpy(const Fluid *fluid, double p, double T) {
    const Gas *gas = &fluid->gas;
    return gas->gamma * gas->cv * T + gas->b * p + gas->q;
}

double fluid_entropy(const Fluid *fluid, double p, double T) {
    const Gas *gas = &fluid->gas;
    return gas->cv * (gas->gamma * log(T) - (gas->gamma - 1) * log(p + gas->p_inf)) +
           fluid->q_prime;
}

double fluid_gibbs(const Fluid *fluid, double p, double T) {
    return fluid_enthalpy(fluid, p, T) - T * fluid_entropy(fluid, p, T);
}

double bisect(double (*f)(const void *, double), const void *context, double lower, double upper) {
    const bool rises = f(context, lower) < 0;
    for (int i = 0; i < 60; i++) {
        const double middle = sqrt(lower * upper);
        *((f(context, middle) < 0) == rises ? &lower : &upper) = middle;
    }
    return lower;
}

static double gibbs_gap(const void *T, double p) {
    return fluid_gibbs(&VAPOUR, p, *(const double *)T) -
           fluid_gibbs(&LIQUID, p, *(const double *)T);
}

double saturation_pressure(double T) {
    return bisect(gibbs_gap, &T, 1e-3, 5e7);
}
