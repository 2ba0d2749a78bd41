/* The elements of a mesh before any is refined, and how they meet: a box's or a host's cells. */
#ifndef BNDG_LIB_MESH_FOREST_ROOTS_H
#define BNDG_LIB_MESH_FOREST_ROOTS_H

#include "mesh/cells/cells.h"

typedef struct {
    int dim;
    size_t along[BNDG_MAX_DIM]; /* each axis of a box, numbered with the first fastest */
    bool periodic[BNDG_MAX_DIM];
    const Cells *cells; /* NULL for a box; they count as one row */
} Roots;

static inline size_t count_roots(const Roots *roots) {
    return roots->along[0] * roots->along[1] * roots->along[2];
}

static inline Adjacent adjacent_root(const Roots *roots, CellSide face) {
    if (roots->cells != NULL)
        return *adjacent_to(roots->cells, face);
    const int axis = face.side / 2;
    const bool upwards = face.side % 2 == 1;
    size_t stride = 1;
    for (int a = 0; a < axis; a++)
        stride *= roots->along[a];
    const size_t index = face.cell / stride % roots->along[axis], last = roots->along[axis] - 1;
    Adjacent next = {NO_CELL, face.side ^ 1, 0};
    if (index != (upwards ? last : 0))
        next.cell = upwards ? face.cell + stride : face.cell - stride;
    else if (roots->periodic[axis])
        next.cell = upwards ? face.cell - last * stride : face.cell + last * stride;
    return next;
}

#endif
