/* The kinetic energy of one phase at one point, outside the vector kernels. */
#ifndef BNDG_LIB_PHYSICS_KINETIC_ENERGY_H
#define BNDG_LIB_PHYSICS_KINETIC_ENERGY_H

#include <stddef.h>

/* `phase` holds the mass and then the momenta, `stride` apart. */
static inline double kinetic_energy(int dim, const double *phase, size_t stride) {
    double twice = 0;
    for (size_t a = 1; a <= (size_t)dim; a++)
        twice += phase[a * stride] * (phase[a * stride] / phase[0]);
    return twice / 2;
}

#endif
