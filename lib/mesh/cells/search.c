#include "mesh/cells/search.h"

/* Box b of the tree encloses the boxes BRANCHES * b + 1 to BRANCHES * b + BRANCHES. */
enum {
    BRANCHES = 4
};

static size_t parent(size_t branch) {
    return (branch - 1) / BRANCHES;
}

/* A curved cell may bulge beyond its points, and joining boundaries moves points a little. */
static BoundingBox reach_of(const Cells *cells, size_t cell) {
    const BoundingBox box = cell_box(cells, cell);
    const Point size = point_difference(box.upper, box.lower);
    const double margin = cells->line > 2 ? 0.15 : 1e-3;
    return (BoundingBox){point_along(box.lower, -margin, size),
                         point_along(box.upper, margin, size)};
}

bndg_status bndgi_cells_build_tree(Cells *cells) {
    cells->first_leaf = 0;
    for (size_t leaves = 1; leaves < cells->count; leaves *= BRANCHES)
        cells->first_leaf += leaves;
    const size_t used = cells->first_leaf + cells->count, boxes = used + BRANCHES - 1;
    TRY(ALLOCATE(cells->tree, boxes));
    for (size_t b = 0; b < boxes; b++) {
        const bool is_cell = b >= cells->first_leaf && b < used;
        cells->tree[b] = is_cell ? reach_of(cells, b - cells->first_leaf) : empty_box();
    }
    for (size_t b = used - 1; b > 0; b--)
        enclose(&cells->tree[parent(b)], cells->tree[b]);
    return BNDG_OK;
}

static bool box_holds(const BoundingBox *box, Point x) {
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        if (!(x.x[a] >= box->lower.x[a] && x.x[a] <= box->upper.x[a]))
            return false;
    return true;
}

static bool cell_holds(const Cells *cells, size_t cell, Point x, double *reference) {
    Shape shape;
    get_shape(cells, cell, &shape);
    return bndgi_shape_invert(&shape, x, reference);
}

/* The branch that a search in depth takes after it is done with this one, or 0 at the end. */
static size_t next_branch(size_t branch) {
    while (branch > 0 && branch % BRANCHES == 0)
        branch = parent(branch);
    return branch > 0 ? branch + 1 : 0;
}

size_t bndgi_cells_locate(const Cells *cells, Point x, double reference[BNDG_MAX_DIM]) {
    size_t branch = 0;
    do {
        const bool holds = box_holds(&cells->tree[branch], x),
                   is_leaf = branch >= cells->first_leaf;
        if (holds && is_leaf && cell_holds(cells, branch - cells->first_leaf, x, reference))
            return branch - cells->first_leaf;
        branch = holds && !is_leaf ? BRANCHES * branch + 1 : next_branch(branch);
    } while (branch > 0);
    return NO_CELL;
}
