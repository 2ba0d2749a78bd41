/* The Baer-Nunziato model: two equations of state, the closure for the interface velocity u_I
 * and pressure p_I, and the source terms. A model serves any dimension.
 *
 * A state has BNDG_VARIABLES(dim) variables: alpha1, then dim + 2 for phase 1, then dim + 2 for
 * phase 2. The macros below give their places; `phase` is 1 or 2 and `axis` counts from 0.
 *
 * Pure fluids. A primitive state that is given to a field, a boundary, bndg_model_convert or
 * bndg_riemann_create may have alpha1 = 0 or 1. The absent phase then becomes a trace, with a
 * volume fraction of 1e-9 and the velocity and pressure of the other, which its EOS must admit. It
 * keeps its density if that is admissible, and otherwise (0 or NaN, say) takes the one that has the
 * other's temperature. Its other values are ignored. Such flows want instantaneous relaxation. */
#ifndef BNDG_MODEL_H
#define BNDG_MODEL_H

#include "eos.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BNDG_VARIABLES(dim) (5 + 2 * (dim))
#define BNDG_MAX_VARIABLES BNDG_VARIABLES(BNDG_MAX_DIM)

#define BNDG_INDEX_ALPHA1 0
#define BNDG_INDEX_DENSITY(dim, phase) (1 + ((phase)-1) * ((dim) + 2))
#define BNDG_INDEX_VELOCITY(dim, phase, axis) (BNDG_INDEX_DENSITY(dim, phase) + 1 + (axis))
#define BNDG_INDEX_PRESSURE(dim, phase) (BNDG_INDEX_DENSITY(dim, phase) + 1 + (dim))
#define BNDG_INDEX_MASS BNDG_INDEX_DENSITY
#define BNDG_INDEX_MOMENTUM BNDG_INDEX_VELOCITY
#define BNDG_INDEX_ENERGY BNDG_INDEX_PRESSURE

typedef enum bndg_variables {
    BNDG_PRIMITIVE = 0, /* alpha1; then rho, u, p of each phase */
    BNDG_CONSERVED = 1, /* alpha1; then alpha rho, alpha rho u, alpha rho (e + |u|^2 / 2) */
    BNDG_ENTROPIC = 2   /* the gradient of -sum(alpha rho s) in the conserved variables */
} bndg_variables;

typedef struct bndg_model bndg_model;

/* The model starts with chi = 0 and no source terms. A scheme follows later changes to it. */
BNDG_API bndg_status bndg_model_create(bndg_model **model, bndg_eos *phase1, bndg_eos *phase2);
BNDG_API void bndg_model_destroy(bndg_model *model);

/* The closures that conserve entropy in smooth flow: u_I = beta u1 + (1 - beta) u2 and
 * p_I = mu p1 + (1 - mu) p2, with beta = chi m1 / (chi m1 + (1 - chi) m2), m = alpha rho, and
 * mu = (1 - beta) T2 / (beta T1 + (1 - beta) T2). */
typedef enum bndg_closure {
    BNDG_CHI_ZERO = 0, /* u_I = u2, p_I = p1 */
    BNDG_CHI_HALF = 1,
    BNDG_CHI_ONE = 2 /* u_I = u1, p_I = p2 */
} bndg_closure;

BNDG_API bndg_status bndg_model_set_closure(bndg_model *model, bndg_closure closure);

/* The host's closure: from n primitive states, u_I (dim variables) and p_I. Masses, momentum and
 * energy are conserved for any closure. Entropy is conserved if (p_I - p1)(u_I - u1) / T1 equals
 * (p_I - p2)(u_I - u2) / T2. The time step assumes that u_I lies between u1 and u2. A closure
 * must be isotropic: the library may turn the velocities. */
typedef bndg_reply (*bndg_closure_fn)(void *context, int dim, size_t n, const double *primitive,
                                      double *u_interface, double *p_interface);

BNDG_API bndg_status bndg_model_set_custom_closure(bndg_model *model, bndg_closure_fn closure,
                                                   void *context);

/* Relaxation. A coefficient of 0, the default, turns it off; INFINITY makes it instantaneous.
 *
 * Drag: phase 1 gains momentum at the rate lambda (u2 - u1) and energy at the rate
 * lambda u_I . (u2 - u1), which phase 2 loses. lambda is in kg / (m^3 s). */
BNDG_API bndg_status bndg_model_set_velocity_relaxation(bndg_model *model, double lambda);

/* Compaction: alpha1 grows at the rate mu (p1 - p2), and phase 1 does the work mu p_I (p1 - p2)
 * on phase 2. mu is in 1 / (Pa s). */
BNDG_API bndg_status bndg_model_set_pressure_relaxation(bndg_model *model, double mu);

/* Heat exchange: phase 1 gains heat at the rate H (T2 - T1), which phase 2 loses. H is in
 * W / (m^3 K). It needs built-in gases, and pressure relaxation that is instantaneous or off.
 * Since 1.1. */
