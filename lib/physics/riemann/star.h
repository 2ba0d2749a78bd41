/* The exact Riemann solution for stiffened gases with u_I = u2 and p_I = p1, after Schwendeman,
 * Wahle and Kapila (2006). On either side of the u_I wave, each phase is an Euler problem of its
 * own. Phases count from 0 here. */
#ifndef BNDG_LIB_PHYSICS_RIEMANN_STAR_H
#define BNDG_LIB_PHYSICS_RIEMANN_STAR_H

#include "physics/riemann/euler.h"

typedef struct {
    double alpha1[2]; /* [side] */
    Euler phase[2];
    Fluid middle; /* the first phase, between its own contact and the u_I wave */
} TwoPhases;

static inline double interface_speed(const TwoPhases *riemann) {
    return riemann->phase[1].star[LEFT].u;
}

static inline bool is_coupled(const TwoPhases *riemann) {
    return riemann->alpha1[LEFT] != riemann->alpha1[RIGHT];
}

/* Finds the star and middle states from the rest. */
bndg_status bndgi_riemann_solve(TwoPhases *riemann);

#endif
