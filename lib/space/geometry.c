#include "space/geometry.h"

#include "space/curved.h"
#include "space/metric.h"
#include "space/shapes.h"

#include <float.h>
#include <stdio.h>

static Extent extent_of(const Cell *cell, int axis) {
    return (Extent){splat(cell->lower[axis]), splat(cell->size[axis])};
}

/* Enough to outweigh the rounding of a face's position, which is relative to the whole mesh, and of
 * the host's comparison with it. */
static double nudge(const Space *space, int axis) {
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM];
    bndg_mesh_get_bounds(space->mesh, lower, upper);
    return 8 * DBL_EPSILON * fmax(fabs(lower[axis]), fabs(upper[axis]));
}

double bndgi_inward_distance(const Space *space, int axis) {
    if (!space->curved)
        return nudge(space, axis);
    return 8 * fmax(nudge(space, 0), fmax(nudge(space, 1), nudge(space, space->dim - 1)));
}

static void line_positions(const Space *space, const Cell *cell, int axis, NodePlacement placement,
                           double line[MAX_POINTS]) {
    const Basis *basis = space->basis;
    const double inwards = placement == NODES_INSIDE ? nudge(space, axis) : 0;
    for (int k = 1; k < basis->points - 1; k++)
        line[k] = position_at(extent_of(cell, axis), basis->nodes[k])[0];
    line[0] = cell->lower[axis] + inwards;
    line[basis->points - 1] = cell->upper[axis] - inwards;
}

static void box_positions(const Space *space, size_t element, NodePlacement placement, double *x,
                          size_t stride) {
    const Cell cell = bndgi_mesh_cell(space->mesh, element);
    for (int axis = 0; axis < space->dim; axis++, x += stride) {
        double line[MAX_POINTS] = {0};
        line_positions(space, &cell, axis, placement, line);
        for (size_t i = 0; i < space->element_nodes; i++)
            x[i] = line[node_layer(space, i, axis)];
    }
}

static void box_weights(const Space *space, size_t id, double factor, double *weights) {
    const Cell cell = bndgi_mesh_any_cell(space->mesh, id);
    for (size_t i = 0; i < space->element_nodes; i++)
        weights[i] = factor;
    for (int axis = 0; axis < space->dim; axis++) {
        vec volume[MAX_POINTS] = {0};
        set_volumes(space->basis, extent_of(&cell, axis), radial_power(space, axis), volume);
        for (size_t i = 0; i < space->element_nodes; i++)
            weights[i] *= volume[node_layer(space, i, axis)][0];
    }
}

static void element_shape(const Space *space, size_t element, Shape *shape) {
    bndgi_element_shape(space, bndgi_mesh_global_id(space->mesh, element), shape);
}

/* Visits the nodes of a curved element in their order, and maps a row at a time. */
typedef struct {
    Shape shape;
    Mapped row[MAX_POINTS];
} Walk;

static const Mapped *next_node(const Space *space, size_t element, size_t node, Walk *walk) {
    const size_t points = (size_t)space->basis->points;
    if (node == 0)
        element_shape(space, element, &walk->shape);
    if (node % points == 0)
        bndgi_map_nodes(space, &walk->shape, node / points, walk->row);
    return &walk->row[node % points];
}

/* Along the edges that lead from a node on the surface into its element. */
static Point moved_inwards(const Space *space, size_t node, const Mapped *at, double distance,
                           Point x) {
    for (int axis = 0; axis < space->dim; axis++) {
        const size_t k = node_layer(space, node, axis);
        const double sign = k == 0 ? 1 : k + 1 == (size_t)space->basis->points ? -1 : 0;
        if (sign != 0)
            x = point_along(x, sign * distance / point_length(at->tangent[axis]),
                            at->tangent[axis]);
    }
    return x;
}

static void curved_positions(const Space *space, size_t element, NodePlacement placement, double *x,
                             size_t stride) {
    const double distance = bndgi_inward_distance(space, 0);
    Walk walk;
    for (size_t i = 0; i < space->element_nodes; i++) {
        const Mapped *at = next_node(space, element, i, &walk);
        Point position = point_along(walk.shape.origin, 1, at->offset);
        if (placement == NODES_INSIDE)
            position = moved_inwards(space, i, at, distance, position);
        for (int axis = 0; axis < space->dim; axis++)
            x[(size_t)axis * stride + i] = position.x[axis];
    }
}

static void curved_weights(const Space *space, size_t id, double factor, double *weights) {
    bndgi_node_jacobians(space, id, weights);
    for (size_t i = 0; i < space->element_nodes; i++)
        weights[i] *= factor * reference_weight(space, i);
}

