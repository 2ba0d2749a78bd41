/* Faces between two cells that are made a boundary with two sides. */
#include "mesh/boundary_size.h"
#include "mesh/world.h"
#include "support/states.h"

#include <string.h>

#define MESHES BNDG_SOURCE_DIR "/test/mesh/gmsh/data/"

static bndg_mesh *read_baffle(int dim) {
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_read_gmsh(&mesh, dim == 2 ? MESHES "baffle_2d.msh" : MESHES "baffle_3d.msh",
                                 NULL));
    return mesh;
}

TEST(an_inner_group_is_listed_until_it_is_a_thin_wall_with_two_sides) {
    for (int dim = 2; dim <= 3; dim++) {
        bndg_mesh *mesh = read_baffle(dim);
        int number = 0;
        CHECK(bndg_mesh_boundaries(mesh) == 2 && bndg_mesh_inner_group(mesh, 2, NULL) == NULL);
        CHECK(strcmp(bndg_mesh_inner_group(mesh, 1, &number), "Gate") == 0 && number == 8);
        CHECK_REFUSED(bndg_mesh_set_periodic(mesh, "sill", "Gate"), "no thin wall yet");
        CHECK_OK(bndg_mesh_add_thin_wall(mesh, "sill"));
        check_boundary(mesh, 1, "sill", dim == 2 ? 4 : 8, 1); /* one face, split */
        CHECK(bndg_mesh_boundary_number(mesh, 1) == 7);
        CHECK(strcmp(bndg_mesh_inner_group(mesh, 0, NULL), "Gate") == 0);
        CHECK_REFUSED(bndg_mesh_add_thin_wall(mesh, "sill"), "no faces between two cells");
        CHECK_REFUSED(bndg_mesh_add_thin_wall(mesh, "untagged"), "no faces between two cells");
        CHECK_REFUSED(bndg_mesh_add_thin_wall(mesh, NULL), "name");
        CHECK(bndg_mesh_inner_group(mesh, -1, NULL) == NULL);
        bndg_mesh_destroy(mesh);
    }
    CHECK_REFUSED(bndg_mesh_add_thin_wall(NULL, "sill"), "mesh");
    CHECK(bndg_mesh_inner_group(NULL, 0, NULL) == NULL);
}

TEST(a_face_between_two_cells_has_its_last_name_on_both_sides) {
    static const double x[] = {0, 1, 2, 0, 1, 2, 0, 0, 0, 1, 1, 1};
    static const size_t cells[] = {0, 1, 3, 4, 1, 2, 4, 5}, middle_and_left[] = {1, 4, 0, 3};
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_unstructured(&mesh, 2, 1, 6, x, 2, cells, NULL));
    CHECK_OK(bndg_mesh_name_boundary(mesh, "first", 0, 1, middle_and_left));
    CHECK_OK(bndg_mesh_name_boundary(mesh, "second", 0, 2, middle_and_left));
    CHECK_REFUSED(bndg_mesh_add_thin_wall(mesh, "first"), "no faces");
    check_boundary(mesh, 1, "second", 1, 1);
    CHECK_OK(bndg_mesh_add_thin_wall(mesh, "second"));
    check_boundary(mesh, 1, "second", 3, 3);
    CHECK_OK(bndg_mesh_name_boundary(mesh, "third", 0, 1, middle_and_left));
    check_boundary(mesh, 2, "third", 2, 2);
    bndg_mesh_destroy(mesh);
}

/* ---- Flows ---- */

typedef struct {
    int dim, levels;
    bool gate; /* is shut */
} Plan;

/* A blast on the left of x = 1, and rest at p = 1 on its right. */
static bndg_reply blast_on_the_left(void *context, int dim, size_t n, const double *x,
                                    double *primitive) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        primitive[i] = x[i] < 1 ? 0.7 : 0.3;
        for (int phase = 1; phase <= 2; phase++) {
            variable(primitive, n, BNDG_INDEX_DENSITY(dim, phase))[i] = 1;
            variable(primitive, n, BNDG_INDEX_PRESSURE(dim, phase))[i] =
                x[i] < 1 ? (x[i] + x[n + i] > 1.13 ? 5 : 2) : 1;
        }
    }
    return BNDG_CONTINUE;
}

