/* How far a finite rate takes a state along its way to an equilibrium. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_APPROACH_H
#define BNDG_LIB_KERNELS_EQUATIONS_RELAXATION_APPROACH_H

#include "kernels/equations/relaxation/mechanical.h"

/* The speed at a share of the way, in whole ways per unit of action. */
typedef vec (*Pace)(const Physics *physics, const void *way, vec share);

/* Over time by the exponential midpoint rule. It never passes the equilibrium. */
ROUTINE vec share_of_way(const Physics *physics, Action action, Pace pace, const void *way) {
    const vec decay = action.amount * pace(physics, way, splat(0));
    if (action.integration == BACKWARD)
        return backward_share(decay);
    const vec half = decayed_share(0.5 * decay);
    return midpoint_share(decay, action.amount * pace(physics, way, half) / (1 - half));
}

#endif
