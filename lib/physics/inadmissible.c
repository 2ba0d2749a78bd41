#include "physics/inadmissible.h"

#include "physics/gas.h"
#include "physics/kinetic_energy.h"

#include <stdio.h>

typedef struct {
    double rho, speed;
    double margin; /* positive in an admissible state: p + p_inf, or the thermal energy */
    double last;   /* p, or alpha rho E */
} PhaseReading;

static PhaseReading read_phase(const Gas *gas, int dim, bndg_variables variables, double alpha,
                               const double *phase, size_t stride) {
    const double first = phase[0], last = phase[(size_t)(dim + 1) * stride];
    double length = 0;
    for (int a = 0; a < dim; a++)
        length = hypot(length, phase[(size_t)(1 + a) * stride]);
    if (variables == BNDG_PRIMITIVE)
        return (PhaseReading){first, length, last + gas->p_inf, last};
    const vec internal = splat(last - kinetic_energy(dim, phase, stride));
    const double heat = thermal_energy(gas, splat(alpha), splat(first), internal)[0];
    return (PhaseReading){first / alpha, length / first, heat, last};
}

static bool describe_phase(const Gas *gas, int phase, bndg_variables variables, PhaseReading w,
                           char text[REASON_SIZE]) {
    if (!(w.rho > 0 && isfinite(w.rho)))
        snprintf(text, REASON_SIZE, "phase %d has the density rho%d = %g", phase, phase, w.rho);
    else if (gas->b * w.rho >= 1)
        snprintf(text, REASON_SIZE, "phase %d has the density rho%d = %g, not below 1 / b = %g",
                 phase, phase, w.rho, 1 / gas->b);
    else if (!isfinite(w.rho * w.speed * w.rho * w.speed))
        snprintf(text, REASON_SIZE, "phase %d has the velocity |u%d| = %g", phase, phase, w.speed);
    else if (w.margin > 0 && isfinite(w.margin))
        return false;
    else if (variables == BNDG_PRIMITIVE)
        snprintf(text, REASON_SIZE, "phase %d has the pressure p%d = %g, with p_inf = %g", phase,
                 phase, w.last, gas->p_inf);
    else
        snprintf(text, REASON_SIZE,
                 "phase %d has too little internal energy: its thermal part is %g, of a total "
                 "energy of %g",
                 phase, w.margin, w.last);
    return true;
}

/* A host's primitive state with alpha1 = 0 or 1, to which no trace could be added. */
static bool describe_pure(const Model *model, int dim, const double *state, size_t stride,
                          char text[REASON_SIZE]) {
    const int present = state[0] == 1 ? 1 : 2, absent = 3 - present;
    const Gas *gas = &model->eos[present - 1].gas;
    const double *first = state + (size_t)BNDG_INDEX_DENSITY(dim, present) * stride;
    const PhaseReading reading = read_phase(gas, dim, BNDG_PRIMITIVE, 1, first, stride);
    if (describe_phase(gas, present, BNDG_PRIMITIVE, reading, text))
        return true;
    const double p_inf = model->eos[absent - 1].gas.p_inf;
    snprintf(text, REASON_SIZE,
             "the absent phase %d is kept as a trace, which cannot hold the pressure p%d = %g with "
             "its p_inf = %g",
             absent, present, reading.last, p_inf);
    return reading.last + p_inf <= 0;
}

void bndgi_describe_inadmissible(const Model *model, int dim, bndg_variables variables,
                                 const double *state, size_t stride, char text[REASON_SIZE]) {
    const double alpha = state[0];
    if (variables == BNDG_PRIMITIVE && (alpha == 0 || alpha == 1) &&
        describe_pure(model, dim, state, stride, text))
        return;
    if (!(alpha > 0 && alpha < 1)) {
        snprintf(text, REASON_SIZE, "alpha1 = %.15g is outside (0, 1)", alpha);
        return;
    }
    for (int phase = 1; phase <= 2; phase++) {
        const Gas *gas = &model->eos[phase - 1].gas;
        const double *first = state + (size_t)BNDG_INDEX_DENSITY(dim, phase) * stride;
        const PhaseReading reading =
            read_phase(gas, dim, variables, phase == 1 ? alpha : 1 - alpha, first, stride);
        if (describe_phase(gas, phase, variables, reading, text))
            return;
    }
    snprintf(text, REASON_SIZE, "an internal energy is lost to round-off or overflow");
}
