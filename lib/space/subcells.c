#include "space/subcells.h"

#include "space/geometry.h"
#include "space/shapes.h"

enum {
    GAUSS_POINTS = 3,
    MOST_NEWTON_STEPS = 20
};

/* On [0, 1]. */
static const double gauss_nodes[GAUSS_POINTS] = {0.1127016653792583, 0.5, 0.8872983346207417},
                    gauss_weights[GAUSS_POINTS] = {5. / 18, 8. / 18, 5. / 18};

void bndgi_element_map(const Space *space, size_t element, ElementMap *map) {
    map->space = space;
    map->id = bndgi_mesh_global_id(space->mesh, element);
    if (space->curved)
        bndgi_element_shape(space, map->id, &map->shape);
    else
        map->cell = bndgi_mesh_cell(space->mesh, element);
}

Point bndgi_position_at(const ElementMap *map, Point reference) {
    if (map->space->curved)
        return point_along(map->shape.origin, 1, bndgi_map_point(&map->shape, reference.x).offset);
    Point position = {0};
    for (int a = 0; a < map->space->dim; a++)
        position.x[a] = map->cell.lower[a] + 0.5 * (1 + reference.x[a]) * map->cell.size[a];
    return position;
}

double bndgi_measure_at(const ElementMap *map, Point reference) {
    const Space *space = map->space;
    double measure = 1;
    if (space->curved) {
        const Mapped at = bndgi_map_point(&map->shape, reference.x);
        measure = jacobian(&at);
    }
    if (!has_radius(space))
        return measure;
    const int axis = radial_axis(space->mesh);
    return measure * pow(bndgi_position_at(map, reference).x[axis], radial_power(space, axis));
}

/* The mean measure in a brick, which may be flat. */
static double mean_measure(const ElementMap *map, Brick brick) {
    const int dim = map->space->dim;
    double mean = 0;
    for (int i = 0; i < power_of(GAUSS_POINTS, dim); i++) {
        Point at = brick.lower;
        double weight = 1;
        for (int a = 0, rest = i; a < dim; a++, rest /= GAUSS_POINTS) {
            at.x[a] += gauss_nodes[rest % GAUSS_POINTS] * (brick.upper.x[a] - brick.lower.x[a]);
            weight *= gauss_weights[rest % GAUSS_POINTS];
        }
        mean += weight * bndgi_measure_at(map, at);
    }
    return mean;
}

/* Where to cut a brick along an axis, so that a share of its volume lies below. Newton's method. */
static double cut_share(const ElementMap *map, Brick brick, int axis, double share, double guess) {
    const double target = share * 2 * mean_measure(map, brick);
    double cut = guess, change = INFINITY;
    for (int step = 0; step < MOST_NEWTON_STEPS && fabs(change) > 1e-6; step++) {
        Brick below = brick, section = brick;
        below.upper.x[axis] = section.lower.x[axis] = section.upper.x[axis] = cut;
        change = (target - (cut + 1) * mean_measure(map, below)) / mean_measure(map, section);
        cut = fmin(fmax(cut + change, (cut - 1) / 2), (cut + 1) / 2);
    }
    return cut;
}

/* Cuts a brick that spans the element along an axis into layers, with volumes as these weights. */
static void cut_layers(const ElementMap *map, Brick brick, int axis, const double *weights,
                       double cuts[MAX_POINTS + 1]) {
    const Basis *basis = map->space->basis;
    double total = 0, below = 0, lobatto = -1;
    for (int k = 0; k < basis->points; k++)
        total += weights[k];
    cuts[0] = -1;
    cuts[basis->points] = 1;
    for (int k = 1; k < basis->points; k++) {
        below += weights[k - 1];
        lobatto += basis->weights[k - 1];
        cuts[k] = cut_share(map, brick, axis, below / total, lobatto);
    }
}

/* Cuts that are the same for all lines of nodes. */
typedef struct {
    double along[BNDG_MAX_DIM][MAX_POINTS + 1];
} Planes;

static Planes find_planes(const ElementMap *map, const double *weights) {
    const Space *space = map->space;
    Planes planes = {0};
    for (int axis = 0; axis < space->dim; axis++) {
        double layers[MAX_POINTS] = {0};
        for (size_t i = 0; i < space->element_nodes; i++)
            layers[node_layer(space, i, axis)] += weights[i];
        cut_layers(map, whole_element, axis, layers, planes.along[axis]);
    }
    return planes;
}

static Brick between_planes(const Space *space, const Planes *planes, size_t node) {
    Brick brick = whole_element;
    for (int axis = 0; axis < space->dim; axis++) {
        brick.lower.x[axis] = planes->along[axis][node_layer(space, node, axis)];
        brick.upper.x[axis] = planes->along[axis][node_layer(space, node, axis) + 1];
    }
    return brick;
}

/* Planes suffice if the measure is a product of factors along the axes, as on a box. What two axes
 * leave together, each mends by half, so that neither is preferred. */
static void mend_line(const ElementMap *map, const Planes *planes, int axis, size_t first,
                      const double *weights, Brick *subcells) {
    const size_t points = (size_t)map->space->basis->points,
                 stride = (size_t)power_of((int)points, axis);
    double line[MAX_POINTS] = {0}, cuts[MAX_POINTS + 1];
    for (size_t k = 0; k < points; k++)
        line[k] = weights[first + k * stride];
    Brick column = between_planes(map->space, planes, first);
    column.upper.x[axis] = 1;
    cut_layers(map, column, axis, line, cuts);
    for (size_t k = 1; k < points; k++)
        subcells[first + (k - 1) * stride].upper.x[axis] =
            subcells[first + k * stride].lower.x[axis] = (planes->along[axis][k] + cuts[k]) / 2;
}

/* The sums of Lobatto's weights are the bounds only where the measure is uniform. Elsewhere such
 * subcells would differ in volume from their nodes, by up to a quarter at the centre of a sphere.
 */
void bndgi_subcell_bounds(const ElementMap *map, double *weights, Brick *subcells) {
    const Space *space = map->space;
    bndgi_element_weights(space, map->id, weights);
    const Planes planes = find_planes(map, weights);
    for (size_t i = 0; i < space->element_nodes; i++)
        subcells[i] = between_planes(space, &planes, i);
    for (int axis = 0; axis < space->dim && space->curved; axis++)
        for (size_t i = 0; i < space->element_nodes; i++)
            if (node_layer(space, i, axis) == 0)
                mend_line(map, &planes, axis, i, weights, subcells);
}
