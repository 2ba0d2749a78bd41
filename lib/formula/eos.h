/* An equation of state, as the formulas read it. */
#ifndef BNDG_LIB_FORMULA_EOS_H
#define BNDG_LIB_FORMULA_EOS_H

#include "bndg/eos.h"

#include <math.h>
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
    bool has_q_prime;
    double q_prime; /* s = cv ln(T^gamma / (p + p_inf)^(gamma - 1)) + q_prime */
} Eos;

static inline bool is_custom(const Eos *eos) {
    return eos->host.evaluate != NULL;
}

/* What q_prime adds to cv (ln T + (gamma - 1) ln(1 / rho - b)). */
static inline double entropy_offset(const Eos *eos) {
    return eos->has_q_prime ? eos->q_prime - eos->gas.constant * log(eos->gas.constant) : 0;
}

#endif
