/* The map from [-1, 1]^dim to a cell: the polynomial through its evenly spaced points. */
#ifndef BNDG_LIB_MESH_CELLS_SHAPE_H
#define BNDG_LIB_MESH_CELLS_SHAPE_H

#include "bndg/basis.h"
#include "bndg/mesh.h"
#include "mesh/cells/sides.h"

#include <math.h>
#include <stdbool.h>

enum {
    MAX_SHAPE_LINE = BNDG_MAX_CELL_ORDER + 1,
    MAX_SIDE_POINTS = MAX_SHAPE_LINE * MAX_SHAPE_LINE,
    MAX_SHAPE_POINTS = MAX_SIDE_POINTS * MAX_SHAPE_LINE,
    MAX_GRID_LINE = BNDG_MAX_DEGREE + 1
};

/* In 2D, z is 0. */
typedef struct {
    double x[BNDG_MAX_DIM];
} Point;

static inline Point point_along(Point from, double factor, Point direction) {
    return (Point){{from.x[0] + factor * direction.x[0], from.x[1] + factor * direction.x[1],
                    from.x[2] + factor * direction.x[2]}};
}

static inline Point point_difference(Point a, Point b) {
    return point_along(a, -1, b);
}

static inline Point point_scaled(double factor, Point a) {
    return (Point){{factor * a.x[0], factor * a.x[1], factor * a.x[2]}};
}

static inline double point_dot(Point a, Point b) {
    return a.x[0] * b.x[0] + a.x[1] * b.x[1] + a.x[2] * b.x[2];
}

static inline double point_length(Point a) {
    return sqrt(point_dot(a, a));
}

static inline Point point_cross(Point a, Point b) {
    return (Point){{a.x[1] * b.x[2] - a.x[2] * b.x[1], a.x[2] * b.x[0] - a.x[0] * b.x[2],
                    a.x[0] * b.x[1] - a.x[1] * b.x[0]}};
}

/* The points are measured from the first, so that rounding is relative to the cell's own size. */
typedef struct {
    int dim, line; /* points along an axis */
    Point origin, points[MAX_SHAPE_POINTS];
} Shape;

/* The map at one place. In 2D the third tangent is the z axis. */
typedef struct {
    Point offset; /* from the shape's origin */
    Point tangent[BNDG_MAX_DIM];
} Mapped;

/* The Jacobian times the gradient of a reference coordinate: the contravariant vector. */
static inline Point contravariant(const Mapped *at, int axis) {
    return point_cross(at->tangent[(axis + 1) % 3], at->tangent[(axis + 2) % 3]);
}

static inline double jacobian(const Mapped *at) {
    return point_dot(at->tangent[0], contravariant(at, 0));
}

/* A shape's Lagrange polynomials at one reference coordinate. */
typedef struct {
    double value[MAX_SHAPE_LINE], slope[MAX_SHAPE_LINE];
} Lagrange;

/* The same reference coordinates along each axis. */
typedef struct {
    int count;
    Lagrange at[MAX_GRID_LINE];
} Grid;

void bndgi_grid_set(Grid *grid, int order, int count, const double *coordinates);

/* Maps one of the grid's count^(dim - 1) lines along the first axis. */
void bndgi_map_row(const Shape *shape, const Grid *grid, int row, Mapped *mapped);
Mapped bndgi_map_point(const Shape *shape, const double *reference);

/* The reference coordinates of a place on a side, from those within the side. */
void bndgi_side_reference(int side, double first, double second, double reference[BNDG_MAX_DIM]);

/* Whether the cell holds x, to round-off, and if so at which reference coordinates. */
bool bndgi_shape_invert(const Shape *shape, Point x, double reference[BNDG_MAX_DIM]);

#endif
