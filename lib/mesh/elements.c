/* The places and neighbours of elements. A box works those of its roots out from their indices, and
 * an unstructured mesh looks them up. */
#include "mesh/elements.h"

#include "mesh/cells/search.h"
#include "mesh/partition.h"

#include <string.h>

/* A position this close to the box counts as on its surface, since it may be off by round-off. */
static const double OUTSIDE_ULP = 4;

static size_t global_id(const bndg_mesh *mesh, const size_t index[BNDG_MAX_DIM]) {
    return index[0] + mesh->axes[0].elements * (index[1] + mesh->axes[1].elements * index[2]);
}

/* The position of face i. The weighted mean makes the faces of a symmetric axis exactly symmetric.
 */
static double edge(const BoxAxis *axis, size_t i) {
    if (axis->edges != NULL)
        return axis->edges[i];
    if (i == 0 || i == axis->elements)
        return i == 0 ? axis->lower : axis->upper;
    const double from_lower = axis->lower * (double)(axis->elements - i);
    const double from_upper = axis->upper * (double)i;
    return (from_lower + from_upper) / (double)axis->elements;
}

static double uniform_width(const BoxAxis *axis) {
    return (axis->upper - axis->lower) / (double)axis->elements;
}

/* Face i of the 2^level parts of an interval. It has the same bits at every level that has it. */
static double part_edge(double lower, double upper, int level, int i) {
    const double share = i / (double)(1 << level);
    return (1 - share) * lower + share * upper;
}

Cell bndgi_mesh_any_cell(const bndg_mesh *mesh, size_t id) {
    const Octant octant = octant_of(mesh, id);
    size_t index[BNDG_MAX_DIM];
    get_root_indices(mesh, octant.root, index);
    Cell cell;
    for (int a = 0; a < BNDG_MAX_DIM; a++) {
        const BoxAxis *axis = &mesh->axes[a];
        const double lower = edge(axis, index[a]), upper = edge(axis, index[a] + 1);
        const int level = a < mesh->dim ? octant.level : 0;
        cell.lower[a] = part_edge(lower, upper, level, octant.at[a]);
        cell.upper[a] = part_edge(lower, upper, level, octant.at[a] + 1);
        cell.size[a] = (axis->edges != NULL ? upper - lower : uniform_width(axis)) / (1 << level);
    }
    return cell;
}

size_t bndgi_mesh_global_id(const bndg_mesh *mesh, size_t element) {
    if (is_refined(mesh))
        return mesh->first_leaves[mesh->communicator.rank] + element;
    const BoxAxis *axes = mesh->axes;
    const size_t row = element / axes[0].count;
    return global_id(mesh, (size_t[]){axes[0].first + element % axes[0].count,
                                      axes[1].first + row % axes[1].count,
                                      axes[2].first + row / axes[1].count});
}

size_t bndgi_mesh_local_element(const bndg_mesh *mesh, size_t id) {
    if (mesh->communicator.ranks == 1)
        return id;
    if (is_refined(mesh)) {
        const size_t *range = mesh->first_leaves + mesh->communicator.rank;
        return id >= range[0] && id < range[1] ? id - range[0] : NO_CELL;
    }
    size_t index[BNDG_MAX_DIM], element = 0;
    get_root_indices(mesh, id, index);
    for (int a = BNDG_MAX_DIM - 1; a >= 0; a--) {
        const BoxAxis *axis = &mesh->axes[a];
        if (index[a] < axis->first || index[a] >= axis->first + axis->count)
            return NO_CELL;
        element = element * axis->count + (index[a] - axis->first);
    }
    return element;
}

bndg_status bndgi_mesh_check_elements(const bndg_mesh *mesh, size_t first, size_t count) {
    const size_t elements = bndg_mesh_elements(mesh);
    REQUIRE(first <= elements && count <= elements - first,
            "%zu elements from element %zu go beyond the mesh's %zu", count, first, elements);
    return BNDG_OK;
}

bndg_status bndg_mesh_get_global_ids(const bndg_mesh *mesh, size_t first, size_t count,
                                     size_t *ids) {
    REQUIRE_POINTER(mesh);
    REQUIRE_POINTER(ids);
    TRY(bndgi_mesh_check_elements(mesh, first, count));
    for (size_t i = 0; i < count; i++)
        ids[i] = bndgi_mesh_global_id(mesh, first + i);
    return BNDG_OK;
}

bndg_status bndg_mesh_get_labels(const bndg_mesh *mesh, size_t first, size_t count,
                                 size_t *labels) {
    REQUIRE_POINTER(mesh);
    REQUIRE_POINTER(labels);
    TRY(bndg_mesh_get_global_ids(mesh, first, count, labels));
    for (size_t i = 0; i < count; i++)
        labels[i] = label_of(mesh, labels[i]);
    return BNDG_OK;
}

bndg_status bndg_mesh_get_levels(const bndg_mesh *mesh, size_t first, size_t count, int *levels) {
    REQUIRE_POINTER(mesh);
    REQUIRE_POINTER(levels);
    TRY(bndgi_mesh_check_elements(mesh, first, count));
    for (size_t i = 0; i < count; i++)
        levels[i] = element_level(mesh, first + i);
    return BNDG_OK;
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
    const size_t *own =
        points_of(mesh->cells, octant_of(mesh, bndgi_mesh_global_id(mesh, element)).root);
    for (size_t i = 0; i < mesh->cells->size; i++)
        points[i] = mesh->cells->positions[own[i]];
}

