#include "solver/field/known.h"

enum {
    POINTS = 60
};

static void check_samples(Known known, int dim, bndg_quantity quantity, size_t n) {
    double positions[POINTS][BNDG_MAX_DIM], x[BNDG_MAX_DIM * POINTS] = {0}, values[POINTS];
    for (size_t i = 0; i < n; i++)
        for (int a = 0; a < dim; a++) {
            const double share = i < 2 ? (double)i : random_uniform(0, 1); /* two corners first */
            x[(size_t)a * n + i] = positions[i][a] = share * KNOWN_UPPER[a];
        }
    CHECK_OK(bndg_field_sample(known.field, quantity, n, x, values));
    for (size_t i = 0; i < n; i++)
        CHECK_NEAR(values[i], known_quantity(dim, quantity, positions[i]), 1e-13);
}

/* With few points the cache has fewer slots than the mesh has elements. */
TEST(sampling_is_exact_for_polynomials) {
    const int degrees[] = {2, 5, BNDG_MAX_DEGREE};
    for (int dim = 1; dim <= 3; dim++)
        for (size_t d = 0; d < COUNT(degrees); d++) {
            check_context("degree %d in %dD", degrees[d], dim);
            const Known known = known_create(dim, degrees[d], BNDG_CARTESIAN, NULL);
            check_samples(known, dim, BNDG_PRESSURE, POINTS);
            check_samples(known, dim, BNDG_V2, 5);
            check_samples(known, dim, BNDG_DENSITY, 1);
            known_destroy(known);
        }
}

/* alpha1 is 0.1 in the first element, 0.2 in the second, and so on. */
static bndg_reply staircase(void *context, int dim, size_t n, const double *x, double *primitive) {
    (void)context;
    for (size_t i = 0; i < n; i++)
        primitive[i] = ceil(x[i]) / 10;
    for (size_t i = n; i < (size_t)BNDG_VARIABLES(dim) * n; i++)
        primitive[i] = 1;
    return BNDG_CONTINUE;
}

TEST(sampling_a_face_takes_the_upper_element_and_keeps_constants_exact) {
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_box(&mesh, 1, (double[]){0}, (double[]){3}, (size_t[]){3}));
    const Known known = known_create_on(mesh, 4);
    CHECK_OK(bndg_field_set_primitive(known.field, staircase, NULL));
    const double x[] = {0, 0.37, nextafter(1, 0), 1, 2, 2.9, 3};
    const double expected[] = {0.1, 0.1, 0.1, 0.2, 0.3, 0.3, 0.3};
    double alpha1[COUNT(x)], gradient[COUNT(x)];
    CHECK_OK(bndg_field_sample(known.field, BNDG_ALPHA1, COUNT(x), x, alpha1));
    CHECK_OK(bndg_field_sample(known.field, BNDG_DENSITY_GRADIENT, COUNT(x), x, gradient));
    for (size_t i = 0; i < COUNT(x); i++)
        CHECK(alpha1[i] == expected[i] && gradient[i] == 0);
    known_destroy(known);
}

TEST(sampling_names_a_position_outside_the_mesh) {
    const Known known = known_create(2, 1, BNDG_CARTESIAN, NULL);
    const bndg_field *field = known.field;
    double values[2];
    CHECK_ERROR(bndg_field_sample(field, BNDG_P1, 2, (double[]){1, 1.5, 0.5, 1.25}, values),
                BNDG_ERROR_ARGUMENT, "position 1, (1.5, 1.25), is outside");
    CHECK_ERROR(bndg_field_sample(field, BNDG_P1, 1, (double[]){NAN, 0}, values),
                BNDG_ERROR_ARGUMENT, "nan");
    CHECK_ERROR(bndg_field_sample(field, BNDG_P1, 1, NULL, values), BNDG_ERROR_ARGUMENT, "NULL");
    CHECK_OK(bndg_field_sample(field, BNDG_P1, 0, values, values));
    known_destroy(known);
}
