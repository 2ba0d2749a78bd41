/* The state outside an open boundary. It lies on the wave that enters the inner fluid, so what the
 * inner fluid sends out leaves undisturbed. The impedances are those of shocks, which therefore
 * leave as cleanly as sound does. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_OUTER_STATE_H
#define BNDG_LIB_KERNELS_EQUATIONS_BOUNDARY_OUTER_STATE_H

#include "kernels/equations/boundary/far_field.h"
#include "kernels/equations/boundary/tank.h"

/* The outer fluid takes over up to this Mach number of the inflow, so round-off decides nothing. */
static const double creeping_inflow = 1e-6;

/* No condition leaves less than this share of p + p_inf. */
static const double deepest_suction = 0.1;

/* Below it Bernoulli's law holds to 3e-5, and the enthalpy that a tank gives up drowns in
 * round-off.
 */
static const double incompressible_mach = 0.01;

/* What a condition makes of one medium. */
typedef struct {
    vec p, outflow;
    vec rho[2], u[DIM]; /* of fluid that enters */
} Crossing;

FORMULA Crossing crossing_of_far_state(const Opening *at, Medium medium) {
    Crossing crossing = {medium_pressure(medium, at->far),
                         outflow_at(at, medium, at->far),
                         {at->far->phase[0].rho, at->far->phase[1].rho},
                         {splat(0)}};
    FOR_EACH_AXIS (a)
        crossing.u[a] = medium_velocity(medium, at->far)[a];
    return crossing;
}

/* Moves the tangential part of u towards that of `goal`, by at most `reach`. The limit is on the
 * length, since the axes along a boundary are arbitrary. */
FORMULA void approach_along_boundary(const Opening *at, const vec goal[DIM], vec reach,
                                     vec u[DIM]) {
    vec gap[DIM];
    FOR_EACH_AXIS (a)
        gap[a] = a == at->axis ? splat(0) : goal[a] - u[a];
    const vec distance = vsqrt(dot(gap, gap));
    const vec share = choose(distance > reach, reach / distance, splat(1));
    FOR_EACH_AXIS (a)
        u[a] += share * gap[a];
}

FORMULA void cross_to_far_field(const Opening *at, Medium medium, Wave sound, Crossing *crossing) {
    const vec p_inner = medium_pressure(medium, at->inner), p_far = crossing->p;
    const vec outflow = outflow_at(at, medium, at->inner);
    const vec z = at->named ? wave_to(medium, at->inner, p_far).impedance : sound.impedance;
    const vec z_far = wave_to(medium, at->far, p_inner).impedance;
    const vec incoming =
        choose(outflow < sound.speed, incoming_wave(at, medium, z, z_far), splat(0));
    const vec least = lowered_pressure(medium, vmin(p_inner, p_far), deepest_suction);
    const mask supersonic_inflow = outflow <= -sound.speed;
    crossing->p = choose(supersonic_inflow, p_far, vmax(p_inner + incoming, least));
    crossing->outflow = choose(supersonic_inflow, crossing->outflow, outflow - incoming / z);
    for (int i = medium.first; i <= medium.last; i++)
        crossing->rho[i] = hugoniot_density(&medium.gas[i], &at->far->phase[i], crossing->p);
    if (!at->named)
        approach_along_boundary(at, medium_velocity(medium, at->mean),
                                grazing_allowance *
                                    (vabs(crossing->p - p_far) / z_far + at->gained[medium.first]),
                                crossing->u);
}

/* A supersonic outflow feels the pressure only if that drives a shock upstream. A backflow is at
 * most sonic, since nothing else would bound it. */
FORMULA void cross_at_pressure(const Opening *at, Medium medium, Wave sound, Crossing *crossing) {
    const vec p_inner = medium_pressure(medium, at->inner);
    const vec outflow = outflow_at(at, medium, at->inner);
    const Wave wave = wave_to(medium, at->inner, crossing->p);
    crossing->p = choose(outflow < vmax(wave.speed, sound.speed), crossing->p, p_inner);
    crossing->outflow =
        vmax(outflow - (crossing->p - p_inner) / wave.impedance, -sound_in(medium, at->far).speed);
}

/* The pressure is that on a piston, found by iterating on the shock's impedance. */
FORMULA void cross_at_velocity(const Opening *at, Medium medium, Wave sound, Crossing *crossing) {
    enum {
        ROUNDS = 4
    };
    const vec p_inner = medium_pressure(medium, at->inner);
    const vec closing = outflow_at(at, medium, at->inner) - crossing->outflow;
    vec p = p_inner + sound.impedance * closing;
    for (int round = 0; round < ROUNDS; round++)
        p = p_inner + wave_to(medium, at->inner, p).impedance * closing;
    p = vmax(p, lowered_pressure(medium, p_inner, deepest_suction));
    const mask supersonic = crossing->outflow <= -sound_in(medium, at->far).speed;
    crossing->p = choose(supersonic, crossing->p, p);
}

/* The density of a medium at the far state's temperatures and fractions, and its slope in p. */
typedef struct {
    vec rho, slope;
} Isotherm;

/* At the crossing's pressure. Also sets its densities. */
FORMULA Isotherm follow_isotherm(const Opening *at, Medium medium, Crossing *crossing) {
    Isotherm sum = {splat(0), splat(0)};
    for (int i = medium.first; i <= medium.last; i++) {
        const Gas *gas = &medium.gas[i];
        const PhaseNode *far = &at->far->phase[i];
        const vec per_P = 1 / (crossing->p + gas->p_inf);
        const vec rho = crossing->rho[i] = shrunk_density(gas, far, (far->p + gas->p_inf) * per_P);
        sum.rho += far->alpha * rho;
        sum.slope += far->alpha * rho * free_volume(gas, splat(1), rho) * per_P;
    }
    return sum;
}

