#include "physics/eos.h"

#include "base/table.h"
#include "physics/gas.h"

static bndg_status create(bndg_eos **eos, Gas gas) {
    REQUIRE(gas.p_inf >= 0 && isfinite(gas.p_inf), "p_inf is %g; it must be finite and >= 0",
            gas.p_inf);
    REQUIRE(gas.b >= 0 && isfinite(gas.b), "b is %g; it must be finite and >= 0", gas.b);
    REQUIRE(isfinite(gas.q), "q is %g; it must be finite", gas.q);
    gas.cold_energy = gas.q - gas.b * gas.p_inf;
    gas.has_covolume = gas.b > 0;
    TRY(ALLOCATE(*eos, 1));
    (*eos)->description.gas = gas;
    return BNDG_OK;
}

bndg_status bndg_eos_create_stiffened(bndg_eos **eos, double gamma, double p_inf, double cv) {
    return bndg_eos_create_noble_abel(eos, gamma, p_inf, cv, 0, 0);
}

bndg_status bndg_eos_create_noble_abel(bndg_eos **eos, double gamma, double p_inf, double cv,
                                       double b, double q) {
    REQUIRE_POINTER(eos);
    *eos = NULL;
    REQUIRE(gamma > 1 && isfinite(gamma), "gamma is %g; it must be finite and > 1", gamma);
    REQUIRE(cv > 0 && isfinite(cv), "cv is %g; it must be finite and > 0", cv);
    return create(eos, (Gas){.gamma = gamma,
                             .p_inf = p_inf,
                             .cv = cv,
                             .b = b,
                             .q = q,
                             .constant = (gamma - 1) * cv,
                             .heat_capacity = 1 / (gamma - 1),
                             .per_gamma = 1 / gamma});
}

bndg_status bndg_eos_create_with_entropy(bndg_eos **eos, double gamma, double p_inf, double cv,
                                         double b, double q, double q_prime) {
    REQUIRE_POINTER(eos);
    *eos = NULL;
    REQUIRE(isfinite(q_prime), "q_prime is %g; it must be finite", q_prime);
    TRY(bndg_eos_create_noble_abel(eos, gamma, p_inf, cv, b, q));
    (*eos)->description.has_q_prime = true;
    (*eos)->description.q_prime = q_prime;
    return BNDG_OK;
}

bndg_status bndg_eos_create_custom(bndg_eos **eos, const bndg_eos_callbacks *callbacks,
                                   void *context, double p_inf, double b, double q) {
    REQUIRE_POINTER(eos);
    *eos = NULL;
    REQUIRE_POINTER(callbacks);
    bndg_eos_callbacks host;
    TRY(COPY_TABLE(bndg_eos_callbacks, entropy, &host, callbacks));
    REQUIRE_POINTER(host.evaluate);
    REQUIRE_POINTER(host.energy);
    TRY(create(eos, (Gas){.p_inf = p_inf, .b = b, .q = q}));
    (*eos)->description.host = host;
    (*eos)->description.context = context;
    return BNDG_OK;
}

void bndg_eos_destroy(bndg_eos *eos) {
    if (eos != NULL && remove_owner(&eos->owners))
        free(eos);
}

static bndg_status check_energies(const Gas *gas, size_t n, const double *rho, const double *e) {
    for (size_t i = 0; i < n; i++) {
        const vec density = splat(rho[i]);
        const vec heat = thermal_energy(gas, splat(1), density, density * e[i]);
        if (!all((heat > 0) & is_admissible_gas(gas, density, heat)))
            return FAIL(BNDG_ERROR_INADMISSIBLE, "point %zu is inadmissible: rho = %g, e = %g", i,
                        rho[i], e[i]);
    }
    return BNDG_OK;
}

enum {
    BLOCK = 256
};

static bndg_status check_results(bndg_reply reply, const char *name, size_t first, size_t count,
                                 const double *results) {
    TRY(bndgi_reply_status(reply, "EOS"));
    for (size_t i = 0; i < count; i++)
        if (!isfinite(results[i]))
            return FAIL(BNDG_ERROR_INADMISSIBLE, "the host's EOS gave %s = %g at point %zu", name,
                        results[i], first + i);
    return BNDG_OK;
}

