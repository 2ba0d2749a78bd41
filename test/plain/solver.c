/* The DGSEM on a periodic box: du/dt, the time step, and SSPRK(3,3). */
#include "plain/plain.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The fastest relative loss of each positive quantity at a node, summed over the axes. */
typedef struct {
    double alpha, mass[2];
    double acoustic;
} Outflow;

struct PlainSolver {
    PlainProblem problem;
    size_t n; /* nodes along an edge */
    size_t element_nodes, elements, nodes;
    const double *D, *omega;
    double *weights; /* of the reference element */
    PlainNode *node;
    Outflow *outflow; /* of one element */
    double *start, *rate;
};

/* A row of nodes through an element, and the nodes that face its two ends. */
typedef struct {
    int axis;
    double normal[BNDG_MAX_DIM];
    double metric; /* 2 / h */
    size_t first, last, stride;
    size_t before, after;
} Line;

static size_t variables(const PlainSolver *s) {
    return (size_t)BNDG_VARIABLES(plain_dim(&s->problem.model));
}

PlainSolver *plain_create(const PlainProblem *problem) {
    PlainSolver *s = malloc(sizeof *s);
    if (s == NULL)
        return NULL;
    const int dim = plain_dim(&problem->model);
    *s = (PlainSolver){.problem = *problem,
                       .n = (size_t)bndg_basis_degree(problem->basis) + 1,
                       .element_nodes = 1,
                       .elements = 1,
                       .D = bndg_basis_derivative(problem->basis),
                       .omega = bndg_basis_weights(problem->basis)};
    for (int axis = 0; axis < dim; axis++) {
        s->element_nodes *= s->n;
        s->elements *= problem->elements[axis];
    }
    s->nodes = s->elements * s->element_nodes;
    s->weights = calloc(s->element_nodes, sizeof *s->weights);
    s->outflow = calloc(s->element_nodes, sizeof *s->outflow);
    s->node = calloc(s->nodes, sizeof *s->node);
    s->start = calloc(s->nodes * variables(s), sizeof *s->start);
    s->rate = calloc(s->nodes * variables(s), sizeof *s->rate);
    if (!s->weights || !s->outflow || !s->node || !s->start || !s->rate) {
        plain_destroy(s);
        return NULL;
    }
    for (size_t k = 0; k < s->element_nodes; k++) {
        s->weights[k] = 1;
        for (size_t stride = 1; stride < s->element_nodes; stride *= s->n)
            s->weights[k] *= s->omega[k / stride % s->n];
    }
    return s;
}

void plain_destroy(PlainSolver *s) {
    free(s->weights);
    free(s->outflow);
    free(s->node);
    free(s->start);
    free(s->rate);
    free(s);
}

/* The line along an axis that starts at an element's first node. */
static Line first_line(const PlainSolver *s, size_t element, int axis) {
    const double *edges = s->problem.edges;
    size_t element_stride = 1, stride = 1;
    for (int a = 0; a < axis; a++) {
        edges += s->problem.elements[a] + 1;
        element_stride *= s->problem.elements[a];
        stride *= s->n;
    }
    const size_t count = s->problem.elements[axis], j = element / element_stride % count;
    const size_t row = element - j * element_stride, span = (s->n - 1) * stride;
    Line line = {.axis = axis,
                 .metric = 2 / (edges[j + 1] - edges[j]),
                 .first = element * s->element_nodes,
                 .last = element * s->element_nodes + span,
                 .stride = stride,
                 .before =
                     (row + (j + count - 1) % count * element_stride) * s->element_nodes + span,
                 .after = (row + (j + 1) % count * element_stride) * s->element_nodes};
    line.normal[axis] = 1;
    return line;
}

static Line shifted(Line line, size_t offset) {
    line.first += offset;
    line.last += offset;
    line.before += offset;
    line.after += offset;
    return line;
}

/* How far from an element's first node its line number i starts. */
static size_t line_offset(const PlainSolver *s, size_t stride, size_t i) {
    return i % stride + i / stride * stride * s->n;
}

/* ---- du/dt ---- */

static void subtract(const PlainSolver *s, double factor, const double *term, size_t node,
                     double *rate) {
    for (size_t v = 0; v < variables(s); v++)
        rate[node * variables(s) + v] -= factor * term[v];
}

/* 2 sum_l D_kl h(U_k, U_l) + c(U_k) (D alpha)_k. Only the ends have a diagonal entry in D. */
static void add_volume_terms(const PlainSolver *s, const Line *line, double *rate) {
    const PlainModel *model = &s->problem.model;
    const size_t n = s->n;
    for (size_t k = 0; k < n; k++) {
        const size_t a = line->first + k * line->stride;
        double h[BNDG_MAX_VARIABLES];
        if (k == 0 || k == n - 1) {
            plain_physical_flux(plain_dim(model), &s->node[a], line->normal, h);
            subtract(s, 2 * line->metric * s->D[k * n + k], h, a, rate);
        }
        for (size_t l = k + 1; l < n; l++) {
            const size_t b = line->first + l * line->stride;
            plain_two_point_flux(model, &s->node[a], &s->node[b], line->normal, h);
            subtract(s, 2 * line->metric * s->D[k * n + l], h, a, rate);
            subtract(s, 2 * line->metric * s->D[l * n + k], h, b, rate);
        }
        double slope = 0;
        for (size_t l = 0; l < n; l++)
            slope += s->D[k * n + l] * s->node[line->first + l * line->stride].phase[0].alpha;
        plain_add_nonconservative(model, &s->node[a], line->normal, -line->metric * slope,
                                  rate + a * variables(s));
    }
}

