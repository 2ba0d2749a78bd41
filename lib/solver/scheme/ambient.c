#include "solver/scheme/ambient.h"

#include "mesh/collective.h"
#include "solver/parts/model.h"
#include "solver/scheme/sweep.h"
#include "space/geometry.h"

/* A plane wave in the initial data shows as a larger range of the far field's pressure, over its
 * size. The tail of a bubble's own pressure stays below it. */
static const double uneven_share = 0.2;

/* The ends of a duct are parallel to within this angle, in radians. */
static const double duct_angle = 1e-3;

/* The quantities whose extremes on those boundaries are sought. */
enum {
    PRESSURE,
    DENSITY,
    POTENTIAL, /* of gravity */
    NORMALS,   /* the products of two components, which do not tell one end from the other */
    QUANTITIES = NORMALS + BNDG_MAX_DIM * BNDG_MAX_DIM
};

typedef struct {
    double lowest[QUANTITIES], highest[QUANTITIES];
    double *x; /* of the nodes of the element in hand */
} Extremes;

static Point side_position(const Layout *layout, const double *x, int side, size_t j) {
    Point point = {{0}};
    for (int a = 0; a < layout->space.dim; a++)
        point.x[a] =
            x[(size_t)a * layout->space.element_nodes + (size_t)layout->side_nodes[side][j]];
    return point;
}

/* Of the plane through the first corners of a side, and of any length. */
static Point side_normal(const Layout *layout, const double *x, int side) {
    const size_t last = (size_t)layout->space.basis->points - 1;
    Point edges[2] = {{{0, 1, 0}}, {{0, 0, 1}}};
    for (int k = 0; k < layout->space.dim - 1; k++)
        edges[k] =
            point_difference(side_position(layout, x, side, k == 0 ? last : last * (last + 1)),
                             side_position(layout, x, side, 0));
    return point_cross(edges[0], edges[1]);
}

/* The first node speaks for a side. */
static bndg_status note_side(const bndg_scheme *scheme, const double *far_field, int side,
                             Extremes *extremes) {
    const int dim = scheme->space.dim;
    const Model *model = &scheme->model->description;
    double state[BNDG_MAX_VARIABLES], seen[QUANTITIES] = {0};
    TRY(point_kernels(scheme->model, dim)->convert(model, 1, BNDG_CONSERVED, far_field, state));
    for (int phase = 1; phase <= 2; phase++) {
        const double alpha = phase == 1 ? state[0] : 1 - state[0];
        seen[PRESSURE] += alpha * state[BNDG_INDEX_PRESSURE(dim, phase)];
        seen[DENSITY] += alpha * state[BNDG_INDEX_DENSITY(dim, phase)];
    }
    const Point x = side_position(scheme->layout, extremes->x, side, 0);
    const Point normal = side_normal(scheme->layout, extremes->x, side);
    const double length = point_length(normal);
    for (int a = 0; a < dim; a++) {
        seen[POTENTIAL] += model->gravity[a] * x.x[a];
        for (int b = 0; b < dim; b++)
            seen[NORMALS + a * dim + b] = normal.x[a] / length * (normal.x[b] / length);
    }
    for (int q = 0; q < QUANTITIES; q++) {
        extremes->lowest[q] = fmin(extremes->lowest[q], seen[q]);
        extremes->highest[q] = fmax(extremes->highest[q], seen[q]);
    }
    return BNDG_OK;
}

static bndg_status note_sides(const bndg_scheme *scheme, const Solution *solution,
                              Extremes *extremes) {
    const Space *space = &scheme->space;
    TRY(ALLOCATE(extremes->x, (size_t)space->dim * space->element_nodes));
    for (size_t element = 0; element < space->elements; element++)
        for (int side = 0; side < 2 * space->dim; side++) {
            const double *far_field =
                bndgi_solution_far_field(solution, INITIAL_FAR_FIELD, element, side);
            if (far_field == NULL ||
                !has_own_far_field(
                    &scheme->conditions[bndgi_mesh_neighbour(scheme->mesh, element, side).index]))
                continue;
            bndgi_node_positions(space, element, 1, NODES_EXACT, extremes->x);
            TRY(note_side(scheme, far_field, side, extremes));
        }
    return BNDG_OK;
}

static double range(const Extremes *extremes, int q) {
    return extremes->highest[q] - extremes->lowest[q];
}

static bool has_one_pressure(const Extremes *extremes) {
    const double size = fmax(extremes->highest[PRESSURE], -extremes->lowest[PRESSURE]);
    return range(extremes, PRESSURE) <=
           uneven_share * size + extremes->highest[DENSITY] * range(extremes, POTENTIAL);
}

/* Boundaries that face along the radius widen outwards, even if they are parallel in the plane. */
static bool is_duct(const Space *space, const Extremes *extremes) {
    const int radial = NORMALS + space->dim * space->dim - 1;
    bool parallel = !has_radius(space) || extremes->highest[radial] < duct_angle * duct_angle;
    for (int q = NORMALS; q < QUANTITIES; q++)
        parallel &= range(extremes, q) < duct_angle;
    return parallel;
}

bndg_status bndgi_sound_spreads(const bndg_scheme *scheme, const Solution *solution,
                                bool *spreads) {
    *spreads = scheme->space.dim == 1 && has_radius(&scheme->space);
    if (scheme->space.dim == 1 || any_condition(scheme, drives))
        return BNDG_OK;
    Extremes extremes = {.x = NULL};
    for (int q = 0; q < QUANTITIES; q++) {
        extremes.lowest[q] = INFINITY;
        extremes.highest[q] = -INFINITY;
    }
    const bndg_status status = note_sides(scheme, solution, &extremes);
    free(extremes.x);
    TRY(bndgi_agree(scheme->mesh, status));
    TRY(bndgi_reduce_extremes(scheme->mesh, QUANTITIES, extremes.lowest, extremes.highest));
    *spreads = has_one_pressure(&extremes) && !is_duct(&scheme->space, &extremes);
    return BNDG_OK;
}
