#include "check.h"

#include "mesh/boundaries.h"
#include "mesh/elements.h"

#include <string.h>

static const double LOWER[] = {-1, 0, 2}, UPPER[] = {2, 1, 10};
static const size_t ELEMENTS[] = {3, 2, 4};
static const double EDGES[] = {-1, -0.5, 1.5, 2, /**/ 0, 0.125, 1, /**/ 2, 3, 5, 9, 10};

static bndg_mesh *create_box(int dim) {
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_box(&mesh, dim, LOWER, UPPER, ELEMENTS));
    return mesh;
}

static void check_cell(Cell cell, const double *lower, const double *upper) {
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        CHECK(cell.lower[a] == lower[a] && cell.upper[a] == upper[a] &&
              cell.size[a] == upper[a] - lower[a]);
}

TEST(box_numbers_its_elements_with_x_fastest) {
    bndg_mesh *mesh = create_box(3);
    CHECK(bndg_mesh_dim(mesh) == 3);
    CHECK(bndg_mesh_elements(mesh) == 24 && bndg_mesh_global_elements(mesh) == 24);
    check_cell(bndgi_mesh_cell(mesh, 16), (double[]){0, 0.5, 6}, (double[]){1, 1, 8});
    size_t ids[2];
    CHECK_OK(bndg_mesh_get_global_ids(mesh, 22, 2, ids));
    CHECK(ids[0] == 22 && ids[1] == 23);
    CHECK_ERROR(bndg_mesh_get_global_ids(mesh, 23, 2, ids), BNDG_ERROR_ARGUMENT, "beyond");
    CHECK_ERROR(bndg_mesh_get_global_ids(mesh, 2, SIZE_MAX, ids), BNDG_ERROR_ARGUMENT, "beyond");
    bndg_mesh_destroy(mesh);

    mesh = create_box(1);
    check_cell(bndgi_mesh_cell(mesh, 2), (double[]){1, 0, 0}, (double[]){2, 1, 1});
    bndg_mesh_destroy(mesh);

    CHECK_OK(bndg_mesh_create_stretched_box(&mesh, 3, EDGES, ELEMENTS));
    check_cell(bndgi_mesh_cell(mesh, 16), (double[]){-0.5, 0.125, 5}, (double[]){1.5, 1, 9});
    double lower[3], upper[3];
    CHECK_OK(bndg_mesh_get_bounds(mesh, lower, upper));
    for (int a = 0; a < 3; a++)
        CHECK(lower[a] == LOWER[a] && upper[a] == UPPER[a]);
    bndg_mesh_destroy(mesh);
}

TEST(uniform_elements_share_their_faces_size_and_symmetry_exactly) {
    const size_t n = 98;
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_box(&mesh, 1, (double[]){-0.7}, (double[]){0.7}, &n));
    for (size_t e = 0; e < n; e++) {
        const Cell cell = bndgi_mesh_cell(mesh, e);
        CHECK(cell.lower[0] == (e == 0 ? -0.7 : bndgi_mesh_cell(mesh, e - 1).upper[0]));
        CHECK(cell.lower[0] == -bndgi_mesh_cell(mesh, n - 1 - e).upper[0]);
        CHECK(cell.size[0] == 1.4 / 98);
    }
    bndg_mesh_destroy(mesh);
}

static bool meets(const bndg_mesh *mesh, size_t element, int side, NeighbourKind kind,
                  size_t index) {
    const Neighbour neighbour = bndgi_mesh_neighbour(mesh, element, side);
    return neighbour.kind == kind && neighbour.index == index;
}

