/* The seven equations of Baer and Nunziato (1986): their nodes and unknowns. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_TYPES_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_TYPES_H

#include "kernels/equations/common/phase.h"

typedef struct {
    PhaseNode phase[2];
    vec u_I[DIM], p_I;
} Node;

typedef State Unknowns;

enum {
    UNKNOWNS = VARIABLES,
    MOMENTA = 2,
    SIGNALS = 2,
    SLOPED_VELOCITIES = 3
};

#define STORES_UNKNOWNS 1
#define HAS_FRACTION_PRODUCTS 1
#define HAS_DILATATION_PRODUCTS 0
#define HAS_SHARP_INTERFACES 0
#define READS_TRANSVERSE_FLOW 0
#define HAS_POSITIVITY_THEOREM 1

#endif
