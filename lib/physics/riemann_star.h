/* The exact Riemann solution for stiffened gases with u_I = u2 and p_I = p1, after Schwendeman,
 * Wahle and Kapila (2006). On either side of the u_I wave, each phase is an Euler problem of its
 * own. Phases count from 0 here. */
#ifndef BNDG_LIB_PHYSICS_RIEMANN_STAR_H
#define BNDG_LIB_PHYSICS_RIEMANN_STAR_H

#include "bndg/riemann.h"
#include "physics/eos.h"

#include <math.h>

enum {
    LEFT,
    RIGHT
};

/* The state of one phase. It has both pressures, since either can be lost in round-off when it is
 * taken from the other. */
typedef struct {
    double rho, u, p;
    double stiffened_p; /* p + p_inf */
} Fluid;

struct bndg_riemann {
    Gas gas[2];
    double alpha1[2];  /* [side] */
    Fluid outer[2][2]; /* [phase][side]: the data */
    Fluid star[2][2];  /* [phase][side]: behind the acoustic waves */
    Fluid middle;      /* the first phase, between its own contact and the u_I wave */
};

/* The speeds of the outer and inner edges of an acoustic wave; equal for a shock. */
typedef struct {
    double head, tail;
} AcousticWave;

static inline double side_sign(int side) {
    return side == LEFT ? -1 : 1;
}

static inline double fluid_sound_speed(const Gas *gas, Fluid fluid) {
    return sqrt(gas->gamma * fluid.stiffened_p / fluid.rho);
}

static inline double interface_speed(const bndg_riemann *riemann) {
    return riemann->star[1][LEFT].u;
}

static inline bool is_coupled(const bndg_riemann *riemann) {
    return riemann->alpha1[LEFT] != riemann->alpha1[RIGHT];
}

/* Finds the star and middle states from the rest. */
bndg_status bndgi_riemann_solve(bndg_riemann *riemann);

AcousticWave bndgi_riemann_wave(const bndg_riemann *riemann, int phase, int side);

#endif
