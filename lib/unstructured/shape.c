#include "unstructured/shape.h"

#include <float.h>

enum {
    MOST_NEWTON_STEPS = 40
};

static Lagrange lagrange_at(int order, double s) {
    const double t = 0.5 * (1 + s) * order;
    Lagrange at = {0};
    for (int k = 0; k <= order; k++) {
        double value = 1, slope = 0, scale = 1;
        for (int m = 0; m <= order; m++) {
            if (m == k)
                continue;
            slope = slope * (t - m) + value;
            value *= t - m;
            scale *= k - m;
        }
        at.value[k] = value / scale;
        at.slope[k] = 0.5 * order * slope / scale;
    }
    return at;
}

void bndgi_grid_set(Grid *grid, int order, int count, const double *coordinates) {
    grid->count = count;
    for (int k = 0; k < count; k++)
        grid->at[k] = lagrange_at(order, coordinates[k]);
}

/* The map at the i-th of the shape's own places on a line along the first axis, less the tangent
 * along that line. */
static Mapped map_across(const Shape *shape, int i, const Lagrange *second, const Lagrange *third) {
    static const Lagrange flat = {.value = {1}};
    const int n = shape->line, planes = shape->dim == 3 ? n : 1;
    third = shape->dim == 3 ? third : &flat;
    Mapped at = {0};
    for (int k = 0; k < planes; k++) {
        Point value = {0}, slope = {0};
        for (int j = 0; j < n; j++) {
            value = point_along(value, second->value[j], shape->points[(k * n + j) * n + i]);
            slope = point_along(slope, second->slope[j], shape->points[(k * n + j) * n + i]);
        }
        at.offset = point_along(at.offset, third->value[k], value);
        at.tangent[1] = point_along(at.tangent[1], third->value[k], slope);
        at.tangent[2] = point_along(at.tangent[2], third->slope[k], value);
    }
    return at;
}

static void map_line(const Shape *shape, int count, const Lagrange *first, const Lagrange *second,
                     const Lagrange *third, Mapped *mapped) {
    Mapped across[MAX_SHAPE_LINE];
    for (int i = 0; i < shape->line; i++)
        across[i] = map_across(shape, i, second, third);
    for (int m = 0; m < count; m++) {
        Mapped at = {.tangent[2].x[2] = shape->dim == 2};
        for (int i = 0; i < shape->line; i++) {
            at.offset = point_along(at.offset, first[m].value[i], across[i].offset);
            at.tangent[0] = point_along(at.tangent[0], first[m].slope[i], across[i].offset);
            at.tangent[1] = point_along(at.tangent[1], first[m].value[i], across[i].tangent[1]);
            at.tangent[2] = point_along(at.tangent[2], first[m].value[i], across[i].tangent[2]);
        }
        mapped[m] = at;
    }
}

void bndgi_map_row(const Shape *shape, const Grid *grid, int row, Mapped *mapped) {
    const int n = grid->count;
    map_line(shape, n, grid->at, &grid->at[row % n], &grid->at[row / n], mapped);
}

Mapped bndgi_map_point(const Shape *shape, const double *reference) {
    Lagrange at[BNDG_MAX_DIM] = {0};
    for (int a = 0; a < shape->dim; a++)
        at[a] = lagrange_at(shape->line - 1, reference[a]);
    Mapped mapped;
    map_line(shape, 1, &at[0], &at[1], &at[2], &mapped);
    return mapped;
}

void bndgi_side_reference(int side, double first, double second, double reference[BNDG_MAX_DIM]) {
    const int axis = side / 2;
    reference[axis] = side % 2 ? 1 : -1;
    reference[axis == 0 ? 1 : 0] = first;
    reference[axis == 2 ? 1 : 2] = second;
}

/* Starts towards the nearest of the points, which keeps a bent cell's iteration in the right arm.
 * Returns the distance of the farthest. */
static double guess_reference(const Shape *shape, Point offset, double *reference) {
    const int n = shape->line;
    double least = INFINITY, most = 0;
    int nearest = 0;
    for (int i = 0; i < power_of(n, shape->dim); i++) {
        const Point way = point_difference(shape->points[i], offset);
        const double square = point_dot(way, way);
        nearest = square < least ? i : nearest;
        least = square < least ? square : least;
        most = square > most ? square : most;
    }
    for (int a = 0; a < shape->dim; a++, nearest /= n)
        reference[a] = (2.0 * (nearest % n) + 1) / n - 1;
    return sqrt(most);
}

/* Newton's method, held within the cell. A point outside shows by steps that the bounds undo. */
bool bndgi_shape_invert(const Shape *shape, Point x, double reference[BNDG_MAX_DIM]) {
    const Point offset = point_difference(x, shape->origin);
    const double size = guess_reference(shape, offset, reference);
    const double rounding = 8 * DBL_EPSILON * size;
    double miss = INFINITY;
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        const Mapped at = bndgi_map_point(shape, reference);
        const Point way = point_difference(offset, at.offset);
        miss = point_length(way);
        if (miss <= rounding)
            break;
        double wanted = 0, made = 0;
        for (int a = 0; a < shape->dim; a++) {
            const double change = point_dot(contravariant(&at, a), way) / jacobian(&at);
            const double next = fmin(fmax(reference[a] + change, -1), 1);
            wanted += fabs(change);
            made += fabs(next - reference[a]);
            reference[a] = next;
        }
        if (made < 1e-3 * wanted)
            break;
    }
    return miss <= 1e-11 * size + 8 * DBL_EPSILON * point_length(x);
}
