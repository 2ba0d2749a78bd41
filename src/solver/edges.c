/* De Boor's (1973) equidistribution: every element gets the same integral of 1 / spacing. */
#include "solver/edges.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* Each pass integrates on the cells of the last, so thin layers are resolved in the end. */
    PASSES = 6,
    LEAST_CELLS = 1 << 14
};

/* The integral from x[0] to each of x[0], ..., x[cells], by the midpoint rule. */
static bool integrate(const Domain *domain, int axis, size_t cells, const double *x, double *sums) {
    sums[0] = 0;
    for (size_t i = 0; i < cells; i++) {
        double position[BNDG_MAX_DIM] = {0};
        position[axis] = (x[i] + x[i + 1]) / 2;
        const double spacing = expression_evaluate(&domain->spacing[axis], position, 0);
        sums[i + 1] = sums[i] + (x[i + 1] - x[i]) / spacing;
        if (!(spacing > 0 && isfinite(spacing) && isfinite(sums[i + 1])))
            return REFUSE(domain->spacing_places[axis],
                          "%c_spacing is %g at %c = %g; it must be finite and greater than 0",
                          'x' + axis, spacing, 'x' + axis, position[axis]);
    }
    return true;
}

/* Cuts the integral into equal parts. */
static void divide(size_t cells, const double *x, const double *sums, size_t parts, double *cuts) {
    size_t i = 0;
    for (size_t k = 0; k < parts; k++) {
        const double target = sums[cells] * ((double)k / (double)parts);
        while (i + 1 < cells && sums[i + 1] <= target)
            i++;
        cuts[k] = x[i] + (x[i + 1] - x[i]) * ((target - sums[i]) / (sums[i + 1] - sums[i]));
    }
    cuts[parts] = x[cells];
}

static void space_equally(const Domain *domain, int axis, size_t parts, double *cuts) {
    divide(1, (double[]){domain->lower[axis], domain->upper[axis]}, (double[]){0, 1}, parts, cuts);
}

static bool equidistribute(const Domain *domain, int axis, size_t elements, double *edges) {
    const size_t cells = elements * (LEAST_CELLS / elements + 1);
    double *arrays = allocate(3 * (cells + 1), sizeof *arrays);
    if (arrays == NULL)
        return false;
    double *x[2] = {arrays, arrays + cells + 1}, *sums = arrays + 2 * (cells + 1);
    space_equally(domain, axis, cells, x[0]);
    bool ok = true;
    for (int pass = 0; ok && pass < PASSES; pass++) {
        const bool last = pass == PASSES - 1;
        ok = integrate(domain, axis, cells, x[pass % 2], sums);
        if (ok)
            divide(cells, x[pass % 2], sums, last ? elements : cells,
                   last ? edges : x[1 - pass % 2]);
    }
    free(arrays);
    return ok;
}

static bool place_along(const Domain *whole, int axis, size_t elements, double *edges) {
    if (whole->spacing[axis].code == NULL)
        space_equally(whole, axis, elements, edges);
    else if (!equidistribute(whole, axis, elements, edges))
        return false;
    const double scale = (double)elements / (double)whole->elements[axis];
    for (size_t i = 1; i <= elements && scale < 1; i++)
        edges[i] = edges[0] + scale * (edges[i] - edges[0]);
    return true;
}

double *place_edges(const Domain *whole, const Domain *domain) {
    size_t starts[BNDG_MAX_DIM + 1] = {0};
    for (int a = 0; a < domain->dim; a++)
        starts[a + 1] = starts[a] + domain->elements[a] + 1;
    double *edges = allocate(starts[domain->dim], sizeof *edges);
    for (int a = 0; a < domain->dim && edges != NULL; a++)
        if (!place_along(whole, a, domain->elements[a], edges + starts[a])) {
            free(edges);
            edges = NULL;
        }
    return edges;
}
