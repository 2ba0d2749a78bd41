/* Values at the nodes of a hanging face, on their way between its coarse side and its fine ones.
 * Arrays are [side][node][value], with the coarse side first. */
#ifndef BNDG_LIB_KERNELS_BATCH_HALVING_H
#define BNDG_LIB_KERNELS_BATCH_HALVING_H

#include "kernels/batch/batch.h"

#include <string.h>

/* As space/storage/mortars.h lists it. */
typedef struct {
    vec area[DIM], factor;
} MortarTerms;

/* Of one batch of faces; NULL on a Cartesian box. */
FORMULA const MortarTerms *mortar_terms(const Batch *batch, size_t index) {
    const MortarTerms *all = (const MortarTerms *)batch->layout->mortars.areas;
    return all != NULL ? all + index * (size_t)(HANGING_SIDES * batch->face_count) : NULL;
}

/* Adds a matrix times each of the lines of nodes along the first or second axis of a side. */
FORMULA void add_along_lines(const Batch *batch, const Matrix *matrix, int axis, int values,
                             const vec *from, vec *to) {
    const int n = batch->points, step = (axis == 0 ? 1 : n) * values;
    for (int line = 0; line < (DIM == 3 ? n : 1); line++) {
        const int first = (axis == 0 ? n : 1) * line * values;
        for (int i = 0; i < n; i++) {
            vec sum[VARIABLES], *target = to + first + i * step;
            UNROLLED for (int v = 0; v < values; v++) sum[v] = target[v];
            for (int k = 0; k < n; k++)
                UNROLLED for (int v = 0; v < values; v++) sum[v] +=
                    matrix->entry[i][k] * from[first + k * step + v];
            UNROLLED for (int v = 0; v < values; v++) target[v] = sum[v];
        }
    }
}

/* Adds the prolongation to one of the fine sides, or the restriction from it, as `halves` is.
 * Overwrites side_ghosts[0]. */
FORMULA void add_halved(const Batch *batch, const Matrix halves[2], int fine, int values,
                        const vec *from, vec *to) {
    if (DIM == 3) {
        vec *halfway = (vec *)batch->side_ghosts[0];
        memset(halfway, 0, (size_t)(batch->face_count * values) * sizeof *halfway);
        add_along_lines(batch, &halves[fine / 2], 1, values, from, halfway);
        from = halfway;
    }
    add_along_lines(batch, &halves[fine % 2], 0, values, from, to);
}

/* Gives each side the values of those that it meets. Only their differences from `base` pass
 * through the matrices. Overwrites side_ghosts[0] and [1]. */
FORMULA void project_sides(const Batch *batch, const Halving *halving, int values, const vec *base,
                           const vec *own, vec *outer) {
    const int size = batch->face_count * values;
    vec *differences = (vec *)batch->side_ghosts[1];
    memset(outer, 0, (size_t)(HANGING_SIDES * size) * sizeof *outer);
    for (int m = 0; m < HANGING_SIDES; m++) {
        for (int j = 0; j < size; j += values)
            UNROLLED for (int v = 0; v < values; v++) differences[j + v] =
                own[m * size + j + v] - base[v];
        for (int fine = 0; fine < FINE_SIDES; fine++)
            if (m == 0 || m == 1 + fine)
                add_halved(batch, m == 0 ? halving->prolongation : halving->restriction, fine,
                           values, differences, m == 0 ? outer + (1 + fine) * size : outer);
    }
    for (int j = 0; j < HANGING_SIDES * size; j += values)
        UNROLLED for (int v = 0; v < values; v++) outer[j + v] += base[v];
}

#endif
