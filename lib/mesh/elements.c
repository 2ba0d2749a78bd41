/* The places and neighbours of elements. A box works them out from their indices, and an
 * unstructured mesh looks them up. */
#include "mesh/elements.h"

#include "mesh/partition.h"
#include "unstructured/search.h"

#include <string.h>

/* A position this close to the box counts as on its surface, since it may be off by round-off. */
static const double OUTSIDE_ULP = 4;

/* From an element of this rank, its indices along the axes of the whole box. */
static void get_indices(const bndg_mesh *mesh, size_t element, size_t index[BNDG_MAX_DIM]) {
    const BoxAxis *axes = mesh->axes;
    const size_t row = element / axes[0].count;
    index[0] = axes[0].first + element % axes[0].count;
    index[1] = axes[1].first + row % axes[1].count;
    index[2] = axes[2].first + row / axes[1].count;
}

static size_t local_id(const bndg_mesh *mesh, const size_t index[BNDG_MAX_DIM]) {
    size_t id = 0;
    for (int a = BNDG_MAX_DIM - 1; a >= 0; a--)
        id = id * mesh->axes[a].count + (index[a] - mesh->axes[a].first);
    return id;
}

static size_t global_id(const bndg_mesh *mesh, const size_t index[BNDG_MAX_DIM]) {
    return index[0] + mesh->axes[0].elements * (index[1] + mesh->axes[1].elements * index[2]);
}

/* The position of face i, which bounds an element of this rank. The weighted mean makes the faces
 * of a symmetric axis exactly symmetric. */
static double edge(const BoxAxis *axis, size_t i) {
    if (axis->edges != NULL)
        return axis->edges[i - axis->first];
    if (i == 0 || i == axis->elements)
        return i == 0 ? axis->lower : axis->upper;
    const double from_lower = axis->lower * (double)(axis->elements - i);
    const double from_upper = axis->upper * (double)i;
    return (from_lower + from_upper) / (double)axis->elements;
}

static double uniform_width(const BoxAxis *axis) {
    return (axis->upper - axis->lower) / (double)axis->elements;
}

Cell bndgi_mesh_cell(const bndg_mesh *mesh, size_t element) {
    size_t index[BNDG_MAX_DIM];
    get_indices(mesh, element, index);
    Cell cell;
    for (int a = 0; a < BNDG_MAX_DIM; a++) {
        const BoxAxis *axis = &mesh->axes[a];
        cell.lower[a] = edge(axis, index[a]);
        cell.upper[a] = edge(axis, index[a] + 1);
        cell.size[a] = axis->edges != NULL ? cell.upper[a] - cell.lower[a] : uniform_width(axis);
    }
    return cell;
}

size_t bndgi_mesh_global_id(const bndg_mesh *mesh, size_t element) {
    size_t index[BNDG_MAX_DIM];
    get_indices(mesh, element, index);
    return global_id(mesh, index);
}

bndg_status bndg_mesh_get_global_ids(const bndg_mesh *mesh, size_t first, size_t count,
                                     size_t *ids) {
    REQUIRE_POINTER(mesh);
    REQUIRE_POINTER(ids);
    const size_t elements = bndg_mesh_elements(mesh);
    REQUIRE(first <= elements && count <= elements - first,
            "%zu elements from element %zu go beyond the mesh's %zu", count, first, elements);
    for (size_t i = 0; i < count; i++)
        ids[i] = bndgi_mesh_global_id(mesh, first + i);
    return BNDG_OK;
}

bndg_status bndg_mesh_get_labels(const bndg_mesh *mesh, size_t first, size_t count,
                                 size_t *labels) {
    REQUIRE_POINTER(mesh);
    REQUIRE_POINTER(labels);
    TRY(bndg_mesh_get_global_ids(mesh, first, count, labels));
    for (size_t i = 0; i < count && !is_box(mesh); i++)
        labels[i] = mesh->cells->labels[labels[i]];
    return BNDG_OK;
}

void bndgi_mesh_shape(const bndg_mesh *mesh, size_t id, Shape *shape) {
    get_shape(mesh->cells, id, shape);
}

size_t bndgi_mesh_outline_size(const bndg_mesh *mesh) {
    return is_box(mesh) ? 2 : mesh->cells->size;
}

void bndgi_mesh_get_outline(const bndg_mesh *mesh, size_t element, Point *points) {
    if (is_box(mesh)) {
        const Cell cell = bndgi_mesh_cell(mesh, element);
        memcpy(points[0].x, cell.lower, sizeof cell.lower);
        memcpy(points[1].x, cell.upper, sizeof cell.upper);
        return;
    }
    const size_t *own = points_of(mesh->cells, bndgi_mesh_global_id(mesh, element));
    for (size_t i = 0; i < mesh->cells->size; i++)
        points[i] = mesh->cells->positions[own[i]];
}

/* ---- Neighbours ---- */

static bool is_here(const bndg_mesh *mesh, const size_t index[BNDG_MAX_DIM], int a) {
    return index[a] >= mesh->axes[a].first && index[a] < mesh->axes[a].first + mesh->axes[a].count;
}

/* The element with these indices, which differ from those of a local one along axis a alone. */
static Neighbour element_at(const bndg_mesh *mesh, const size_t index[BNDG_MAX_DIM], int a,
                            int side) {
    if (is_here(mesh, index, a))
        return (Neighbour){.kind = NEIGHBOUR_LOCAL, .index = local_id(mesh, index), .side = side};
    return (Neighbour){.kind = NEIGHBOUR_REMOTE,
                       .index = global_id(mesh, index),
                       .rank = bndgi_mesh_owner(mesh, index),
                       .side = side};
}

