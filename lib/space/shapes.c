#include "space/shapes.h"

/* Replaces each line of points along an axis by the octant's part of it. */
static void cut_along(const Space *space, const Octant *octant, int axis, Shape *shape) {
    const int n = shape->line, stride = power_of(n, axis);
    double matrix[MAX_SHAPE_LINE][MAX_SHAPE_LINE] = {0};
    for (int i = 0; i < n; i++) {
        double polynomials[MAX_POINTS];
        const double s = ldexp(octant->at[axis] + (double)i / (n - 1), 1 - octant->level) - 1;
        bndgi_basis_evaluate(space->basis, s, polynomials);
        for (int k = 0; k < space->basis->points; k++)
            for (int l = 0; l < n; l++)
                matrix[i][l] += polynomials[k] * space->nodes.at[k].value[l];
    }
    for (int j = 0; j < power_of(n, shape->dim - 1); j++) {
        Point *line = &shape->points[side_point(n, 2 * axis, j)], cut[MAX_SHAPE_LINE] = {0};
        for (int i = 0; i < n; i++)
            for (int l = 0; l < n; l++)
                cut[i] = point_along(cut[i], matrix[i][l], line[l * stride]);
        for (int i = 0; i < n; i++)
            line[i * stride] = cut[i];
    }
}

static void octant_shape(const Space *space, const Octant *octant, Shape *shape) {
    get_shape(space->mesh->cells, octant->root, shape);
    for (int axis = 0; axis < space->dim; axis++)
        cut_along(space, octant, axis, shape);
    const Point first = shape->points[0];
    shape->origin = point_along(shape->origin, 1, first);
    for (int i = 0; i < power_of(shape->line, shape->dim); i++)
        shape->points[i] = point_difference(shape->points[i], first);
}

void bndgi_element_shape(const Space *space, size_t id, Shape *shape) {
    const Octant octant = octant_of(space->mesh, id);
    if (octant.level > 0)
        octant_shape(space, &octant, shape);
    else
        get_shape(space->mesh->cells, octant.root, shape);
}

static double volume_by(const Space *space, const Grid *grid, const double *weights,
                        const Shape *shape) {
    const int n = grid->count;
    double volume = 0;
    for (int row = 0; row < power_of(n, space->dim - 1); row++) {
        Mapped at[MAX_GRID_LINE];
        bndgi_map_row(shape, grid, row, at);
        const double across = weights[row % n] * (space->dim == 3 ? weights[row / n] : 1);
        for (int k = 0; k < n; k++)
            volume += across * weights[k] * jacobian(&at[k]) *
                      (has_radius(space) ? shape->origin.x[1] + at[k].offset.x[1] : 1);
    }
    return volume;
}

/* The volume that the scheme finds for one shape, over the exact volume of another. */
static double quadrature_ratio(const Space *space, const Shape *found, const Shape *exact) {
    return volume_by(space, &space->nodes, space->basis->weights, found) /
           volume_by(space, &space->exact.nodes, space->exact.weights, exact);
}

double bndgi_volume_correction(const Space *space, size_t id) {
    const Octant octant = octant_of(space->mesh, id);
    if (octant.level == 0 || space->exact.nodes.count == 0)
        return 1;
    Shape root, part;
    get_shape(space->mesh->cells, octant.root, &root);
    octant_shape(space, &(Octant){.root = octant.root}, &part);
    const double of_root = quadrature_ratio(space, &root, &part);
    octant_shape(space, &octant, &part);
    return of_root / quadrature_ratio(space, &part, &part);
}
