#include "mesh/cells/order.h"

#include <float.h>
#include <string.h>

/* Below this scaled Jacobian, a corner is straight to within the rounding of a mesh file. */
static const double LEAST_QUALITY = 1e-8;

/* As for a box: nodes must be told apart, and volumes squared. */
static const double SMALLEST_WIDTH = 1e-30, SMALLEST_WIDTH_IN_ULP = 4096;

/* The way in which the curve mostly advances. No common direction of edges is normal to it. */
static const Point FORWARDS = {{1, 1.1, 1.23}};

/* ---- Within a cell ---- */

/* New axis a is the old axis[a], perhaps backwards. */
typedef struct {
    int axis[BNDG_MAX_DIM];
    bool backwards[BNDG_MAX_DIM];
} Turn;

static void swap_axes(Turn *turn, int a, int b) {
    const Turn old = *turn;
    turn->axis[a] = old.axis[b];
    turn->axis[b] = old.axis[a];
    turn->backwards[a] = old.backwards[b];
    turn->backwards[b] = old.backwards[a];
}

static double alignment(const Mapped *centre, int old_axis, int direction) {
    return fabs(centre->tangent[old_axis].x[direction]) / point_length(centre->tangent[old_axis]);
}

/* Right-handed axes that point forwards, and otherwise lie nearest to x, y and z. */
static Turn choose_turn(const Shape *shape) {
    Mapped centre = bndgi_map_point(shape, (double[BNDG_MAX_DIM]){0}), turned = centre;
    Turn turn = {.axis = {0, 1, 2}};
    const int dim = shape->dim == 3 ? 3 : 2;
    for (int a = 0; a < dim; a++) {
        for (int b = a + 1; b < dim; b++)
            if (alignment(&centre, turn.axis[b], a) > alignment(&centre, turn.axis[a], a))
                swap_axes(&turn, a, b);
        turn.backwards[a] = point_dot(centre.tangent[turn.axis[a]], FORWARDS) < 0;
        turned.tangent[a] = point_scaled(turn.backwards[a] ? -1 : 1, centre.tangent[turn.axis[a]]);
    }
    if (jacobian(&turned) < 0)
        swap_axes(&turn, 0, 1);
    return turn;
}

static void turn_points(const Cells *cells, Turn turn, size_t *points) {
    const int n = cells->line;
    int first = 0, stride[BNDG_MAX_DIM] = {0};
    for (int a = 0; a < cells->dim; a++) {
        stride[a] = (turn.backwards[a] ? -1 : 1) * power_of(n, turn.axis[a]);
        first -= turn.backwards[a] ? (n - 1) * stride[a] : 0;
    }
    size_t turned[MAX_SHAPE_POINTS], *next = turned;
    for (int k = 0; k < (cells->dim == 3 ? n : 1); k++)
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                *next++ = points[first + i * stride[0] + j * stride[1] + k * stride[2]];
    memcpy(points, turned, cells->size * sizeof *points);
}

/* 0 where an edge is too short for double precision. */
static double scaled_jacobian(const Shape *shape, const Mapped *at) {
    const double resolution = SMALLEST_WIDTH_IN_ULP * DBL_EPSILON * point_length(shape->origin);
    double lengths = 1;
    for (int a = 0; a < shape->dim; a++) {
        const double length = point_length(at->tangent[a]);
        if (2 * length < SMALLEST_WIDTH || 2 * length < resolution)
            return 0;
        lengths *= length;
    }
    return jacobian(at) / lengths;
}

static double cell_quality(const Shape *shape, const Grid *grid) {
    double least = 1;
    for (int row = 0; row < power_of(grid->count, shape->dim - 1); row++) {
        Mapped mapped[MAX_GRID_LINE];
        bndgi_map_row(shape, grid, row, mapped);
        for (int i = 0; i < grid->count; i++)
            least = fmin(least, scaled_jacobian(shape, &mapped[i]));
    }
    return least;
}

