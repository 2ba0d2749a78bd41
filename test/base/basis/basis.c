#include "check.h"

#include "base/basis/basis.h"

static void for_each_degree(void (*check)(const bndg_basis *basis, int points)) {
    for (int degree = 1; degree <= BNDG_MAX_DEGREE; degree++) {
        check_context("degree %d", degree);
        bndg_basis *basis = NULL;
        CHECK_OK(bndg_basis_create_lobatto(&basis, degree));
        CHECK(bndg_basis_degree(basis) == degree);
        check(basis, degree + 1);
        bndg_basis_destroy(basis);
    }
}

/* A row of a matrix, applied to the nodal values of x^power. */
static double apply_to_power(const bndg_basis *basis, const double *row, int power) {
    double sum = 0;
    for (int k = 0; k < basis->description.points; k++)
        sum += row[k] * pow(bndg_basis_nodes(basis)[k], power);
    return sum;
}

/* Only the Lobatto rule has both ends among its nodes and this exactness. */
static void check_quadrature(const bndg_basis *basis, int n) {
    const double *x = bndg_basis_nodes(basis), *w = bndg_basis_weights(basis);
    CHECK(x[0] == -1);
    for (int k = 0; k < n; k++) {
        CHECK(k == 0 || x[k] > x[k - 1]);
        CHECK(x[k] == -x[n - 1 - k] && w[k] == w[n - 1 - k]);
    }
    for (int power = 0; power <= 2 * n - 3; power++)
        CHECK_NEAR(apply_to_power(basis, w, power), power % 2 == 0 ? 2.0 / (power + 1) : 0, 2e-15);
}

TEST(lobatto_quadrature_is_symmetric_and_exact_to_degree_2p_minus_1) {
    for_each_degree(check_quadrature);
}

static void check_derivative(const bndg_basis *basis, int n) {
    const double *x = bndg_basis_nodes(basis), *w = bndg_basis_weights(basis);
    const double *D = bndg_basis_derivative(basis);
    for (int k = 0; k < n; k++) {
        for (int l = 0; l < n; l++) {
            const double boundary = k == l ? (k == n - 1) - (k == 0) : 0;
            CHECK_NEAR(w[k] * D[k * n + l] + w[l] * D[l * n + k], boundary, 4e-15);
        }
        for (int power = 0; power < n; power++)
            CHECK_NEAR(apply_to_power(basis, &D[k * n], power),
                       power == 0 ? 0 : power * pow(x[k], power - 1), 1e-15 * n * n);
    }
}

TEST(derivative_sums_by_parts_and_is_exact_to_degree_p) {
    for_each_degree(check_derivative);
}

static void check_interpolation(const bndg_basis *basis, int n) {
    double matrix[MAX_POINTS * MAX_POINTS];
    CHECK_OK(bndg_basis_get_interpolation(basis, (size_t)n, bndg_basis_nodes(basis), matrix));
    for (int i = 0; i < n * n; i++)
        CHECK(matrix[i] == (i / n == i % n));
    const double points[] = {random_uniform(-1, 1), random_uniform(-1, 1), 5e-324, 1 - 1e-16};
    CHECK_OK(bndg_basis_get_interpolation(basis, COUNT(points), points, matrix));
    for (size_t i = 0; i < COUNT(points); i++)
        for (int power = 0; power < n; power++)
            CHECK_NEAR(apply_to_power(basis, &matrix[i * (size_t)n], power), pow(points[i], power),
                       3e-15);
}

TEST(interpolation_is_exact_on_the_nodes_and_to_degree_p) {
    for_each_degree(check_interpolation);
}

/* P_j(x) is the sum over i of C(j, i)^2 ((x - 1) / 2)^(j - i) ((x + 1) / 2)^i. */
static double normalised_legendre(int j, double x) {
    double sum = 0, binomial = 1;
    for (int i = 0; i <= j; i++) {
        sum += binomial * binomial * pow((x - 1) / 2, j - i) * pow((x + 1) / 2, i);
        binomial = binomial * (j - i) / (i + 1);
    }
    return sqrt(2 * j + 1) * sum;
}

static void check_modes(const bndg_basis *basis, int n) {
    for (int row = 0; row < n; row++)
        for (int j = 0; j < n; j++) {
            double coefficient = 0;
            for (int k = 0; k < n; k++)
                coefficient += basis->description.modes[row * n + k] *
                               normalised_legendre(j, basis->description.nodes[k]);
            CHECK_NEAR(coefficient, row == j, 1e-12);
        }
}

TEST(modes_pick_out_each_legendre_polynomial) {
    for_each_degree(check_modes);
}

TEST(basis_refuses_bad_arguments) {
    bndg_basis *basis = NULL;
    CHECK_ERROR(bndg_basis_create_lobatto(NULL, 3), BNDG_ERROR_ARGUMENT, "basis is NULL");
    CHECK_ERROR(bndg_basis_create_lobatto(&basis, 0), BNDG_ERROR_ARGUMENT, "degree is 0");
    CHECK_ERROR(bndg_basis_create_lobatto(&basis, 16), BNDG_ERROR_ARGUMENT, "degree is 16");
    CHECK(basis == NULL && bndg_basis_degree(NULL) == 0 && bndg_basis_nodes(NULL) == NULL &&
          bndg_basis_weights(NULL) == NULL && bndg_basis_derivative(NULL) == NULL);
    bndg_basis_destroy(NULL);

    CHECK_OK(bndg_basis_create_lobatto(&basis, 1));
    double matrix[4];
    const double points[] = {0, 1.5, NAN};
    CHECK_ERROR(bndg_basis_get_interpolation(basis, 2, points, matrix), BNDG_ERROR_ARGUMENT,
                "point 1 is 1.5");
    CHECK_ERROR(bndg_basis_get_interpolation(basis, 1, &points[2], matrix), BNDG_ERROR_ARGUMENT,
                "nan");
    CHECK_ERROR(bndg_basis_get_interpolation(basis, 1, points, NULL), BNDG_ERROR_ARGUMENT, "NULL");
    bndg_basis_destroy(basis);
}
