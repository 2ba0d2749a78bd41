#include "space/storage/metrics.h"

#include "space/metric.h"

enum {
    REVOLVED_ITEMS = 6
};

/* ---- Boxes ---- */

static bndg_status measure_box(Metrics *metrics, const Space *space, LaneMap map) {
    const size_t lanes = map.lanes, items = 2 * (size_t)space->dim;
    TRY(ALLOCATE(metrics->extents, map.batches * items * lanes));
    for (size_t batch = 0; batch < map.batches; batch++)
        for (size_t lane = 0; lane < lanes; lane++) {
            const Cell cell = bndgi_mesh_cell(space->mesh, element_of_lane(map, batch, lane));
            double *extent = metrics->extents + batch * items * lanes + lane;
            for (int axis = 0; axis < space->dim; axis++, extent += 2 * lanes) {
                extent[0] = cell.lower[axis];
                extent[lanes] = cell.size[axis];
            }
        }
    return BNDG_OK;
}

static void find_box_areas(const Space *space, Neighbour other, Point *areas) {
    const Cell cell = bndgi_mesh_any_cell(space->mesh, bndgi_mesh_neighbour_id(space->mesh, other));
    const int axis = other.side / 2, along = 1 - axis;
    vec volumes[MAX_POINTS] = {0};
    set_volumes(space->basis, (Extent){splat(cell.lower[along]), splat(cell.size[along])},
                radial_power(space, along), volumes);
    for (int k = 0; k < space->basis->points; k++) {
        areas[k] = (Point){0};
        areas[k].x[axis] = volumes[k][0] / space->basis->weights[k];
    }
}

/* ---- Curved elements ---- */

typedef struct {
    Metrics *metrics;
    const Space *space;
    LaneMap map;
    MetricTerms found; /* of one element */
} Measurer;

/* Fills one lane of an array, item after item. */
typedef struct {
    double *next;
    size_t lanes;
} Column;

static size_t term_items(const Space *space) {
    return (size_t)space->dim * (size_t)space->dim + 2;
}

static Column column_of(const Measurer *measurer, double *array, size_t items, size_t batch,
                        size_t lane) {
    const size_t lanes = measurer->map.lanes;
    return (Column){array + batch * measurer->space->element_nodes * items * lanes + lane, lanes};
}

static void put(Column *column, int count, const double *values) {
    for (int i = 0; i < count; i++, column->next += column->lanes)
        *column->next = values[i];
}

static void store_terms(const Measurer *measurer, size_t batch, size_t lane) {
    const Space *space = measurer->space;
    const MetricTerms *found = &measurer->found;
    Column terms = column_of(measurer, measurer->metrics->terms, term_items(space), batch, lane);
    Column x = column_of(measurer, measurer->metrics->positions, (size_t)space->dim, batch, lane);
    double volume = 0;
    for (size_t i = 0; i < space->element_nodes; i++)
        volume += found->weights[i] * found->jacobians[i];
    for (size_t i = 0; i < space->element_nodes; i++) {
        for (int a = 0; a < space->dim; a++)
            put(&terms, space->dim, found->areas[a][i].x);
        put(&terms, 2,
            (double[]){1 / found->jacobians[i], found->weights[i] * found->jacobians[i] / volume});
        const Point position = point_along(found->origin, 1, found->nodes[i].offset);
        put(&x, space->dim, position.x);
    }
}

static void store_revolved(const Measurer *measurer, size_t batch, size_t lane) {
    Column column = column_of(measurer, measurer->metrics->revolved, REVOLVED_ITEMS, batch, lane);
    for (size_t i = 0; i < measurer->space->element_nodes; i++) {
        const Revolved *node = &measurer->found.revolved[i];
        put(&column, 2, node->extra[0].x);
        put(&column, 2, node->extra[1].x);
        put(&column, 2, (double[]){node->hoop, node->subcell_hoop});
    }
}

static bndg_status measure_element(Measurer *measurer, size_t batch, size_t lane) {
    const size_t element = element_of_lane(measurer->map, batch, lane);
    TRY(bndgi_metric_terms_find(&measurer->found, measurer->space,
                                bndgi_mesh_global_id(measurer->space->mesh, element)));
    store_terms(measurer, batch, lane);
    if (has_radius(measurer->space))
        store_revolved(measurer, batch, lane);
    return BNDG_OK;
}

