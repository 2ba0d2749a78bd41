/* An equation of state, as the formulas read it. */
#ifndef BNDG_LIB_FORMULA_EOS_H
#define BNDG_LIB_FORMULA_EOS_H

#include "bndg/eos.h"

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

typedef struct {
    Gas gas;
    bndg_eos_callbacks host; /* all NULL for a built-in gas */
    void *context;
} Eos;

static inline bool is_custom(const Eos *eos) {
    return eos->host.evaluate != NULL;
}

#endif
