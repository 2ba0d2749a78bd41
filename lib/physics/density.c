#include "physics/density.h"

#include "physics/gas.h"

enum {
    MOST_ITERATIONS = 200
};

/* Of ln T: where the search stops, and what round-off in a stiff EOS may leave. */
static const double CONVERGED = 1e-14, TOLERATED = 1e-8;

/* Of ln r, until the root has been passed. */
static const double LONGEST_STEP = 8;

bndg_status bndgi_eos_temperature(const bndg_eos *eos, double rho, double p, double *T) {
    double e = 0;
    TRY(bndg_eos_energy(eos, 1, &rho, &p, &e));
    return bndg_eos_evaluate(eos, 1, &rho, &e, NULL, NULL, T);
}

/* The secant method on ln T against ln r, which is a line of slope -1 for the built-in gases, with
 * bisection where it leaves the bracket. An inadmissible trial is taken to be too dense. Leaves rho
 * alone if there is no root. */
static bndg_status search_density(const bndg_eos *eos, double p, double T, double *rho) {
    double y = 0, low = -INFINITY, high = INFINITY, best = TOLERATED, last_y = NAN, last_excess = 0;
    for (int i = 0; i < MOST_ITERATIONS && best > CONVERGED && low < y && y < high; i++) {
        const double trial = from_free_density(&eos->description.gas, exp(y));
        double found = 0;
        const bndg_status status = bndgi_eos_temperature(eos, trial, p, &found);
        if (status != BNDG_OK && status != BNDG_ERROR_INADMISSIBLE)
            return status;
        const double excess = status == BNDG_OK && found > 0 ? log(found / T) : -(double)INFINITY;
        if (fabs(excess) < best) {
            best = fabs(excess);
            *rho = trial;
        }
        *(excess > 0 ? &low : &high) = y;
        const double slope = (excess - last_excess) / (y - last_y);
        const double step = slope < 0 && isfinite(slope) ? -excess / slope : excess;
        last_y = y;
        last_excess = excess;
        y += fmax(-LONGEST_STEP, fmin(step, LONGEST_STEP));
        if (!(low < y && y < high))
            y = (low + high) / 2;
    }
    return BNDG_OK;
}

bndg_status bndg_eos_density(const bndg_eos *eos, size_t n, const double *p, const double *T,
                             double *rho) {
    REQUIRE_POINTER(eos);
    REQUIRE_POINTER(p);
    REQUIRE_POINTER(T);
    REQUIRE_POINTER(rho);
    const Gas *gas = &eos->description.gas;
    for (size_t i = 0; i < n; i++) {
        double found = NAN;
        if (p[i] + gas->p_inf > 0 && T[i] > 0) {
            if (is_custom(&eos->description))
                TRY(search_density(eos, p[i], T[i], &found));
            else
                found = from_free_density(gas, (p[i] + gas->p_inf) / (gas->constant * T[i]));
        }
        if (!all(is_admissible_gas(gas, splat(found), splat(p[i]))))
            return FAIL(BNDG_ERROR_INADMISSIBLE,
                        "point %zu is inadmissible: no density has p = %g and T = %g", i, p[i],
                        T[i]);
        rho[i] = found;
    }
    return BNDG_OK;
}
