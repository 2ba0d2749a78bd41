#include "space/curved.h"

#include "space/shapes.h"

#include <float.h>

/* The most of its volume that a node lends to one on the axis. A box's degree 1 lends a quarter. */
static const double MOST_LENT = 0.4;

void bndgi_map_nodes(const Space *space, const Shape *shape, size_t row, Mapped *nodes) {
    bndgi_map_row(shape, &space->nodes, (int)row, nodes);
    for (int k = 0; k < space->basis->points && has_radius(space); k++)
        if (fabs(shape->origin.x[1] + nodes[k].offset.x[1]) <= least_radius(space->mesh))
            nodes[k].offset.x[1] = -shape->origin.x[1];
}

static void map_element(const Space *space, const Shape *shape, Mapped *nodes) {
    for (size_t row = 0; row < space->face_nodes; row++)
        bndgi_map_nodes(space, shape, row, nodes + row * (size_t)space->basis->points);
}

/* Adds `factor` times the derivative of nodal values along a reference axis. */
static void add_derivative(const Space *space, int axis, double factor, const Point *values,
                           Point *sums) {
    const int n = space->basis->points, stride = power_of(n, axis);
    for (int j = 0; j < (int)space->face_nodes; j++) {
        const int first = side_point(n, 2 * axis, j);
        for (int k = 0; k < n; k++) {
            Point slope = {0};
            for (int l = 0; l < n; l++)
                slope = point_along(slope, space->basis->derivative[k * n + l],
                                    values[first + l * stride]);
            sums[first + k * stride] = point_along(sums[first + k * stride], factor, slope);
        }
    }
}

static void clear(const Space *space, Point *values) {
    for (size_t i = 0; i < space->element_nodes; i++)
        values[i] = (Point){0};
}

static void differentiate(const Space *space, int axis, const Point *values, Point *slopes) {
    clear(space, slopes);
    add_derivative(space, axis, 1, values, slopes);
}

/* Of the polynomial through the nodes, so that their discrete divergence vanishes. In 3D that takes
 * the invariant curl form of Kopriva (2006). */
static void find_areas(MetricTerms *terms, const Space *space) {
    Point *x = terms->scratch[0], *slopes = terms->scratch[1];
    for (size_t i = 0; i < space->element_nodes; i++)
        x[i] = terms->nodes[i].offset;
    for (int a = 0; a < space->dim; a++)
        clear(space, terms->areas[a]);
    for (int a = 0; a < space->dim; a++) {
        differentiate(space, a, x, slopes);
        for (size_t i = 0; i < space->element_nodes; i++)
            if (space->dim == 2)
                terms->areas[1 - a][i] = point_cross(slopes[i], (Point){{0, 0, 2 * a - 1}});
            else
                slopes[i] = point_cross(x[i], slopes[i]);
        if (space->dim == 3) {
            add_derivative(space, (a + 2) % 3, 0.5, slopes, terms->areas[(a + 1) % 3]);
            add_derivative(space, (a + 1) % 3, -0.5, slopes, terms->areas[(a + 2) % 3]);
        }
    }
}

/* ---- Axisymmetry. On a rectangle, all this is what metric.h does along the radius. ---- */

static double radius_of(Point origin, const Mapped *node) {
    return origin.x[1] + node->offset.x[1];
}

/* A node on the axis borrows from the next one on each line that leads away from there. */
typedef struct {
    int node, next;
    double radius, jacobian; /* that `node` gains */
} Loan;

static Loan loan_at(const Space *space, Point origin, const Mapped *nodes, int side, int j) {
    const int n = space->basis->points, inwards = side % 2 ? -1 : 1;
    const double *w = space->basis->weights;
    Loan loan = {.node = side_point(n, side, j)};
    loan.next = loan.node + inwards * power_of(n, side / 2);
    const Mapped *own = &nodes[loan.node], *next = &nodes[loan.next];
    const double width = w[0] * inwards * own->tangent[side / 2].x[1];
    if (radius_of(origin, next) == 0)
        return loan;
    loan.radius = fmax(0.5 * width - radius_of(origin, own), 0);
    loan.jacobian = fmin(loan.radius * jacobian(own),
                         MOST_LENT * radius_of(origin, next) * jacobian(next) * w[1] / w[0]);
    return loan;
}

