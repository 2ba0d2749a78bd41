#include "mesh/cells/faces.h"

#include <float.h>

enum {
    MAX_CORNERS = 4,
    FEW_KEYS = 64 /* insertion sorts these faster than qsort */
};

/* Two cells may each have their own copy of a point within their face, if the copies are this
 * close, as a share of its shortest edge. */
static const double SAME_POINT = 1e-7;

typedef struct {
    size_t corners[MAX_CORNERS]; /* increasing */
    size_t face;
} FaceKey;

static int corner_count(const Cells *cells) {
    return cells->dim == 3 ? MAX_CORNERS : 2;
}

static CellSide side_of(size_t face) {
    return (CellSide){face / MAX_SIDES, (int)(face % MAX_SIDES)};
}

static size_t corner_of(const Cells *cells, size_t face, int c) {
    return point_on_side(cells, side_of(face), corner_point(cells->line, c));
}

static size_t least_corner(const Cells *cells, size_t face) {
    size_t least = SIZE_MAX;
    for (int c = 0; c < corner_count(cells); c++) {
        const size_t corner = corner_of(cells, face, c);
        least = corner < least ? corner : least;
    }
    return least;
}

static void put_in_order(size_t *first, size_t *second) {
    const size_t a = *first, b = *second;
    *first = a < b ? a : b;
    *second = a < b ? b : a;
}

/* A sorting network, since branches on the corners' order could not be predicted. */
static void sort_corners(const Cells *cells, size_t *corners) {
    put_in_order(&corners[0], &corners[1]);
    if (corner_count(cells) < MAX_CORNERS)
        return;
    put_in_order(&corners[2], &corners[3]);
    put_in_order(&corners[0], &corners[2]);
    put_in_order(&corners[1], &corners[3]);
    put_in_order(&corners[1], &corners[2]);
}

static FaceKey key_of(const Cells *cells, size_t face) {
    FaceKey key = {.face = face};
    for (int c = 0; c < corner_count(cells); c++)
        key.corners[c] = corner_of(cells, face, c);
    sort_corners(cells, key.corners);
    return key;
}

static int compare_corners(const FaceKey *a, const FaceKey *b) {
    for (int c = 0; c < MAX_CORNERS; c++)
        if (a->corners[c] != b->corners[c])
            return a->corners[c] < b->corners[c] ? -1 : 1;
    return 0;
}

static int compare_keys(const void *first, const void *second) {
    const FaceKey *a = first, *b = second;
    const int order = compare_corners(a, b);
    return order != 0 ? order : (a->face > b->face) - (a->face < b->face);
}

static void sort_keys(FaceKey *keys, size_t count) {
    if (count > FEW_KEYS) {
        qsort(keys, count, sizeof *keys, compare_keys);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const FaceKey key = keys[i];
        size_t place = i;
        for (; place > 0 && compare_keys(&keys[place - 1], &key) > 0; place--)
            keys[place] = keys[place - 1];
        keys[place] = key;
    }
}

/* ---- Two sides ---- */

/* Whether a side's own axes and its outward normal are right-handed. */
static bool is_right_handed(int side) {
    return (side % 2 == 1) != (side / 2 == 1);
}

static Point position_on_side(const Cells *cells, CellSide face, int j) {
    return cells->positions[point_on_side(cells, face, j)];
}

static double shortest_edge(const Cells *cells, CellSide face) {
    const Point first = position_on_side(cells, face, 0);
    double shortest = INFINITY;
    for (int c = 1; c < cells->dim; c++) {
        const Point other = position_on_side(cells, face, corner_point(cells->line, c));
        shortest = fmin(shortest, point_length(point_difference(other, first)));
    }
    return shortest;
}

