/* The equation of state of one phase: density rho, specific internal energy e, pressure p,
 * sound speed c, temperature T and specific entropy s. An EOS never changes once created. */
#ifndef BNDG_EOS_H
#define BNDG_EOS_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bndg_eos bndg_eos;

/* A stiffened gas: p = (gamma - 1) rho e - gamma p_inf, with rho e = rho cv T + p_inf.
 * Needs gamma > 1, p_inf >= 0 and cv > 0. A state is admissible if rho > 0 and p + p_inf > 0. */
BNDG_API bndg_status bndg_eos_create_stiffened(bndg_eos **eos, double gamma, double p_inf,
                                               double cv);

/* A Noble-Abel stiffened gas, with covolume b >= 0 and reference energy q:
 * p = (gamma - 1) rho (e - q) / (1 - b rho) - gamma p_inf. Admissible states also have
 * b rho < 1. With b = q = 0 it is the stiffened gas. */
BNDG_API bndg_status bndg_eos_create_noble_abel(bndg_eos **eos, double gamma, double p_inf,
                                                double cv, double b, double q);

/* The same gas with the entropy s = cv ln(T^gamma / (p + p_inf)^(gamma - 1)) + q_prime, the form
 * for which constants are published. Phase change needs it of both phases. Since 1.1. */
BNDG_API bndg_status bndg_eos_create_with_entropy(bndg_eos **eos, double gamma, double p_inf,
                                                  double cv, double b, double q, double q_prime);

/* The host's EOS. Each function maps n points, with the arguments of the function below that
 * has its name. */
typedef bndg_reply (*bndg_eos_evaluate_fn)(void *context, size_t n, const double *rho,
                                           const double *e, double *p, double *c, double *T);
typedef bndg_reply (*bndg_eos_energy_fn)(void *context, size_t n, const double *rho,
                                         const double *p, double *e);
typedef bndg_reply (*bndg_eos_entropy_fn)(void *context, size_t n, const double *rho,
                                          const double *e, double *s);

typedef struct bndg_eos_callbacks {
    size_t size;                   /* sizeof(bndg_eos_callbacks) */
    bndg_eos_evaluate_fn evaluate; /* fills all of p, c and T */
    bndg_eos_energy_fn energy;     /* the inverse of evaluate's p */
    bndg_eos_entropy_fn entropy;   /* or NULL: entropy and entropy variables are then refused */
} bndg_eos_callbacks;

/* The table is copied. p_inf, b and q bound the admissible states, as for a Noble-Abel gas:
 * rho > 0, b rho < 1 and rho (e - q) > p_inf (1 - b rho). All three are 0 for most gases. The
 * scheme keeps its states in that set, and there the host must give p + p_inf > 0, c > 0 and
 * T > 0. */
BNDG_API bndg_status bndg_eos_create_custom(bndg_eos **eos, const bndg_eos_callbacks *callbacks,
                                            void *context, double p_inf, double b, double q);

BNDG_API void bndg_eos_destroy(bndg_eos *eos);

/* Each of these names the first inadmissible point and returns BNDG_ERROR_INADMISSIBLE if there
 * is one. Any of p, c and T may be NULL. */
BNDG_API bndg_status bndg_eos_evaluate(const bndg_eos *eos, size_t n, const double *rho,
                                       const double *e, double *p, double *c, double *T);
BNDG_API bndg_status bndg_eos_energy(const bndg_eos *eos, size_t n, const double *rho,
                                     const double *p, double *e);

/* The density at a pressure and a temperature. For a host's EOS it is found by iteration, which
 * takes T to fall as rho rises at a fixed p. Since 1.1. */
BNDG_API bndg_status bndg_eos_density(const bndg_eos *eos, size_t n, const double *p,
                                      const double *T, double *rho);

/* For a built-in gas without a q_prime, s = cv (ln T + (gamma - 1) ln(1 / rho - b)). */
BNDG_API bndg_status bndg_eos_entropy(const bndg_eos *eos, size_t n, const double *rho,
                                      const double *e, double *s);

#ifdef __cplusplus
}
#endif

#endif
