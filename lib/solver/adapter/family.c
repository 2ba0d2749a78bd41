#include "solver/adapter/family.h"

#include <string.h>

/* The polynomials may take a margin of admissibility down to this share of the subcells'. */
static const double least_margin = 0.5;

/* A transfer in one direction. */
typedef struct {
    const Family *family;
    bool to_children;
    const Generation *from, *to;
} Way;

bndg_status bndgi_family_allocate(Family *family, const bndg_model *model, const Space *space) {
    const size_t one = space->element_nodes, all = one << space->dim;
    const size_t variables = (size_t)space->variables;
    *family = (Family){.model = model, .space = space, .parent.nodes = one, .children.nodes = all};
    bndgi_halves_set(&family->halves, space->basis);
    TRY(ALLOCATE(family->safe, (2 * variables + 4) * all + (variables + 3) * one));
    family->children.states = family->safe + variables * all;
    for (size_t i = 0; i < 3; i++)
        family->scratch[i] = family->children.states + (variables + i) * all;
    family->parent.states = family->scratch[2] + all;
    for (size_t i = 0; i < 2; i++)
        family->element[i] = family->parent.states + (variables + i) * one;
    if (space->curved || has_radius(space)) {
        family->parent.volumes = family->element[1] + one;
        family->children.volumes = family->parent.volumes + one;
    }
    return BNDG_OK;
}

void bndgi_family_release(Family *family) {
    free(family->safe);
}

/* ---- One variable ---- */

/* Adds a matrix times each line of an element's nodes along an axis. */
static void add_along(const Space *space, const Matrix *matrix, int axis, const double *from,
                      double *to) {
    const int n = space->basis->points, stride = power_of(n, axis);
    for (int block = 0; block < (int)space->element_nodes; block += n * stride)
        for (int first = block; first < block + stride; first++)
            for (int i = 0; i < n; i++) {
                double sum = to[first + i * stride];
                for (int k = 0; k < n; k++)
                    sum += matrix->entry[i][k] * from[first + k * stride];
                to[first + i * stride] = sum;
            }
}

static void apply(const Family *family, const Halving *halving, bool to_children,
                  const double *from, double *to) {
    const Space *space = family->space;
    const size_t nodes = space->element_nodes;
    const Matrix *halves = to_children ? halving->prolongation : halving->restriction;
    memset(to, 0, (to_children ? family->children.nodes : nodes) * sizeof *to);
    for (size_t child = 0; child < (size_t)1 << space->dim; child++) {
        const double *in = to_children ? from : from + child * nodes;
        for (int axis = 0; axis < space->dim; axis++) {
            double *out = to_children ? to + child * nodes : to;
            if (axis + 1 < space->dim)
                out = memset(family->element[axis], 0, nodes * sizeof *out);
            add_along(space, &halves[child >> axis & 1], axis, in, out);
            in = out;
        }
    }
}

static double integral(const Generation *generation, const double *values) {
    double sum = 0;
    for (size_t i = 0; i < generation->nodes; i++)
        sum += generation->volumes[i] * (values != NULL ? values[i] : 1);
    return sum;
}

/* Only differences are interpolated, so a uniform value keeps its bits. Where volumes vary, a
 * constant makes up for what the integral has lost. */
static void follow_polynomial(Way way, const double *from, double *to) {
    double *differences = way.family->scratch[0], shift = from[0];
    for (size_t i = 0; i < way.from->nodes; i++)
        differences[i] = from[i] - from[0];
    apply(way.family, &way.family->halves.polynomial, way.to_children, differences, to);
    if (way.to->volumes != NULL)
        shift += (integral(way.from, differences) - integral(way.to, to)) / integral(way.to, NULL);
    for (size_t i = 0; i < way.to->nodes; i++)
        to[i] += shift;
}

/* ---- Means over the subcells, where volumes vary ----
 *
 * The new subcells ask each old one for more or less than it holds. It gives what it can, and what
 * is left in all of them fills the room that remains. So each new state is a convex combination. */

/* Of a node, for a unit of the parent's reference volume. */
static double density_of_volume(const Way *way, const Generation *generation, size_t node) {
    const Space *space = way->family->space;
    return generation->volumes[node] / reference_weight(space, node % space->element_nodes) *
           ((double)generation->nodes / (double)space->element_nodes);
}

/* Leaves in `given` the share of what is asked of each old node that it gives, and in `left` its
 * share of all that is left. */
static void ration(Way way, double *given, double *left) {
    for (size_t i = 0; i < way.to->nodes; i++)
        left[i] = density_of_volume(&way, way.to, i);
    apply(way.family, &way.family->halves.subcell, !way.to_children, left, given);
    double all_left = 0;
    for (size_t i = 0; i < way.from->nodes; i++) {
        const double asked = given[i] / density_of_volume(&way, way.from, i);
        given[i] = fmin(1 / asked, 1);
        left[i] = way.from->volumes[i] * fmax(1 - asked, 0);
        all_left += left[i];
    }
    for (size_t i = 0; i < way.from->nodes && all_left > 0; i++)
        left[i] /= all_left;
}

static void take_rationed_means(Way way) {
    const Family *family = way.family;
    double *part = family->scratch[0], *given = family->scratch[1], *left = family->scratch[2];
    double *filled = way.to->states; /* not yet in use */
    ration(way, given, left);
    apply(family, &family->halves.subcell, way.to_children, given, filled);
    for (size_t v = 0; v < (size_t)family->space->variables; v++) {
        const double *from = way.from->states + v * way.from->nodes;
        double *to = family->safe + v * way.to->nodes, rest = 0;
        for (size_t i = 0; i < way.from->nodes; i++) {
            part[i] = given[i] * from[i];
            rest += left[i] * from[i];
        }
        apply(family, &family->halves.subcell, way.to_children, part, to);
        for (size_t i = 0; i < way.to->nodes; i++)
            to[i] += fmax(1 - filled[i], 0) * rest;
    }
}

/* ---- All variables ---- */

/* As most are in initial data. */
static bool copy_if_uniform(Way way) {
    const size_t variables = (size_t)way.family->space->variables;
    for (size_t v = 0; v < variables; v++) {
        const double *from = way.from->states + v * way.from->nodes;
        for (size_t i = 1; i < way.from->nodes; i++)
            if (from[i] != from[0])
                return false;
    }
    for (size_t v = 0; v < variables; v++)
        for (size_t i = 0; i < way.to->nodes; i++)
            way.to->states[v * way.to->nodes + i] = way.from->states[v * way.from->nodes];
    return true;
}

void bndgi_family_transfer(const Family *family, bool to_children, Bounds bounds, double blending) {
    const Way way = {family, to_children, to_children ? &family->parent : &family->children,
                     to_children ? &family->children : &family->parent};
    const size_t variables = (size_t)family->space->variables, n = way.to->nodes;
    double *states = way.to->states;
    if (copy_if_uniform(way))
        return;
    if (way.to->volumes != NULL)
        take_rationed_means(way);
    for (size_t v = 0; v < variables; v++) {
        const double *from = way.from->states + v * way.from->nodes;
        if (way.to->volumes == NULL)
            apply(family, &family->halves.subcell, to_children, from, family->safe + v * n);
        follow_polynomial(way, from, states + v * n);
    }
    const double share =
        fmin(1 - blending, point_kernels(family->model, family->space->dim)
                               ->safe_share(&family->model->description, bounds, least_margin, n,
                                            family->safe, states));
    for (size_t i = 0; i < variables * n && share < 1; i++)
        states[i] = family->safe[i] + share * (states[i] - family->safe[i]);
}