/* Newton's method for the pressure on a piston whose speed carries the mass flux. A steady flow has
 * the inner pressure, at which it starts. */
ROUTINE void cross_at_mass_flux(const Opening *at, Medium medium, Crossing *crossing) {
    enum {
        ROUNDS = 6
    };
    const vec flux =
        follow_isotherm(at, medium, crossing).rho * vsqrt(dot(crossing->u, crossing->u));
    const vec sonic_rho = flux / sound_in(medium, at->far).speed;
    const vec p_inner = medium_pressure(medium, at->inner);
    const vec least = lowered_pressure(medium, p_inner, deepest_suction);
    crossing->p = p_inner;
    for (int round = 0; round < ROUNDS; round++) {
        const Isotherm entering = follow_isotherm(at, medium, crossing);
        const vec p = crossing->p, speed = flux / entering.rho;
        const vec z = wave_to(medium, at->inner, p).impedance;
        const vec lack = p_inner + z * (outflow_at(at, medium, at->inner) + speed) - p;
        const vec step = lack / (1 + z * speed * entering.slope / entering.rho);
        crossing->p = vmax(p + vmax(step, (sonic_rho - entering.rho) / entering.slope), least);
    }
    crossing->outflow = -flux / follow_isotherm(at, medium, crossing).rho;
    FOR_EACH_AXIS (a)
        crossing->u[a] = splat(0);
}

/* Takes the dynamic pressure of a slow inflow off the static one at which it would have the speed
 * `unpaid`. */
FORMULA void pay_dynamic_pressure(const Opening *at, Medium medium, Wave far, vec unpaid,
                                  Crossing *crossing) {
    const vec rho = far.impedance / far.speed,
              z = wave_to(medium, at->inner, crossing->p).impedance;
    const vec speed = 2 * unpaid / (1 + vsqrt(1 + 2 * rho * unpaid / z));
    crossing->p -= 0.5 * rho * speed * speed;
    crossing->outflow += unpaid - speed;
    for (int i = medium.first; i <= medium.last; i++)
        crossing->rho[i] = hugoniot_density(&medium.gas[i], &at->far->phase[i], crossing->p);
}

/* The far state is a reservoir, which at an outlet may move. What flows into it meets its pressure.
 * What comes out faster than it moves pays for that speed, or else a backflow would feed itself. */
FORMULA void cross_from_reservoir(const Opening *at, Medium medium, Wave sound,
                                  Crossing *crossing) {
    const bool moves = at->kind == BNDG_BOUNDARY_PRESSURE;
    const vec own = moves ? vmin(crossing->outflow, splat(0)) : splat(0);
    for (int a = 0; a < DIM && !moves; a++)
        crossing->u[a] = splat(0);
    const Wave far = sound_in(medium, at->far);
    cross_at_pressure(at, medium, sound, crossing);
    const vec unpaid = vmax(own - crossing->outflow, splat(0));
    pay_dynamic_pressure(at, medium, far, unpaid, crossing);
    const mask fast = unpaid > incompressible_mach * far.speed;
    if (!any(fast))
        return;
    const vec p = discharge_pressure(medium, at->far, at->inner,
                                     own - outflow_at(at, medium, at->inner), fast);
    const Expansion end = expand_from(medium, at->far, p);
    crossing->p = choose(fast, p, crossing->p);
    crossing->outflow =
        choose(fast, own - vsqrt(vmax(2 * end.kinetic, splat(0))), crossing->outflow);
    for (int i = medium.first; i <= medium.last; i++)
        crossing->rho[i] = choose(fast, end.rho[i], crossing->rho[i]);
}

FORMULA vec entering_share(vec outflow, vec sound_speed) {
    return clamp(-outflow / (creeping_inflow * sound_speed), 0, 1);
}

/* Sets a medium's part of a primitive state, and returns the share that entering fluid has of it.
 */
ROUTINE vec open_medium(const Opening *at, Medium medium, State *outer) {
    const Wave sound = sound_in(medium, at->inner);
    Crossing crossing = crossing_of_far_state(at, medium);
    if (at->kind == BNDG_BOUNDARY_PRESSURE || at->kind == BNDG_BOUNDARY_TANK)
        cross_from_reservoir(at, medium, sound, &crossing);
    else if (at->kind == BNDG_BOUNDARY_INFLOW)
        cross_at_velocity(at, medium, sound, &crossing);
    else if (at->kind == BNDG_BOUNDARY_MASS_FLUX)
        cross_at_mass_flux(at, medium, &crossing);
    else
        cross_to_far_field(at, medium, sound, &crossing);
    const vec entering = entering_share(crossing.outflow, sound.speed);
    for (int i = medium.first; i <= medium.last; i++) {
        PhasePrimitive *phase = &outer->primitive[i];
        phase->rho = mix(hugoniot_density(&medium.gas[i], &at->inner->phase[i], crossing.p),
                         crossing.rho[i], entering);
        FOR_EACH_AXIS (a)
            phase->u[a] = mix(medium_velocity(medium, at->inner)[a], crossing.u[a], entering);
        phase->u[at->axis] = at->outward * crossing.outflow;
        phase->p = crossing.p;
    }
    return entering;
}

#endif