static bndg_reply disturbance_on_the_right(void *context, int dim, size_t n, const double *x,
                                           const double *primitive, double *values) {
    (void)context;
    for (size_t i = 0; i < n; i++)
        values[i] = x[i] > 1 ? variable(primitive, n, BNDG_INDEX_PRESSURE(dim, 1))[i] - 1 : 0;
    return BNDG_CONTINUE;
}

static bndg_scheme *create_scheme(Plan plan, const bndg_communicator *ranks) {
    bndg_mesh *mesh = read_baffle(plan.dim);
    bndg_model *model = create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
    bndg_basis *basis = NULL;
    bndg_scheme *scheme = NULL;
    CHECK_OK(bndg_mesh_add_thin_wall(mesh, "sill"));
    if (plan.gate)
        CHECK_OK(bndg_mesh_add_thin_wall(mesh, "Gate"));
    if (ranks != NULL)
        CHECK_OK(bndg_mesh_partition(mesh, ranks));
    CHECK_OK(bndg_basis_create_lobatto(&basis, 5 - plan.dim));
    CHECK_OK(bndg_scheme_create(&scheme, model, mesh, basis));
    for (int b = 0; b < bndg_mesh_boundaries(mesh); b++)
        CHECK_OK(bndg_scheme_set_boundary(scheme, bndg_mesh_boundary_name(mesh, b),
                                          BNDG_BOUNDARY_WALL, NULL));
    bndg_basis_destroy(basis);
    bndg_model_destroy(model);
    bndg_mesh_destroy(mesh);
    return scheme;
}

static Plan plan;
static double disturbances[2]; /* alone, and on ranks */

/* Walls conserve mass and energy to round-off. */
static void run_blast(const bndg_communicator *ranks) {
    bndg_scheme *scheme = create_scheme(plan, ranks);
    bndg_field *field = NULL;
    bndg_stepper *stepper = NULL;
    bndg_adapter *adapter = NULL;
    CHECK_OK(bndg_field_create(&field, scheme));
    CHECK_OK(bndg_stepper_create(&stepper, scheme, BNDG_SSPRK33));
    CHECK_OK(bndg_adapter_create(&adapter, scheme, plan.levels));
    CHECK_OK(bndg_stepper_set_adapter(stepper, adapter));
    CHECK_OK(bndg_adapter_set_primitive(adapter, field, blast_on_the_left, NULL));
    double before = 0, after = 0, disturbance = 0, finest = 0, coarsest = 0;
    CHECK_OK(bndg_field_get_total(field, BNDG_TOTAL_ENERGY, &before));
    CHECK_OK(bndg_stepper_advance(stepper, field, 0.004));
    CHECK_OK(bndg_field_get_total(field, BNDG_TOTAL_ENERGY, &after));
    CHECK_NEAR(after / before, 1, 1e-13);
    CHECK_OK(bndg_field_get_range(field, BNDG_LEVEL, &coarsest, &finest));
    CHECK(finest == plan.levels && (coarsest == 0 || !plan.gate));
    CHECK_OK(bndg_field_get_norms(field, disturbance_on_the_right, NULL, NULL, NULL, &disturbance));
    if (ranks == NULL || ranks->rank == 0)
        disturbances[ranks != NULL] = disturbance;
    bndg_adapter_destroy(adapter);
    bndg_stepper_destroy(stepper);
    bndg_field_destroy(field);
    bndg_scheme_destroy(scheme);
}

/* Behind a shut gate only round-off stirs, though the levels differ across it. An open one passes a
 * good part of the jump of 4. */
TEST(nothing_passes_a_thin_wall_on_split_cells_that_adapt_on_any_ranks) {
    for (int i = 0; i < 4; i++) {
        plan = (Plan){2 + i / 2, 2 - i / 2, i % 2};
        check_context("%dD, gate %d", plan.dim, plan.gate);
        run_blast(NULL);
        world_run(3, run_blast);
        CHECK(disturbances[1] == disturbances[0]);
        CHECK(plan.gate ? disturbances[0] < 1e-12 : disturbances[0] > 0.3);
    }
}
