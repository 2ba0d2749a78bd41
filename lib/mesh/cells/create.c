#include "mesh/cells/create.h"

#include "mesh/cells/faces.h"
#include "mesh/cells/order.h"
#include "mesh/cells/search.h"

#include <string.h>

/* Keeps the square of a cell's volume within the range of a double. */
static const double LARGEST_COORDINATE = 1e30;

/* How far beyond a side another cell is looked for, in reference coordinates. A slit or a cusp that
 * is meant is far wider. */
static const double PROBE_DEPTH = 1e-5;

static bndg_status check_counts(const HostCells *host) {
    REQUIRE(host->dim == 2 || host->dim == 3, "dim is %d; an unstructured mesh is 2D or 3D",
            host->dim);
    REQUIRE(host->order >= 1 && host->order <= BNDG_MAX_CELL_ORDER,
            "the cells' order is %d; it must be from 1 to %d", host->order, BNDG_MAX_CELL_ORDER);
    REQUIRE(host->cells > 0 && host->points > 0, "the mesh has %zu cells and %zu points",
            host->cells, host->points);
    if ((uint64_t)host->cells > BNDG_MAX_ELEMENTS || host->cells > SIZE_MAX / MAX_SHAPE_POINTS)
        return FAIL(BNDG_ERROR_MEMORY, "%zu cells exceed the limit", host->cells);
    return BNDG_OK;
}

static bndg_status check_cell(const Cells *cells, size_t cell) {
    for (size_t i = 0; i < cells->size; i++) {
        const size_t point = points_of(cells, cell)[i];
        REQUIRE(point < cells->points, "cell %zu has point %zu, but there are only %zu points",
                cells->labels[cell], point, cells->points);
        for (int a = 0; a < cells->dim; a++)
            REQUIRE(fabs(cells->positions[point].x[a]) <= LARGEST_COORDINATE,
                    "cell %zu has a point with %c = %g; coordinates must be finite and within +-%g",
                    cells->labels[cell], "xyz"[a], cells -> positions[point].x[a],
                    LARGEST_COORDINATE);
    }
    return BNDG_OK;
}

static void tabulate_sides(Cells *cells) {
    for (int j = 0; j < power_of(cells->line, cells->dim - 1); j++) {
        for (int side = 0; side < 2 * cells->dim; side++)
            cells->side_points[side][j] = (uint8_t)side_point(cells->line, side, j);
        for (int turn = 0; turn < orientations(cells->dim); turn++)
            cells->facing_points[turn][j] = (uint8_t)facing_point(cells->line, turn, j);
    }
}

static bndg_status copy_arrays(Cells *cells, const HostCells *host) {
    TRY(ALLOCATE(cells->positions, cells->points));
    TRY(ALLOCATE(cells->cell_points, cells->count * cells->size));
    TRY(ALLOCATE(cells->labels, cells->count));
    for (size_t i = 0; i < cells->points; i++)
        for (int a = 0; a < cells->dim; a++)
            cells->positions[i].x[a] = host->positions[(size_t)a * cells->points + i];
    memcpy(cells->cell_points, host->cell_points, cells->count * cells->size * sizeof(size_t));
    cells->bounds = empty_box();
    for (size_t cell = 0; cell < cells->count; cell++) {
        cells->labels[cell] = host->labels != NULL ? host->labels[cell] : cell;
        TRY(check_cell(cells, cell));
        enclose(&cells->bounds, cell_box(cells, cell));
    }
    return BNDG_OK;
}

/* Hanging and doubled points leave faces within the mesh, which would pass for boundaries. */
static bndg_status check_outer_side(const Cells *cells, CellSide face) {
    Shape shape;
    double reference[BNDG_MAX_DIM];
    get_shape(cells, face.cell, &shape);
    bndgi_side_reference(face.side, 0.1, 0.2, reference);
    reference[face.side / 2] *= 1 + PROBE_DEPTH;
    const Point x = point_along(shape.origin, 1, bndgi_map_point(&shape, reference).offset);
    const size_t other = bndgi_cells_locate(cells, x, reference);
    REQUIRE(other == NO_CELL || other == face.cell,
            "cell %zu has an unmatched face: it lies against cell %zu without sharing its points, "
            "as at a hanging or doubled point",
            cells->labels[face.cell], cells->labels[other]);
    return BNDG_OK;
}

static bndg_status check_outer_sides(const Cells *cells) {
    for (CellSide face = {0}; face.cell < cells->count; face.cell++)
        for (face.side = 0; face.side < 2 * cells->dim; face.side++)
            if (adjacent_to(cells, face)->cell == NO_CELL)
                TRY(check_outer_side(cells, face));
    return BNDG_OK;
}

bndg_status bndgi_cells_create(Cells **cells, const HostCells *host) {
    TRY(check_counts(host));
    TRY(ALLOCATE(*cells, 1));
    **cells = (Cells){.dim = host->dim,
                      .line = host->order + 1,
                      .count = host->cells,
                      .size = (size_t)power_of(host->order + 1, host->dim),
                      .points = host->points};
    tabulate_sides(*cells);
    TRY(copy_arrays(*cells, host));
    TRY(bndgi_cells_turn(*cells));
    TRY(bndgi_cells_sort(*cells));
    TRY(bndgi_cells_connect(*cells));
    TRY(bndgi_cells_build_tree(*cells));
    return check_outer_sides(*cells);
}

void bndgi_cells_destroy(Cells *cells) {
    if (cells == NULL)
        return;
    free(cells->positions);
    free(cells->cell_points);
    free(cells->labels);
    free(cells->adjacent);
    free(cells->faces);
    free(cells->first_face);
    free(cells->tree);
    free(cells);
}
