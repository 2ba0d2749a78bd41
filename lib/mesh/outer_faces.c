#include "mesh/outer_faces.h"

#include "base/basis/basis.h"
#include "mesh/elements.h"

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

static bndg_status list_cell_faces(bndg_mesh *mesh) {
    const Cells *cells = mesh->cells;
    const size_t sides = 2 * (size_t)cells->dim;
    size_t count = 0;
    for (size_t i = 0; i < cells->count * sides; i++)
        count += cells->adjacent[i].cell == NO_CELL;
    TRY(ALLOCATE(mesh->outer, count));
    Basis quadrature;
    bndgi_basis_set_lobatto(&quadrature, 2 * cells->line);
    for (size_t i = 0; i < cells->count * sides; i++) {
        const CellSide at = {i / sides, (int)(i % sides)};
        if (cells->adjacent[i].cell == NO_CELL)
            mesh->outer[mesh->outer_count++] =
                (OuterFace){at, 0, face_size(cells, &quadrature, at)};
    }
    return BNDG_OK;
}

bndg_status bndgi_mesh_list_outer_faces(bndg_mesh *mesh) {
    if (mesh->outer != NULL)
        return BNDG_OK;
    return is_box(mesh) ? list_box_faces(mesh) : list_cell_faces(mesh);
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