/* The host fills all three results, so those that the caller left out go to a spare array. */
static bndg_status evaluate_custom(const bndg_eos *eos, size_t n, const double *rho,
                                   const double *e, double *p, double *c, double *T) {
    static const char *const names[3] = {"p", "c", "T"};
    double spare[3][BLOCK];
    for (size_t i = 0; i < n; i += BLOCK) {
        const size_t count = n - i < BLOCK ? n - i : BLOCK;
        double *out[3] = {p ? p + i : spare[0], c ? c + i : spare[1], T ? T + i : spare[2]};
        const bndg_reply reply = eos->description.host.evaluate(
            eos->description.context, count, rho + i, e + i, out[0], out[1], out[2]);
        for (int k = 0; k < 3; k++)
            TRY(check_results(reply, names[k], i, count, out[k]));
    }
    return BNDG_OK;
}

static Thermal thermal_at(const Gas *gas, double rho, double e, double *p) {
    *p = gas_pressure(gas, splat(rho), splat(rho * e))[0];
    return gas_thermal(gas, splat(rho), splat(*p));
}

bndg_status bndg_eos_evaluate(const bndg_eos *eos, size_t n, const double *rho, const double *e,
                              double *p, double *c, double *T) {
    REQUIRE_POINTER(eos);
    REQUIRE_POINTER(rho);
    REQUIRE_POINTER(e);
    TRY(check_energies(&eos->description.gas, n, rho, e));
    if (is_custom(&eos->description))
        return evaluate_custom(eos, n, rho, e, p, c, T);
    for (size_t i = 0; i < n; i++) {
        double pressure = 0;
        const Thermal thermal = thermal_at(&eos->description.gas, rho[i], e[i], &pressure);
        if (p != NULL)
            p[i] = pressure;
        if (c != NULL)
            c[i] = sqrt(thermal.c2[0]);
        if (T != NULL)
            T[i] = 1 / thermal.theta[0];
    }
    return BNDG_OK;
}

bndg_status bndg_eos_energy(const bndg_eos *eos, size_t n, const double *rho, const double *p,
                            double *e) {
    REQUIRE_POINTER(eos);
    REQUIRE_POINTER(rho);
    REQUIRE_POINTER(p);
    REQUIRE_POINTER(e);
    for (size_t i = 0; i < n; i++)
        if (!all(is_admissible_gas(&eos->description.gas, splat(rho[i]), splat(p[i]))))
            return FAIL(BNDG_ERROR_INADMISSIBLE, "point %zu is inadmissible: rho = %g, p = %g", i,
                        rho[i], p[i]);
    if (is_custom(&eos->description))
        return check_results(eos->description.host.energy(eos->description.context, n, rho, p, e),
                             "e", 0, n, e);
    for (size_t i = 0; i < n; i++)
        e[i] = gas_energy(&eos->description.gas, splat(rho[i]), splat(p[i]))[0] / rho[i];
    return BNDG_OK;
}

bndg_status bndg_eos_entropy(const bndg_eos *eos, size_t n, const double *rho, const double *e,
                             double *s) {
    REQUIRE_POINTER(eos);
    REQUIRE_POINTER(rho);
    REQUIRE_POINTER(e);
    REQUIRE_POINTER(s);
    TRY(check_energies(&eos->description.gas, n, rho, e));
    if (is_custom(&eos->description) && eos->description.host.entropy == NULL)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the custom EOS has no entropy function");
    if (is_custom(&eos->description))
        return check_results(eos->description.host.entropy(eos->description.context, n, rho, e, s),
                             "s", 0, n, s);
    const double offset = entropy_offset(&eos->description);
    for (size_t i = 0; i < n; i++) {
        double p = 0;
        const Thermal thermal = thermal_at(&eos->description.gas, rho[i], e[i], &p);
        s[i] = -eos->description.gas.cv * log(thermal.theta[0]) -
               eos->description.gas.constant *
                   log(rho[i] * covolume_factor(&eos->description.gas, splat(rho[i]))[0]) +
               offset;
    }
    return BNDG_OK;
}
