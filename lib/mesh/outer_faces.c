#include "mesh/outer_faces.h"

#include "base/basis/basis.h"
#include "mesh/elements.h"

#include <string.h>

static size_t side_faces(const bndg_mesh *mesh, int side) {
    return bndg_mesh_global_elements(mesh) / mesh->axes[side / 2].elements;
}

/* Face j of a side of the box. */
static OuterFace box_face(const bndg_mesh *mesh, int side, size_t j) {
    const size_t length = mesh->axes[side / 2].elements, layer = side % 2 ? length - 1 : 0;
    size_t stride = 1;
    for (int a = 0; a < side / 2; a++)
        stride *= mesh->axes[a].elements;
    OuterFace face = {{(j / stride * length + layer) * stride + j % stride, side}, side, 1};
    const Cell cell = bndgi_mesh_cell(mesh, face.at.cell);
    for (int a = 0; a < mesh->dim; a++)
        face.size *= a == side / 2 ? 1 : cell.size[a];
    return face;
}

static int compare_faces(const void *first, const void *second) {
    return compare_sides(((const OuterFace *)first)->at, ((const OuterFace *)second)->at);
}

static bndg_status list_box_faces(bndg_mesh *mesh) {
    size_t count = 0;
    for (int side = 0; side < 2 * mesh->dim; side++)
        count += side_faces(mesh, side);
    TRY(ALLOCATE(mesh->outer, count));
    for (int side = 0; side < 2 * mesh->dim; side++)
        for (size_t j = 0; j < side_faces(mesh, side); j++)
            mesh->outer[mesh->outer_count++] = box_face(mesh, side, j);
    qsort(mesh->outer, count, sizeof *mesh->outer, compare_faces);
    return BNDG_OK;
}

static double face_size(const Cells *cells, const Basis *quadrature, CellSide face) {
    const int n = quadrature->points;
    Shape shape;
    get_shape(cells, face.cell, &shape);
    double size = 0, reference[BNDG_MAX_DIM];
    for (int j = 0; j < power_of(n, cells->dim - 1); j++) {
        bndgi_side_reference(face.side, quadrature->nodes[j % n], quadrature->nodes[j / n],
                             reference);
        const Mapped at = bndgi_map_point(&shape, reference);
        size += quadrature->weights[j % n] * (cells->dim == 3 ? quadrature->weights[j / n] : 1) *
                point_length(contravariant(&at, face.side / 2));
    }
    return size;
}

static bool is_outer(const bndg_mesh *mesh, size_t place, int group) {
    (void)group;
    return mesh->cells->adjacent[place].cell == NO_CELL;
}

static bool is_inner_of(const bndg_mesh *mesh, size_t place, int group) {
    return mesh->inner_groups[place] == 1 + group;
}

/* Adds the chosen sides of the cells to the list, in a group, and leaves them without neighbours.
 */
static bndg_status add_cell_faces(bndg_mesh *mesh, bool (*chosen)(const bndg_mesh *, size_t, int),
                                  int group) {
    const Cells *cells = mesh->cells;
    const size_t sides = 2 * (size_t)cells->dim;
    size_t count = mesh->outer_count;
    for (size_t i = 0; i < all_sides(cells); i++)
        count += chosen(mesh, i, group);
    OuterFace *outer;
    TRY(ALLOCATE(outer, count));
    if (mesh->outer != NULL)
        memcpy(outer, mesh->outer, mesh->outer_count * sizeof *outer);
    free(mesh->outer);
    mesh->outer = outer;
    Basis quadrature;
    bndgi_basis_set_lobatto(&quadrature, 2 * cells->line);
    for (size_t i = 0; i < all_sides(cells); i++) {
        if (!chosen(mesh, i, group))
            continue;
        const CellSide at = {i / sides, (int)(i % sides)};
        outer[mesh->outer_count++] = (OuterFace){at, group, face_size(cells, &quadrature, at)};
        cells->adjacent[i] = (Adjacent){.cell = NO_CELL};
    }
    qsort(outer, count, sizeof *outer, compare_faces);
    return BNDG_OK;
}

bndg_status bndgi_mesh_part_cells(bndg_mesh *mesh, int group) {
    TRY(add_cell_faces(mesh, is_inner_of, group));
    for (size_t i = 0; i < all_sides(mesh->cells); i++)
        mesh->inner_groups[i] = is_inner_of(mesh, i, group) ? 0 : mesh->inner_groups[i];
    mesh->groups[group].inner_sides = 0;
    return BNDG_OK;
}

bndg_status bndgi_mesh_list_outer_faces(bndg_mesh *mesh) {
    if (mesh->outer != NULL)
        return BNDG_OK;
    return is_box(mesh) ? list_box_faces(mesh) : add_cell_faces(mesh, is_outer, 0);
}

Point bndgi_mesh_face_centre(const bndg_mesh *mesh, CellSide face) {
    double reference[BNDG_MAX_DIM];
    bndgi_side_reference(face.side, 0, 0, reference);
    if (!is_box(mesh)) {
        Shape shape;
        get_shape(mesh->cells, face.cell, &shape);
        return point_along(shape.origin, 1, bndgi_map_point(&shape, reference).offset);
    }
    const Cell cell = bndgi_mesh_cell(mesh, face.cell);
    Point centre = {0};
    for (int a = 0; a < mesh->dim; a++)
        centre.x[a] =
            0.5 * ((1 - reference[a]) * cell.lower[a] + (1 + reference[a]) * cell.upper[a]);
    return centre;
}
