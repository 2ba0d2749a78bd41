/* The geometry of a line of nodes through an element, folded into the coefficients of the scheme.
 *
 * Node k has a volume V_k, and exchanges with node l through a signed area A_kl = -A_lk. Along the
 * radius both carry a factor r to the power `radial`, which is 2 in a sphere. The areas around a
 * node then do not close, and their sum is the area on which the hoop stress acts; so a fluid at
 * rest stays at rest. */
#ifndef BNDG_LIB_SPACE_METRIC_H
#define BNDG_LIB_SPACE_METRIC_H

#include "base/basis/basis.h"
#include "base/vector.h"

typedef struct {
    vec lower, size;
} Extent;

typedef struct {
    Extent extent;
    vec lift[2]; /* the area of the lower and upper faces, over the volume of the node there */
    vec courant; /* 1 / the width of the narrowest subcell */
    vec volume[MAX_POINTS], per_volume[MAX_POINTS];
    vec subcell_area[MAX_POINTS + 1]; /* below each subcell, and above the last */
    vec hoop[MAX_POINTS], subcell_hoop[MAX_POINTS];
    vec pair[MAX_POINTS * MAX_POINTS]; /* A_kl / V_k, with 0 on the diagonal */
} Metric;

/* The position of the reference coordinate s. */
FORMULA vec position_at(Extent extent, double s) {
    return extent.lower + 0.5 * (1 + s) * extent.size;
}

FORMULA vec area_at(Extent extent, int radial, double s) {
    const vec r = position_at(extent, s);
    return radial == 0 ? splat(1) : radial == 1 ? r : r * r;
}

/* A node on the axis would have no volume. It borrows from the next node up to the volume of its
 * subcell, which keeps the time step that of a Cartesian mesh. */
FORMULA vec borrowed_volume(const Basis *basis, Extent extent, int radial) {
    const vec width = 0.5 * basis->weights[0] * extent.size;
    if (radial == 2)
        return width * vmax(width * width / 3 - extent.lower * extent.lower, splat(0));
    return radial ? width * vmax(0.5 * width - extent.lower, splat(0)) : splat(0);
}

/* The trapezoidal rule misses the volume of a sphere, so degree 1 takes those of its subcells. */
FORMULA void set_shell_volumes(Extent extent, vec *volume) {
    const vec width = 0.5 * extent.size;
    for (int k = 0; k < 2; k++)
        volume[k] = width * (area_at(extent, 2, k - 0.5) + width * width / 12);
}

FORMULA void set_volumes(const Basis *basis, Extent extent, int radial, vec *volume) {
    if (radial == 2 && basis->points == 2) {
        set_shell_volumes(extent, volume);
        return;
    }
    for (int k = 0; k < basis->points; k++)
        volume[k] =
            0.5 * basis->weights[k] * extent.size * area_at(extent, radial, basis->nodes[k]);
    volume[0] += borrowed_volume(basis, extent, radial);
    volume[1] -= borrowed_volume(basis, extent, radial);
}

/* In a sphere the product of the two radii leaves only r f to be differentiated, which aliases less
 * than the square of their mean. At degree 1 it would cut the centre off. */
FORMULA vec mean_area(const Basis *basis, Extent extent, int radial, int k, int l) {
    if (radial == 2 && basis->points > 2)
        return position_at(extent, basis->nodes[k]) * position_at(extent, basis->nodes[l]);
    return area_at(extent, radial, 0.5 * (basis->nodes[k] + basis->nodes[l]));
}

FORMULA vec pair_area(const Basis *basis, Extent extent, int radial, int k, int l) {
    const vec area = pair_weight(basis, k, l) * mean_area(basis, extent, radial, k, l);
    /* The borrowed volume brings the area that gives it the divergence of a flux linear in r. At
     * degree 1 the pair has that area already. */
    if (!radial || l > 1 || basis->points == 2)
        return area;
    return area + 2.0 * (radial + 1) * borrowed_volume(basis, extent, radial) /
                      position_at(extent, basis->nodes[1]);
}

FORMULA void set_subcell_areas(Metric *metric, const Basis *basis, int radial) {
    double s = -1;
    for (int k = 0; k < basis->points; k++) {
        metric->subcell_area[k] = area_at(metric->extent, radial, s);
        s += basis->weights[k];
    }
    metric->subcell_area[basis->points] = area_at(metric->extent, radial, 1);
}

FORMULA void set_hoops(Metric *metric, int n) {
    for (int k = 0; k < n; k++) {
        metric->hoop[k] = k == 0 ? -metric->lift[0] : k == n - 1 ? metric->lift[1] : splat(0);
        for (int l = 0; l < n; l++)
            metric->hoop[k] += metric->pair[k * n + l];
        metric->subcell_hoop[k] =
            (metric->subcell_area[k + 1] - metric->subcell_area[k]) * metric->per_volume[k];
    }
}

FORMULA void fill_metric(Metric *metric, const Basis *basis, Extent extent, int radial) {
    const int n = basis->points;
    metric->extent = extent;
    metric->courant = 2 / (basis->weights[0] * extent.size);
    set_volumes(basis, extent, radial, metric->volume);
    set_subcell_areas(metric, basis, radial);
    for (int k = 0; k < n; k++)
        metric->per_volume[k] = 1 / metric->volume[k];
    metric->lift[0] = metric->subcell_area[0] * metric->per_volume[0];
    metric->lift[1] = metric->subcell_area[n] * metric->per_volume[n - 1];
    for (int k = 0; k < n; k++)
        for (int l = k + 1; l < n; l++) {
            const vec area = pair_area(basis, extent, radial, k, l);
            metric->pair[k * n + l] = area * metric->per_volume[k];
            metric->pair[l * n + k] = -area * metric->per_volume[l];
        }
    if (radial)
        set_hoops(metric, n);
}

/* On a refined mesh this runs for most batches, so it has a copy in which the radius dissolves. */
ROUTINE void set_metric(Metric *metric, const Basis *basis, Extent extent, int radial) {
    if (radial)
        fill_metric(metric, basis, extent, radial);
    else
        fill_metric(metric, basis, extent, 0);
}

#endif
