#include "base/basis/halves.h"

#include <math.h>

/* Subcells that overlap by less than this only share a face. */
static const double LEAST_OVERLAP = 1e-14;

/* Entry (k, l) of the exact mass matrix, to a power of 1 or -1. It differs from the quadrature's in
 * the highest mode alone, whose mean square the quadrature takes for (2 p + 1) / p. */
static double mass_entry(const Basis *basis, int power, int k, int l) {
    const int n = basis->points, degree = n - 1;
    const double *highest = basis->modes + degree * n, *w = basis->weights;
    const double misjudged = (2.0 * degree + 1) / degree;
    const double mode = 2 * misjudged * highest[k] * highest[l];
    if (power > 0)
        return (k == l) * w[k] + (1 / misjudged - 1) * mode;
    return (k == l) / w[k] + (misjudged - 1) * mode / (w[k] * w[l]);
}

static void set_polynomial(Halving *halving, const Basis *basis, int half) {
    const int n = basis->points;
    Matrix *prolongation = &halving->prolongation[half], tested = {0};
    for (int j = 0; j < n; j++)
        bndgi_basis_evaluate(basis, 0.5 * (basis->nodes[j] + 2 * half - 1), prolongation->entry[j]);
    for (int k = 0; k < n; k++)
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                tested.entry[k][j] += 0.5 * prolongation->entry[i][k] * mass_entry(basis, 1, i, j);
    for (int k = 0; k < n; k++)
        for (int j = 0; j < n; j++)
            for (int l = 0; l < n; l++)
                halving->restriction[half].entry[k][j] +=
                    mass_entry(basis, -1, k, l) * tested.entry[l][j];
}

static void set_subcell(Halving *halving, Overlaps *overlaps, const Basis *basis, int half) {
    const int n = basis->points;
    const double *w = basis->weights;
    double edges[MAX_POINTS + 1] = {0}; /* from 0 to 2 */
    for (int k = 0; k < n; k++)
        edges[k + 1] = edges[k] + w[k];
    for (int k = 0; k < n; k++)
        for (int j = 0; j < n; j++) {
            const double overlap = fmin(edges[k + 1], half + 0.5 * edges[j + 1]) -
                                   fmax(edges[k], half + 0.5 * edges[j]);
            if (overlap < LEAST_OVERLAP)
                continue;
            halving->prolongation[half].entry[j][k] = 2 * overlap / w[j];
            halving->restriction[half].entry[k][j] = overlap / w[k];
            overlaps->whole[overlaps->count] = k;
            overlaps->half[overlaps->count++] = j;
        }
}

void bndgi_halves_set(Halves *halves, const Basis *basis) {
    *halves = (Halves){0};
    for (int half = 0; half < 2; half++) {
        set_polynomial(&halves->polynomial, basis, half);
        set_subcell(&halves->subcell, &halves->overlaps[half], basis, half);
    }
}
