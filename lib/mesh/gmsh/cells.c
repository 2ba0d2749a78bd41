#include "mesh/gmsh/cells.h"

#include <float.h>
#include <math.h>

enum {
    SHARED_KEY = MAX_FACE_CORNERS + MAX_FACE_CORNERS / 2, /* corners, then two shares a word */
    MAX_PATTERN_POINTS = 11 * 11 * 11
};

static const FileElement *cell_at(const Cells *cells, size_t c) {
    return &cells->contents->elements.items[cells->distinct.items[c]];
}

/* ---- Finding the cells ---- */

static bndg_status add_if_new(Cells *cells, Numbering *seen, size_t e) {
    const FileElement *cell = &cells->contents->elements.items[e];
    const int corners = cell->type->shape->corners;
    uint32_t key[MAX_CORNERS], number = 0;
    bndgi_sorted_key(nodes_of(cells->contents, cell), corners, (int)seen->width, key);
    for (int c = 1; c < corners; c++)
        if (key[c] == key[c - 1])
            return FAIL(BNDG_ERROR_FORMAT, "cell %zu is flat: two of its corners are one node",
                        cell->tag);
    TRY(bndgi_numbering_add(seen, key, &number));
    return number < cells->distinct.count ? BNDG_OK : APPEND(cells->distinct, e);
}

/* Version 2 repeats a cell for each of its groups, and a partition repeats it as a ghost. */
static bndg_status find_distinct(Cells *cells) {
    const Contents *contents = cells->contents;
    Numbering seen = {.width = (size_t)1 << contents->dim};
    bndg_status status = BNDG_OK;
    for (size_t e = 0; e < contents->elements.count && status == BNDG_OK; e++)
        if (contents->elements.items[e].type->shape->dim == contents->dim)
            status = add_if_new(cells, &seen, e);
    bndgi_numbering_free(&seen);
    return status;
}

static void survey_types(Cells *cells, bool *used) {
    int types = 0;
    bool serendipity = false;
    for (size_t c = 0; c < cells->distinct.count; c++) {
        const ElementType *type = cell_at(cells, c)->type;
        types += !used[type - bndgi_element_types];
        used[type - bndgi_element_types] = true;
        cells->order = type->order > cells->order ? type->order : cells->order;
        cells->split = cells->split || !type->shape->is_tensor;
        serendipity = serendipity || type->serendipity;
    }
    cells->as_given = types == 1 && !cells->split && !serendipity;
}

static bndg_status check_plane(const Cells *cells) {
    const Contents *contents = cells->contents;
    const double *first = contents->nodes.items[*nodes_of(contents, cell_at(cells, 0))].x;
    double width = 0, height = 0;
    size_t highest = 0;
    for (size_t c = 0; c < cells->distinct.count; c++) {
        const FileElement *cell = cell_at(cells, c);
        for (int n = 0; n < cell->type->nodes; n++) {
            const double *x = contents->nodes.items[nodes_of(contents, cell)[n]].x;
            width = fmax(width, fabs(x[0] - first[0]) + fabs(x[1] - first[1]));
            highest = fabs(x[2] - first[2]) > height ? cell->tag : highest;
            height = fmax(height, fabs(x[2] - first[2]));
        }
    }
    if (height <= 1e-9 * width + 16 * DBL_EPSILON * fabs(first[2]))
        return BNDG_OK;
    return FAIL(BNDG_ERROR_FORMAT,
                "the mesh is a surface in 3D: cell %zu leaves the plane z = %g by %g. A 2D mesh "
                "lies in such a plane; a 3D mesh needs gmsh -3, and a Physical Volume",
                highest, first[2], height);
}

/* ---- Points ---- */

static bndg_status add_point(Cells *cells, const Pattern *pattern, size_t p, const uint32_t *nodes,
                             size_t *point) {
    const int count = pattern->type->nodes;
    const double *weights = pattern->weights + p * (size_t)count;
    FileNode sum = {{0}};
    for (int n = 0; n < count; n++)
        for (int a = 0; a < BNDG_MAX_DIM && weights[n] != 0; a++)
            sum.x[a] += weights[n] * cells->contents->nodes.items[nodes[n]].x[a];
    *point = cells->points.count;
    if (*point > INT32_MAX)
        return FAIL(BNDG_ERROR_FORMAT, "the elements have over 2^31 points, which is the limit");
    return APPEND(cells->points, sum);
}