/* ---- Neighbours ---- */

static Neighbour element_met(const bndg_mesh *mesh, Adjacent next) {
    const size_t element = bndgi_mesh_local_element(mesh, next.cell);
    const bool here = element != NO_CELL;
    return (Neighbour){.kind = here ? NEIGHBOUR_LOCAL : NEIGHBOUR_REMOTE,
                       .index = here ? element : next.cell,
                       .rank = here ? mesh->communicator.rank : bndgi_mesh_owner(mesh, next.cell),
                       .side = next.side,
                       .orientation = next.orientation};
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

/* Of a root's side. */
static Neighbour boundary_at(const bndg_mesh *mesh, CellSide face) {
    const bool on_axis = mesh->geometry != BNDG_CARTESIAN && has_no_radius(mesh, face);
    const int index = on_axis ? mesh->boundaries : mesh->groups[group_of(mesh, face)].index;
    return (Neighbour){.kind = NEIGHBOUR_BOUNDARY, .index = (size_t)index};
}

static Adjacent adjacent_element(const bndg_mesh *mesh, CellSide face) {
    if (is_refined(mesh))
        return adjacent_leaf(mesh->forest, face.cell, face.side);
    const Roots roots = roots_of(mesh);
    return adjacent_root(&roots, face);
}

/* Of two upper or two lower sides, the earlier is the left one. */
Neighbour bndgi_mesh_neighbour(const bndg_mesh *mesh, size_t element, int side) {
    const CellSide face = {bndgi_mesh_global_id(mesh, element), side};
    const Adjacent next = adjacent_element(mesh, face);
    if (next.cell == NO_CELL)
        return boundary_at(mesh, (CellSide){octant_of(mesh, face.cell).root, side});
    if (is_refined(mesh) && is_hanging(mesh->forest, face.cell, side))
        return (Neighbour){.kind = NEIGHBOUR_HANGING};
    Neighbour neighbour = element_met(mesh, next);
    const bool earlier = compare_sides(face, (CellSide){next.cell, next.side}) < 0;
    neighbour.reversed = side % 2 == next.side % 2 && earlier != (side % 2 == 1);
    return neighbour;
}

bool bndgi_mesh_leads_hanging_face(const bndg_mesh *mesh, size_t element, int side,
                                   Neighbour sides[MAX_HANGING_SIDES]) {
    const size_t id = bndgi_mesh_global_id(mesh, element);
    if (!is_refined(mesh) || !is_hanging(mesh->forest, id, side))
        return false;
    const HangingFace face = bndgi_forest_hanging_face(mesh->forest, id, side);
    bool met = false;
    for (int m = 0; m <= mesh->forest->children / 2; m++) {
        sides[m] = element_met(mesh, face.sides[m]);
        met = met || face.sides[m].cell == id;
        if (!met && sides[m].kind == NEIGHBOUR_LOCAL)
            return false;
    }
    return true;
}

size_t bndgi_mesh_neighbour_id(const bndg_mesh *mesh, Neighbour neighbour) {
    return neighbour.kind == NEIGHBOUR_LOCAL ? bndgi_mesh_global_id(mesh, neighbour.index)
                                             : neighbour.index;
}

/* ---- Positions ---- */

/* The last root that starts at or below x, given that the first does. */
static size_t search(const BoxAxis *axis, double x) {
    size_t low = 0, high = axis->elements - 1;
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

/* False if x lies outside. */
static bool locate_on_axis(const BoxAxis *axis, double x, size_t *index, double *reference) {
    if (!(x >= axis->lower && x <= axis->upper)) {
        const double nearest = x < axis->lower ? axis->lower : axis->upper;
        if (!(fabs(x - nearest) <= OUTSIDE_ULP * axis_resolution(axis)))
            return false;
        x = nearest;
    }
    *index = search(axis, x);
    const double lower = edge(axis, *index), upper = edge(axis, *index + 1);
    *reference = 2 * ((x - lower) / (upper - lower)) - 1;
    return true;
}

/* NO_CELL if x lies outside. */
static size_t locate_root(const bndg_mesh *mesh, const double *x, double *reference) {
    if (!is_box(mesh))
        return bndgi_cells_locate(mesh->cells, (Point){{x[0], x[1], mesh->dim == 3 ? x[2] : 0}},
                                  reference);
    size_t index[BNDG_MAX_DIM] = {0};
    for (int a = 0; a < mesh->dim; a++)
        if (!locate_on_axis(&mesh->axes[a], x[a], &index[a], &reference[a]))
            return NO_CELL;
    return global_id(mesh, index);
}

size_t bndgi_mesh_find(const bndg_mesh *mesh, const double *x, double *reference) {
    const size_t root = locate_root(mesh, x, reference);
    return root != NO_CELL && is_refined(mesh) ? bndgi_forest_locate(mesh->forest, root, reference)
                                               : root;
}

Location bndgi_mesh_locate(const bndg_mesh *mesh, const double *x, size_t *element,
                           double *reference) {
    const size_t id = bndgi_mesh_find(mesh, x, reference);
    if (id == NO_CELL)
        return LOCATION_OUTSIDE;
    *element = bndgi_mesh_local_element(mesh, id);
    return *element != NO_CELL ? LOCATION_HERE : LOCATION_OTHER_RANK;
}
