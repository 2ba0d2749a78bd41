/* The cells of an unstructured mesh: their points, their neighbours, and where they lie. Every rank
 * holds all of them, as p4est holds its connectivity. */
#ifndef BNDG_LIB_MESH_CELLS_CELLS_H
#define BNDG_LIB_MESH_CELLS_CELLS_H

#include "base/memory.h"
#include "mesh/cells/shape.h"

#include <stdint.h>

static const size_t NO_CELL = SIZE_MAX;

typedef struct {
    size_t cell;
    int side;
} CellSide;

/* What lies across a side. */
typedef struct {
    size_t cell; /* or NO_CELL */
    int side, orientation;
} Adjacent;

typedef struct {
    Point lower, upper;
} BoundingBox;

typedef struct {
    int dim, line;              /* points along an axis of a cell */
    size_t count, size, points; /* the cells, the points of each, and all points */
    Point *positions;
    size_t *cell_points; /* [cell][point]; right-handed, and along the space-filling curve */
    size_t *labels;
    BoundingBox bounds;
    double quality; /* the least scaled Jacobian */
    size_t worst;   /* the label of the cell that has it */

    Adjacent *adjacent; /* [cell][side] */
    size_t *faces;      /* cell * MAX_SIDES + side, sorted by their corners */
    size_t *first_face; /* [point + 1]: where those start whose least corner is that point */

    BoundingBox *tree; /* a heap, whose leaves bound one cell each */
    size_t first_leaf;

    /* side_point and facing_point as tables, since they divide */
    uint8_t side_points[MAX_SIDES][MAX_SIDE_POINTS];
    uint8_t facing_points[MAX_ORIENTATIONS][MAX_SIDE_POINTS];
} Cells;

static inline size_t *points_of(const Cells *cells, size_t cell) {
    return cells->cell_points + cell * cells->size;
}

static inline size_t point_on_side(const Cells *cells, CellSide face, int j) {
    return points_of(cells, face.cell)[cells->side_points[face.side][j]];
}

/* Arrays of [cell][side] have this size, and a side has this place in them. */
static inline size_t all_sides(const Cells *cells) {
    return cells->count * 2 * (size_t)cells->dim;
}

static inline size_t place_of_side(const Cells *cells, CellSide face) {
    return face.cell * 2 * (size_t)cells->dim + (size_t)face.side;
}

static inline Adjacent *adjacent_to(const Cells *cells, CellSide face) {
    return &cells->adjacent[place_of_side(cells, face)];
}

static inline void get_shape(const Cells *cells, size_t cell, Shape *shape) {
    const size_t *points = points_of(cells, cell);
    shape->dim = cells->dim;
    shape->line = cells->line;
    shape->origin = cells->positions[points[0]];
    for (size_t i = 0; i < cells->size; i++)
        shape->points[i] = point_difference(cells->positions[points[i]], shape->origin);
}

static inline BoundingBox empty_box(void) {
    return (BoundingBox){{{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}};
}

static inline void enclose(BoundingBox *box, BoundingBox other) {
    for (int a = 0; a < BNDG_MAX_DIM; a++) {
        box->lower.x[a] = other.lower.x[a] < box->lower.x[a] ? other.lower.x[a] : box->lower.x[a];
        box->upper.x[a] = other.upper.x[a] > box->upper.x[a] ? other.upper.x[a] : box->upper.x[a];
    }
}

/* Of a cell's points. */
static inline BoundingBox cell_box(const Cells *cells, size_t cell) {
    BoundingBox box = empty_box();
    for (size_t i = 0; i < cells->size; i++) {
        const Point x = cells->positions[points_of(cells, cell)[i]];
        enclose(&box, (BoundingBox){x, x});
    }
    return box;
}

#endif
