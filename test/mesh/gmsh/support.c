#include "mesh/gmsh/support.h"

#include "io/bytes.h"

#include <string.h>

Nodes nodes_on(bndg_mesh *mesh, int degree) {
    bndg_eos *eos = NULL;
    bndg_model *model = NULL;
    bndg_basis *basis = NULL;
    bndg_scheme *scheme = NULL;
    CHECK_OK(bndg_eos_create_stiffened(&eos, 1.4, 0, 1));
    CHECK_OK(bndg_model_create(&model, eos, eos));
    CHECK_OK(bndg_basis_create_lobatto(&basis, degree));
    CHECK_OK(bndg_scheme_create(&scheme, model, mesh, basis));
    const size_t count = bndg_scheme_nodes(scheme);
    double *x = scratch_array(BNDG_MAX_DIM * count), *weights = scratch_array(count), volume = 0;
    CHECK_OK(bndg_scheme_get_nodes(scheme, 0, bndg_mesh_elements(mesh), x, weights));
    for (size_t i = 0; i < count; i++)
        volume += weights[i];
    bndg_scheme_destroy(scheme);
    bndg_basis_destroy(basis);
    bndg_model_destroy(model);
    bndg_eos_destroy(eos);
    return (Nodes){count, x, weights, volume};
}

bndg_mesh *read_mesh(const char *path, const char *periodic) {
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_read_gmsh(&mesh, path, periodic));
    return mesh;
}

const char *save_mesh(const char *text) {
    const char *path = scratch_path("mesh.msh");
    save_bytes(path, text, strlen(text));
    return path;
}

void check_boundary(const bndg_mesh *mesh, const char *name, int number, size_t faces,
                    double size) {
    int b = 0;
    while (b < bndg_mesh_boundaries(mesh) && strcmp(bndg_mesh_boundary_name(mesh, b), name) != 0)
        b++;
    size_t found_faces = 0;
    double found_size = 0;
    CHECK_OK(bndg_mesh_get_boundary_size(mesh, b, &found_faces, &found_size));
    check_that(bndg_mesh_boundary_number(mesh, b) == number && found_faces == faces &&
                   fabs(found_size - size) < 1e-10,
               __FILE__, __LINE__, "%s has the number %d, %zu faces and the size %.15g", name,
               bndg_mesh_boundary_number(mesh, b), found_faces, found_size);
}
