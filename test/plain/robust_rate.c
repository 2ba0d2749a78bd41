/* The robust preset's du/dt on a periodic box, one line of nodes at a time. */
#include "plain/robust.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_POINTS = BNDG_MAX_DEGREE + 1,
    SENSORS = 5
};

typedef struct {
    const PlainProblem *problem;
    const PlainModel *model;
    size_t n, element_nodes, variables;
    const double *s, *omega, *D;
    PlainNode *node;
} Box;

/* node[1] to node[n] are the element's; node[0] and node[n + 1] are its neighbours' traces. */
typedef struct {
    const PlainNode *node[MOST_POINTS + 2];
    double normal[BNDG_MAX_DIM], metric;
    int axis;
} Line;

static size_t lines_in_element(const Box *box) {
    return (size_t)box->model->dim * box->element_nodes / box->n;
}

static Line line_of(const Box *box, size_t element, size_t number) {
    const size_t n = box->n, across = box->element_nodes / n, i = number % across;
    const double *edges = box->problem->edges;
    Line line = {.axis = (int)(number / across)};
    size_t element_stride = 1, stride = 1;
    for (int a = 0; a < line.axis; a++) {
        edges += box->problem->elements[a] + 1;
        element_stride *= box->problem->elements[a];
        stride *= n;
    }
    const size_t count = box->problem->elements[line.axis], j = element / element_stride % count;
    const PlainNode *row = box->node + (element - j * element_stride) * box->element_nodes +
                           i % stride + i / stride * stride * n;
    const size_t step = element_stride * box->element_nodes;
    line.node[0] = row + (j + count - 1) % count * step + (n - 1) * stride;
    for (size_t k = 0; k < n; k++)
        line.node[k + 1] = row + j * step + k * stride;
    line.node[n + 1] = row + (j + 1) % count * step;
    line.normal[line.axis] = 1;
    line.metric = 2 / (edges[j + 1] - edges[j]);
    return line;
}

/* ---- The indicator ---- */

static double sensed(const Box *box, const PlainNode *node, int sensor) {
    const int i = (sensor + 1) % 2;
    return sensor == 0  ? node->phase[0].alpha
           : sensor < 3 ? node->phase[i].rho
                        : node->phase[i].p + box->model->gas[i].p_inf;
}

static double node_weight(const Box *box, size_t k) {
    double weight = 1;
    for (int a = 0; a < box->model->dim; a++, k /= box->n)
        weight *= box->omega[k % box->n] / 2;
    return weight;
}

/* The root mean square of the highest Legendre mode, from the leading coefficients. */
static double highest_mode(const Box *box, const double *q) {
    double leading = 0, of_legendre = 1;
    for (size_t k = 0; k < box->n; k++) {
        double term = q[k];
        for (size_t l = 0; l < box->n; l++)
            term /= l == k ? 1 : box->s[k] - box->s[l];
        leading += term;
        of_legendre *= k == 0 ? 1 : 2 - 1 / (double)k;
    }
    return leading / of_legendre / sqrt(2 * (double)box->n - 1);
}

/* The deviation of a phase's velocity, over its mean sound speed. */
static double mach_deviation(const Box *box, const PlainNode *node, int phase) {
    double c = 0, variance = 0;
    for (size_t k = 0; k < box->element_nodes; k++)
        c += node_weight(box, k) * node[k].phase[phase].c;
    for (int a = 0; a < box->model->dim; a++) {
        double mean = 0;
        for (size_t k = 0; k < box->element_nodes; k++)
            mean += node_weight(box, k) * node[k].phase[phase].u[a];
        for (size_t k = 0; k < box->element_nodes; k++)
            variance += node_weight(box, k) * pow(node[k].phase[phase].u[a] - mean, 2);
    }
    return sqrt(variance) / c;
}

