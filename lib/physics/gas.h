/* The Noble-Abel stiffened gas of Le Metayer and Saurel (2016). With P = p + p_inf, and the density
 * r = rho / (1 - b rho) of the volume that the covolume b leaves free, it is an ideal gas: P =
 * (gamma - 1) cv r T. */
#ifndef BNDG_LIB_PHYSICS_GAS_H
#define BNDG_LIB_PHYSICS_GAS_H

#include "base/vector.h"
#include "physics/gas_constants.h"

/* Two gases at one pressure are admissible down to minus this. */
FORMULA double softer_p_inf(const Gas *a, const Gas *b) {
    return a->p_inf < b->p_inf ? a->p_inf : b->p_inf;
}

/* mass * cv * T: the part of an internal energy that must stay positive. */
FORMULA vec thermal_energy(const Gas *gas, vec volume, vec mass, vec internal_energy) {
    return internal_energy - gas->p_inf * volume - gas->cold_energy * mass;
}

/* The volume that the molecules leave free. */
FORMULA vec free_volume(const Gas *gas, vec volume, vec mass) {
    return volume - gas->b * mass;
}

/* r / rho */
FORMULA vec covolume_factor(const Gas *gas, vec rho) {
    return RARELY(gas->has_covolume) ? 1 / free_volume(gas, splat(1), rho) : splat(1);
}

FORMULA vec gas_pressure(const Gas *gas, vec rho, vec rho_e) {
    const vec heat = thermal_energy(gas, splat(1), rho, rho_e);
    return (gas->gamma - 1) * covolume_factor(gas, rho) * heat - gas->p_inf;
}

/* rho e */
FORMULA vec gas_energy(const Gas *gas, vec rho, vec p) {
    const vec heat = gas->heat_capacity * (p + gas->p_inf) * free_volume(gas, splat(1), rho);
    return heat + gas->p_inf + gas->cold_energy * rho;
}

typedef struct {
    vec theta, c2; /* 1 / T, and the squared sound speed */
} Thermal;

FORMULA Thermal gas_thermal(const Gas *gas, vec rho, vec p) {
    const vec P = p + gas->p_inf, reciprocal = covolume_factor(gas, rho) / (rho * P);
    return (Thermal){gas->constant * rho * rho * reciprocal, gas->gamma * P * P * reciprocal};
}

FORMULA mask is_admissible_gas(const Gas *gas, vec rho, vec p) {
    return (rho > 0) & (free_volume(gas, splat(1), rho) > 0) & (p + gas->p_inf > 0) &
           is_finite(rho + p);
}

#endif
