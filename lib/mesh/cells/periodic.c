#include "mesh/cells/periodic.h"

#include "mesh/cells/faces.h"

/* How far the points of two joined faces may be from fitting, as a share of their shortest edge. */
static const double MISFIT = 1e-5;

/* Faces are sorted by their height along this direction, which no row of them is normal to. */
static const Point SKEW = {{0.7548776662466927, 0.5698402909980532, 0.3247179572447460}};

/* Outwards, and in proportion to the area at its centre. */
static Point side_area(const Cells *cells, CellSide face) {
    Shape shape;
    double reference[BNDG_MAX_DIM];
    get_shape(cells, face.cell, &shape);
    bndgi_side_reference(face.side, 0, 0, reference);
    const Mapped centre = bndgi_map_point(&shape, reference);
    return point_scaled(reference[face.side / 2], contravariant(&centre, face.side / 2));
}

/* The mean of a side's corners. */
static Point side_centre(const Cells *cells, CellSide face) {
    const int corners = power_of(2, cells->dim - 1);
    Point centre = {0};
    for (int c = 0; c < corners; c++)
        centre =
            point_along(centre, 1.0 / corners,
                        cells->positions[point_on_side(cells, face, corner_point(cells->line, c))]);
    return centre;
}

bndg_status bndgi_cells_find_shift(const Cells *cells, SideSet from, SideSet to, Point *shift) {
    REQUIRE(from.count == to.count && from.count > 0,
            "the boundaries %s and %s cannot be joined: they have %zu and %zu faces", from.name,
            to.name, from.count, to.count);
    Point gap = {0}, sum = {0};
    double area = 0;
    for (size_t i = 0; i < from.count; i++) {
        const Point own = side_area(cells, from.sides[i]);
        gap = point_along(point_along(gap, 1, own), 1, side_area(cells, to.sides[i]));
        area += point_length(own);
        sum = point_along(
            sum, 1,
            point_difference(side_centre(cells, to.sides[i]), side_centre(cells, from.sides[i])));
    }
    if (point_length(gap) > 100 * MISFIT * area)
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "the boundaries %s and %s are not parallel and equal; only a translation can "
                    "join them, and periodicity by a rotation is not supported",
                    from.name, to.name);
    *shift = point_scaled(1 / (double)from.count, sum);
    /* A shift along an axis keeps flat boundaries flat. */
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        if (fabs(shift->x[a]) < 1e-9 * point_length(*shift))
            shift->x[a] = 0;
    return BNDG_OK;
}

typedef struct {
    double height;
    CellSide side, partner; /* whose cell is NO_CELL until it is found */
    int orientation;
} Candidate;

static int compare_heights(const void *first, const void *second) {
    const Candidate *a = first, *b = second;
    return (a->height > b->height) - (a->height < b->height);
}

static size_t first_above(const Candidate *candidates, size_t count, double height) {
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (candidates[middle].height < height)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static bool find_partner(const Cells *cells, CellSide face, Point shift, Candidate *candidates,
                         size_t count) {
    const Point centre = side_centre(cells, face), target = point_along(centre, 1, shift);
    const Point corner = cells->positions[point_on_side(cells, face, 0)];
    const double height = point_dot(target, SKEW);
    const double margin =
        4 * MISFIT * point_length(point_difference(corner, centre)) + 1e-14 * point_length(target);
    for (size_t i = first_above(candidates, count, height - margin);
         i < count && candidates[i].height <= height + margin; i++) {
        const int orientation = bndgi_cells_fit(cells, face, candidates[i].side, shift, MISFIT);
        if (orientation >= 0 && candidates[i].partner.cell == NO_CELL) {
            candidates[i].partner = face;
            candidates[i].orientation = orientation;
            return true;
        }
    }
    return false;
}

/* The points move to where they fit exactly, or a uniform flow would feel the misfit. */
static void join_pair(Cells *cells, const Candidate *pair, Point shift) {
    bndgi_cells_link(cells, pair->partner, pair->side, pair->orientation);
    for (int j = 0; j < power_of(cells->line, cells->dim - 1); j++) {
        const int facing = facing_point(cells->line, pair->orientation, j);
        cells->positions[point_on_side(cells, pair->side, facing)] =
            point_along(cells->positions[point_on_side(cells, pair->partner, j)], 1, shift);
    }
}

static bndg_status join_through(Cells *cells, SideSet from, SideSet to, Point shift,
                                Candidate *candidates) {
    for (size_t i = 0; i < to.count; i++)
        candidates[i] = (Candidate){.height = point_dot(side_centre(cells, to.sides[i]), SKEW),
                                    .side = to.sides[i],
                                    .partner.cell = NO_CELL};
    qsort(candidates, to.count, sizeof *candidates, compare_heights);
    for (size_t i = 0; i < from.count; i++)
        REQUIRE(find_partner(cells, from.sides[i], shift, candidates, to.count),
                "the face of cell %zu on %s is unmatched: no translation takes it to a face of %s",
                cells->labels[from.sides[i].cell], from.name, to.name);
    for (size_t i = 0; i < to.count; i++)
        join_pair(cells, &candidates[i], shift);
    return BNDG_OK;
}

bndg_status bndgi_cells_join(Cells *cells, SideSet from, SideSet to, Point shift) {
    Candidate *candidates;
    TRY(ALLOCATE(candidates, to.count));
    const bndg_status status = join_through(cells, from, to, shift, candidates);
    free(candidates);
    return status;
}
