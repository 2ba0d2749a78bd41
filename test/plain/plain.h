/* The scheme of Coquel et al. in plain scalar C, for stiffened gases on periodic boxes. It shares
 * no formula with the library: the tests hold the vector kernels to it, and the benchmark measures
 * them against it. So it is to stay straightforward, neither tuned nor slowed.
 *
 * A state is an array of its conserved variables, in the library's order. A solution is one state
 * after another, in the library's order of nodes. */
#ifndef BNDG_TEST_PLAIN_PLAIN_H
#define BNDG_TEST_PLAIN_PLAIN_H

#include <bndg.h>

#include <stdbool.h>

/* The benchmark compiles these files as one, for a fixed dimension, as the kernels are. */
#ifdef PLAIN_DIM
#define PLAIN_API static inline __attribute__((unused))
#else
#define PLAIN_API
#endif

/* ---- One or two states ---- */

typedef struct {
    double gamma, p_inf, cv;
} PlainGas;

typedef struct {
    int dim;
    PlainGas gas[2];
    double chi;
} PlainModel;

typedef struct {
    double alpha, rho, u[BNDG_MAX_DIM], p;
    double theta; /* 1 / T */
    double c;
} PlainPhase;

typedef struct {
    const double *conserved;
    PlainPhase phase[2];
    double u_interface[BNDG_MAX_DIM], p_interface;
} PlainNode;

typedef struct {
    bndg_flux_kind kind; /* entropy conservative or entropy stable */
    double epsilon_nu;
} PlainFlux;

static inline int plain_dim(const PlainModel *model) {
#ifdef PLAIN_DIM
    (void)model;
    return PLAIN_DIM;
#else
    return model->dim;
#endif
}

/* Where the mass of phase i, 0 or 1, lies in a state. Its momentum and energy follow. */
static inline int plain_mass_index(int dim, int i) {
    return BNDG_INDEX_MASS(dim, i + 1);
}

static inline double plain_max(double a, double b) {
    return a > b ? a : b;
}

static inline double plain_min(double a, double b) {
    return a < b ? a : b;
}

/* alpha (rho e - p_inf) of phase i, which is positive and concave on the phase space. */
PLAIN_API double plain_thermal_energy(const PlainModel *model, const double *conserved, int i);

/* Sets u_I and p_I from the phases. */
PLAIN_API void plain_set_closure(const PlainModel *model, PlainNode *node);

/* False if the state is inadmissible. The node keeps the pointer. */
PLAIN_API bool plain_set_node(const PlainModel *model, const double *conserved, PlainNode *node);

/* f(U) . normal. */
PLAIN_API void plain_physical_flux(int dim, const PlainNode *node, const double *normal, double *f);

/* The entropy-conservative h, without its beta_s term. */
PLAIN_API void plain_two_point_flux(const PlainModel *model, const PlainNode *left,
                                    const PlainNode *right, const double *normal, double *h);

/* Adds c(U) . normal times `alpha1_change` to `sum`. */
PLAIN_API void plain_add_nonconservative(const PlainModel *model, const PlainNode *node,
                                         const double *normal, double alpha1_change, double *sum);

/* D- and D+. */
PLAIN_API void plain_fluctuations(const PlainModel *model, const PlainFlux *flux,
                                  const PlainNode *left, const PlainNode *right,
                                  const double *normal, double *minus, double *plus);

/* The terms of a face in the positivity theorem: the speeds at which it empties the volume
 * fractions and each phase's mass from the node `inner`. */
PLAIN_API void plain_outflow_speeds(const PlainModel *model, const PlainFlux *flux,
                                    const PlainNode *inner, const PlainNode *outer,
                                    const double *outward, double *of_alpha, double of_mass[2]);

/* ---- One element ---- */

/* Scales the states towards their mean; `bounds` are those of alpha1. Returns the factor. */
PLAIN_API double plain_limit(const PlainModel *model, const double bounds[2], size_t nodes,
                             const double *weights, double *conserved);

/* ---- A box ---- */

typedef struct {
    PlainModel model;
    PlainFlux flux;
    bool limited;
    double alpha1_bounds[2];
    const bndg_basis *basis;
    size_t elements[BNDG_MAX_DIM];
    const double *edges; /* as for bndg_mesh_create_stretched_box */
} PlainProblem;

typedef struct PlainSolver PlainSolver;

/* NULL if memory runs out. The solver keeps the pointers to the basis and the edges. */
PLAIN_API PlainSolver *plain_create(const PlainProblem *problem);
PLAIN_API void plain_destroy(PlainSolver *solver);

/* du/dt. False if a state is inadmissible. */
PLAIN_API bool plain_rate(PlainSolver *solver, const double *u, double *rate);

/* The largest Euler step for which the positivity theorem holds, at the solution that plain_rate
 * saw last. */
PLAIN_API double plain_positivity_step(PlainSolver *solver);

/* One step of SSPRK(3,3), of size dt or, if that is 0, of 0.9 times the smaller of the positivity
 * step and an acoustic limit. Returns the size, or 0 if a stage is inadmissible. */
PLAIN_API double plain_step(PlainSolver *solver, double *u, double dt);

#endif