static void add_upper_face(const PlainSolver *s, const Line *line, double next_metric,
                           double *rate) {
    double minus[BNDG_MAX_VARIABLES], plus[BNDG_MAX_VARIABLES];
    plain_fluctuations(&s->problem.model, &s->problem.flux, &s->node[line->last],
                       &s->node[line->after], line->normal, minus, plus);
    subtract(s, line->metric / s->omega[0], minus, line->last, rate);
    subtract(s, next_metric / s->omega[0], plus, line->after, rate);
}

bool plain_rate(PlainSolver *s, const double *u, double *rate) {
    for (size_t i = 0; i < s->nodes; i++)
        if (!plain_set_node(&s->problem.model, u + i * variables(s), &s->node[i]))
            return false;
    memset(rate, 0, s->nodes * variables(s) * sizeof *rate);
    for (size_t element = 0; element < s->elements; element++) {
        for (int axis = 0; axis < plain_dim(&s->problem.model); axis++) {
            const Line first = first_line(s, element, axis);
            const double next_metric = first_line(s, first.after / s->element_nodes, axis).metric;
            for (size_t i = 0; i < s->element_nodes / s->n; i++) {
                const Line line = shifted(first, line_offset(s, first.stride, i));
                add_volume_terms(s, &line, rate);
                add_upper_face(s, &line, next_metric, rate);
            }
        }
    }
    return true;
}

/* ---- The time step ---- */

static void add_face_outflow(const PlainSolver *s, const Line *line, size_t inner, size_t outer,
                             double sign, Outflow *outflow) {
    double outward[BNDG_MAX_DIM] = {0}, of_alpha = 0, of_mass[2];
    outward[line->axis] = sign;
    plain_outflow_speeds(&s->problem.model, &s->problem.flux, &s->node[inner], &s->node[outer],
                         outward, &of_alpha, of_mass);
    const double factor = line->metric / s->omega[0];
    outflow->alpha += factor * of_alpha;
    for (int i = 0; i < 2; i++)
        outflow->mass[i] += factor * of_mass[i];
}

/* `outflow` is that of the line's first node. */
static void add_line_outflow(const PlainSolver *s, const Line *line, Outflow *outflow) {
    const size_t n = s->n;
    const int axis = line->axis;
    for (size_t k = 0; k < n; k++) {
        double transport = 0;
        for (size_t l = 0; l < n; l++)
            transport += s->omega[l] * s->D[l * n + k] *
                         s->node[line->first + l * line->stride].u_interface[axis];
        const PlainPhase *phase = s->node[line->first + k * line->stride].phase;
        const double speed =
            plain_max(fabs(phase[0].u[axis]) + phase[0].c, fabs(phase[1].u[axis]) + phase[1].c);
        outflow[k * line->stride].alpha += line->metric * transport / s->omega[k];
        outflow[k * line->stride].acoustic += line->metric * speed / s->omega[0];
    }
    add_face_outflow(s, line, line->first, line->before, -1, outflow);
    add_face_outflow(s, line, line->last, line->after, 1, outflow + (n - 1) * line->stride);
}

static Outflow fastest_outflow(PlainSolver *s) {
    Outflow fastest = {0};
    for (size_t element = 0; element < s->elements; element++) {
        memset(s->outflow, 0, s->element_nodes * sizeof *s->outflow);
        for (int axis = 0; axis < plain_dim(&s->problem.model); axis++) {
            const Line first = first_line(s, element, axis);
            for (size_t i = 0; i < s->element_nodes / s->n; i++) {
                const size_t offset = line_offset(s, first.stride, i);
                const Line line = shifted(first, offset);
                add_line_outflow(s, &line, s->outflow + offset);
            }
        }
        for (const Outflow *outflow = s->outflow; outflow < s->outflow + s->element_nodes;
             outflow++) {
            fastest.alpha = plain_max(fastest.alpha, outflow->alpha);
            fastest.acoustic = plain_max(fastest.acoustic, outflow->acoustic);
            for (int i = 0; i < 2; i++)
                fastest.mass[i] = plain_max(fastest.mass[i], outflow->mass[i]);
        }
    }
    return fastest;
}

static double positivity_step(Outflow outflow) {
    return 1 / plain_max(outflow.alpha, plain_max(outflow.mass[0], outflow.mass[1]));
}

double plain_positivity_step(PlainSolver *s) {
    return positivity_step(fastest_outflow(s));
}

/* ---- SSPRK(3,3) ---- */

double plain_step(PlainSolver *s, double *u, double dt) {
    static const double euler_share[3] = {1, 1.0 / 4, 2.0 / 3};
    const size_t element_size = s->element_nodes * variables(s), size = s->elements * element_size;
    memcpy(s->start, u, size * sizeof *u);
    for (int stage = 0; stage < 3; stage++) {
        if (!plain_rate(s, u, s->rate))
            return 0;
        if (dt == 0) {
            const Outflow outflow = fastest_outflow(s);
            dt = 0.9 * plain_min(positivity_step(outflow), 1 / outflow.acoustic);
        }
        for (size_t i = 0; i < size; i++)
            u[i] = s->start[i] + euler_share[stage] * (u[i] + dt * s->rate[i] - s->start[i]);
        for (size_t element = 0; element < s->elements && s->problem.limited; element++)
            plain_limit(&s->problem.model, s->problem.alpha1_bounds, s->element_nodes, s->weights,
                        u + element * element_size);
    }
    return dt;
}