static void revolve_jacobians(const Space *space, Point origin, const Mapped *nodes,
                              double *jacobians) {
    const double *w = space->basis->weights;
    for (size_t i = 0; i < space->element_nodes; i++)
        jacobians[i] = radius_of(origin, &nodes[i]) * jacobian(&nodes[i]);
    for (int side = 0; side < 4; side++)
        for (int j = 0; j < space->basis->points; j++) {
            const Loan loan = loan_at(space, origin, nodes, side, j);
            jacobians[loan.node] += loan.jacobian;
            jacobians[loan.next] -= loan.jacobian * w[0] / w[1];
        }
}

/* The area across the line moves with the volume. The pair of the two nodes gains the radial area
 * that gives the borrowed volume the divergence of a flux linear in r. */
static void borrow_areas(MetricTerms *terms, const Space *space, int side, int j,
                         const Point *plane) {
    const int axis = side / 2;
    const double *w = space->basis->weights;
    const Loan loan = loan_at(space, terms->origin, terms->nodes, side, j);
    if (loan.radius == 0)
        return;
    Point *across = terms->areas[1 - axis];
    across[loan.node] = point_along(across[loan.node], loan.radius, plane[loan.node]);
    across[loan.next] =
        point_along(across[loan.next], -loan.radius * w[0] / w[1], plane[loan.node]);
    const double area =
        4 * w[0] * loan.jacobian / radius_of(terms->origin, &terms->nodes[loan.next]);
    if (space->basis->points > 2)
        terms->revolved[side % 2 ? loan.next : loan.node].extra[axis].x[1] +=
            side % 2 ? -area : area;
}

/* The areas across the lines along an axis. Those on the axis keep a trace, for their direction. */
static void revolve_areas(MetricTerms *terms, const Space *space, int axis) {
    Point *plane = terms->scratch[0], *across = terms->areas[1 - axis];
    for (size_t i = 0; i < space->element_nodes; i++) {
        plane[i] = across[i];
        const double trace = DBL_EPSILON * DBL_EPSILON * point_length(plane[i]);
        across[i] = point_scaled(radius_of(terms->origin, &terms->nodes[i]) + trace, plane[i]);
    }
    for (int side = 2 * axis; side < 2 * axis + 2; side++)
        for (int j = 0; j < space->basis->points; j++)
            borrow_areas(terms, space, side, j, plane);
}

/* A uniform flow along x needs areas that close in x, as the curl of the stream function r^2 / 2
 * does. The areas across a line differ from that curl by amounts that sum to 0 along the line. So
 * what these leave unclosed can be handed on from each node of the line to the next. */
static void close_along_x(MetricTerms *terms, const Space *space, int axis) {
    const int n = space->basis->points, stride = power_of(n, axis);
    Point *stream = terms->scratch[0], *excess = terms->scratch[1], *unclosed = terms->scratch[0];
    const double first = radius_of(terms->origin, terms->nodes);
    for (size_t i = 0; i < space->element_nodes; i++) {
        const double height = terms->nodes[i].offset.x[1] - terms->nodes[0].offset.x[1];
        stream[i] = (Point){{height * (first + 0.5 * height)}};
        excess[i] = terms->areas[1 - axis][i];
    }
    add_derivative(space, axis, axis == 0 ? 1 : -1, stream, excess);
    differentiate(space, 1 - axis, excess, unclosed);
    for (int j = 0; j < n; j++) {
        double area = 0;
        for (int k = 0, i = side_point(n, 2 * axis, j); k < n - 1; k++, i += stride) {
            area -= space->basis->weights[k] * unclosed[i].x[0];
            terms->revolved[i].extra[axis].x[0] = area;
        }
    }
}

static void find_hoops(MetricTerms *terms, const Space *space) {
    Point *unclosed = terms->scratch[0];
    differentiate(space, 0, terms->areas[0], unclosed);
    add_derivative(space, 1, 1, terms->areas[1], unclosed);
    for (size_t i = 0; i < space->element_nodes; i++) {
        Revolved *node = &terms->revolved[i];
        node->hoop = node->subcell_hoop = unclosed[i].x[1] / terms->jacobians[i];
        for (int a = 0; a < 2; a++) {
            const size_t k = node_layer(space, i, a);
            const double below = k > 0 ? node[-power_of(space->basis->points, a)].extra[a].x[1] : 0;
            node->hoop +=
                (node->extra[a].x[1] - below) / (space->basis->weights[k] * terms->jacobians[i]);
        }
    }
}

