/* Finding the cell at a position, by a hierarchy of bounding boxes. The cells lie along a
 * space-filling curve, so those of any range are close together. */
#ifndef BNDG_LIB_MESH_CELLS_SEARCH_H
#define BNDG_LIB_MESH_CELLS_SEARCH_H

#include "mesh/cells/cells.h"

bndg_status bndgi_cells_build_tree(Cells *cells);

/* The first cell that holds x, or NO_CELL. */
size_t bndgi_cells_locate(const Cells *cells, Point x, double reference[BNDG_MAX_DIM]);

#endif