static void make_shared_key(const PatternPoint *point, const uint32_t *nodes, uint32_t *key) {
    uint32_t corners[MAX_FACE_CORNERS];
    for (int c = 0; c < point->corners; c++)
        corners[c] = nodes[point->corner[c]];
    bndgi_sorted_key(corners, point->corners, MAX_FACE_CORNERS, key);
    key[MAX_FACE_CORNERS] = key[MAX_FACE_CORNERS + 1] = 0;
    for (int k = 0; k < point->corners; k++)
        for (int c = 0; c < point->corners; c++)
            if (corners[c] == key[k])
                key[MAX_FACE_CORNERS + k / 2] |= (uint32_t)point->share[c] << 16 * (k % 2);
}

/* Where the number of a point is kept for other cells, plus 1; NULL if it is inside this one. */
static bndg_status find_record(Cells *cells, const Shape *shape, const PatternPoint *point,
                               const uint32_t *nodes, uint32_t **record) {
    *record = NULL;
    if (point->corners == 1 || cells->as_given) {
        *record = &cells->node_points[nodes[point->node]];
    } else if (point->corners < shape->corners || shape->dim < cells->contents->dim) {
        uint32_t key[SHARED_KEY], number = 0;
        make_shared_key(point, nodes, key);
        TRY(bndgi_numbering_add(&cells->shared, key, &number));
        if (number == cells->shared_points.count)
            TRY(APPEND(cells->shared_points, 0));
        *record = &cells->shared_points.items[number];
    }
    return BNDG_OK;
}

bndg_status bndgi_cells_point(Cells *cells, const Pattern *pattern, size_t p, const uint32_t *nodes,
                              size_t *point) {
    uint32_t *record = NULL;
    TRY(find_record(cells, pattern->type->shape, &pattern->points.items[p], nodes, &record));
    if (record != NULL && *record != 0) {
        *point = *record - 1;
        return BNDG_OK;
    }
    TRY(add_point(cells, pattern, p, nodes, point));
    if (record != NULL)
        *record = (uint32_t)*point + 1;
    return BNDG_OK;
}

/* ---- Elements ---- */

static bndg_status add_cell(Cells *cells, const Pattern *pattern, const FileElement *cell) {
    size_t points[MAX_PATTERN_POINTS];
    for (size_t p = 0; p < pattern->points.count; p++)
        TRY(bndgi_cells_point(cells, pattern, p, nodes_of(cells->contents, cell), &points[p]));
    for (size_t i = 0; i < pattern->element_points.count; i++)
        TRY(APPEND(cells->element_points, points[pattern->element_points.items[i]]));
    for (int element = 0; element < pattern->elements; element++)
        TRY(APPEND(cells->labels, cell->tag));
    return BNDG_OK;
}

static bndg_status add_cells_of_type(Cells *cells, const ElementType *type) {
    Pattern pattern;
    bndg_status status = bndgi_pattern_make(&pattern, type, cells->order, cells->split);
    for (size_t c = 0; c < cells->distinct.count && status == BNDG_OK; c++)
        if (cell_at(cells, c)->type == type)
            status = add_cell(cells, &pattern, cell_at(cells, c));
    bndgi_pattern_free(&pattern);
    return status;
}

/* The first cell to reach a point places it, so a face has the shape of its finer cell. */
bndg_status bndgi_cells_make(Cells *cells, const Contents *contents) {
    *cells = (Cells){.contents = contents, .shared.width = SHARED_KEY};
    if (contents->dim < 2)
        return FAIL(BNDG_ERROR_FORMAT,
                    "the file has no 2D or 3D cells. Once there are physical groups, Gmsh saves "
                    "only their elements, so add a Physical Surface or Volume");
    TRY(find_distinct(cells));
    if (contents->dim == 2)
        TRY(check_plane(cells));
    bool used[ELEMENT_TYPES] = {false};
    survey_types(cells, used);
    TRY(ALLOCATE(cells->node_points, contents->nodes.count));
    for (int t = 0; t < ELEMENT_TYPES; t++)
        if (used[t])
            TRY(add_cells_of_type(cells, &bndgi_element_types[t]));
    return BNDG_OK;
}

void bndgi_cells_free(Cells *cells) {
    free(cells->distinct.items);
    free(cells->points.items);
    free(cells->element_points.items);
    free(cells->labels.items);
    free(cells->node_points);
    bndgi_numbering_free(&cells->shared);
    free(cells->shared_points.items);
}

bndg_status bndgi_cells_create_mesh(const Cells *cells, bndg_mesh **mesh) {
    const size_t dim = (size_t)cells->contents->dim, n = cells->points.count;
    double *positions = NULL;
    TRY(ALLOCATE(positions, dim * n));
    for (size_t a = 0; a < dim; a++)
        for (size_t p = 0; p < n; p++)
            positions[a * n + p] = cells->points.items[p].x[a];
    const bndg_status status = bndg_mesh_create_unstructured(
        mesh, (int)dim, cells->order, n, positions, cells->labels.count,
        cells->element_points.items, cells->labels.items);
    free(positions);
    return status;
}