/* Where the first component of the area vector along the axis of a side lies at a node, from the
 * start of an element's terms. */
static size_t area_offset(const Space *space, size_t lanes, int side, int node) {
    return ((size_t)node * term_items(space) + (size_t)(side / 2 * space->dim)) * lanes;
}

bndg_status bndgi_facing_areas(const Metrics *metrics, const Space *space, LaneMap map,
                               MetricTerms *scratch, Neighbour other, Point *areas) {
    if (!space->curved) {
        find_box_areas(space, other, areas);
        return BNDG_OK;
    }
    const int n = space->basis->points;
    const double *local = NULL;
    if (other.kind == NEIGHBOUR_LOCAL)
        local = metrics->terms +
                element_offset(map, other.index, space->element_nodes * term_items(space));
    else
        TRY(bndgi_metric_terms_find(scratch, space, other.index));
    for (int j = 0; j < (int)space->face_nodes; j++) {
        const int node = side_point(n, other.side, facing_point(n, other.orientation, j));
        areas[j] = local != NULL ? (Point){0} : scratch->areas[other.side / 2][node];
        for (size_t a = 0; a < (size_t)space->dim && local != NULL; a++)
            areas[j].x[a] = local[area_offset(space, map.lanes, other.side, node) + a * map.lanes];
    }
    return BNDG_OK;
}

/* The two elements of a face find its area vectors but for round-off. The right one takes those of
 * the left, so the face has one flux whoever solves it. */
static bndg_status share_face(Measurer *measurer, double *own, int side, Neighbour left) {
    const Space *space = measurer->space;
    const size_t lanes = measurer->map.lanes;
    const double sign = side % 2 == left.side % 2 ? -1 : 1;
    Point areas[MAX_POINTS * MAX_POINTS];
    TRY(bndgi_facing_areas(measurer->metrics, space, measurer->map, &measurer->found, left, areas));
    for (int j = 0; j < (int)space->face_nodes; j++) {
        double *to =
            own + area_offset(space, lanes, side, side_point(space->basis->points, side, j));
        for (size_t a = 0; a < (size_t)space->dim; a++)
            to[a * lanes] = sign * areas[j].x[a];
    }
    return BNDG_OK;
}

static bndg_status share_faces(Measurer *measurer, size_t batch, size_t lane) {
    const Space *space = measurer->space;
    double *own =
        column_of(measurer, measurer->metrics->terms, term_items(space), batch, lane).next;
    for (int side = 0; side < 2 * space->dim; side++) {
        const Neighbour next =
            bndgi_mesh_neighbour(space->mesh, element_of_lane(measurer->map, batch, lane), side);
        if (is_element(next) && !is_left_of(next, side))
            TRY(share_face(measurer, own, side, next));
    }
    return BNDG_OK;
}

static bndg_status visit_lanes(Measurer *measurer,
                               bndg_status (*visit)(Measurer *, size_t, size_t)) {
    for (size_t batch = 0; batch < measurer->map.batches; batch++)
        for (size_t lane = 0; lane < measurer->map.lanes; lane++)
            TRY(visit(measurer, batch, lane));
    return BNDG_OK;
}

static bndg_status measure_curved(Measurer *measurer) {
    const Space *space = measurer->space;
    const size_t nodes = measurer->map.batches * measurer->map.lanes * space->element_nodes;
    TRY(bndgi_metric_terms_allocate(&measurer->found, space));
    TRY(ALLOCATE(measurer->metrics->terms, nodes * term_items(space)));
    TRY(ALLOCATE(measurer->metrics->positions, nodes * (size_t)space->dim));
    if (has_radius(space))
        TRY(ALLOCATE(measurer->metrics->revolved, nodes * REVOLVED_ITEMS));
    TRY(visit_lanes(measurer, measure_element));
    return visit_lanes(measurer, share_faces);
}

/* ---- Either ---- */

bndg_status bndgi_metrics_build(Metrics *metrics, const Space *space, LaneMap map) {
    if (!space->curved)
        return measure_box(metrics, space, map);
    Measurer measurer = {.metrics = metrics, .space = space, .map = map};
    const bndg_status status = measure_curved(&measurer);
    bndgi_metric_terms_release(&measurer.found);
    return status;
}

void bndgi_metrics_release(Metrics *metrics) {
    free(metrics->extents);
    free(metrics->terms);
    free(metrics->positions);
    free(metrics->revolved);
}
