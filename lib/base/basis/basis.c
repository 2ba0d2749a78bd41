/* The tables are worked out in long double, so that they are rounded only once. */
#include "base/basis/basis.h"

#include <math.h>

enum {
    NEWTON_STEPS = 8 /* from the Chebyshev points, enough for quadruple precision */
};

static long double legendre(int degree, long double x) {
    long double previous = 0, current = 1;
    for (int j = 0; j < degree; j++) {
        const long double next = ((2 * j + 1) * x * current - j * previous) / (j + 1);
        previous = current;
        current = next;
    }
    return current;
}

/* The nodes are the roots of x P_p - P_(p-1), whose derivative is (p + 1) P_p. */
static long double lobatto_node(int degree, int k) {
    if (2 * k == degree)
        return 0;
    const double from_centre = fabs(k - degree / 2.0);
    long double x = sin(M_PI * from_centre / degree);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        const long double p = legendre(degree, x);
        x -= (x * p - legendre(degree - 1, x)) / ((degree + 1) * p);
    }
    return 2 * k < degree ? -x : x;
}

static long double lobatto_weight(int degree, long double node) {
    const long double p = legendre(degree, node);
    return 2 / (degree * (degree + 1) * p * p);
}

static void set_derivative(Basis *basis, const long double *x) {
    const int n = basis->points, degree = n - 1;
    for (int k = 0; k < n; k++)
        for (int l = 0; l < n; l++)
            if (k != l)
                basis->derivative[k * n + l] =
                    (double)(legendre(degree, x[k]) / (legendre(degree, x[l]) * (x[k] - x[l])));
    basis->derivative[0] = -degree * n / 4.0;
    basis->derivative[n * n - 1] = degree * n / 4.0;
}

/* The Legendre polynomials are orthogonal under the quadrature too, which misjudges only the norm
 * of the last. */
static void set_modes(Basis *basis, const long double *x) {
    const int n = basis->points, degree = n - 1;
    for (int j = 0; j < n; j++) {
        const long double norm = 2.0L / (j < degree ? 2 * j + 1 : degree);
        for (int k = 0; k < n; k++)
            basis->modes[j * n + k] = (double)(lobatto_weight(degree, x[k]) * legendre(j, x[k]) /
                                               (norm * sqrtl(2 * j + 1)));
    }
}

void bndgi_basis_set_lobatto(Basis *basis, int degree) {
    *basis = (Basis){.points = degree + 1};
    long double x[MAX_POINTS] = {0};
    for (int k = 0; k <= degree; k++) {
        x[k] = lobatto_node(degree, k);
        basis->nodes[k] = (double)x[k];
        basis->weights[k] = (double)lobatto_weight(degree, x[k]);
        basis->barycentric[k] = (double)(1 / legendre(degree, x[k]));
    }
    set_derivative(basis, x);
    set_modes(basis, x);
}

bndg_status bndg_basis_create_lobatto(bndg_basis **basis, int degree) {
    REQUIRE_POINTER(basis);
    *basis = NULL;
    REQUIRE(degree >= 1 && degree <= BNDG_MAX_DEGREE, "degree is %d; it must be from 1 to %d",
            degree, BNDG_MAX_DEGREE);
    TRY(ALLOCATE(*basis, 1));
    bndgi_basis_set_lobatto(&(*basis)->description, degree);
    return BNDG_OK;
}

void bndg_basis_destroy(bndg_basis *basis) {
    if (basis != NULL && remove_owner(&basis->owners))
        free(basis);
}

int bndg_basis_degree(const bndg_basis *basis) {
    return basis != NULL ? basis->description.points - 1 : 0;
}

const double *bndg_basis_nodes(const bndg_basis *basis) {
    return basis != NULL ? basis->description.nodes : NULL;
}

const double *bndg_basis_weights(const bndg_basis *basis) {
    return basis != NULL ? basis->description.weights : NULL;
}

const double *bndg_basis_derivative(const bndg_basis *basis) {
    return basis != NULL ? basis->description.derivative : NULL;
}

/* The barycentric formula, multiplied through by the product of all s - x_k so that it holds on the
 * nodes too, where it gives exactly 0 and 1. */
void bndgi_basis_evaluate(const Basis *basis, double s, double *polynomials) {
    double before = 1, after = 1, sum = 0;
    for (int k = 0; k < basis->points; k++) {
        polynomials[k] = basis->barycentric[k] * before;
        before *= s - basis->nodes[k];
    }
    for (int k = basis->points - 1; k >= 0; k--) {
        polynomials[k] *= after;
        after *= s - basis->nodes[k];
        sum += polynomials[k];
    }
    for (int k = 0; k < basis->points; k++)
        polynomials[k] /= sum;
}

bndg_status bndg_basis_get_interpolation(const bndg_basis *basis, size_t n, const double *points,
                                         double *matrix) {
    REQUIRE_POINTER(basis);
    REQUIRE_POINTER(points);
    REQUIRE_POINTER(matrix);
    for (size_t i = 0; i < n; i++)
        REQUIRE(fabs(points[i]) <= 1, "point %zu is %.17g; it must lie in [-1, 1]", i, points[i]);
    for (size_t i = 0; i < n; i++)
        bndgi_basis_evaluate(&basis->description, points[i],
                             &matrix[i * (size_t)basis->description.points]);
    return BNDG_OK;
}
