/* What an unstructured mesh accepts and refuses, and what it finds out about its cells. */
#include "support/cells.h"
#include "check.h"
#include "mesh/boundary_size.h"
#include "mesh/elements.h"

#include <string.h>

/* 3 -- 4 -- 5     The points 6 and 7 double 1 and 4. The point 8 lies between them, and 9 to
 * |    |    |     the right of it. The points 10 and 11 lie within the right square.
 * 0 -- 1 -- 2 */
static const double POINTS[2][12] = {{0, 1, 2, 0, 1, 2, 1, 1, 1, 2, 1.5, 1.5},
                                     {0, 0, 0, 1, 1, 1, 0, 1, 0.5, 0.5, 0.2, 0.8}};
static const size_t LABELS[] = {70, 80, 90};

static bndg_status create(bndg_mesh **mesh, size_t cells, const size_t *points) {
    return bndg_mesh_create_unstructured(mesh, 2, 1, 12, (const double *)POINTS, cells, points,
                                         LABELS);
}

static bndg_mesh *two_squares(void) {
    bndg_mesh *mesh = NULL;
    CHECK_OK(create(&mesh, 2, (size_t[]){2, 1, 5, 4, 0, 1, 3, 4}));
    return mesh;
}

TEST(bad_cells_are_refused_by_their_labels) {
    const struct {
        size_t cells, points[12];
        const char *words;
    } cases[] = {
        {2, {0, 1, 3, 4, 1, 2, 5, 4}, "cell 80 is "},
        {1, {1, 2, 4, 10}, "cell 70 is tangled"},
        {1, {1, 2, 8, 4}, "cell 70 is flat"},
        {1, {0, 1, 3, 3}, "cell 70 is flat"},
        {2, {0, 1, 3, 4, 1, 2, 4, 12}, "cell 80 has point 12"},
        {2, {0, 1, 3, 4, 6, 2, 7, 5}, "cell 70 has an unmatched face: it lies against cell 80"},
        {3, {0, 1, 3, 4, 1, 2, 8, 9, 8, 9, 4, 5}, "cell 70 has an unmatched face"},
        {3, {0, 1, 3, 4, 1, 2, 4, 5, 1, 10, 4, 11}, "share one face"},
        {2, {1, 2, 4, 5, 1, 10, 4, 11}, "overlap"},
        {0, {0}, "0 cells"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        bndg_mesh *mesh = NULL;
        CHECK_REFUSED(create(&mesh, cases[i].cells, cases[i].points), cases[i].words);
        CHECK(mesh == NULL);
    }
}

TEST(bad_arrays_of_cells_are_refused) {
    bndg_mesh *mesh = NULL;
    const size_t cell[] = {0, 1, 2, 3};
    const double x[] = {0, 1, 0, 1, 0, 0, 1, NAN};
    CHECK_REFUSED(bndg_mesh_create_unstructured(&mesh, 2, 1, 4, x, 1, cell, NULL),
                  "cell 0 has a point with y");
    CHECK_REFUSED(bndg_mesh_create_unstructured(&mesh, 1, 1, 4, x, 1, cell, NULL), "2D or 3D");
    CHECK_REFUSED(bndg_mesh_create_unstructured(&mesh, 2, 6, 4, x, 1, cell, NULL), "order is 6");
    CHECK_REFUSED(bndg_mesh_create_unstructured(&mesh, 2, 1, 4, NULL, 1, cell, NULL), "NULL");
    CHECK_REFUSED(bndg_mesh_create_unstructured(&mesh, 2, 1, 4, x, 1, NULL, NULL), "NULL");
}

TEST(quality_is_the_sine_of_the_worst_corner) {
    bndg_mesh *mesh = NULL;
    CHECK_OK(create(&mesh, 2, (size_t[]){0, 1, 3, 4, 1, 10, 4, 11}));
    double worst = 0;
    size_t label = 0, labels[2];
    CHECK_OK(bndg_mesh_get_quality(mesh, &worst, &label));
    CHECK_NEAR(worst, 0.5 / hypot(0.5, 0.2), 1e-14);
    CHECK(label == 80);
    bndg_mesh_destroy(mesh);
    mesh = two_squares();
    CHECK_OK(bndg_mesh_get_labels(mesh, 0, 2, labels));
    CHECK(labels[0] == 80 && labels[1] == 70);
    bndg_mesh_destroy(mesh);
}

TEST(named_faces_leave_the_untagged_boundary) {
    bndg_mesh *mesh = two_squares();
    check_boundary(mesh, 0, "untagged", 6, 6);
    CHECK_OK(bndg_mesh_name_boundary(mesh, "inside", 1, 1, (size_t[]){4, 1}));
    CHECK_OK(bndg_mesh_name_boundary(mesh, "floor", 7, 2, (size_t[]){1, 0, 1, 2}));
    CHECK_REFUSED(bndg_mesh_name_boundary(mesh, "a", 0, 2, (size_t[]){0, 3, 0, 4}),
                  "face 1 of the boundary a is unmatched");
    CHECK_REFUSED(bndg_mesh_name_boundary(mesh, "a", 0, 1, (size_t[]){99, 98}), "unmatched");
    CHECK_REFUSED(bndg_mesh_name_boundary(mesh, "", 0, 1, (size_t[]){0, 3}), "1 to 255 bytes");
    CHECK_REFUSED(bndg_mesh_name_boundary(mesh, "a", 7, 1, (size_t[]){0, 3}), "which floor has");
    CHECK_OK(bndg_mesh_name_boundary(mesh, "floor", 7, 1, (size_t[]){0, 1}));
    CHECK(bndg_mesh_boundaries(mesh) == 2 && bndg_mesh_boundary_number(mesh, 1) == 7);
    check_boundary(mesh, 0, "untagged", 4, 4);
    check_boundary(mesh, 1, "floor", 2, 2);
    CHECK_OK(bndg_mesh_name_boundary(mesh, "rest", 0, 4, (size_t[]){0, 3, 3, 4, 4, 5, 5, 2}));
    CHECK(bndg_mesh_boundaries(mesh) == 2);
    check_boundary(mesh, 1, "rest", 4, 4);
    bndg_mesh_destroy(mesh);
}

TEST(only_a_translation_joins_boundaries) {
    bndg_mesh *mesh = two_squares();
    const char *const names[] = {"left", "right", "floor", "roof"};
    const size_t corners[][2] = {{0, 3}, {2, 5}, {0, 1}, {3, 4}};
    for (size_t i = 0; i < COUNT(names); i++)
        CHECK_OK(bndg_mesh_name_boundary(mesh, names[i], 0, 1, corners[i]));
    CHECK_ERROR(bndg_mesh_set_periodic(mesh, "left", "floor"), BNDG_ERROR_UNSUPPORTED, "rotation");
    CHECK_REFUSED(bndg_mesh_set_periodic(mesh, "left", "untagged"), "1 and 2 faces");
    CHECK_REFUSED(bndg_mesh_set_periodic(mesh, "left", "left"), "itself");
    CHECK_REFUSED(bndg_mesh_set_periodic(mesh, NULL, NULL), "name the two");
    CHECK_OK(bndg_mesh_set_geometry(mesh, BNDG_AXISYMMETRIC));
    CHECK_ERROR(bndg_mesh_set_periodic(mesh, "floor", "roof"), BNDG_ERROR_UNSUPPORTED,
                "periodic in y");
    CHECK_OK(bndg_mesh_set_periodic(mesh, "right", "left"));
    const Neighbour across = bndgi_mesh_neighbour(mesh, 0, 0);
    CHECK(bndg_mesh_boundaries(mesh) == 3 && across.kind == NEIGHBOUR_LOCAL && across.index == 1);
    bndg_mesh_destroy(mesh);

    const double x[] = {0, 1, 0, 1, 0, 1, 0, 0, 0.4, 0.6, 1, 1};
    CHECK_OK(bndg_mesh_create_unstructured(&mesh, 2, 1, 6, x, 2, (size_t[]){0, 1, 2, 3, 2, 3, 4, 5},
                                           LABELS));
    CHECK_OK(bndg_mesh_name_boundary(mesh, "left", 0, 2, (size_t[]){0, 2, 2, 4}));
    CHECK_OK(bndg_mesh_name_boundary(mesh, "right", 0, 2, (size_t[]){1, 3, 3, 5}));
    CHECK_REFUSED(bndg_mesh_set_periodic(mesh, "left", "right"), "cell 70 on left is unmatched");
    bndg_mesh_destroy(mesh);
}

/* The tests of the scheme rely on this. */
TEST(twisted_simplices_meet_in_every_way) {
    for (int dim = 2; dim <= 3; dim++) {
        bndg_mesh *mesh = NULL;
        CHECK_OK(create_cell_mesh(&mesh, &(CellPlan){dim, 2, {2, 2, 1}, true, 0.2, 0.1, 0.4}));
        CHECK_OK(join_opposite_sides(mesh, dim));
        unsigned seen = 0, reversed = 0;
        for (size_t e = 0; e < bndg_mesh_elements(mesh); e++)
            for (int side = 0; side < 2 * dim; side++) {
                const Neighbour next = bndgi_mesh_neighbour(mesh, e, side);
                const Neighbour back = bndgi_mesh_neighbour(mesh, next.index, next.side);
                CHECK(back.index == e && back.side == side);
                CHECK(is_left_of(next, side) != is_left_of(back, next.side));
                seen |= 1U << next.orientation;
                reversed |= (unsigned)next.reversed << side % 2;
            }
        check_context("%dD: orientations %x, reversals %x", dim, seen, reversed);
        CHECK(seen == (dim == 2 ? 3 : 255) && reversed == 3);
        bndg_mesh_destroy(mesh);
    }
}

TEST(every_position_in_a_twisted_mesh_is_found_and_none_outside) {
    for (int k = 0; k < 8; k++) {
        const CellPlan plan = {2 + k % 2, k < 4 ? 1 : 3, {3, 2, 2}, k / 2 % 2, 0.3, 0, 0};
        bndg_mesh *mesh = NULL;
        CHECK_OK(create_cell_mesh(&mesh, &plan));
        check_boundary(mesh, 1, "x_upper",
                       (plan.dim == 2 ? 2U : 4U) * (!plan.simplices ? 1U
                                                    : plan.dim == 2 ? 2U
                                                                    : 6U),
                       1);
        for (int i = 0; i < 1000; i++) {
            double x[BNDG_MAX_DIM] = {0}, reference[BNDG_MAX_DIM];
            for (int a = 0; a < plan.dim; a++)
                x[a] = smaller(larger(random_uniform(-0.1, 1.1), 0), 1);
            size_t element = 0;
            if (!CHECK(bndgi_mesh_locate(mesh, x, &element, reference) == LOCATION_HERE))
                break;
            Shape shape;
            get_shape(mesh->cells, element, &shape);
            const Mapped at = bndgi_map_point(&shape, reference);
            for (int a = 0; a < plan.dim; a++)
                CHECK_NEAR(shape.origin.x[a] + at.offset.x[a], x[a], 1e-11);
            x[i % plan.dim] = 1 + 1e-9;
            CHECK(bndgi_mesh_locate(mesh, x, &element, reference) == LOCATION_OUTSIDE);
        }
        bndg_mesh_destroy(mesh);
    }
}

/* Rhombi of unit edges around point 0, which is thus a corner of very many faces. */
TEST(a_hundred_cells_may_meet_at_a_point) {
    enum {
        CELLS = 100,
        CORNERS = 2 * CELLS + 1
    };
    double x[2][CORNERS] = {{0}};
    size_t cell_points[CELLS][4];
    for (size_t c = 0; c < CELLS; c++) {
        const size_t spoke = 1 + c, tip = spoke + CELLS;
        const double angle = 2 * M_PI * (double)c / CELLS, next = angle + 2 * M_PI / CELLS;
        x[0][spoke] = cos(angle);
        x[1][spoke] = sin(angle);
        x[0][tip] = cos(angle) + cos(next);
        x[1][tip] = sin(angle) + sin(next);
        memcpy(cell_points[c], (size_t[]){0, spoke, 1 + spoke % CELLS, tip}, sizeof *cell_points);
    }
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_unstructured(&mesh, 2, 1, CORNERS, (double *)x, CELLS,
                                           (size_t *)cell_points, NULL));
    check_boundary(mesh, 0, "untagged", 2 * (size_t)CELLS, 2 * CELLS);
    bndg_mesh_destroy(mesh);
}