void bndgi_node_positions(const Space *space, size_t first, size_t count, NodePlacement placement,
                          double *x) {
    const size_t nodes = space->element_nodes;
    for (size_t e = 0; e < count; e++)
        (space->curved ? curved_positions : box_positions)(space, first + e, placement,
                                                           x + e * nodes, count * nodes);
}

double bndgi_full_angle(const Space *space) {
    return has_radius(space) ? 2 * M_PI * radial_power(space, radial_axis(space->mesh)) : 1;
}

void bndgi_element_weights(const Space *space, size_t id, double *weights) {
    (space->curved ? curved_weights : box_weights)(space, id, bndgi_full_angle(space), weights);
}

void bndgi_node_weights(const Space *space, size_t first, size_t count, double *weights) {
    for (size_t e = 0; e < count; e++)
        bndgi_element_weights(space, bndgi_mesh_global_id(space->mesh, first + e),
                              weights + e * space->element_nodes);
}

/* ---- Gradients and widths ---- */

/* Along a reference axis. Differences are differentiated, so that a constant gives exactly 0. */
static double reference_slope(const Space *space, const double *nodal, size_t node, int axis) {
    const int points = space->basis->points, k = (int)node_layer(space, node, axis);
    const double *row = &space->basis->derivative[k * points], *own = &nodal[node];
    double slope = 0;
    for (int l = 0; l < points; l++)
        slope += row[l] * (own[(l - k) * power_of(points, axis)] - *own);
    return slope;
}

static void box_gradients(const Space *space, size_t element, const double *nodal,
                          double *lengths) {
    const Cell cell = bndgi_mesh_cell(space->mesh, element);
    for (size_t i = 0; i < space->element_nodes; i++) {
        Point gradient = {0};
        for (int a = 0; a < space->dim; a++)
            gradient.x[a] = reference_slope(space, nodal, i, a) * (2 / cell.size[a]);
        lengths[i] = point_length(gradient);
    }
}

static void curved_gradients(const Space *space, size_t element, const double *nodal,
                             double *lengths) {
    Walk walk;
    for (size_t i = 0; i < space->element_nodes; i++) {
        const Mapped *at = next_node(space, element, i, &walk);
        Point sum = {0};
        for (int a = 0; a < space->dim; a++)
            sum = point_along(sum, reference_slope(space, nodal, i, a), contravariant(at, a));
        lengths[i] = point_length(sum) / jacobian(at);
    }
}

void bndgi_gradient_lengths(const Space *space, size_t element, const double *nodal,
                            double *lengths) {
    (space->curved ? curved_gradients : box_gradients)(space, element, nodal, lengths);
}

double bndgi_element_width(const Space *space, size_t element) {
    if (!space->curved) {
        const Cell cell = bndgi_mesh_cell(space->mesh, element);
        return fmin(cell.size[0], cell.size[1]);
    }
    Shape shape;
    element_shape(space, element, &shape);
    const Mapped centre = bndgi_map_point(&shape, (double[BNDG_MAX_DIM]){0});
    return 2 * fmin(point_length(centre.tangent[0]), point_length(centre.tangent[1]));
}

/* ---- Messages ---- */

static Point node_position(const Space *space, size_t element, size_t node) {
    if (space->curved) {
        const size_t points = (size_t)space->basis->points;
        Shape shape;
        Mapped row[MAX_POINTS];
        element_shape(space, element, &shape);
        bndgi_map_nodes(space, &shape, node / points, row);
        return point_along(shape.origin, 1, row[node % points].offset);
    }
    const Cell cell = bndgi_mesh_cell(space->mesh, element);
    Point position = {0};
    for (int axis = 0; axis < space->dim; axis++) {
        double line[MAX_POINTS] = {0};
        line_positions(space, &cell, axis, NODES_EXACT, line);
        position.x[axis] = line[node_layer(space, node, axis)];
    }
    return position;
}

void bndgi_describe_node(const Space *space, size_t element, size_t node, char text[PLACE_SIZE]) {
    const Point position = node_position(space, element, node);
    int length =
        snprintf(text, PLACE_SIZE, "element %zu at", bndgi_mesh_global_id(space->mesh, element));
    for (int axis = 0; axis < space->dim; axis++)
        length += snprintf(text + length, (size_t)(PLACE_SIZE - length), "%s %c = %g",
                           axis > 0 ? "," : "", "xyz"[axis], position.x[axis]);
}
