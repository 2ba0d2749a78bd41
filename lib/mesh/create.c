/* Making a mesh, and destroying it. */
#include "mesh/cells/create.h"
#include "mesh/boundaries.h"

#include <stdint.h>
#include <string.h>

/* This keeps the volume of an element within the range of a double. */
static const double LARGEST_COORDINATE = 1e100;

static bndg_status check_elements(int dim, const size_t *elements) {
    REQUIRE_DIM(dim);
    const uint64_t limit = SIZE_MAX < BNDG_MAX_ELEMENTS ? SIZE_MAX : BNDG_MAX_ELEMENTS;
    uint64_t total = 1;
    for (int a = 0; a < dim; a++) {
        REQUIRE(elements[a] > 0, "the mesh has 0 elements along %c", axis_name(a));
        if (elements[a] > limit / total)
            return FAIL(BNDG_ERROR_MEMORY,
                        "with %zu elements along %c the mesh exceeds the limit of %llu elements",
                        elements[a], axis_name(a), (unsigned long long)limit);
        total *= elements[a];
    }
    return BNDG_OK;
}

static bndg_status check_interval(int a, double lower, double upper) {
    REQUIRE(fabs(lower) <= LARGEST_COORDINATE && fabs(upper) <= LARGEST_COORDINATE,
            "%c runs from %g to %g; coordinates must be finite and within +-%g", axis_name(a),
            lower, upper, LARGEST_COORDINATE);
    REQUIRE(lower < upper, "%c runs from %.15g to %.15g; the lower end must be below the upper",
            axis_name(a), lower, upper);
    return BNDG_OK;
}

static bndg_status check_width(const BoxAxis *axis, int a, double width) {
    const double smallest = smallest_width(axis);
    REQUIRE(width >= smallest,
            "an element %g wide along %c is too thin for double precision, which needs %g here",
            width, axis_name(a), smallest);
    return BNDG_OK;
}

static bndg_status set_axis(BoxAxis *axis, int a, double lower, double upper, size_t elements) {
    TRY(check_interval(a, lower, upper));
    axis->lower = lower;
    axis->upper = upper;
    axis->elements = axis->count = elements;
    return check_width(axis, a, (upper - lower) / (double)elements);
}

static bndg_status set_uniform_axes(bndg_mesh *mesh, const double *lower, const double *upper,
                                    const size_t *elements) {
    for (int a = 0; a < mesh->dim; a++)
        TRY(set_axis(&mesh->axes[a], a, lower[a], upper[a], elements[a]));
    return bndgi_mesh_group_faces(mesh);
}

static bndg_status set_stretched_axes(bndg_mesh *mesh, const double *edges,
                                      const size_t *elements) {
    for (int a = 0; a < mesh->dim; a++) {
        BoxAxis *axis = &mesh->axes[a];
        const size_t n = elements[a];
        TRY(set_axis(axis, a, edges[0], edges[n], n));
        for (size_t i = 0; i < n; i++) {
            REQUIRE(edges[i] < edges[i + 1],
                    "edges %zu and %zu along %c are %.15g and %.15g; they must increase", i, i + 1,
                    axis_name(a), edges[i], edges[i + 1]);
            TRY(check_width(axis, a, edges[i + 1] - edges[i]));
        }
        TRY(ALLOCATE(axis->edges, n + 1));
        memcpy(axis->edges, edges, (n + 1) * sizeof *edges);
        edges += n + 1;
    }
    return bndgi_mesh_group_faces(mesh);
}

static bndg_status set_cells(bndg_mesh *mesh, const HostCells *host) {
    TRY(bndgi_cells_create(&mesh->cells, host));
    mesh->axes[0].elements = mesh->axes[0].count = host->cells;
    for (int a = 0; a < mesh->dim; a++) {
        mesh->axes[a].lower = mesh->cells->bounds.lower.x[a];
        mesh->axes[a].upper = mesh->cells->bounds.upper.x[a];
    }
    return bndgi_mesh_group_faces(mesh);
}

/* A unit box of one element. The axes beyond dim stay so, which lets all code work in 3D. */
static bndg_status create_unit_box(bndg_mesh **mesh, int dim) {
    TRY(ALLOCATE(*mesh, 1));
    (*mesh)->dim = dim;
    (*mesh)->communicator = (bndg_communicator){.size = sizeof(bndg_communicator), .ranks = 1};
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        (*mesh)->axes[a] = (BoxAxis){.elements = 1, .upper = 1, .count = 1, .parts = 1};
    return BNDG_OK;
}

static bndg_status discard_on_failure(bndg_mesh **mesh, bndg_status status) {
    if (status != BNDG_OK) {
        bndg_mesh_destroy(*mesh);
        *mesh = NULL;
    }
    return status;
}

bndg_status bndg_mesh_create_box(bndg_mesh **mesh, int dim, const double *lower,
                                 const double *upper, const size_t *elements) {
    REQUIRE_POINTER(mesh);
    *mesh = NULL;
    REQUIRE_POINTER(lower);
    REQUIRE_POINTER(upper);
    REQUIRE_POINTER(elements);
    TRY(check_elements(dim, elements));
    TRY(create_unit_box(mesh, dim));
    return discard_on_failure(mesh, set_uniform_axes(*mesh, lower, upper, elements));
}

bndg_status bndg_mesh_create_stretched_box(bndg_mesh **mesh, int dim, const double *edges,
                                           const size_t *elements) {
    REQUIRE_POINTER(mesh);
    *mesh = NULL;
    REQUIRE_POINTER(edges);
    REQUIRE_POINTER(elements);
    TRY(check_elements(dim, elements));
    TRY(create_unit_box(mesh, dim));
    return discard_on_failure(mesh, set_stretched_axes(*mesh, edges, elements));
}

bndg_status bndg_mesh_create_unstructured(bndg_mesh **mesh, int dim, int order, size_t points,
                                          const double *positions, size_t cells,
                                          const size_t *cell_points, const size_t *labels) {
    REQUIRE_POINTER(mesh);
    *mesh = NULL;
    REQUIRE_POINTER(positions);
    REQUIRE_POINTER(cell_points);
    TRY(create_unit_box(mesh, dim));
    const HostCells host = {dim, order, points, cells, positions, cell_points, labels};
    return discard_on_failure(mesh, set_cells(*mesh, &host));
}

/* Returns the mesh that it borrowed from. */
static bndg_mesh *destroy_refined(bndg_mesh *mesh) {
    bndg_mesh *unrefined = mesh->unrefined;
    bndgi_forest_destroy(mesh->forest);
    free(mesh->first_leaves);
    free(mesh);
    return unrefined;
}

void bndg_mesh_destroy(bndg_mesh *mesh) {
    if (mesh == NULL || !remove_owner(&mesh->owners))
        return;
    if (mesh->unrefined != NULL) {
        mesh = destroy_refined(mesh);
        if (!remove_owner(&mesh->owners))
            return;
    }
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        free(mesh->axes[a].edges);
    bndgi_cells_destroy(mesh->cells);
    free(mesh->groups);
    free(mesh->outer);
    free(mesh->inner_groups);
    free(mesh);
}