static double sensor_blending(const Box *box, size_t element, int sensor, double gain) {
    const size_t n = box->n;
    const PlainNode *node = box->node + element * box->element_nodes;
    double mean = 0, variance = 0, fine = 0, total = 0, net = 0;
    for (size_t k = 0; k < box->element_nodes; k++)
        mean += node_weight(box, k) * sensed(box, node + k, sensor);
    for (size_t k = 0; k < box->element_nodes; k++)
        variance += node_weight(box, k) * pow(sensed(box, node + k, sensor) - mean, 2);
    for (size_t number = 0; number < lines_in_element(box); number++) {
        const Line line = line_of(box, element, number);
        double q[MOST_POINTS + 2] = {0};
        for (size_t k = 0; k < n + 2; k++)
            q[k] = sensed(box, line.node[k], sensor);
        fine += pow(0.6 * hypot(q[1] - q[0], q[n + 1] - q[n]), 2);
        fine += n > 3 ? pow(highest_mode(box, q + 1), 2) : 0;
        for (size_t k = 1; k < n; k++)
            total += fabs(q[k + 1] - q[k]);
        net += fabs(q[n] - q[1]);
    }
    const double size = sensor == 0 ? fmin(mean, 1 - mean) : mean;
    fine *= gain * gain * (double)n / (double)box->element_nodes;
    const double flat = 0.01 * (double)box->element_nodes / (double)n * sqrt(fine);
    const double ringing = total + flat > 0 ? fmax((total - net) / (total + flat), 0) : 0;
    const double scale = variance + pow(size * (n == 2 ? 0.4 : n == 3 ? 0.1 : 5e-5), 2);
    const double hidden[2] = {n > 3 ? 1 : 0, fmin(fmax((ringing - 0.2) / 0.3, 0), 1)};
    const double eddy[2] = {0, sensor > 0 ? 0.3 * mach_deviation(box, node, (sensor + 1) % 2) : 0};
    double blending[2]; /* of what is strong, and of what is weak */
    for (int i = 0; i < 2; i++) {
        const double r = sqrt(fine / (scale + pow(size * hypot(0.05 * hidden[i], eddy[i]), 2)));
        blending[i] = sensor >= 3 ? 6.5 * (r * (1 + 30 * variance / (size * size)) - 0.08)
                                  : fmax(1.1 * (r - 0.3), 20 * (r - 0.05) * ringing);
    }
    return fmax(blending[0], fmin(blending[1], 0.3));
}

static double alpha_depletion(const Box *box, size_t element) {
    const PlainNode *node = box->node + element * box->element_nodes;
    double depletion = 1;
    for (int i = 0; i < 2; i++) {
        double mean = 0, least = 1;
        for (size_t k = 0; k < box->element_nodes; k++) {
            mean += node_weight(box, k) * node[k].phase[i].alpha;
            least = fmin(least, node[k].phase[i].alpha);
        }
        depletion = fmax(depletion, 0.2 * mean / least);
    }
    return depletion;
}

/* Between node[k] and node[k + 1] of a line, the odds of the volumes and of the masses both jump.
 */
static bool is_interface(const Box *box, const Line *line, size_t k) {
    const double spacing = (double)box->n * (box->omega[k - 1] + box->omega[k]) / 4;
    double volumes = 0, masses = 0;
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < 2; i++) {
            const PlainPhase *phase = &line->node[k + side]->phase[i];
            volumes += (side == i ? 1 : -1) * log(phase->alpha + 1e-6);
            masses += (side == i ? 1 : -1) * log(phase->alpha * phase->rho);
        }
    return fmin(fabs(volumes), fabs(masses)) > 1.5 * spacing;
}

static bool has_lasting_interface(const Box *box, size_t element) {
    const PlainNode *node = box->node + element * box->element_nodes;
    for (size_t k = 0; k < box->element_nodes && box->n > 3; k++) {
        double speed = 0;
        for (int a = 0; a < box->model->dim; a++)
            speed = hypot(speed, node[k].u_interface[a]);
        if (speed >= 0.25 * fmax(node[k].phase[0].c, node[k].phase[1].c))
            return false;
    }
    for (size_t number = 0; number < lines_in_element(box); number++) {
        const Line line = line_of(box, element, number);
        for (size_t k = 1; k < box->n; k++)
            if (is_interface(box, &line, k))
                return true;
    }
    return false;
}

/* Of the density and of rho c^2 in each phase. */
static double rarefaction(const Box *box, size_t element) {
    const PlainNode *node = box->node + element * box->element_nodes;
    double most = 0;
    for (int i = 0; i < 4; i++) {
        double mean = 0, least = INFINITY;
        for (size_t k = 0; k < box->element_nodes; k++) {
            const PlainPhase *phase = &node[k].phase[i % 2];
            const double value = phase->rho * (i < 2 ? 1 : phase->c * phase->c);
            mean += node_weight(box, k) * value;
            least = fmin(least, value);
        }
        most = fmax(most, 0.2 * mean / least);
    }
    return most;
}