BNDG_API bndg_status bndg_model_set_thermal_relaxation(bndg_model *model, double H);

/* Phase change: phase 1 gains mass at the rate nu (g2 - g1), where g = e + p / rho - T s, until
 * the phase that loses it is a trace. nu is in kg^2 / (J m^3 s). It needs gases with a q_prime,
 * and the three relaxations above to be instantaneous. Since 1.1.
 *
 * These two setters refuse an unsuitable EOS with BNDG_ERROR_UNSUPPORTED. An unsuitable relaxation
 * gets that status from bndg_model_relax, and from a scheme when it is used. */
BNDG_API bndg_status bndg_model_set_phase_change(bndg_model *model, double nu);

/* Drag whose lambda is that on spheres of phase 2 in phase 1, by the law of Gidaspow (1994): from
 * lone spheres to packed beds, at any Reynolds number, but without effects of the Mach number. It
 * needs the viscosity of phase 1, and is refused without it as an unsuitable relaxation is. That
 * viscosity also gives the phase its stress. Since 1.1. */
BNDG_API bndg_status bndg_model_set_particle_drag(bndg_model *model, double diameter);

typedef enum bndg_relaxation {
    BNDG_RELAXATION_VELOCITY = 0, /* lambda */
    BNDG_RELAXATION_PRESSURE = 1, /* mu */
    BNDG_RELAXATION_THERMAL = 2   /* H */
} bndg_relaxation;

/* From n primitive states, a coefficient for each. It is finite and >= 0, and may be stiff. */
typedef bndg_reply (*bndg_coefficient_fn)(void *context, int dim, size_t n, const double *primitive,
                                          double *coefficient);

/* The host's coefficient, which counts as a finite rate and has the needs of a constant one. Of the
 * setters of one relaxation, the last one called holds, so a constant removes it. Since 1.1. */
BNDG_API bndg_status bndg_model_set_custom_relaxation(bndg_model *model, bndg_relaxation relaxation,
                                                      bndg_coefficient_fn coefficient,
                                                      void *context);

/* The viscosity and the heat conductivity of phase 1 or 2; both start at 0. A phase feels the
 * stress alpha viscosity (grad u + grad u^T - 2/3 div u I), and passes the heat -alpha conductivity
 * grad T. A stress crosses an interface only if velocity relaxation is instantaneous, and heat only
 * if thermal relaxation is. Conduction needs both gases to be built in, and refuses others with
 * BNDG_ERROR_UNSUPPORTED. Since 1.1. */
BNDG_API bndg_status bndg_model_set_viscosity(bndg_model *model, int phase, double viscosity);
BNDG_API bndg_status bndg_model_set_conductivity(bndg_model *model, int phase, double conductivity);

/* The tension of the interface between two fluids, which meets every boundary at a right angle. A
 * scheme refuses it with BNDG_ERROR_UNSUPPORTED unless it solves the equilibrium limit. Since 1.1.
 */
BNDG_API bndg_status bndg_model_set_surface_tension(bndg_model *model, double sigma);

/* A uniform acceleration with dim components; those beyond dim are zero. */
BNDG_API bndg_status bndg_model_set_gravity(bndg_model *model, int dim, const double *gravity);

/* Converts n states; `in` and `out` may be the same array. A state is admissible if
 * 0 < alpha1 < 1, its velocities are finite, and each phase is admissible for its EOS. The first
 * that is not is named, with BNDG_ERROR_INADMISSIBLE. BNDG_ENTROPIC variables convert back only
 * for the built-in gases, and only up to alpha1, which they do not determine: it is read from
 * the first variable of `out`. */
BNDG_API bndg_status bndg_model_convert(const bndg_model *model, int dim, size_t n,
                                        bndg_variables from, const double *in, bndg_variables to,
                                        double *out);

/* The seven wave speeds of n conserved states along unit normals, as an array of 7 variables:
 * u_I, then u - c, u and u + c of each phase. */
BNDG_API bndg_status bndg_model_get_wave_speeds(const bndg_model *model, int dim, size_t n,
                                                const double *normal, const double *conserved,
                                                double *speeds);

/* The physical flux f(U) . normal of n conserved states. */
BNDG_API bndg_status bndg_model_get_flux(const bndg_model *model, int dim, size_t n,
                                         const double *normal, const double *conserved,
                                         double *flux);

/* Relaxes n conserved states in place over a time dt >= 0, to second order and stably for any
 * dt, with heat exchange and phase change. What is instantaneous acts even if dt is 0. Total
 * momentum, total energy and each mass are kept, or with phase change the sum of the masses.
 * Entropy does not fall. Pressures that a host's EOS keeps from meeting at once give
 * BNDG_ERROR_INADMISSIBLE. */
BNDG_API bndg_status bndg_model_relax(const bndg_model *model, int dim, size_t n, double dt,
                                      double *conserved);

#ifdef __cplusplus
}
#endif

#endif
