#include "mesh/cells/shape.h"

#include <float.h>

enum {
    MOST_NEWTON_STEPS = 40
};

/* Reading a mesh and drawing on it evaluate millions of maps. These functions are inlined, so that
 * their loops and divisions dissolve for the common shapes, whose `dim` and `n` are constants. */
#define INLINED static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 3")

/* The n polynomials of a line at s. */
INLINED void set_lagrange(Lagrange *at, int n, double s) {
    const double t = 0.5 * (1 + s) * (n - 1);
    UNROLLED for (int k = 0; k < n; k++) {
        double value = 1, slope = 0, scale = 1;
        UNROLLED for (int m = 0; m < n; m++) {
            if (m == k)
                continue;
            slope = slope * (t - m) + value;
            value *= t - m;
            scale *= k - m;
        }
        at->value[k] = value / scale;
        at->slope[k] = 0.5 * (n - 1) * slope / scale;
    }
}

void bndgi_grid_set(Grid *grid, int order, int count, const double *coordinates) {
    grid->count = count;
    for (int k = 0; k < count; k++)
        set_lagrange(&grid->at[k], order + 1, coordinates[k]);
}

/* The sum of n points that lie `stride` apart, each with its weight. */
INLINED Point combine(int n, const double *weights, const Point *points, int stride) {
    Point sum = {0};
    UNROLLED for (int i = 0; i < n; i++) {
        sum = point_along(sum, weights[i], points[i * stride]);
    }
    return sum;
}

/* The map at the shape's own places on a line along the first axis, less the tangent along it. */
typedef struct {
    Point offset[MAX_SHAPE_LINE], second[MAX_SHAPE_LINE], third[MAX_SHAPE_LINE];
} Row;

INLINED void set_row(Row *row, const Shape *shape, int dim, int n, const Lagrange *second,
                     const Lagrange *third) {
    const int planes = dim == 3 ? n : 1;
    UNROLLED for (int i = 0; i < n; i++) {
        Point value[MAX_SHAPE_LINE], slope[MAX_SHAPE_LINE];
        UNROLLED for (int k = 0; k < planes; k++) {
            value[k] = combine(n, second->value, &shape->points[k * n * n + i], n);
            slope[k] = combine(n, second->slope, &shape->points[k * n * n + i], n);
        }
        row->offset[i] = dim == 3 ? combine(n, third->value, value, 1) : value[0];
        row->second[i] = dim == 3 ? combine(n, third->value, slope, 1) : slope[0];
        if (dim == 3)
            row->third[i] = combine(n, third->slope, value, 1);
    }
}

INLINED Mapped map_in_row(const Row *row, int dim, int n, const Lagrange *first) {
    return (Mapped){combine(n, first->value, row->offset, 1),
                    {combine(n, first->slope, row->offset, 1),
                     combine(n, first->value, row->second, 1),
                     dim == 3 ? combine(n, first->value, row->third, 1) : (Point){{0, 0, 1}}}};
}

INLINED void map_row(const Shape *shape, int dim, int n, const Grid *grid, int index,
                     Mapped *mapped) {
    Row row;
    set_row(&row, shape, dim, n, &grid->at[index % grid->count], &grid->at[index / grid->count]);
    for (int m = 0; m < grid->count; m++)
        mapped[m] = map_in_row(&row, dim, n, &grid->at[m]);
}

INLINED Mapped map_point(const Shape *shape, int dim, int n, const double *reference) {
    Lagrange at[BNDG_MAX_DIM];
    UNROLLED for (int a = 0; a < dim; a++) {
        set_lagrange(&at[a], n, reference[a]);
    }
    Row row;
    set_row(&row, shape, dim, n, &at[1], &at[2]);
    return map_in_row(&row, dim, n, &at[0]);
}

/* Calls an inlined function with a shape, its dimension and the points along its axes. */
#define FOR_SHAPE(function, shape, ...)                                                            \
    ((shape)->dim == 3 ? FOR_LINE(function, shape, 3, __VA_ARGS__)                                 \
                       : FOR_LINE(function, shape, 2, __VA_ARGS__))
#define FOR_LINE(function, shape, dim, ...)                                                        \
    ((shape)->line == 2   ? function(shape, dim, 2, __VA_ARGS__)                                   \
     : (shape)->line == 3 ? function(shape, dim, 3, __VA_ARGS__)                                   \
                          : function(shape, dim, (shape)->line, __VA_ARGS__))

void bndgi_map_row(const Shape *shape, const Grid *grid, int row, Mapped *mapped) {
    FOR_SHAPE(map_row, shape, grid, row, mapped);
}

Mapped bndgi_map_point(const Shape *shape, const double *reference) {
    return FOR_SHAPE(map_point, shape, reference);
}

void bndgi_side_reference(int side, double first, double second, double reference[BNDG_MAX_DIM]) {
    const int axis = side / 2;
    reference[axis] = side % 2 ? 1 : -1;
    reference[axis == 0 ? 1 : 0] = first;
    reference[axis == 2 ? 1 : 2] = second;
}

/* Starts towards the nearest of the points, which keeps a bent cell's iteration in the right arm.
 * Returns the distance of the farthest. */
INLINED double guess_reference(const Shape *shape, int dim, int n, Point offset,
                               double *reference) {
    double least = INFINITY, most = 0;
    int nearest = 0;
    for (int i = 0; i < power_of(n, dim); i++) {
        const Point way = point_difference(shape->points[i], offset);
        const double square = point_dot(way, way);
        nearest = square < least ? i : nearest;
        least = square < least ? square : least;
        most = square > most ? square : most;
    }
    UNROLLED for (int a = 0; a < dim; a++, nearest /= n) {
        reference[a] = (2.0 * (nearest % n) + 1) / n - 1;
    }
    return sqrt(most);
}

/* Newton's method, held within the cell. A point outside shows by steps that the bounds undo. */
INLINED bool invert(const Shape *shape, int dim, int n, Point x, double *reference) {
    const Point offset = point_difference(x, shape->origin);
    const double size = guess_reference(shape, dim, n, offset, reference);
    const double rounding = 8 * DBL_EPSILON * size;
    double miss = INFINITY;
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        const Mapped at = map_point(shape, dim, n, reference);
        const Point way = point_difference(offset, at.offset);
        miss = point_length(way);
        if (miss <= rounding)
            break;
        double wanted = 0, made = 0;
        UNROLLED for (int a = 0; a < dim; a++) {
            const double change = point_dot(contravariant(&at, a), way) / jacobian(&at);
            const double aim = reference[a] + change;
            const double next = aim > 1 ? 1 : aim > -1 ? aim : -1;
            wanted += fabs(change);
            made += fabs(next - reference[a]);
            reference[a] = next;
        }
        if (made < 1e-3 * wanted)
            break;
    }
    return miss <= 1e-11 * size + 8 * DBL_EPSILON * point_length(x);
}

bool bndgi_shape_invert(const Shape *shape, Point x, double reference[BNDG_MAX_DIM]) {
    return FOR_SHAPE(invert, shape, x, reference);
}
