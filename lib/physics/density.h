/* Between density and temperature, at a given pressure. */
#ifndef BNDG_LIB_PHYSICS_DENSITY_H
#define BNDG_LIB_PHYSICS_DENSITY_H

#include "physics/eos.h"

/* rho, from the density r = rho / (1 - b rho) of the volume that the covolume leaves free. */
static inline double from_free_density(const Gas *gas, double r) {
    return r / (1 + gas->b * r);
}

bndg_status bndgi_eos_temperature(const bndg_eos *eos, double rho, double p, double *T);

#endif