static bool lies_on(const Cells *cells, CellSide from, CellSide to, int orientation, Point shift,
                    double distance) {
    for (int j = 0; j < power_of(cells->line, cells->dim - 1); j++) {
        const Point target = position_on_side(cells, to, cells->facing_points[orientation][j]);
        const Point miss =
            point_difference(point_along(position_on_side(cells, from, j), 1, shift), target);
        if (point_dot(miss, miss) > distance * distance)
            return false;
    }
    return true;
}

/* Cells that do not overlap see their face from opposite sides, which half the orientations do. */
static bool faces_outwards(CellSide from, CellSide to, int orientation) {
    const bool mirrors = is_right_handed(from.side) == is_right_handed(to.side);
    return __builtin_parity((unsigned)orientation) == mirrors;
}

int bndgi_cells_fit(const Cells *cells, CellSide from, CellSide to, Point shift, double tolerance) {
    const double distance = tolerance * shortest_edge(cells, from) +
                            16 * DBL_EPSILON * point_length(position_on_side(cells, to, 0));
    for (int orientation = 0; orientation < orientations(cells->dim); orientation++)
        if (faces_outwards(from, to, orientation) &&
            lies_on(cells, from, to, orientation, shift, distance))
            return orientation;
    return -1;
}

static bool shares_points(const Cells *cells, CellSide from, CellSide to, int orientation) {
    for (int j = 0; j < power_of(cells->line, cells->dim - 1); j++)
        if (point_on_side(cells, from, j) !=
            point_on_side(cells, to, cells->facing_points[orientation][j]))
            return false;
    return true;
}

/* As bndgi_cells_fit, for sides that have the very same points, as most do. It reads no position.
 */
static int fit_exactly(const Cells *cells, CellSide from, CellSide to) {
    for (int orientation = 0; orientation < orientations(cells->dim); orientation++)
        if (faces_outwards(from, to, orientation) && shares_points(cells, from, to, orientation))
            return orientation;
    return -1;
}

void bndgi_cells_link(Cells *cells, CellSide from, CellSide to, int orientation) {
    *adjacent_to(cells, from) = (Adjacent){to.cell, to.side, orientation};
    *adjacent_to(cells, to) = (Adjacent){from.cell, from.side, inverse_orientation(orientation)};
}

/* ---- All sides ---- */

/* A counting sort by the least corner. Returns the most faces that have the same. */
static size_t group_faces(Cells *cells) {
    size_t *first = cells->first_face, most = 0;
    const size_t end = cells->count * MAX_SIDES;
    for (size_t face = 0; face < end; face++)
        if (side_of(face).side < 2 * cells->dim)
            first[least_corner(cells, face)]++;
    for (size_t point = 0; point < cells->points; point++) {
        most = first[point] > most ? first[point] : most;
        first[point] += point > 0 ? first[point - 1] : 0;
    }
    first[cells->points] = first[cells->points - 1];
    for (size_t face = 0; face < end; face++)
        if (side_of(face).side < 2 * cells->dim)
            cells->faces[--first[least_corner(cells, face)]] = face;
    return most;
}

/* `copies` is a forest whose trees are the copies of one point. */
static size_t original(size_t *copies, size_t point) {
    while (copies[point] != point)
        point = copies[point] = copies[copies[point]];
    return point;
}

static void merge_copies(const Cells *cells, CellSide from, CellSide to, int orientation,
                         size_t *copies) {
    for (int j = 0; j < power_of(cells->line, cells->dim - 1); j++) {
        const size_t own = point_on_side(cells, from, j);
        const size_t other = point_on_side(cells, to, cells->facing_points[orientation][j]);
        const size_t kept = original(copies, own);
        copies[original(copies, other)] = kept;
    }
}

static bndg_status link_pair(Cells *cells, CellSide from, CellSide to, size_t *copies) {
    int orientation = fit_exactly(cells, from, to);
    if (orientation < 0) {
        orientation = bndgi_cells_fit(cells, from, to, (Point){0}, SAME_POINT);
        REQUIRE(orientation >= 0,
                "cells %zu and %zu share the corners of a face, but they overlap or its other "
                "points are unmatched",
                cells->labels[from.cell], cells->labels[to.cell]);
        merge_copies(cells, from, to, orientation, copies);
    }
    bndgi_cells_link(cells, from, to, orientation);
    return BNDG_OK;
}

