/* An equation of state, as the formulas read it. */
#ifndef BNDG_LIB_PHYSICS_EOS_H
#define BNDG_LIB_PHYSICS_EOS_H

#include "base/memory.h"
#include "bndg/eos.h"
#include "physics/gas_constants.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
    Gas gas;
    bndg_eos_callbacks host; /* all NULL for a built-in gas */
    void *context;
    bool has_q_prime;
    double q_prime; /* s = cv ln(T^gamma / (p + p_inf)^(gamma - 1)) + q_prime */
} Eos;

/* It never changes once created, so a model copies its description. */
struct bndg_eos {
    Owners owners;
    Eos description;
};

static inline bool is_custom(const Eos *eos) {
    return eos->host.evaluate != NULL;
}

/* What q_prime adds to cv (ln T + (gamma - 1) ln(1 / rho - b)). */
static inline double entropy_offset(const Eos *eos) {
    return eos->has_q_prime ? eos->q_prime - eos->gas.constant * log(eos->gas.constant) : 0;
}

#endif