bndg_status bndgi_cells_turn(Cells *cells) {
    const int order = cells->line - 1, samples = 2 * order;
    double coordinates[MAX_GRID_LINE];
    for (int k = 0; k < samples; k++)
        coordinates[k] = -cos(M_PI * k / (samples - 1));
    Grid grid;
    bndgi_grid_set(&grid, order, samples, coordinates);
    cells->quality = INFINITY;
    for (size_t cell = 0; cell < cells->count; cell++) {
        Shape shape;
        get_shape(cells, cell, &shape);
        turn_points(cells, choose_turn(&shape), points_of(cells, cell));
        get_shape(cells, cell, &shape);
        const double quality = cell_quality(&shape, &grid);
        REQUIRE(quality >= LEAST_QUALITY, "cell %zu is %s: its scaled Jacobian falls to %.3g",
                cells->labels[cell], quality < -LEAST_QUALITY ? "tangled" : "flat", quality);
        cells->worst = quality < cells->quality ? cells->labels[cell] : cells->worst;
        cells->quality = fmin(cells->quality, quality);
    }
    return BNDG_OK;
}

/* ---- Along the curve ---- */

typedef struct {
    uint64_t key;
    size_t cell;
} Pencil;

/* Moves bit b of an index to bit dim * b. Each step parts groups of half the size. */
static uint64_t spread_bits(uint64_t index, int dim) {
    static const uint64_t kept[2][5] = {{0x0000FFFF0000FFFF, 0x00FF00FF00FF00FF, 0x0F0F0F0F0F0F0F0F,
                                         0x3333333333333333, 0x5555555555555555},
                                        {0x001F00000000FFFF, 0x001F0000FF0000FF, 0x100F00F00F00F00F,
                                         0x10C30C30C30C30C3, 0x1249249249249249}};
    for (int step = 0; step < 5; step++)
        index = (index | index << (dim - 1) * (16 >> step)) & kept[dim == 3][step];
    return index;
}

/* The Z-order curve of Morton (1966), through the cube around the mesh. */
static uint64_t curve_key(const Cells *cells, size_t cell) {
    const int bits = 63 / cells->dim;
    const BoundingBox box = cell_box(cells, cell);
    const Point size = point_difference(cells->bounds.upper, cells->bounds.lower);
    const double edge = fmax(size.x[0], fmax(size.x[1], size.x[2]));
    uint64_t key = 0;
    for (int a = 0; a < cells->dim; a++) {
        const double centre = 0.5 * (box.lower.x[a] + box.upper.x[a]) - cells->bounds.lower.x[a];
        const uint64_t index = (uint64_t)(centre / edge * (double)((UINT64_C(1) << bits) - 1));
        key |= spread_bits(index, cells->dim) << a;
    }
    return key;
}

static int compare_places(const void *first, const void *second) {
    const Pencil *a = first, *b = second;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->cell > b->cell) - (a->cell < b->cell);
}

/* Reorders an array of `size` numbers a cell. */
static bndg_status reorder(const Pencil *places, size_t count, size_t size, size_t **array) {
    size_t *sorted;
    TRY(ALLOCATE(sorted, count * size));
    for (size_t i = 0; i < count; i++)
        memcpy(sorted + i * size, *array + places[i].cell * size, size * sizeof *sorted);
    free(*array);
    *array = sorted;
    return BNDG_OK;
}

bndg_status bndgi_cells_sort(Cells *cells) {
    Pencil *places;
    TRY(ALLOCATE(places, cells->count));
    for (size_t cell = 0; cell < cells->count; cell++)
        places[cell] = (Pencil){curve_key(cells, cell), cell};
    qsort(places, cells->count, sizeof *places, compare_places);
    bndg_status status = reorder(places, cells->count, cells->size, &cells->cell_points);
    if (status == BNDG_OK)
        status = reorder(places, cells->count, 1, &cells->labels);
    free(places);
    return status;
}
