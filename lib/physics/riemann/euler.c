#include "physics/riemann/euler.h"

#include "physics/density.h"
#include "physics/gas.h"

enum {
    BISECTIONS = 70 /* narrow the range of y to below an ulp of the pressure */
};

static const double RANGE_OF_Y = 300;

static double free_density(const Gas *gas, Fluid fluid) {
    return fluid.rho * covolume_factor(gas, splat(fluid.rho))[0];
}

/* The sound speed of the ideal gas in the free volume. */
static double free_sound_speed(const Gas *gas, Fluid fluid) {
    return sqrt(gas->gamma * fluid.stiffened_p / free_density(gas, fluid));
}

double bndgi_fluid_sound_speed(const Gas *gas, Fluid fluid) {
    return free_sound_speed(gas, fluid) * covolume_factor(gas, splat(fluid.rho))[0];
}

Fluid bndgi_behind_wave(const Gas *gas, Fluid ahead, int side, double stiffened_p) {
    const double g = gas->gamma, c = free_sound_speed(gas, ahead);
    const double ratio = stiffened_p / ahead.stiffened_p;
    double push = 0, compression = 0;
    if (ratio > 1) {
        const double m = (g - 1) / (g + 1);
        push = c * (ratio - 1) * sqrt(2 / (g * (g + 1) * (ratio + m)));
        compression = (ratio + m) / (m * ratio + 1);
    } else {
        push = 2 * c / (g - 1) * expm1((g - 1) / (2 * g) * log(ratio));
        compression = pow(ratio, 1 / g);
    }
    return (Fluid){from_free_density(gas, free_density(gas, ahead) * compression),
                   ahead.u + side_sign(side) * push, stiffened_p - gas->p_inf, stiffened_p};
}

Fluid bndgi_euler_star(const Euler *euler, int side, double y) {
    const Gas *gas = euler->gas;
    const int softer = gas[RIGHT].p_inf < gas[LEFT].p_inf ? RIGHT : LEFT;
    const double stiffened_p = euler->outer[softer].stiffened_p * exp(y);
    Fluid star = bndgi_behind_wave(&gas[side], euler->outer[side], side,
                                   stiffened_p + (gas[side].p_inf - gas[softer].p_inf));
    star.p = stiffened_p - gas[softer].p_inf; /* the same bits on both sides */
    return star;
}

/* Increases with y, and vanishes at the solution. */
static double velocity_gap(const Euler *euler, double y) {
    return bndgi_euler_star(euler, RIGHT, y).u - bndgi_euler_star(euler, LEFT, y).u;
}

bndg_status bndgi_euler_solve(Euler *euler, const char *fluid, double *y) {
    double low = -RANGE_OF_Y, high = RANGE_OF_Y;
    const double gap = velocity_gap(euler, low);
    if (!isfinite(gap) || !(velocity_gap(euler, high) > 0))
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the waves of %s are too strong for double precision",
                    fluid);
    if (gap >= 0) {
        const double parting = euler->outer[RIGHT].u - euler->outer[LEFT].u;
        return FAIL(BNDG_ERROR_VACUUM,
                    "%s opens a vacuum: its states part at a speed of %g, and it can follow only "
                    "up to %g",
                    fluid, parting, parting - gap);
    }
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(velocity_gap(euler, middle) < 0 ? &low : &high) = middle;
    }
    *y = high;
    for (int side = LEFT; side <= RIGHT; side++)
        euler->star[side] = bndgi_euler_star(euler, side, high);
    return BNDG_OK;
}

static double characteristic_speed(const Gas *gas, Fluid fluid, int side) {
    return fluid.u + side_sign(side) * bndgi_fluid_sound_speed(gas, fluid);
}

AcousticWave bndgi_euler_wave(const Euler *euler, int side) {
    const Gas *gas = &euler->gas[side];
    const Fluid ahead = euler->outer[side], behind = euler->star[side];
    const double strength = behind.stiffened_p / ahead.stiffened_p - 1;
    if (strength < 0)
        return (AcousticWave){characteristic_speed(gas, ahead, side),
                              characteristic_speed(gas, behind, side)};
    const double mach = sqrt(1 + (gas->gamma + 1) / (2 * gas->gamma) * strength);
    const double speed = ahead.u + side_sign(side) * mach * bndgi_fluid_sound_speed(gas, ahead);
    return (AcousticWave){speed, speed};
}

/* Bisects for the state whose characteristic is x / t: with a covolume there is no closed form. */
static Fluid inside_fan(const Euler *euler, int side, double x_over_t) {
    const Gas *gas = &euler->gas[side];
    Fluid fluid = euler->star[side];
    double low = fluid.stiffened_p, high = euler->outer[side].stiffened_p;
    for (;;) {
        const double middle = sqrt(low) * sqrt(high);
        if (!(low < middle && middle < high))
            return fluid;
        fluid = bndgi_behind_wave(gas, euler->outer[side], side, middle);
        *(side_of(characteristic_speed(gas, fluid, side), x_over_t) == side ? &low : &high) =
            middle;
    }
}

Fluid bndgi_euler_sample(const Euler *euler, int side, double x_over_t) {
    const AcousticWave wave = bndgi_euler_wave(euler, side);
    if (side_of(wave.head, x_over_t) == side)
        return euler->outer[side];
    if (side_of(wave.tail, x_over_t) == side)
        return inside_fan(euler, side, x_over_t);
    return euler->star[side];
}
