#include "unstructured/search.h"

enum {
    LEAF_CELLS = 4
};

/* A curved cell may bulge beyond its points, and joining boundaries moves points a little. */
static BoundingBox reach_of(const Cells *cells, size_t cell) {
    const BoundingBox box = cell_box(cells, cell);
    const Point size = point_difference(box.upper, box.lower);
    const double margin = cells->line > 2 ? 0.15 : 1e-3;
    return (BoundingBox){point_along(box.lower, -margin, size),
                         point_along(box.upper, margin, size)};
}

bndg_status bndgi_cells_build_tree(Cells *cells) {
    for (cells->leaves = 1; cells->leaves * LEAF_CELLS < cells->count;)
        cells->leaves *= 2;
    TRY(ALLOCATE(cells->tree, 2 * cells->leaves));
    for (size_t i = 1; i < 2 * cells->leaves; i++)
        cells->tree[i] = empty_box();
    for (size_t cell = 0; cell < cells->count; cell++)
        enclose(&cells->tree[cells->leaves + cell / LEAF_CELLS], reach_of(cells, cell));
    for (size_t i = 2 * cells->leaves - 1; i > 1; i--)
        enclose(&cells->tree[i / 2], cells->tree[i]);
    return BNDG_OK;
}

static bool box_holds(BoundingBox box, Point x) {
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        if (!(x.x[a] >= box.lower.x[a] && x.x[a] <= box.upper.x[a]))
            return false;
    return true;
}

static size_t search_leaf(const Cells *cells, size_t leaf, Point x, double *reference) {
    for (size_t cell = leaf * LEAF_CELLS; cell < cells->count && cell / LEAF_CELLS == leaf;
         cell++) {
        if (!box_holds(reach_of(cells, cell), x))
            continue;
        Shape shape;
        get_shape(cells, cell, &shape);
        if (bndgi_shape_invert(&shape, x, reference))
            return cell;
    }
    return NO_CELL;
}

/* The branch that a search in depth takes after it is done with this one, or 1 at the end. */
static size_t next_branch(size_t branch) {
    while (branch % 2 == 1)
        branch /= 2;
    return branch + 1;
}

size_t bndgi_cells_locate(const Cells *cells, Point x, double reference[BNDG_MAX_DIM]) {
    size_t branch = 1, cell = NO_CELL;
    do {
        const bool holds = box_holds(cells->tree[branch], x);
        if (holds && branch >= cells->leaves)
            cell = search_leaf(cells, branch - cells->leaves, x, reference);
        branch = holds && branch < cells->leaves ? 2 * branch : next_branch(branch);
    } while (cell == NO_CELL && branch > 1);
    return cell;
}