static bool has_no_radius(const bndg_mesh *mesh, CellSide face) {
    if (is_box(mesh))
        return face.side == 2 * radial_axis(mesh) && mesh->axes[radial_axis(mesh)].lower == 0;
    for (int j = 0; j < mesh->cells->line; j++)
        if (mesh->cells->positions[point_on_side(mesh->cells, face, j)].x[1] > least_radius(mesh))
            return false;
    return true;
}

static int group_of(const bndg_mesh *mesh, CellSide face) {
    return mesh->outer == NULL ? face.side : find_outer_face(mesh, face)->group;
}

static Neighbour boundary_at(const bndg_mesh *mesh, CellSide face) {
    const bool on_axis = mesh->geometry != BNDG_CARTESIAN && has_no_radius(mesh, face);
    const int index = on_axis ? mesh->boundaries : mesh->groups[group_of(mesh, face)].index;
    return (Neighbour){.kind = NEIGHBOUR_BOUNDARY, .index = (size_t)index};
}

static Neighbour box_neighbour(const bndg_mesh *mesh, size_t index[BNDG_MAX_DIM], int side) {
    const BoxAxis *axis = &mesh->axes[side / 2];
    const bool upwards = side % 2 == 1;
    size_t *i = &index[side / 2];
    const size_t last = axis->elements - 1;
    if (*i != (upwards ? last : 0))
        *i = upwards ? *i + 1 : *i - 1;
    else if (axis->periodic)
        *i = last - *i;
    else
        return boundary_at(mesh, (CellSide){global_id(mesh, index), side});
    return element_at(mesh, index, side / 2, side ^ 1);
}

/* Of two upper or two lower sides, the earlier is the left one. */
static Neighbour cell_neighbour(const bndg_mesh *mesh, CellSide face) {
    const Adjacent next = *adjacent_to(mesh->cells, face);
    if (next.cell == NO_CELL)
        return boundary_at(mesh, face);
    Neighbour neighbour = element_at(mesh, (size_t[BNDG_MAX_DIM]){next.cell}, 0, next.side);
    const bool earlier = compare_sides(face, (CellSide){next.cell, next.side}) < 0;
    neighbour.orientation = next.orientation;
    neighbour.reversed = face.side % 2 == next.side % 2 && earlier != (face.side % 2 == 1);
    return neighbour;
}

Neighbour bndgi_mesh_neighbour(const bndg_mesh *mesh, size_t element, int side) {
    size_t index[BNDG_MAX_DIM];
    get_indices(mesh, element, index);
    return is_box(mesh) ? box_neighbour(mesh, index, side)
                        : cell_neighbour(mesh, (CellSide){index[0], side});
}

size_t bndgi_mesh_neighbour_id(const bndg_mesh *mesh, Neighbour neighbour) {
    return neighbour.kind == NEIGHBOUR_LOCAL ? bndgi_mesh_global_id(mesh, neighbour.index)
                                             : neighbour.index;
}

/* ---- Positions ---- */

/* The last element of this rank's block that starts at or below x, given that the first does. */
static size_t search(const BoxAxis *axis, double x) {
    size_t low = axis->first, high = axis->first + axis->count - 1;
    if (axis->edges == NULL) {
        /* Round-off leaves the quotient within one element of the answer. */
        const size_t guess = (size_t)((x - axis->lower) / uniform_width(axis));
        low = guess > low ? guess - 1 : low;
        high = guess < high ? guess + 1 : high;
    }
    while (low < high) {
        const size_t middle = high - (high - low) / 2;
        if (edge(axis, middle) <= x)
            low = middle;
        else
            high = middle - 1;
    }
    return high;
}

static Location locate_on_axis(const BoxAxis *axis, double x, size_t *index, double *reference) {
    if (!(x >= axis->lower && x <= axis->upper)) {
        const double nearest = x < axis->lower ? axis->lower : axis->upper;
        if (!(fabs(x - nearest) <= OUTSIDE_ULP * axis_resolution(axis)))
            return LOCATION_OUTSIDE;
        x = nearest;
    }
    const size_t end = axis->first + axis->count;
    if (x < edge(axis, axis->first) || (end < axis->elements && x >= edge(axis, end)))
        return LOCATION_OTHER_RANK;
    *index = search(axis, x);
    const double lower = edge(axis, *index), upper = edge(axis, *index + 1);
    *reference = 2 * ((x - lower) / (upper - lower)) - 1;
    return LOCATION_HERE;
}

static Location locate_in_cells(const bndg_mesh *mesh, const double *x, size_t *element,
                                double *reference) {
    const Point position = {{x[0], x[1], mesh->dim == 3 ? x[2] : 0}};
    const size_t index[BNDG_MAX_DIM] = {bndgi_cells_locate(mesh->cells, position, reference)};
    if (index[0] == NO_CELL)
        return LOCATION_OUTSIDE;
    if (!is_here(mesh, index, 0))
        return LOCATION_OTHER_RANK;
    *element = local_id(mesh, index);
    return LOCATION_HERE;
}

Location bndgi_mesh_locate(const bndg_mesh *mesh, const double *x, size_t *element,
                           double *reference) {
    if (!is_box(mesh))
        return locate_in_cells(mesh, x, element, reference);
    size_t index[BNDG_MAX_DIM] = {0};
    bool here = true;
    for (int a = 0; a < mesh->dim; a++) {
        const Location location = locate_on_axis(&mesh->axes[a], x[a], &index[a], &reference[a]);
        if (location == LOCATION_OUTSIDE)
            return location;
        here = here && location == LOCATION_HERE;
    }
    if (!here)
        return LOCATION_OTHER_RANK;
    *element = local_id(mesh, index);
    return LOCATION_HERE;
}
