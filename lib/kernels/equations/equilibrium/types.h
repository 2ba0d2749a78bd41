/* The equilibrium limit, in which the phases have one velocity and one pressure. A stage advances
 * the six equations of Saurel, Petitpas and Berry (2009), with the total energy beside them, and
 * then equalises the pressures. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_TYPES_H
#define BNDG_LIB_KERNELS_EQUATIONS_EQUILIBRIUM_TYPES_H

#include "kernels/equations/common/phase.h"

typedef struct {
    vec rho, c;       /* c is the frozen sound speed */
    vec modulus;      /* rho c^2 for the sound speed of Wood (1930) */
    vec nonlinearity; /* of waves at that speed: 1 in a pure fluid, 1 / alpha of the gas in a foam
                       */
    vec dilatation_share; /* of the first phase */
} MixtureNode;

/* u_I and p_I are the velocity and pressure of the mixture. */
typedef struct {
    PhaseNode phase[2];
    vec u_I[DIM], p_I;
    MixtureNode mixture;
} Node;

enum {
    UNKNOWNS = DIM + 6,
    MOMENTA = 1,
    SIGNALS = 1,
    SLOPED_VELOCITIES = 1
};

typedef union {
    struct {
        vec alpha;                /* of the first phase */
        vec mass[2], internal[2]; /* alpha rho and alpha rho e of each phase */
        vec momentum[DIM], energy;
    };
    vec v[UNKNOWNS];
} Unknowns;

#define STORES_UNKNOWNS 0
#define HAS_FRACTION_PRODUCTS 0
#define HAS_DILATATION_PRODUCTS 1
#define HAS_SHARP_INTERFACES 1
#define READS_TRANSVERSE_FLOW 1
#define HAS_POSITIVITY_THEOREM 0

#endif