/* Until now the extras have been whole areas. */
static void scale_extras(MetricTerms *terms, const Space *space) {
    for (size_t i = 0; i < space->element_nodes; i++)
        for (int a = 0; a < 2; a++) {
            const int k = (int)node_layer(space, i, a);
            Point *extra = &terms->revolved[i].extra[a];
            if (k + 1 < space->basis->points)
                *extra = point_scaled(1 / pair_weight(space->basis, k, k + 1), *extra);
        }
}

static void revolve(MetricTerms *terms, const Space *space) {
    for (size_t i = 0; i < space->element_nodes; i++)
        terms->revolved[i] = (Revolved){0};
    for (int axis = 0; axis < 2; axis++) {
        revolve_areas(terms, space, axis);
        close_along_x(terms, space, axis);
    }
    find_hoops(terms, space);
    scale_extras(terms, space);
}

/* ---- Either ---- */

static void correct_volume(const Space *space, size_t id, double *jacobians) {
    const double correction = bndgi_volume_correction(space, id);
    for (size_t i = 0; i < space->element_nodes; i++)
        jacobians[i] *= correction;
}

/* Not inlined, so that only a 2D element has all its nodes on the stack. */
__attribute__((noinline)) static void
find_revolved_jacobians(const Space *space, const Shape *shape, double *jacobians) {
    Mapped nodes[MAX_POINTS * MAX_POINTS];
    map_element(space, shape, nodes);
    revolve_jacobians(space, shape->origin, nodes, jacobians);
}

void bndgi_node_jacobians(const Space *space, size_t id, double *jacobians) {
    const size_t n = (size_t)space->basis->points;
    Shape shape;
    bndgi_element_shape(space, id, &shape);
    if (has_radius(space))
        find_revolved_jacobians(space, &shape, jacobians);
    for (size_t row = 0; row < space->face_nodes && !has_radius(space); row++) {
        Mapped nodes[MAX_POINTS];
        bndgi_map_nodes(space, &shape, row, nodes);
        for (size_t k = 0; k < n; k++)
            jacobians[row * n + k] = jacobian(&nodes[k]);
    }
    correct_volume(space, id, jacobians);
}

static bndg_status check_node(const MetricTerms *terms, const Space *space, size_t i,
                              size_t label) {
    const Mapped *node = &terms->nodes[i];
    bool upright = jacobian(node) > 0;
    for (int a = 0; a < space->dim; a++)
        upright = upright && point_dot(terms->areas[a][i], terms->areas[a][i]) > 0;
    REQUIRE(upright, "cell %zu is tangled at a node of degree %d", label, space->basis->points - 1);
    REQUIRE(!has_radius(space) || radius_of(terms->origin, node) >= 0,
            "cell %zu bends across the axis, to y = %g", label, radius_of(terms->origin, node));
    return BNDG_OK;
}

bndg_status bndgi_metric_terms_find(MetricTerms *terms, const Space *space, size_t id) {
    Shape shape;
    bndgi_element_shape(space, id, &shape);
    terms->origin = shape.origin;
    map_element(space, &shape, terms->nodes);
    find_areas(terms, space);
    for (size_t i = 0; i < space->element_nodes; i++) {
        TRY(check_node(terms, space, i, label_of(space->mesh, id)));
        terms->jacobians[i] = jacobian(&terms->nodes[i]);
    }
    if (has_radius(space))
        revolve_jacobians(space, terms->origin, terms->nodes, terms->jacobians);
    correct_volume(space, id, terms->jacobians);
    if (has_radius(space))
        revolve(terms, space);
    return BNDG_OK;
}

bndg_status bndgi_metric_terms_allocate(MetricTerms *terms, const Space *space) {
    const size_t n = space->element_nodes;
    TRY(ALLOCATE(terms->nodes, n));
    TRY(ALLOCATE(terms->weights, n));
    for (size_t i = 0; i < n; i++)
        terms->weights[i] = reference_weight(space, i);
    TRY(ALLOCATE(terms->jacobians, n));
    TRY(ALLOCATE(terms->revolved, n));
    TRY(ALLOCATE(terms->areas[0], (BNDG_MAX_DIM + 2) * n));
    for (size_t a = 1; a < BNDG_MAX_DIM; a++)
        terms->areas[a] = terms->areas[0] + a * n;
    for (size_t i = 0; i < 2; i++)
        terms->scratch[i] = terms->areas[0] + (BNDG_MAX_DIM + i) * n;
    return BNDG_OK;
}

void bndgi_metric_terms_release(MetricTerms *terms) {
    free(terms->nodes);
    free(terms->weights);
    free(terms->jacobians);
    free(terms->revolved);
    free(terms->areas[0]);
}
