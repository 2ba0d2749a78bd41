#include "space/space.h"

static void set_exact_quadrature(Space *space, int order) {
    const int degree = space->basis->points - 1, seen = order < degree ? order : degree;
    const int needed = ((space->dim + has_radius(space)) * seen + 1) / 2;
    if (needed <= degree && order <= degree)
        return;
    Basis basis;
    bndgi_basis_set_lobatto(&basis, needed);
    bndgi_grid_set(&space->exact.nodes, order, basis.points, basis.nodes);
    for (int k = 0; k < basis.points; k++)
        space->exact.weights[k] = basis.weights[k];
}

void bndgi_space_set(Space *space, const bndg_mesh *mesh, const Basis *basis) {
    *space = (Space){.mesh = mesh,
                     .basis = basis,
                     .dim = mesh->dim,
                     .variables = BNDG_VARIABLES(mesh->dim),
                     .curved = !is_box(mesh),
                     .element_nodes = (size_t)power_of(basis->points, mesh->dim),
                     .face_nodes = (size_t)power_of(basis->points, mesh->dim - 1),
                     .elements = bndg_mesh_elements(mesh)};
    if (space->curved)
        bndgi_grid_set(&space->nodes, mesh->cells->line - 1, basis->points, basis->nodes);
    if (space->curved && is_refined(mesh))
        set_exact_quadrature(space, mesh->cells->line - 1);
}
