/* The steady, isentropic flow out of a tank at rest. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_TANK_H
#define BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_TANK_H

#include "kernels/equations/boundary/waves.h"

/* The tank's fluid at a lower pressure. All but `rho` are for a unit of its mass. */
typedef struct {
    vec rho[2];
    vec kinetic;                       /* the enthalpy that it has given up */
    vec volume, compliance, curvature; /* v, -dv/dp and d2v/dp2 */
} Expansion;

ROUTINE Expansion expand_from(Medium medium, const Node *tank, vec p) {
    Expansion end = {0};
    vec mass = splat(0);
    for (int i = medium.first; i <= medium.last; i++)
        mass += tank->phase[i].alpha * tank->phase[i].rho;
    for (int i = medium.first; i <= medium.last; i++) {
        const Gas *gas = &medium.gas[i];
        const PhaseNode *phase = &tank->phase[i];
        const vec gamma = effective_gamma(gas, phase), P = p + gas->p_inf;
        const vec P0 = medium_pressure(medium, tank) + gas->p_inf;
        vec growth = P0 / P;
        FOR_EACH_LANE (lane)
            growth[lane] = pow(growth[lane], 1 / gamma[lane]);
        const vec share = phase->alpha / mass, covolume = share * gas->b * phase->rho;
        const vec free = (share - covolume) * growth;
        end.rho[i] = shrunk_density(gas, phase, growth);
        end.kinetic +=
            gamma / (gamma - 1) * ((share - covolume) * P0 - free * P) + covolume * (P0 - P);
        end.volume += free + covolume;
        end.compliance += free / (gamma * P);
        end.curvature += free * (gamma + 1) / (gamma * P * gamma * P);
    }
    return end;
}

/* The pressure at which the tank's fluid enters as fast as the inner fluid gives way, which it does
 * at the speed `inflow` under its own pressure; or that of sonic flow, if it is higher. Each round
 * is a step of Newton's method for both, in the lanes that are still `moving`. */
ROUTINE vec discharge_pressure(Medium medium, const Node *tank, const Node *inner, vec inflow,
                               mask moving) {
    enum {
        MOST_ROUNDS = 30
    };
    const vec p_tank = medium_pressure(medium, tank), p_inner = medium_pressure(medium, inner);
    vec p = vmin(p_inner, p_tank);
    for (int round = 0; round < MOST_ROUNDS && any(moving); round++) {
        const Expansion e = expand_from(medium, tank, p);
        const vec z = wave_to(medium, inner, p).impedance, b = z * e.volume;
        const vec head = vmax(e.kinetic + e.volume * (p - p_inner + z * inflow), splat(0));
        const vec speed = 2 * head / (b + vsqrt(b * b + 2 * head));
        const vec c2 = e.volume * e.volume / e.compliance;
        const vec sonic = p + (2 * e.kinetic / c2 - 1) * e.compliance / e.curvature;
        const vec wanted = vmax(p_inner + z * (speed - inflow), sonic);
        const vec next = vmin(vmax(wanted, lowered_pressure(medium, p, 0.25)), p_tank);
        const mask far_off = vabs(next - p) > 1e-7 * (p_tank - next);
        p = choose(moving, next, p);
        moving &= far_off;
    }
    return p;
}

#endif
