/* A mesh's geometry, and what a host can ask of it. */
#include "mesh/mesh.h"

bndg_status bndgi_mesh_check_unfrozen(const bndg_mesh *mesh) {
    REQUIRE(mesh != NULL, "mesh is NULL");
    if (atomic_load(&mesh->frozen))
        return FAIL(BNDG_ERROR_UNSUPPORTED, "a mesh cannot change once a scheme is built on it");
    return BNDG_OK;
}

const char *bndgi_geometry_name(bndg_geometry geometry) {
    static const char names[][sizeof "axisymmetric"] = {"Cartesian", "axisymmetric", "cylindrical",
                                                        "spherical"};
    return names[geometry];
}

static bndg_status check_radial(const bndg_mesh *mesh, bndg_geometry geometry) {
    const int dim = geometry == BNDG_AXISYMMETRIC ? 2 : 1;
    const char *name = bndgi_geometry_name(geometry), *article = dim == 2 ? "an" : "a";
    const BoxAxis *radius = &mesh->axes[dim - 1];
    if (mesh->dim != dim)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "%s %s mesh must be %dD, not %dD", article, name, dim,
                    mesh->dim);
    if (radius->lower < -least_radius(mesh))
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "%c starts at %g, but the radius of %s %s mesh cannot be negative",
                    axis_name(dim - 1), radius->lower, article, name);
    if (radius->periodic)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "a mesh that is periodic in %c cannot be %s",
                    axis_name(dim - 1), name);
    return BNDG_OK;
}

bndg_status bndg_mesh_set_geometry(bndg_mesh *mesh, bndg_geometry geometry) {
    TRY(bndgi_mesh_check_unfrozen(mesh));
    REQUIRE_ENUM(geometry, BNDG_SPHERICAL);
    if (geometry != BNDG_CARTESIAN)
        TRY(check_radial(mesh, geometry));
    mesh->geometry = geometry;
    return BNDG_OK;
}

int bndg_mesh_dim(const bndg_mesh *mesh) {
    return mesh != NULL ? mesh->dim : 0;
}

size_t bndg_mesh_elements(const bndg_mesh *mesh) {
    if (mesh == NULL)
        return 0;
    const int rank = mesh->communicator.rank;
    return is_refined(mesh) ? mesh->first_leaves[rank + 1] - mesh->first_leaves[rank]
                            : mesh->axes[0].count * mesh->axes[1].count * mesh->axes[2].count;
}

size_t bndg_mesh_global_elements(const bndg_mesh *mesh) {
    if (mesh == NULL)
        return 0;
    const Roots roots = roots_of(mesh);
    return is_refined(mesh) ? mesh->forest->count : count_roots(&roots);
}

bndg_status bndg_mesh_get_bounds(const bndg_mesh *mesh, double *lower, double *upper) {
    REQUIRE_POINTER(mesh);
    REQUIRE_POINTER(lower);
    REQUIRE_POINTER(upper);
    for (int a = 0; a < mesh->dim; a++) {
        lower[a] = mesh->axes[a].lower;
        upper[a] = mesh->axes[a].upper;
    }
    return BNDG_OK;
}

bndg_status bndg_mesh_get_quality(const bndg_mesh *mesh, double *worst, size_t *label) {
    REQUIRE_POINTER(mesh);
    if (worst != NULL)
        *worst = is_box(mesh) ? 1 : mesh->cells->quality;
    if (label != NULL)
        *label = is_box(mesh) ? 0 : mesh->cells->worst;
    return BNDG_OK;
}
