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
    TRY(ALLOCATE(family->safe, (2 * variables + 2) * all + (variables + 3) * one));
    family->children.states = family->safe + variables * all;
    family->scratch = family->children.states + variables * all;
    family->parent.states = family->scratch + all;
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
    double *differences = way.family->scratch, shift = from[0];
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
 * Subcells that overlap do not then hold the same volume, least of all beside an axis. So the old
 * ones are poured into the new in their order along one axis, layer into layer, and each such
 * parcel again along the next: the rearrangement of Knothe and Rosenblatt. A new state is then a
 * convex combination of old ones nearby. */

enum {
    MOST_LAYERS = 2 * MAX_POINTS,
    MOST_PARCELS = MOST_LAYERS + MAX_POINTS
};

/* A volume that goes between the layers, lines or single subcells that start at these nodes. */
typedef struct {
    size_t from, to;
    double volume;
} Parcel;

/* An axis beyond the mesh's has one layer. */
static int layers_along(const Space *space, const Generation *generation, int axis) {
    const int halves = generation->nodes > space->element_nodes ? 2 : 1;
    return axis < space->dim ? halves * space->basis->points : 1;
}

static size_t layer_offset(const Space *space, int axis, int layer) {
    const int n = space->basis->points;
    return layer < n ? (size_t)(layer * power_of(n, axis))
                     : (size_t)((layer - n) * power_of(n, axis)) + (space->element_nodes << axis);
}

/* The nodes from `first` on span `count` axes. Finds each layer's share of their volume along the
 * first of these, and returns the number of layers. */
static int find_layer_shares(const Space *space, const Generation *generation, size_t first,
                             const int *axes, int count, double shares[MOST_LAYERS]) {
    int spanned[BNDG_MAX_DIM], layers[BNDG_MAX_DIM];
    for (int a = 0; a < BNDG_MAX_DIM; a++) {
        spanned[a] = a < count ? axes[a] : space->dim;
        layers[a] = layers_along(space, generation, spanned[a]);
    }
    double total = 0;
    for (int i = 0; i < layers[0]; i++) {
        const double *layer = generation->volumes + first + layer_offset(space, spanned[0], i);
        shares[i] = 0;
        for (int j = 0; j < layers[1]; j++)
            for (int k = 0; k < layers[2]; k++)
                shares[i] +=
                    layer[layer_offset(space, spanned[1], j) + layer_offset(space, spanned[2], k)];
        total += shares[i];
    }
    for (int i = 0; i < layers[0]; i++)
        shares[i] /= total;
    return layers[0];
}

/* Along the first of the `count` axes that it spans. Returns the number of parts. */
static int split_parcel(Way way, Parcel parcel, const int *axes, int count,
                        Parcel parts[MOST_PARCELS]) {
    const Space *space = way.family->space;
    double held[MOST_LAYERS], room[MOST_LAYERS];
    const int old_layers = find_layer_shares(space, way.from, parcel.from, axes, count, held);
    const int new_layers = find_layer_shares(space, way.to, parcel.to, axes, count, room);
    int made = 0;
    for (int i = 0, j = 0; i < old_layers && j < new_layers;) {
        const double share = fmin(held[i], room[j]);
        parts[made++] =
            (Parcel){parcel.from + layer_offset(space, axes[0], i),
                     parcel.to + layer_offset(space, axes[0], j), share * parcel.volume};
        held[i] -= share;
        room[j] -= share;
        if (held[i] > 0)
            j++;
        else
            i++;
    }
    return made;
}

/* Adds to the contents of the new subcells, and to the volumes that they have got. */
static void pour(Way way, const int axes[BNDG_MAX_DIM], double *filled) {
    const size_t variables = (size_t)way.family->space->variables;
    Parcel layers[MOST_PARCELS], lines[MOST_PARCELS], cells[MOST_PARCELS];
    for (int i = split_parcel(way, (Parcel){0, 0, 1}, axes, 3, layers); i-- > 0;)
        for (int j = split_parcel(way, layers[i], axes + 1, 2, lines); j-- > 0;)
            for (int k = split_parcel(way, lines[j], axes + 2, 1, cells); k-- > 0;) {
                const Parcel cell = cells[k];
                filled[cell.to] += cell.volume;
                for (size_t v = 0; v < variables; v++)
                    way.family->safe[v * way.to->nodes + cell.to] +=
                        cell.volume * way.from->states[v * way.from->nodes + cell.from];
            }
}

/* In a curved element the order of the axes matters. The mean over all orders does not depend on
 * how a cell's corners are numbered. */
static void take_poured_means(Way way) {
    static const int orders[][BNDG_MAX_DIM] = {{2, 1, 0}, {2, 0, 1}, {1, 2, 0},
                                               {1, 0, 2}, {0, 2, 1}, {0, 1, 2}};
    const Family *family = way.family;
    const size_t n = way.to->nodes, values = (size_t)family->space->variables * n;
    const int count = !family->space->curved ? 1 : family->space->dim == 2 ? 2 : 6;
    double *filled = memset(family->scratch, 0, n * sizeof *filled);
    memset(family->safe, 0, values * sizeof *family->safe);
    for (int order = 0; order < count; order++)
        pour(way, orders[order], filled);
    for (size_t i = 0; i < values; i++)
        family->safe[i] /= filled[i % n];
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
        take_poured_means(way);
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
