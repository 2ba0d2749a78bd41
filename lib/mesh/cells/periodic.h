/* Joining two boundaries by a translation. */
#ifndef BNDG_LIB_MESH_CELLS_PERIODIC_H
#define BNDG_LIB_MESH_CELLS_PERIODIC_H

#include "mesh/cells/cells.h"

/* Sides that have no neighbour, and the boundary that they form. */
typedef struct {
    const char *name;
    size_t count;
    CellSide *sides;
} SideSet;

/* The translation that should take one set to the other. Refuses sets that none can join. */
bndg_status bndgi_cells_find_shift(const Cells *cells, SideSet from, SideSet to, Point *shift);

/* Makes neighbours of the two sets, or changes nothing. */
bndg_status bndgi_cells_join(Cells *cells, SideSet from, SideSet to, Point shift);

#endif
