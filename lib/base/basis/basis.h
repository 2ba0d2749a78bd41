#ifndef BNDG_LIB_BASE_BASIS_BASIS_H
#define BNDG_LIB_BASE_BASIS_BASIS_H

#include "base/memory.h"
#include "bndg/basis.h"

enum {
    MAX_POINTS = BNDG_MAX_DEGREE + 1
};

/* Matrices are points x points, row after row. */
typedef struct {
    int points;                                 /* degree + 1 */
    double nodes[MAX_POINTS];                   /* exactly antisymmetric */
    double weights[MAX_POINTS];                 /* exactly symmetric */
    double barycentric[MAX_POINTS];             /* the Lagrange polynomials' leading coefficients,
                                                 * up to a common factor */
    double derivative[MAX_POINTS * MAX_POINTS]; /* row k differentiates at node k */
    double modes[MAX_POINTS * MAX_POINTS];      /* row j gives the coefficient of the j-th Legendre
                                                 * polynomial, normalised to a mean square of 1 */
} Basis;

struct bndg_basis {
    Owners owners;
    Basis description;
};

/* The area through which node k exchanges with node l of the reference element. */
static inline double pair_weight(const Basis *basis, int k, int l) {
    return 2 * basis->weights[k] * basis->derivative[k * basis->points + l];
}

void bndgi_basis_set_lobatto(Basis *basis, int degree);

/* The `points` Lagrange polynomials at s. */
void bndgi_basis_evaluate(const Basis *basis, double s, double *polynomials);

#endif