TEST(periodic_sides_wrap_and_leave_the_list_of_boundaries) {
    bndg_mesh *mesh = create_box(3);
    CHECK(bndg_mesh_boundaries(mesh) == 6 && meets(mesh, 23, 5, NEIGHBOUR_BOUNDARY, 5));
    CHECK(meets(mesh, 16, 0, NEIGHBOUR_LOCAL, 15) && meets(mesh, 16, 2, NEIGHBOUR_LOCAL, 13) &&
          meets(mesh, 16, 5, NEIGHBOUR_LOCAL, 22));

    CHECK_OK(bndg_mesh_set_periodic(mesh, "y_upper", "y_lower"));
    const char *const names[] = {"x_lower", "x_upper", "z_lower", "z_upper"};
    CHECK(bndg_mesh_boundaries(mesh) == 4);
    for (int i = 0; i < 4; i++) {
        int index = -1;
        CHECK_OK(bndgi_mesh_find_boundary(mesh, names[i], &index));
        CHECK(index == i && strcmp(bndg_mesh_boundary_name(mesh, i), names[i]) == 0);
    }
    CHECK(bndg_mesh_boundary_name(mesh, 4) == NULL && bndg_mesh_boundary_name(mesh, -1) == NULL);
    CHECK(meets(mesh, 23, 3, NEIGHBOUR_LOCAL, 20) && meets(mesh, 23, 5, NEIGHBOUR_BOUNDARY, 3));
    int index = 0;
    CHECK_ERROR(bndgi_mesh_find_boundary(mesh, "y_lower", &index), BNDG_ERROR_ARGUMENT,
                "periodic; it has x_lower, x_upper, z_lower, z_upper");

    CHECK_OK(bndg_mesh_set_periodic(mesh, NULL, NULL));
    CHECK(bndg_mesh_boundaries(mesh) == 0);
    CHECK(meets(mesh, 0, 0, NEIGHBOUR_LOCAL, 2) && meets(mesh, 0, 4, NEIGHBOUR_LOCAL, 18));
    bndg_mesh_destroy(mesh);
}

static bool lies_in(const bndg_mesh *mesh, double x, size_t element, double reference) {
    size_t found = SIZE_MAX;
    double s = NAN;
    return bndgi_mesh_locate(mesh, &x, &found, &s) == LOCATION_HERE && found == element &&
           fabs(s - reference) < 1e-3 && fabs(s) <= 1;
}

static void check_location(bndg_mesh *mesh) {
    const size_t n = bndg_mesh_elements(mesh), stride = n / 1000 + 1;
    for (size_t e = 0; e < n; e += stride) {
        const Cell cell = bndgi_mesh_cell(mesh, e);
        CHECK(lies_in(mesh, cell.lower[0], e, -1));
        CHECK(lies_in(mesh, cell.lower[0] + cell.size[0] / 4, e, -0.5));
        CHECK(lies_in(mesh, nextafter(cell.upper[0], -INFINITY), e, 1));
    }
    double lower = 0, upper = 0, s = 0;
    CHECK_OK(bndg_mesh_get_bounds(mesh, &lower, &upper));
    CHECK(lies_in(mesh, upper, n - 1, 1) && lies_in(mesh, nextafter(upper, INFINITY), n - 1, 1));
    CHECK(lies_in(mesh, nextafter(lower, -INFINITY), 0, -1));
    const double outside[] = {lower - 1e-13, upper + 1e-13, NAN, INFINITY, -INFINITY};
    for (size_t i = 0, e = 0; i < COUNT(outside); i++)
        CHECK(bndgi_mesh_locate(mesh, &outside[i], &e, &s) == LOCATION_OUTSIDE);
    bndg_mesh_destroy(mesh);
}

TEST(a_position_on_a_face_lies_in_the_upper_element) {
    const size_t counts[] = {1, 7, 999, 4000000000};
    bndg_mesh *mesh = NULL;
    for (size_t i = 0; i < COUNT(counts); i++) {
        CHECK_OK(bndg_mesh_create_box(&mesh, 1, (double[]){-0.3}, (double[]){1.1}, &counts[i]));
        check_location(mesh);
    }
    CHECK_OK(bndg_mesh_create_stretched_box(&mesh, 1, EDGES, ELEMENTS));
    check_location(mesh);
}

