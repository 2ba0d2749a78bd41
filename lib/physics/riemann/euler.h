/* The Riemann problem of the Euler equations, with a Noble-Abel stiffened gas of its own on each
 * side. The waves are those of Toro (2009, chapter 4), in p + p_inf and the free volume. */
#ifndef BNDG_LIB_PHYSICS_RIEMANN_EULER_H
#define BNDG_LIB_PHYSICS_RIEMANN_EULER_H

#include "physics/eos.h"

enum {
    LEFT,
    RIGHT
};

/* The state of one fluid. It has both pressures, since either can be lost in round-off when it is
 * taken from the other. */
typedef struct {
    double rho, u, p;
    double stiffened_p; /* p + p_inf */
} Fluid;

typedef struct {
    Gas gas[2];     /* [side] */
    Fluid outer[2]; /* the data */
    Fluid star[2];  /* behind the acoustic waves */
} Euler;

/* The speeds of the outer and inner edges of an acoustic wave; equal for a shock. */
typedef struct {
    double head, tail;
} AcousticWave;

static inline double side_sign(int side) {
    return side == LEFT ? -1 : 1;
}

static inline int side_of(double speed, double x_over_t) {
    return x_over_t < speed ? LEFT : RIGHT;
}

double bndgi_fluid_sound_speed(const Gas *gas, Fluid fluid);

/* The state behind the shock or rarefaction that runs to `side` and leaves this p + p_inf. */
Fluid bndgi_behind_wave(const Gas *gas, Fluid ahead, int side, double stiffened_p);

/* A star state as a function of y, the logarithm of p + p_inf relative to that of the data. Both
 * are taken in the gas with the lesser p_inf, or else on the left. */
Fluid bndgi_euler_star(const Euler *euler, int side, double y);

/* Sets the star states that share a pressure and a velocity. `fluid` names them in a message. */
bndg_status bndgi_euler_solve(Euler *euler, const char *fluid, double *y);

AcousticWave bndgi_euler_wave(const Euler *euler, int side);

/* The solution on one side of the contact. */
Fluid bndgi_euler_sample(const Euler *euler, int side, double x_over_t);

#endif
