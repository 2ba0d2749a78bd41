#include "support/cells.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    FINE = 12, /* steps along a block, on which lie the centres of all parts of a simplex */
    MAX_CORNERS = 8
};

static const char *const SIDES[] = {"x_lower", "x_upper", "y_lower",
                                    "y_upper", "z_lower", "z_upper"};

/* The orders of the axes; the first two serve in 2D. */
static const int ORDERS[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

typedef struct {
    size_t at[BNDG_MAX_DIM]; /* in fine steps */
} Corner;

typedef struct {
    const CellPlan *plan;
    size_t orders, cells, size, corners; /* orders of the axes, points of a cell, and its corners */
    size_t slots, points;                /* the first points are a hash table of the corners */
    size_t *keys, *cell_points;
    double *positions;
    size_t *faces[2 * BNDG_MAX_DIM], face_corners[2 * BNDG_MAX_DIM];
} Builder;

static uint64_t scramble(uint64_t x) {
    x = (x + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return (x ^ x >> 31) * UINT64_C(0xbf58476d1ce4e5b9) >> 20;
}

static void rotate_pair(double angle, double *a, double *b) {
    const double first = cos(angle) * *a - sin(angle) * *b;
    *b = sin(angle) * *a + cos(angle) * *b;
    *a = first;
}

void rotate_as_planned(const CellPlan *plan, double *x, size_t stride) {
    for (size_t a = 0; a + 1 < (size_t)plan->dim; a++)
        rotate_pair(plan->angle, &x[a * stride], &x[(a + 1) * stride]);
}

static void place_point(const Builder *builder, size_t point, const double *unit) {
    const CellPlan *plan = builder->plan;
    double *x = builder->positions + point;
    for (int a = 0; a < plan->dim; a++) {
        const double own = 2 * M_PI * unit[a];
        const double others = 2 * M_PI * (unit[0] + unit[1] + unit[2]) - own + a;
        x[(size_t)a * builder->points] =
            unit[a] + (plan->twist * sin(own) * cos(others) + plan->wave * sin(others)) /
                          (2 * M_PI * (plan->dim - 1));
    }
    rotate_as_planned(plan, x, builder->points);
}

/* Corner c of part `part` of a block at the origin. A simplex walks along the axes in one order.
 * The corners of its cell at one vertex are the centres of that vertex with any of the others. */
static Corner block_corner(const CellPlan *plan, size_t part, size_t c) {
    const size_t dim = (size_t)plan->dim, own = part % (dim + 1);
    Corner corner = {{0}};
    size_t members = 0;
    for (size_t vertex = 0; vertex <= dim && plan->simplices; vertex++) {
        if (vertex != own && (c >> (vertex - (vertex > own)) & 1) == 0)
            continue;
        members++;
        for (size_t step = 0; step < vertex; step++)
            corner.at[ORDERS[part / (dim + 1)][step]] += FINE;
    }
    for (size_t a = 0; a < dim; a++)
        corner.at[a] = members > 0 ? corner.at[a] / members : FINE * (c >> a & 1);
    return corner;
}

static void find_corners(const Builder *builder, size_t cell, Corner *corners) {
    const CellPlan *plan = builder->plan;
    const size_t parts = plan->simplices ? builder->orders * (size_t)(plan->dim + 1) : 1;
    const size_t turn = (size_t)scramble(cell), flips = turn / builder->orders % builder->corners;
    for (size_t c = 0; c < builder->corners; c++) {
        size_t turned = 0;
        for (int a = 0; a < plan->dim; a++)
            turned |= (c >> a & 1) << ORDERS[turn % builder->orders][a];
        corners[c] = block_corner(plan, cell % parts, turned ^ flips);
        for (size_t a = 0, block = cell / parts; a < (size_t)plan->dim; block /= plan->blocks[a++])
            corners[c].at[a] += FINE * (block % plan->blocks[a]);
    }
}

static size_t corner_point(const Builder *builder, Corner corner) {
    const size_t *blocks = builder->plan->blocks;
    const size_t key =
        1 + corner.at[0] +
        (FINE * blocks[0] + 1) * (corner.at[1] + (FINE * blocks[1] + 1) * corner.at[2]);
    size_t slot = (size_t)scramble(key) % builder->slots;
    while (builder->keys[slot] != 0 && builder->keys[slot] != key)
        slot = (slot + 1) % builder->slots;
    builder->keys[slot] = key;
    return slot;
}

static void add_points(const Builder *builder, size_t cell, const Corner *corners) {
    const CellPlan *plan = builder->plan;
    const size_t order = (size_t)plan->order;
    for (size_t i = 0; i < builder->size; i++) {
        size_t point = builder->slots + cell * builder->size + i;
        double unit[BNDG_MAX_DIM] = {0};
        for (size_t c = 0; c < builder->corners; c++) {
            double weight = 1;
            for (size_t a = 0, rest = i; a < (size_t)plan->dim; a++, rest /= order + 1)
                weight *= (double)(c >> a & 1 ? rest % (order + 1) : order - rest % (order + 1)) /
                          (double)order;
            for (int a = 0; a < plan->dim; a++)
                unit[a] += weight * (double)corners[c].at[a] / (double)(FINE * plan->blocks[a]);
            point = weight == 1 ? corner_point(builder, corners[c]) : point;
        }
        builder->cell_points[cell * builder->size + i] = point;
        place_point(builder, point, unit);
    }
}

static void add_faces(Builder *builder, const Corner *corners) {
    for (int side = 0; side < 2 * builder->plan->dim; side++) {
        const size_t level = side % 2 ? FINE * builder->plan->blocks[side / 2] : 0;
        size_t points[MAX_CORNERS], count = 0;
        for (size_t c = 0; c < builder->corners; c++)
            if (corners[c].at[side / 2] == level)
                points[count++] = corner_point(builder, corners[c]);
        for (size_t c = 0; c < count && 2 * count == builder->corners; c++)
            builder->faces[side][builder->face_corners[side]++] = points[c];
    }
}

static bndg_status build(Builder *builder, bndg_mesh **mesh) {
    const CellPlan *plan = builder->plan;
    const uint64_t prime = 2654435761;
    for (size_t cell = 0; cell < builder->cells; cell++) {
        Corner corners[MAX_CORNERS] = {{{0}}};
        find_corners(builder, (size_t)(cell * prime % builder->cells), corners);
        add_points(builder, cell, corners);
        add_faces(builder, corners);
    }
    bndg_status status = bndg_mesh_create_unstructured(mesh, plan->dim, plan->order,
                                                       builder->points, builder->positions,
                                                       builder->cells, builder->cell_points, NULL);
    for (int side = 0; side < 2 * plan->dim && status == BNDG_OK; side++)
        status = bndg_mesh_name_boundary(*mesh, SIDES[side], side + 1,
                                         2 * builder->face_corners[side] / builder->corners,
                                         builder->faces[side]);
    return status;
}

bndg_status create_cell_mesh(bndg_mesh **mesh, const CellPlan *plan) {
    const size_t dim = (size_t)plan->dim;
    Builder builder = {.plan = plan, .orders = dim == 2 ? 2 : 6, .size = 1, .corners = 1U << dim};
    builder.cells = builder.slots = plan->simplices ? builder.orders * (dim + 1) : 1;
    for (size_t a = 0; a < dim; a++) {
        builder.cells *= plan->blocks[a];
        builder.slots *= plan->blocks[a] + 1;
        builder.size *= (size_t)plan->order + 1;
    }
    builder.slots *= 2;
    builder.points = builder.slots + (plan->order > 1 ? builder.cells * builder.size : 0);
    const size_t side_size = builder.cells * builder.corners / 2;
    size_t *numbers =
        calloc(builder.slots + builder.cells * builder.size + 2 * dim * side_size, sizeof *numbers);
    builder.positions = calloc(dim * builder.points, sizeof(double));
    bndg_status status = BNDG_ERROR_MEMORY;
    if (numbers != NULL && builder.positions != NULL) {
        builder.keys = numbers;
        builder.cell_points = numbers + builder.slots;
        for (size_t side = 0; side < 2 * dim; side++)
            builder.faces[side] =
                builder.cell_points + builder.cells * builder.size + side * side_size;
        status = build(&builder, mesh);
    }
    free(builder.positions);
    free(numbers);
    return status;
}

bndg_status join_opposite_sides(bndg_mesh *mesh, int axes) {
    bndg_status status = BNDG_OK;
    for (size_t a = 0; a < (size_t)axes && a < BNDG_MAX_DIM && status == BNDG_OK; a++)
        status = bndg_mesh_set_periodic(mesh, SIDES[2 * a], SIDES[2 * a + 1]);
    return status;
}
