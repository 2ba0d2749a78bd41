#include "mesh/geometry.h"

#include "mesh/metric.h"

#include <float.h>
#include <stdio.h>

static Extent extent_of(const Cell *cell, int axis) {
    return (Extent){splat(cell->lower[axis]), splat(cell->size[axis])};
}

/* The place of a node in its line along an axis. */
static size_t layer_of(const Space *space, size_t node, int axis) {
    const size_t points = (size_t)space->basis->points;
    for (int a = 0; a < axis; a++)
        node /= points;
    return node % points;
}

/* Enough to outweigh the rounding of a face's position, which is relative to the whole mesh, and of
 * the host's comparison with it. */
static double nudge(const Space *space, int axis) {
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM];
    bndg_mesh_get_bounds(space->mesh, lower, upper);
    return 8 * DBL_EPSILON * fmax(fabs(lower[axis]), fabs(upper[axis]));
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

static void element_positions(const Space *space, size_t element, NodePlacement placement,
                              double *x, size_t stride) {
    const Cell cell = bndgi_mesh_cell(space->mesh, element);
    for (int axis = 0; axis < space->dim; axis++, x += stride) {
        double line[MAX_POINTS] = {0};
        line_positions(space, &cell, axis, placement, line);
        for (size_t i = 0; i < space->element_nodes; i++)
            x[i] = line[layer_of(space, i, axis)];
    }
}

static void element_weights(const Space *space, size_t element, double *weights) {
    const Cell cell = bndgi_mesh_cell(space->mesh, element);
    for (size_t i = 0; i < space->element_nodes; i++)
        weights[i] = space->axisymmetric ? 2 * M_PI : 1;
    for (int axis = 0; axis < space->dim; axis++) {
        vec volume[MAX_POINTS] = {0};
        set_volumes(space->basis, extent_of(&cell, axis), is_radial(space, axis), volume);
        for (size_t i = 0; i < space->element_nodes; i++)
            weights[i] *= volume[layer_of(space, i, axis)][0];
    }
}

void bndgi_node_positions(const Space *space, size_t first, size_t count, NodePlacement placement,
                          double *x) {
    const size_t nodes = space->element_nodes;
    for (size_t e = 0; e < count; e++)
        element_positions(space, first + e, placement, x + e * nodes, count * nodes);
}

void bndgi_node_weights(const Space *space, size_t first, size_t count, double *weights) {
    for (size_t e = 0; e < count; e++)
        element_weights(space, first + e, weights + e * space->element_nodes);
}

void bndgi_describe_node(const Space *space, size_t element, size_t node, char text[PLACE_SIZE]) {
    const Cell cell = bndgi_mesh_cell(space->mesh, element);
    int length =
        snprintf(text, PLACE_SIZE, "element %zu at", bndgi_mesh_global_id(space->mesh, element));
    for (int axis = 0; axis < space->dim; axis++) {
        double line[MAX_POINTS] = {0};
        line_positions(space, &cell, axis, NODES_EXACT, line);
        length += snprintf(text + length, (size_t)(PLACE_SIZE - length), "%s %c = %g",
                           axis > 0 ? "," : "", "xyz"[axis], line[layer_of(space, node, axis)]);
    }
}

bndg_status bndgi_check_elements(const Space *space, size_t first, size_t count) {
    REQUIRE(first <= space->elements && count <= space->elements - first,
            "%zu elements from element %zu on are more than the mesh's %zu", count, first,
            space->elements);
    return BNDG_OK;
}
