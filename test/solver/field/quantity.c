#include "solver/field/field.h"
#include "solver/field/known.h"

#include <string.h>

enum {
    MOST_NODES = 42 * 64
};

static void check_quantity(Known known, int dim, bndg_quantity quantity) {
    static double x[BNDG_MAX_DIM * MOST_NODES], values[MOST_NODES], part[MOST_NODES];
    const size_t n = bndg_scheme_nodes(known.scheme);
    const size_t element_nodes = bndg_scheme_element_nodes(known.scheme);
    const size_t elements = n / element_nodes;
    CHECK_OK(bndg_scheme_get_nodes(known.scheme, 0, elements, x, NULL));
    CHECK_OK(bndg_field_get_quantity(known.field, quantity, 0, elements, values));
    double least = INFINITY, most = -INFINITY, lowest = NAN, highest = NAN;
    for (size_t i = 0; i < n; i++) {
        const double expected =
            known_quantity(dim, quantity, (double[]){x[i], x[n + i], x[2 * n + i]});
        CHECK_NEAR(values[i], expected, 1e-12);
        least = smaller(least, values[i]);
        most = larger(most, values[i]);
    }
    CHECK_OK(bndg_field_get_range(known.field, quantity, &lowest, &highest));
    CHECK(lowest == least && highest == most);
    CHECK_OK(bndg_field_get_quantity(known.field, quantity, 3, elements - 4, part));
    for (size_t i = 0; i < n - 4 * element_nodes; i++)
        CHECK(part[i] == values[3 * element_nodes + i]);
}

TEST(quantities_and_their_ranges_follow_their_definitions) {
    for (int dim = 1; dim <= 3; dim++) {
        const Known known = known_create(dim, 3, BNDG_CARTESIAN, NULL);
        for (bndg_quantity quantity = BNDG_ALPHA1; quantity <= BNDG_BLENDING; quantity++) {
            check_context("%s in %dD", bndg_quantity_name(quantity), dim);
            check_quantity(known, dim, quantity);
        }
        known_destroy(known);
    }
}

TEST(blending_is_that_of_each_element) {
    const Known known = known_create(1, 1, BNDG_CARTESIAN, NULL);
    *bndgi_solution_blending(&known.field->solution, 5) = 0.25;
    double values[14];
    CHECK_OK(bndg_field_get_quantity(known.field, BNDG_BLENDING, 0, 7, values));
    for (size_t i = 0; i < COUNT(values); i++)
        CHECK(values[i] == (i / 2 == 5 ? 0.25 : 0));
    known_destroy(known);
}

TEST(quantities_have_distinct_names) {
    for (bndg_quantity quantity = BNDG_ALPHA1; quantity <= BNDG_LEVEL; quantity++)
        for (bndg_quantity other = BNDG_ALPHA1; other < quantity; other++)
            CHECK(strcmp(bndg_quantity_name(quantity), bndg_quantity_name(other)) != 0);
    CHECK(bndg_quantity_name(BNDG_LEVEL + 1) == NULL);
    CHECK(bndg_quantity_name((bndg_quantity)-1) == NULL);
}

TEST(quantities_refuse_bad_arguments) {
    const Known known = known_create(1, 1, BNDG_CARTESIAN, NULL);
    double a[2], b = 0;
    CHECK_ERROR(bndg_field_get_quantity(known.field, (bndg_quantity)18, 0, 1, a),
                BNDG_ERROR_ARGUMENT, "quantity 18");
    CHECK_ERROR(bndg_field_get_range(known.field, (bndg_quantity)-1, a, &b), BNDG_ERROR_ARGUMENT,
                "quantity -1");
    CHECK_ERROR(bndg_field_get_quantity(known.field, BNDG_P1, 7, 1, a), BNDG_ERROR_ARGUMENT,
                "element");
    CHECK_ERROR(bndg_field_get_quantity(known.field, BNDG_P1, 1, SIZE_MAX, a), BNDG_ERROR_ARGUMENT,
                "element");
    CHECK_ERROR(bndg_field_get_quantity(known.field, BNDG_P1, 0, 1, NULL), BNDG_ERROR_ARGUMENT,
                "NULL");
    CHECK_ERROR(bndg_field_get_range(NULL, BNDG_P1, a, &b), BNDG_ERROR_ARGUMENT, "NULL");
    CHECK_OK(bndg_field_get_quantity(known.field, BNDG_P1, 7, 0, a));
    bndg_field *empty = NULL;
    CHECK_OK(bndg_field_create(&empty, known.scheme));
    CHECK(bndg_field_get_range(empty, BNDG_BLENDING, a, &b) != BNDG_OK);
    bndg_field_destroy(empty);
    known_destroy(known);
}
