/* Two built-in gases at one pressure, and at one temperature too. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_ISOBARIC_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_ISOBARIC_H

#include "kernels/equations/relaxation/mechanical.h"

/* What a unit of volume holds. */
typedef struct {
    vec mass[2], internal; /* the internal energy of both phases */
} Contents;

/* Near a vacuum, p itself would lose the digits that the softer gas needs. */
typedef struct {
    vec alpha; /* of the first phase */
    vec P;     /* p + p_inf of the softer gas */
} Isobaric;

typedef struct {
    Isobaric at;
    vec T;
    mask exists; /* the contents fit into the volume, and have some heat */
} Isothermal;

FORMULA double excess_p_inf(const Physics *physics, int phase) {
    return physics->gas[phase].p_inf - softer_p_inf(&physics->gas[0], &physics->gas[1]);
}

FORMULA double isobaric_capacity(const Gas *gas) {
    return gas->gamma * gas->cv;
}

FORMULA Contents contents_of(const State *state) {
    const PhaseState *one = &state->phase[0], *two = &state->phase[1];
    return (Contents){{one->mass, two->mass},
                      (one->energy - kinetic_energy_of(one)) +
                          (two->energy - kinetic_energy_of(two))};
}

FORMULA vec free_volume_at(const Physics *physics, const Contents *contents, vec alpha, int phase) {
    return free_volume(&physics->gas[phase], phase == 0 ? alpha : 1 - alpha, contents->mass[phase]);
}

/* The enthalpy gives T = V (P + K) / C, where V is the free volume, C the heat capacity at constant
 * pressure and V K the energy above the coldest state. That the phases fill V is then a quadratic
 * equation for P. */
ROUTINE void find_isothermal(const Physics *physics, const Contents *contents, Isothermal *end) {
    const Gas *gas = physics->gas;
    const double excess[2] = {excess_p_inf(physics, 0), excess_p_inf(physics, 1)};
    const vec *m = contents->mass;
    const vec V = free_volume(&gas[1], free_volume(&gas[0], splat(1), m[0]), m[1]);
    const vec K = (contents->internal - gas[0].q * m[0] - gas[1].q * m[1]) / V -
                  softer_p_inf(&gas[0], &gas[1]);
    const vec C = isobaric_capacity(&gas[0]) * m[0] + isobaric_capacity(&gas[1]) * m[1];
    const vec R[2] = {gas[0].constant * m[0], gas[1].constant * m[1]};
    const vec crossed = R[0] * excess[1] + R[1] * excess[0];
    const vec P =
        positive_root(gas[0].cv * m[0] + gas[1].cv * m[1],
                      C * (excess[0] + excess[1]) - crossed - K * (R[0] + R[1]), K * crossed);
    const vec T = V * (P + K) / C;
    vec volume[2];
    FOR_EACH_PHASE (i)
        volume[i] = gas[i].b * m[i] + R[i] * T / (P + excess[i]);
    *end = (Isothermal){
        {choose(volume[0] < volume[1], volume[0], 1 - volume[1]), P}, T, (V > 0) & (K > 0)};
}

/* Shares out the total energy so that both phases have the pressure of `end`. */
ROUTINE void settle(const Physics *physics, const Isobaric *end, State *state) {
    const vec total = state->phase[0].energy + state->phase[1].energy;
    state->alpha = end->alpha;
    FOR_EACH_PHASE (i) {
        const Gas *gas = &physics->gas[i];
        PhaseState *own = &state->phase[i];
        const vec alpha = volume_fraction(state, i), P = end->P + excess_p_inf(physics, i);
        const vec heat = gas->heat_capacity * P * free_volume(gas, alpha, own->mass);
        own->energy = heat - thermal_energy(gas, alpha, own->mass, -kinetic_energy_of(own));
    }
    close_sum(total, &state->phase[0].energy, &state->phase[1].energy);
}

#endif