static double element_blending(const Box *box, size_t element) {
    const double depletion = alpha_depletion(box, element);
    double blending = has_lasting_interface(box, element) ? 1 : 0;
    for (int sensor = 0; sensor < SENSORS; sensor++)
        blending =
            fmax(blending, sensor_blending(box, element, sensor, sensor == 0 ? depletion : 1));
    return fmin(blending, 1 - 0.1 / fmax(depletion, rarefaction(box, element)));
}

/* ---- Slopes ---- */

static double minmod(double a, double b) {
    return a * b <= 0 ? 0 : fabs(a) < fabs(b) ? a : b;
}

/* The change from node k to the face of its subcell on one side, -1 or 1. */
static double limited_change(const Box *box, size_t k, int side, double back, double ahead) {
    double lower = -1 - box->s[k];
    for (size_t l = 0; l < k; l++)
        lower += box->omega[l];
    const double upper = lower + box->omega[k], end = box->s[1] - box->s[0];
    if (k == 0)
        return side < 0 ? 0 : minmod(1.25 * back, upper * ahead / end);
    if (k == box->n - 1)
        return side > 0 ? 0 : minmod(-1.25 * ahead, lower * back / end);
    const double a = back / (box->s[k] - box->s[k - 1]), b = ahead / (box->s[k + 1] - box->s[k]);
    const double slope = minmod((a + b) / 2, 1.7 * minmod(a, b));
    return (side < 0 ? lower : upper) * minmod(slope, 0.99 * minmod(back / -lower, ahead / upper));
}

/* q of a phase, in the order rho, u, p. */
static double primitive(int dim, const PlainPhase *phase, int q) {
    return q == 0 ? phase->rho : q <= dim ? phase->u[q - 1] : phase->p;
}

static double flattening(const Line *line, size_t k, int i) {
    const PlainPhase *a = &line->node[k]->phase[i], *b = &line->node[k + 2]->phase[i];
    const double c = line->node[k + 1]->phase[i].c, u_a = a->u[line->axis], u_b = b->u[line->axis];
    const double closing =
        (u_a - u_b) / c - 4 * fabs(b->alpha - a->alpha) / fmin(a->alpha, b->alpha);
    const double mach = fabs((b->rho * u_b - a->rho * u_a) / (b->rho - a->rho)) / c;
    return 1 - fmin(fmax(10 * closing - 1, 0), 1) * fmin(fmax(2 - 5 * mach, 0), 1) / 2;
}

static void phase_at_face(const Box *box, const Line *line, size_t k, int side, int i, double alpha,
                          double *conserved) {
    const int dim = box->model->dim;
    const PlainGas *gas = &box->model->gas[i];
    const PlainPhase *own = &line->node[k + 1]->phase[i];
    double w[BNDG_MAX_DIM + 2] = {0}, kinetic = 0;
    for (int q = 0; q < dim + 2; q++) {
        double step[2], weighted[2];
        for (size_t m = 0; m < 2; m++) {
            const PlainPhase *next = &line->node[k + 2 * m]->phase[i];
            step[m] = (m == 0 ? -1 : 1) * (primitive(dim, next, q) - primitive(dim, own, q));
            const bool by_mass = q >= 1 && q <= dim && !(q == 1 + line->axis && step[m] > 0);
            weighted[m] = step[m] * next->alpha * (by_mass ? next->rho / own->rho : 1);
        }
        const double change =
            flattening(line, k, i) * limited_change(box, k, side, weighted[0], weighted[1]) / alpha;
        w[q] = primitive(dim, own, q) + minmod(change, 0.99 * side * step[side > 0]);
    }
    conserved[0] = alpha * w[0];
    for (int d = 1; d <= dim; d++) {
        conserved[d] = conserved[0] * w[d];
        kinetic += conserved[d] * w[d] / 2;
    }
    conserved[dim + 1] =
        alpha * (w[dim + 1] + gas->gamma * gas->p_inf) / (gas->gamma - 1) + kinetic;
}

/* The node keeps the pointer to `conserved`. */
static PlainNode node_at_face(const Box *box, const Line *line, size_t k, int side,
                              double *conserved) {
    const double alpha = line->node[k + 1]->conserved[0];
    conserved[0] = alpha + limited_change(box, k, side, alpha - line->node[k]->conserved[0],
                                          line->node[k + 2]->conserved[0] - alpha);
    for (int i = 0; i < 2; i++)
        phase_at_face(box, line, k, side, i, i == 0 ? conserved[0] : 1 - conserved[0],
                      conserved + plain_mass_index(box->model->dim, i));
    PlainNode node = {0};
    plain_set_node(box->model, conserved, &node);
    return node;
}

/* ---- du/dt, as what node k of a line loses on the reference element ---- */