static bndg_status try_segment(double lower, double upper, size_t elements) {
    bndg_mesh *mesh = NULL;
    const bndg_status status = bndg_mesh_create_box(&mesh, 1, &lower, &upper, &elements);
    CHECK((mesh != NULL) == (status == BNDG_OK));
    bndg_mesh_destroy(mesh);
    return status;
}

TEST(box_refuses_what_double_precision_cannot_hold) {
    CHECK_ERROR(try_segment(1, 0, 4), BNDG_ERROR_ARGUMENT, "x runs from 1 to 0");
    CHECK_ERROR(try_segment(1, 1, 4), BNDG_ERROR_ARGUMENT, "below the upper");
    CHECK_ERROR(try_segment(NAN, 1, 4), BNDG_ERROR_ARGUMENT, "finite");
    CHECK_ERROR(try_segment(0, INFINITY, 4), BNDG_ERROR_ARGUMENT, "finite");
    CHECK_ERROR(try_segment(-1e308, 1e308, 4), BNDG_ERROR_ARGUMENT, "within");
    CHECK_ERROR(try_segment(0, 1e-200, 4), BNDG_ERROR_ARGUMENT, "too thin");
    CHECK_ERROR(try_segment(1e9, 1e9 + 1, 2000), BNDG_ERROR_ARGUMENT, "too thin");
    CHECK_OK(try_segment(1e9, 1e9 + 1, 1000));
    CHECK_ERROR(try_segment(0, 1, 0), BNDG_ERROR_ARGUMENT, "0 elements along x");
}

TEST(box_refuses_sizes_past_the_limit) {
    const size_t wrapping = (size_t)1 << (4 * sizeof(size_t));
    const size_t counts[][3] = {{wrapping, wrapping, 1}, {2, SIZE_MAX, 2}, {16384, 8192, 8193}};
    bndg_mesh *mesh = NULL;
    for (size_t i = 0; i < COUNT(counts); i++) {
        CHECK_ERROR(bndg_mesh_create_box(&mesh, 3, LOWER, UPPER, counts[i]), BNDG_ERROR_MEMORY,
                    "limit");
        CHECK_ERROR(bndg_mesh_create_stretched_box(&mesh, 3, EDGES, counts[i]), BNDG_ERROR_MEMORY,
                    "limit");
    }
    CHECK_ERROR(bndg_mesh_create_box(&mesh, 0, LOWER, UPPER, ELEMENTS), BNDG_ERROR_ARGUMENT, "dim");
    CHECK_ERROR(bndg_mesh_create_box(&mesh, 4, LOWER, UPPER, ELEMENTS), BNDG_ERROR_ARGUMENT, "dim");
}

