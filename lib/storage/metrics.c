#include "storage/metrics.h"

#include "mesh/curved.h"

enum {
    REVOLVED_ITEMS = 6
};

/* ---- Boxes ---- */

static bndg_status measure_box(Metrics *metrics, const Space *space, Deal deal) {
    const size_t lanes = deal.lanes, items = 2 * (size_t)space->dim;
    TRY(ALLOCATE(metrics->extents, deal.batches * items * lanes));
    for (size_t batch = 0; batch < deal.batches; batch++)
        for (size_t lane = 0; lane < lanes; lane++) {
            const Cell cell = bndgi_mesh_cell(space->mesh, dealt_element(deal, batch, lane));
            double *extent = metrics->extents + batch * items * lanes + lane;
            for (int axis = 0; axis < space->dim; axis++, extent += 2 * lanes) {
                extent[0] = cell.lower[axis];
                extent[lanes] = cell.size[axis];
            }
        }
    return BNDG_OK;
}

/* ---- Curved elements ---- */

typedef struct {
    Metrics *metrics;
    const Space *space;
    Deal deal;
    MetricTerms found; /* of one element */
} Survey;

/* Fills one lane of an array, item after item. */
typedef struct {
    double *next;
    size_t lanes;
} Column;

static size_t term_items(const Space *space) {
    return (size_t)space->dim * (size_t)space->dim + 2;
}

static Column column_of(const Survey *survey, double *array, size_t items, size_t batch,
                        size_t lane) {
    const size_t lanes = survey->deal.lanes;
    return (Column){array + batch * survey->space->element_nodes * items * lanes + lane, lanes};
}

static void put(Column *column, int count, const double *values) {
    for (int i = 0; i < count; i++, column->next += column->lanes)
        *column->next = values[i];
}

static void store_terms(const Survey *survey, size_t batch, size_t lane) {
    const Space *space = survey->space;
    const MetricTerms *found = &survey->found;
    Column terms = column_of(survey, survey->metrics->terms, term_items(space), batch, lane);
    Column x = column_of(survey, survey->metrics->positions, (size_t)space->dim, batch, lane);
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

static void store_revolved(const Survey *survey, size_t batch, size_t lane) {
    Column column = column_of(survey, survey->metrics->revolved, REVOLVED_ITEMS, batch, lane);
    for (size_t i = 0; i < survey->space->element_nodes; i++) {
        const Revolved *node = &survey->found.revolved[i];
        put(&column, 2, node->extra[0].x);
        put(&column, 2, node->extra[1].x);
        put(&column, 2, (double[]){node->hoop, node->subcell_hoop});
    }
}

static bndg_status measure_element(Survey *survey, size_t batch, size_t lane) {
    const size_t element = dealt_element(survey->deal, batch, lane);
    TRY(bndgi_metric_terms_find(&survey->found, survey->space,
                                bndgi_mesh_global_id(survey->space->mesh, element)));
    store_terms(survey, batch, lane);
    if (has_radius(survey->space))
        store_revolved(survey, batch, lane);
    return BNDG_OK;
}

/* The first component of the area vector at a node, along the axis of a side. */
static double *stored_area(const Survey *survey, double *element, int side, int node) {
    const size_t item =
        (size_t)node * term_items(survey->space) + (size_t)(side / 2 * survey->space->dim);
    return element + item * survey->deal.lanes;
}

/* The two elements of a face find its area vectors but for round-off. The right one takes those of
 * the left, so the face has one flux whoever solves it. */
static bndg_status share_face(Survey *survey, double *own, int side, Neighbour left) {
    const Space *space = survey->space;
    const size_t lanes = survey->deal.lanes, items = space->element_nodes * term_items(space);
    const int n = space->basis->points;
    const double sign = side % 2 == left.side % 2 ? -1 : 1;
    double *local = NULL;
    if (left.kind == NEIGHBOUR_LOCAL)
        local = survey->metrics->terms + dealt_offset(survey->deal, left.index, items);
    else
        TRY(bndgi_metric_terms_find(&survey->found, space, left.index));
    for (int j = 0; j < (int)space->face_nodes; j++) {
        const int node = side_point(n, left.side, facing_point(n, left.orientation, j));
        const double *from = local != NULL ? stored_area(survey, local, left.side, node)
                                           : survey->found.areas[left.side / 2][node].x;
        double *to = stored_area(survey, own, side, side_point(n, side, j));
        for (size_t a = 0; a < (size_t)space->dim; a++)
            to[a * lanes] = sign * from[local != NULL ? a * lanes : a];
    }
    return BNDG_OK;
}

static bndg_status share_faces(Survey *survey, size_t batch, size_t lane) {
    const Space *space = survey->space;
    double *own = column_of(survey, survey->metrics->terms, term_items(space), batch, lane).next;
    for (int side = 0; side < 2 * space->dim; side++) {
        const Neighbour next =
            bndgi_mesh_neighbour(space->mesh, dealt_element(survey->deal, batch, lane), side);
        if (next.kind != NEIGHBOUR_BOUNDARY && !is_left_of(next, side))
            TRY(share_face(survey, own, side, next));
    }
    return BNDG_OK;
}

static bndg_status visit_lanes(Survey *survey, bndg_status (*visit)(Survey *, size_t, size_t)) {
    for (size_t batch = 0; batch < survey->deal.batches; batch++)
        for (size_t lane = 0; lane < survey->deal.lanes; lane++)
            TRY(visit(survey, batch, lane));
    return BNDG_OK;
}

static bndg_status measure_curved(Survey *survey) {
    const Space *space = survey->space;
    const size_t nodes = survey->deal.batches * survey->deal.lanes * space->element_nodes;
    TRY(bndgi_metric_terms_allocate(&survey->found, space));
    TRY(ALLOCATE(survey->metrics->terms, nodes * term_items(space)));
    TRY(ALLOCATE(survey->metrics->positions, nodes * (size_t)space->dim));
    if (has_radius(space))
        TRY(ALLOCATE(survey->metrics->revolved, nodes * REVOLVED_ITEMS));
    TRY(visit_lanes(survey, measure_element));
    return visit_lanes(survey, share_faces);
}

/* ---- Either ---- */

bndg_status bndgi_metrics_build(Metrics *metrics, const Space *space, Deal deal) {
    if (!space->curved)
        return measure_box(metrics, space, deal);
    Survey survey = {.metrics = metrics, .space = space, .deal = deal};
    const bndg_status status = measure_curved(&survey);
    bndgi_metric_terms_release(&survey.found);
    return status;
}

void bndgi_metrics_release(Metrics *metrics) {
    free(metrics->extents);
    free(metrics->terms);
    free(metrics->positions);
    free(metrics->revolved);
}
