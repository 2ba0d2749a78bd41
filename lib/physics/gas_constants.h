/* The constants of a built-in gas. */
#ifndef BNDG_LIB_PHYSICS_GAS_CONSTANTS_H
#define BNDG_LIB_PHYSICS_GAS_CONSTANTS_H

#include <stdbool.h>

/* A Noble-Abel stiffened gas. A custom EOS has only p_inf, b and q, which bound its states. */
typedef struct {
    double gamma, p_inf, cv, b, q;
    double constant;      /* (gamma - 1) cv */
    double heat_capacity; /* 1 / (gamma - 1), the cv of a gas whose constant is 1 */
    double per_gamma;     /* 1 / gamma */
    double cold_energy;   /* q - b p_inf: at T = 0, rho e = p_inf + rho * cold_energy */
    bool has_covolume;    /* b > 0 */
} Gas;

#endif