TEST(stretched_box_refuses_edges_that_do_not_increase) {
    const struct {
        double edge;
        const char *words;
    } cases[] = {{0, "edges 0 and 1 along y"},
                 {1.5, "edges 1 and 2 along y"},
                 {NAN, "must increase"},
                 {1e-13, "too thin"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        double edges[COUNT(EDGES)];
        memcpy(edges, EDGES, sizeof edges);
        edges[5] = cases[i].edge;
        bndg_mesh *mesh = NULL;
        CHECK_ERROR(bndg_mesh_create_stretched_box(&mesh, 3, edges, ELEMENTS), BNDG_ERROR_ARGUMENT,
                    cases[i].words);
        CHECK(mesh == NULL);
    }
}

TEST(mesh_setters_refuse_what_does_not_fit) {
    bndg_mesh *mesh = create_box(2);
    CHECK_ERROR(bndg_mesh_set_periodic(mesh, "x_lower", "y_upper"), BNDG_ERROR_ARGUMENT,
                "opposite x_lower is x_upper");
    CHECK_ERROR(bndg_mesh_set_periodic(mesh, "z_lower", "z_upper"), BNDG_ERROR_ARGUMENT,
                "no boundary \"z_lower\"; it has x_lower, x_upper, y_lower, y_upper");
    CHECK_ERROR(bndg_mesh_set_periodic(mesh, "x_lower", NULL), BNDG_ERROR_ARGUMENT, "NULL");
    CHECK_ERROR(bndg_mesh_set_geometry(mesh, (bndg_geometry)4), BNDG_ERROR_ARGUMENT, "`geometry`");
    CHECK_OK(bndg_mesh_set_geometry(mesh, BNDG_AXISYMMETRIC));
    CHECK_ERROR(bndg_mesh_set_periodic(mesh, NULL, NULL), BNDG_ERROR_UNSUPPORTED, "periodic in y");
    CHECK(bndg_mesh_boundaries(mesh) == 4);
    CHECK_OK(bndg_mesh_set_periodic(mesh, "x_lower", "x_upper"));
    CHECK_OK(bndg_mesh_set_geometry(mesh, BNDG_CARTESIAN));
    CHECK_OK(bndg_mesh_set_periodic(mesh, NULL, NULL));
    CHECK_ERROR(bndg_mesh_set_geometry(mesh, BNDG_AXISYMMETRIC), BNDG_ERROR_UNSUPPORTED,
                "periodic in y");
    mesh->frozen = true;
    CHECK_ERROR(bndg_mesh_set_geometry(mesh, BNDG_CARTESIAN), BNDG_ERROR_UNSUPPORTED, "scheme");
    CHECK_ERROR(bndg_mesh_set_periodic(mesh, NULL, NULL), BNDG_ERROR_UNSUPPORTED, "scheme");
    bndg_mesh_destroy(mesh);

    mesh = create_box(3);
    CHECK_ERROR(bndg_mesh_set_geometry(mesh, BNDG_AXISYMMETRIC), BNDG_ERROR_UNSUPPORTED, "2D");
    bndg_mesh_destroy(mesh);
    CHECK_OK(bndg_mesh_create_box(&mesh, 2, (double[]){0, -1}, UPPER, ELEMENTS));
    CHECK_ERROR(bndg_mesh_set_geometry(mesh, BNDG_AXISYMMETRIC), BNDG_ERROR_UNSUPPORTED, "radius");
    bndg_mesh_destroy(mesh);
}

TEST(mesh_functions_take_null_calmly) {
    bndg_mesh *mesh = NULL;
    double x = 0;
    size_t id = 0;
    const bndg_status statuses[] = {bndg_mesh_create_box(NULL, 1, LOWER, UPPER, ELEMENTS),
                                    bndg_mesh_create_box(&mesh, 1, NULL, UPPER, ELEMENTS),
                                    bndg_mesh_create_box(&mesh, 1, LOWER, NULL, ELEMENTS),
                                    bndg_mesh_create_box(&mesh, 1, LOWER, UPPER, NULL),
                                    bndg_mesh_create_stretched_box(&mesh, 1, NULL, ELEMENTS),
                                    bndg_mesh_set_periodic(NULL, NULL, NULL),
                                    bndg_mesh_set_geometry(NULL, BNDG_CARTESIAN),
                                    bndg_mesh_partition(NULL, NULL),
                                    bndg_mesh_get_global_ids(NULL, 0, 1, &id),
                                    bndg_mesh_get_bounds(NULL, &x, &x)};
    for (size_t i = 0; i < COUNT(statuses); i++)
        CHECK_ERROR(statuses[i], BNDG_ERROR_ARGUMENT, "is NULL");
    CHECK(bndg_mesh_dim(NULL) == 0 && bndg_mesh_elements(NULL) == 0 &&
          bndg_mesh_global_elements(NULL) == 0 && bndg_mesh_boundaries(NULL) == 0 &&
          bndg_mesh_boundary_name(NULL, 0) == NULL);
}