/* Sorts the faces whose least corner is `point`, and links those that have the same corners. */
static bndg_status link_group(Cells *cells, size_t point, FaceKey *keys, size_t *copies) {
    size_t *faces = cells->faces + cells->first_face[point];
    const size_t count = cells->first_face[point + 1] - cells->first_face[point];
    for (size_t i = 0; i < count; i++)
        keys[i] = key_of(cells, faces[i]);
    sort_keys(keys, count);
    for (size_t i = 0; i < count; i++) {
        const CellSide own = side_of(faces[i] = keys[i].face);
        adjacent_to(cells, own)->cell = NO_CELL;
        if (i == 0 || compare_corners(&keys[i - 1], &keys[i]) != 0)
            continue;
        const CellSide other = side_of(keys[i - 1].face);
        REQUIRE(i + 1 == count || compare_corners(&keys[i], &keys[i + 1]) != 0,
                "cells %zu, %zu and %zu share one face; at most two may", cells->labels[other.cell],
                cells->labels[own.cell], cells->labels[side_of(keys[i + 1].face).cell]);
        TRY(link_pair(cells, other, own, copies));
    }
    return BNDG_OK;
}

/* The points are taken as the cells reach them, which keeps the work within the cache. Cells are
 * left with one copy of each point, so the mesh stays watertight when points move. */
static bndg_status link_groups(Cells *cells, FaceKey *keys, size_t *copies, bool *reached) {
    const size_t entries = cells->count * cells->size;
    for (size_t point = 0; point < cells->points; point++)
        copies[point] = point;
    for (size_t i = 0; i < entries; i++) {
        const size_t point = cells->cell_points[i];
        if (!reached[point])
            TRY(link_group(cells, point, keys, copies));
        reached[point] = true;
    }
    for (size_t i = 0; i < entries; i++)
        cells->cell_points[i] = original(copies, cells->cell_points[i]);
    return BNDG_OK;
}

bndg_status bndgi_cells_connect(Cells *cells) {
    TRY(ALLOCATE(cells->adjacent, all_sides(cells)));
    TRY(ALLOCATE(cells->faces, all_sides(cells)));
    TRY(ALLOCATE(cells->first_face, cells->points + 1));
    const size_t most = group_faces(cells);
    FaceKey *keys = NULL;
    size_t *copies = NULL;
    bool *reached = NULL;
    bndg_status status = ALLOCATE(keys, most);
    if (status == BNDG_OK)
        status = ALLOCATE(copies, cells->points);
    if (status == BNDG_OK)
        status = ALLOCATE(reached, cells->points);
    if (status == BNDG_OK)
        status = link_groups(cells, keys, copies, reached);
    free(reached);
    free(copies);
    free(keys);
    return status;
}

int bndgi_cells_find_sides(const Cells *cells, const size_t *corners, CellSide sides[2]) {
    FaceKey wanted = {0};
    for (int c = 0; c < corner_count(cells); c++)
        wanted.corners[c] = corners[c];
    sort_corners(cells, wanted.corners);
    if (wanted.corners[0] >= cells->points)
        return 0;
    const size_t end = cells->first_face[wanted.corners[0] + 1];
    size_t low = cells->first_face[wanted.corners[0]];
    for (size_t high = end; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const FaceKey key = key_of(cells, cells->faces[middle]);
        if (compare_corners(&key, &wanted) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    int count = 0;
    for (; low < end && count < 2; low++) {
        const FaceKey key = key_of(cells, cells->faces[low]);
        if (compare_corners(&key, &wanted) != 0)
            break;
        sides[count++] = side_of(key.face);
    }
    return count;
}