static bndg_reply below(void *context, size_t n, const double *x, int *inside) {
    for (size_t i = 0; i < n; i++)
        inside[i] = x[n + i] < *(double *)context;
    return isnan(*(double *)context) ? BNDG_FAIL : BNDG_CONTINUE;
}

TEST(a_patch_takes_the_faces_whose_centres_lie_in_its_region) {
    bndg_mesh *meshes[2] = {NULL, NULL};
    CHECK_OK(bndg_mesh_create_box(&meshes[0], 3, (double[]){0, 0, 0}, (double[]){1, 1, 1},
                                  (size_t[]){2, 4, 3}));
    CHECK_OK(create_cell_mesh(&meshes[1], &(CellPlan){.dim = 3, .order = 1, .blocks = {2, 4, 3}}));
    for (size_t i = 0; i < 2; i++) {
        bndg_mesh *mesh = meshes[i];
        CHECK_REFUSED(bndg_mesh_add_patch(mesh, "a", "x_upper", below, &(double){0.1}), "empty");
        CHECK_REFUSED(bndg_mesh_add_patch(mesh, "a", "east", below, &(double){1}), "no boundary");
        CHECK_REFUSED(bndg_mesh_add_patch(mesh, "y_lower", "x_upper", below, &(double){1}),
                      "already");
        CHECK_ERROR(bndg_mesh_add_patch(mesh, "a", "x_upper", below, &(double){NAN}),
                    BNDG_ERROR_CALLBACK, "region");
        CHECK(bndg_mesh_boundaries(mesh) == 6);
        CHECK_OK(bndg_mesh_add_patch(mesh, "slot", "x_upper", below, &(double){0.3}));
        check_boundary(mesh, 1, "x_upper", 9, 0.75);
        check_boundary(mesh, 6, "slot", 3, 0.25);
        CHECK(bndg_mesh_set_periodic(mesh, "x_lower", "x_upper") != BNDG_OK);
        CHECK_OK(bndg_mesh_add_patch(mesh, "rest", "x_upper", below, &(double){2}));
        check_boundary(mesh, 1, "x_upper", 0, 0);
        bndg_mesh_destroy(mesh);
    }
}
