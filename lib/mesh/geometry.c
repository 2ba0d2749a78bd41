#include "mesh/geometry.h"

#include "mesh/metric.h"

#include <float.h>
#include <stdio.h>

static Extent extent_of(const Cell *cell, int axis) {
    return (Extent){splat(cell->lower[axis]), splat(cell->size[axis])};
}

/* The place of a node in its line along an axis. */
static size_t layer_of(const bndg_scheme *scheme, size_t node, int axis) {
    const size_t points = (size_t)scheme->basis->points;
    for (int a = 0; a < axis; a++)
        node /= points;
    return node % points;
}

/* Enough to outweigh the rounding of a face's position, which is relative to the whole mesh, and of
 * the host's comparison with it. */
static double nudge(const bndg_scheme *scheme, int axis) {
    double lower[BNDG_MAX_DIM], upper[BNDG_MAX_DIM];
    bndg_mesh_get_bounds(scheme->mesh, lower, upper);
    return 8 * DBL_EPSILON * fmax(fabs(lower[axis]), fabs(upper[axis]));
}

static void line_positions(const bndg_scheme *scheme, const Cell *cell, int axis,
                           NodePlacement placement, double line[MAX_POINTS]) {
    const bndg_basis *basis = scheme->basis;
    const double inwards = placement == NODES_INSIDE ? nudge(scheme, axis) : 0;
    for (int k = 1; k < basis->points - 1; k++)
        line[k] = position_at(extent_of(cell, axis), basis->nodes[k])[0];
    line[0] = cell->lower[axis] + inwards;
    line[basis->points - 1] = cell->upper[axis] - inwards;
}

static void element_positions(const bndg_scheme *scheme, size_t element, NodePlacement placement,
                              double *x, size_t stride) {
    const Cell cell = bndgi_mesh_cell(scheme->mesh, element);
    for (int axis = 0; axis < scheme->dim; axis++, x += stride) {
        double line[MAX_POINTS] = {0};
        line_positions(scheme, &cell, axis, placement, line);
        for (size_t i = 0; i < scheme->element_nodes; i++)
            x[i] = line[layer_of(scheme, i, axis)];
    }
}

static void element_weights(const bndg_scheme *scheme, size_t element, double *weights) {
    const Cell cell = bndgi_mesh_cell(scheme->mesh, element);
    for (size_t i = 0; i < scheme->element_nodes; i++)
        weights[i] = scheme->mesh->geometry == BNDG_AXISYMMETRIC ? 2 * M_PI : 1;
    for (int axis = 0; axis < scheme->dim; axis++) {
        vec volume[MAX_POINTS] = {0};
        set_volumes(scheme->basis, extent_of(&cell, axis), is_radial(scheme, axis), volume);
        for (size_t i = 0; i < scheme->element_nodes; i++)
            weights[i] *= volume[layer_of(scheme, i, axis)][0];
    }
}

void bndgi_node_positions(const bndg_scheme *scheme, size_t first, size_t count,
                          NodePlacement placement, double *x) {
    const size_t nodes = scheme->element_nodes;
    for (size_t e = 0; e < count; e++)
        element_positions(scheme, first + e, placement, x + e * nodes, count * nodes);
}

void bndgi_node_weights(const bndg_scheme *scheme, size_t first, size_t count, double *weights) {
    for (size_t e = 0; e < count; e++)
        element_weights(scheme, first + e, weights + e * scheme->element_nodes);
}

void bndgi_describe_node(const bndg_scheme *scheme, size_t element, size_t node,
                         char text[PLACE_SIZE]) {
    const Cell cell = bndgi_mesh_cell(scheme->mesh, element);
    int length =
        snprintf(text, PLACE_SIZE, "element %zu at", bndgi_mesh_global_id(scheme->mesh, element));
    for (int axis = 0; axis < scheme->dim; axis++) {
        double line[MAX_POINTS] = {0};
        line_positions(scheme, &cell, axis, NODES_EXACT, line);
        length += snprintf(text + length, (size_t)(PLACE_SIZE - length), "%s %c = %g",
                           axis > 0 ? "," : "", "xyz"[axis], line[layer_of(scheme, node, axis)]);
    }
}

bndg_status bndgi_check_elements(const bndg_scheme *scheme, size_t first, size_t count) {
    REQUIRE(first <= scheme->elements && count <= scheme->elements - first,
            "%zu elements from element %zu on are more than the mesh's %zu", count, first,
            scheme->elements);
    return BNDG_OK;
}

bndg_status bndg_scheme_get_nodes(const bndg_scheme *scheme, size_t first, size_t count, double *x,
                                  double *weights) {
    REQUIRE_POINTER(scheme);
    TRY(bndgi_check_elements(scheme, first, count));
    if (x != NULL)
        bndgi_node_positions(scheme, first, count, NODES_EXACT, x);
    if (weights != NULL)
        bndgi_node_weights(scheme, first, count, weights);
    return BNDG_OK;
}