static void add_fluctuation(const Box *box, const Line *line, const PlainNode *left,
                            const PlainNode *right, int side, double factor, double *loss) {
    double D[2][BNDG_MAX_VARIABLES] = {{0}};
    plain_robust_fluctuations(box->model, box->problem->flux.kind, left, right, line->normal, D[0],
                              D[1]);
    for (size_t v = 0; v < box->variables; v++)
        loss[v] += factor * D[side < 0][v];
}

static void add_flux(const Box *box, const Line *line, const PlainNode *a, const PlainNode *b,
                     double factor, double *loss) {
    double h[BNDG_MAX_VARIABLES] = {0};
    plain_two_point_flux(box->model, a, b, line->normal, h);
    for (size_t v = 0; v < box->variables; v++)
        loss[v] += factor * h[v];
}

static void add_volume(const Box *box, const Line *line, size_t k, double share, double *loss) {
    const PlainNode *own = line->node[k + 1];
    for (size_t l = 0; l < box->n; l++) {
        const double factor = share * box->D[k * box->n + l];
        add_flux(box, line, own, line->node[l + 1], 2 * factor, loss);
        plain_add_nonconservative(box->model, own, line->normal,
                                  factor * line->node[l + 1]->conserved[0], loss);
    }
}

static void add_subcell_side(const Box *box, const Line *line, size_t k, int side, bool sloped,
                             double share, double *loss) {
    const size_t next = side < 0 ? k - 1 : k + 1;
    const PlainNode *own = line->node[k + 1];
    double states[2][BNDG_MAX_VARIABLES] = {{0}};
    const PlainNode near = sloped ? node_at_face(box, line, k, side, states[0]) : *own;
    const PlainNode far =
        sloped ? node_at_face(box, line, next, -side, states[1]) : *line->node[next + 1];
    const double factor = share / box->omega[k];
    add_fluctuation(box, line, side < 0 ? &far : &near, side < 0 ? &near : &far, side, factor,
                    loss);
    add_flux(box, line, &near, &near, side * factor, loss);
    add_flux(box, line, own, own, -side * factor, loss);
    plain_add_nonconservative(box->model, own, line->normal,
                              side * factor * (near.conserved[0] - own->conserved[0]), loss);
}

static void add_line(const Box *box, const Line *line, bool sloped, double blending, double *rate) {
    for (size_t k = 0; k < box->n; k++) {
        const PlainNode *const *own = &line->node[k + 1];
        double loss[BNDG_MAX_VARIABLES] = {0};
        add_volume(box, line, k, 1 - blending, loss);
        for (int side = -1; side <= 1; side += 2) {
            if (k == (side < 0 ? 0 : box->n - 1))
                add_fluctuation(box, line, own[side < 0 ? -1 : 0], own[side > 0], side,
                                1 / box->omega[k], loss);
            else if (blending > 0)
                add_subcell_side(box, line, k, side, sloped, blending, loss);
        }
        for (size_t v = 0; v < box->variables; v++)
            rate[(size_t)(*own - box->node) * box->variables + v] -= line->metric * loss[v];
    }
}

bool plain_robust_rate(const PlainProblem *problem, bndg_subcells subcells, const double *u,
                       double *rate, double *blending) {
    Box box = {.problem = problem,
               .model = &problem->model,
               .n = (size_t)bndg_basis_degree(problem->basis) + 1,
               .element_nodes = 1,
               .variables = (size_t)BNDG_VARIABLES(problem->model.dim),
               .s = bndg_basis_nodes(problem->basis),
               .omega = bndg_basis_weights(problem->basis),
               .D = bndg_basis_derivative(problem->basis)};
    size_t elements = 1;
    for (int a = 0; a < problem->model.dim; a++) {
        box.element_nodes *= box.n;
        elements *= problem->elements[a];
    }
    box.node = calloc(elements * box.element_nodes, sizeof *box.node);
    bool sound = box.node != NULL;
    for (size_t k = 0; k < elements * box.element_nodes && sound; k++)
        sound = plain_set_node(box.model, u + k * box.variables, &box.node[k]);
    for (size_t element = 0; element < elements && sound; element++) {
        blending[element] = element_blending(&box, element);
        for (size_t number = 0; number < lines_in_element(&box); number++) {
            const Line line = line_of(&box, element, number);
            add_line(&box, &line, subcells == BNDG_SUBCELLS_SECOND_ORDER, blending[element], rate);
        }
    }
    free(box.node);
    return sound;
}
