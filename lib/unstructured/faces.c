#include "unstructured/faces.h"

#include <float.h>

enum {
    MAX_CORNERS = 4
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

static FaceKey key_of_corners(const Cells *cells, const size_t *corners) {
    FaceKey key = {0};
    for (int c = 0; c < corner_count(cells); c++) {
        int place = c;
        for (; place > 0 && key.corners[place - 1] > corners[c]; place--)
            key.corners[place] = key.corners[place - 1];
        key.corners[place] = corners[c];
    }
    return key;
}

static FaceKey key_of(const Cells *cells, size_t face) {
    size_t corners[MAX_CORNERS] = {0};
    for (int c = 0; c < corner_count(cells); c++)
        corners[c] = point_on_side(cells, side_of(face), corner_point(cells->line, c));
    FaceKey key = key_of_corners(cells, corners);
    key.face = face;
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
        const Point target = position_on_side(cells, to, facing_point(cells->line, orientation, j));
        const Point miss =
            point_difference(point_along(position_on_side(cells, from, j), 1, shift), target);
        if (point_dot(miss, miss) > distance * distance)
            return false;
    }
    return true;
}

int bndgi_cells_fit(const Cells *cells, CellSide from, CellSide to, Point shift, double tolerance) {
    const double distance = tolerance * shortest_edge(cells, from) +
                            16 * DBL_EPSILON * point_length(position_on_side(cells, to, 0));
    const bool mirrors = is_right_handed(from.side) == is_right_handed(to.side);
    for (int orientation = 0; orientation < orientations(cells->dim); orientation++)
        if (__builtin_parity((unsigned)orientation) == mirrors &&
            lies_on(cells, from, to, orientation, shift, distance))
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
            first[key_of(cells, face).corners[0]]++;
    for (size_t point = 0; point < cells->points; point++) {
        most = first[point] > most ? first[point] : most;
        first[point] += point > 0 ? first[point - 1] : 0;
    }
    first[cells->points] = first[cells->points - 1];
    for (size_t face = 0; face < end; face++)
        if (side_of(face).side < 2 * cells->dim)
            cells->faces[--first[key_of(cells, face).corners[0]]] = face;
    return most;
}

/* `copies` is a forest whose trees are the copies of one point. */
static size_t original(size_t *copies, size_t point) {
    while (copies[point] != point)
        point = copies[point] = copies[copies[point]];
    return point;
}

static bndg_status link_pair(Cells *cells, CellSide from, CellSide to, size_t *copies) {
    const int orientation = bndgi_cells_fit(cells, from, to, (Point){0}, SAME_POINT);
    REQUIRE(orientation >= 0,
            "cells %zu and %zu share the corners of a face, but they overlap or its other points "
            "are unmatched",
            cells->labels[from.cell], cells->labels[to.cell]);
    bndgi_cells_link(cells, from, to, orientation);
    for (int j = 0; j < power_of(cells->line, cells->dim - 1); j++) {
        const size_t own = point_on_side(cells, from, j);
        const size_t other = point_on_side(cells, to, facing_point(cells->line, orientation, j));
        if (own != other) {
            const size_t kept = original(copies, own);
            copies[original(copies, other)] = kept;
        }
    }
    return BNDG_OK;
}

/* Sorts the faces whose least corner is `point`, and links those that have the same corners. */
static bndg_status link_group(Cells *cells, size_t point, FaceKey *keys, size_t *copies) {
    size_t *faces = cells->faces + cells->first_face[point];
    const size_t count = cells->first_face[point + 1] - cells->first_face[point];
    for (size_t i = 0; i < count; i++)
        keys[i] = key_of(cells, faces[i]);
    qsort(keys, count, sizeof *keys, compare_keys);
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

/* Cells are left with one copy of each point, so the mesh stays watertight when points move. */
static bndg_status link_groups(Cells *cells, FaceKey *keys, size_t *copies) {
    for (size_t point = 0; point < cells->points; point++)
        copies[point] = point;
    for (size_t point = 0; point < cells->points; point++)
        TRY(link_group(cells, point, keys, copies));
    for (size_t i = 0; i < cells->count * cells->size; i++)
        cells->cell_points[i] = original(copies, cells->cell_points[i]);
    return BNDG_OK;
}

bndg_status bndgi_cells_connect(Cells *cells) {
    const size_t sides = cells->count * 2 * (size_t)cells->dim;
    TRY(ALLOCATE(cells->adjacent, sides));
    TRY(ALLOCATE(cells->faces, sides));
    TRY(ALLOCATE(cells->first_face, cells->points + 1));
    const size_t most = group_faces(cells);
    FaceKey *keys = NULL;
    size_t *copies = NULL;
    bndg_status status = ALLOCATE(keys, most);
    if (status == BNDG_OK)
        status = ALLOCATE(copies, cells->points);
    if (status == BNDG_OK)
        status = link_groups(cells, keys, copies);
    free(copies);
    free(keys);
    return status;
}

CellSide bndgi_cells_find_face(const Cells *cells, const size_t *corners) {
    const FaceKey wanted = key_of_corners(cells, corners);
    if (wanted.corners[0] >= cells->points)
        return (CellSide){NO_CELL, 0};
    size_t low = cells->first_face[wanted.corners[0]];
    for (size_t high = cells->first_face[wanted.corners[0] + 1]; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const FaceKey key = key_of(cells, cells->faces[middle]);
        const int order = compare_corners(&key, &wanted);
        if (order == 0)
            return side_of(key.face);
        low = order < 0 ? middle + 1 : low;
        high = order < 0 ? high : middle;
    }
    return (CellSide){NO_CELL, 0};
}
