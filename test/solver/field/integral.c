#include "solver/field/known.h"

#include <float.h>

enum {
    TOTALS = BNDG_TOTAL_ENTROPY + 1,
    GAUSS_POINTS = 3 * 8 /* three in each of eight intervals */
};

static void add_densities(int dim, const double *x, double weight, long double totals[TOTALS]) {
    for (int phase = 0; phase < 2; phase++) {
        const bndg_quantity first = phase == 0 ? BNDG_RHO1 : BNDG_RHO2;
        const double alpha1 = known_quantity(dim, BNDG_ALPHA1, x), g = KNOWN_GAMMA[phase];
        const double rho = known_quantity(dim, first, x), p = known_quantity(dim, first + 4, x);
        const double T = known_quantity(dim, first + 5, x);
        const double mass = weight * (phase == 0 ? alpha1 : 1 - alpha1) * rho;
        totals[BNDG_TOTAL_MASS1 + phase] += mass;
        for (unsigned a = 0; a < BNDG_MAX_DIM; a++) {
            const double u = known_quantity(dim, first + 1 + a, x);
            totals[BNDG_TOTAL_MOMENTUM_X + a] += mass * u;
            totals[BNDG_TOTAL_KINETIC_ENERGY] += mass * u * u / 2;
            totals[BNDG_TOTAL_ENERGY] += mass * u * u / 2;
        }
        totals[BNDG_TOTAL_ENERGY] += mass * (p + g * KNOWN_P_INF[phase]) / ((g - 1) * rho);
        totals[BNDG_TOTAL_ENTROPY] -= mass * KNOWN_CV[phase] * (log(T) - (g - 1) * log(rho));
    }
}

/* By Gauss's rule, which shares no point with the library's. */
static void integrate_known(int dim, bndg_geometry geometry, long double totals[TOTALS]) {
    const int points = (int)lround(pow(GAUSS_POINTS, dim));
    for (int point = 0; point < points; point++) {
        double x[BNDG_MAX_DIM] = {0}, weight = 1;
        for (int a = 0, rest = point; a < dim; a++, rest /= GAUSS_POINTS) {
            const int interval = rest % GAUSS_POINTS / 3, offset = rest % 3 - 1;
            const double width = KNOWN_UPPER[a] * 3 / GAUSS_POINTS;
            x[a] = width * (interval + 0.5 + offset * sqrt(0.15));
            weight *= width * (offset == 0 ? 8 : 5) / 18;
        }
        add_densities(dim, x, geometry == BNDG_AXISYMMETRIC ? 2 * M_PI * x[1] * weight : weight,
                      totals);
    }
}

/* Both rules are exact for all but the entropy, except that nodes on an axis borrow some weight. */
static void check_totals(int dim, bndg_geometry geometry) {
    const Known known = known_create(dim, 4, geometry, NULL);
    long double expected[TOTALS] = {0};
    integrate_known(dim, geometry, expected);
    for (int total = 0; total < TOTALS; total++) {
        check_context("total %d in %dD, geometry %d", total, dim, (int)geometry);
        double value = NAN;
        CHECK_OK(bndg_field_get_total(known.field, (bndg_total)total, &value));
        const double share = total == BNDG_TOTAL_ENTROPY ? 1e-9 : 1e-13;
        CHECK_NEAR(value, (double)expected[total],
                   (geometry == BNDG_AXISYMMETRIC ? 1e-5 : share) * fabs(value));
    }
    known_destroy(known);
}

TEST(totals_match_an_independent_quadrature) {
    for (int dim = 1; dim <= 3; dim++)
        check_totals(dim, BNDG_CARTESIAN);
    check_totals(2, BNDG_AXISYMMETRIC);
}

static bndg_reply uniform(void *context, int dim, size_t n, const double *x, double *primitive) {
    (void)context, (void)x;
    for (size_t i = 0; i < (size_t)BNDG_VARIABLES(dim) * n; i++)
        primitive[i] = i < n ? 0.1 : 1;
    return BNDG_CONTINUE;
}

/* A plain sum of these terms is off by thousands of ulp. */
TEST(totals_do_not_gather_round_off) {
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_box(&mesh, 1, (double[]){0}, (double[]){1}, (size_t[]){30000}));
    const Known known = known_create_on(mesh, 1);
    CHECK_OK(bndg_field_set_primitive(known.field, uniform, NULL));
    double mass = NAN;
    CHECK_OK(bndg_field_get_total(known.field, BNDG_TOTAL_MASS1, &mass));
    CHECK_NEAR(mass, 0.1, 0.2 * DBL_EPSILON);
    known_destroy(known);
}

/* -x y times *context, plus the error of p2, which is 0. */
static bndg_reply saddle(void *context, int dim, size_t n, const double *x, const double *primitive,
                         double *values) {
    const double *p2 = &primitive[(size_t)BNDG_INDEX_PRESSURE(dim, 2) * n];
    for (size_t i = 0; i < n; i++) {
        const double exact = known_quantity(dim, BNDG_P2, (double[]){x[i], x[n + i], 0});
        values[i] = p2[i] - exact - *(const double *)context * x[i] * x[n + i];
    }
    return *(const double *)context == 0 ? BNDG_FAIL : BNDG_CONTINUE;
}

TEST(norms_match_their_integrals) {
    const Known known = known_create(2, 3, BNDG_CARTESIAN, NULL);
    double factor = 3, l1 = NAN, l2 = NAN, maximum = NAN;
    CHECK_OK(bndg_field_get_norms(known.field, saddle, &factor, &l1, NULL, NULL));
    CHECK_OK(bndg_field_get_norms(known.field, saddle, &factor, NULL, &l2, &maximum));
    CHECK_NEAR(l1, 3, 1e-13);
    CHECK_NEAR(l2, sqrt(8), 1e-13);
    CHECK_NEAR(maximum, 6, 1e-13);
    known_destroy(known);
}

TEST(integrals_refuse_bad_arguments_and_integrands) {
    const Known known = known_create(2, 1, BNDG_CARTESIAN, NULL);
    const bndg_field *field = known.field;
    double factor = NAN, value = 7;
    CHECK_ERROR(bndg_field_get_norms(field, saddle, &factor, NULL, NULL, &value),
                BNDG_ERROR_CALLBACK, "nan at node 0 of element 0");
    factor = 0;
    CHECK_ERROR(bndg_field_get_norms(field, saddle, &factor, &value, NULL, NULL),
                BNDG_ERROR_CALLBACK, "integrand returned -1");
    CHECK_ERROR(bndg_field_get_norms(field, NULL, NULL, &value, NULL, NULL), BNDG_ERROR_ARGUMENT,
                "NULL");
    CHECK_ERROR(bndg_field_get_total(field, (bndg_total)9, &value), BNDG_ERROR_ARGUMENT, "total 9");
    CHECK_ERROR(bndg_field_get_total(field, BNDG_TOTAL_MASS1, NULL), BNDG_ERROR_ARGUMENT, "NULL");
    CHECK(value == 7);
    known_destroy(known);
}
