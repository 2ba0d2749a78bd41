/* The order of the cells, and of the points within each. Both lean the same way, so that a sweep
 * mostly meets a face first as the upper side of one cell, and then as the lower side of another.
 */
#ifndef BNDG_LIB_MESH_CELLS_ORDER_H
#define BNDG_LIB_MESH_CELLS_ORDER_H

#include "mesh/cells/cells.h"

/* Turns each cell the right way, refuses tangled ones, and finds the quality. */
bndg_status bndgi_cells_turn(Cells *cells);
bndg_status bndgi_cells_sort(Cells *cells);

#endif
