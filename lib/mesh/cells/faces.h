/* Which cells share a face, and how their sides lie on each other. */
#ifndef BNDG_LIB_MESH_CELLS_FACES_H
#define BNDG_LIB_MESH_CELLS_FACES_H

#include "mesh/cells/cells.h"

bndg_status bndgi_cells_connect(Cells *cells);

/* The sides that have these corners, in any order. Returns their number, from 0 to 2. */
int bndgi_cells_find_sides(const Cells *cells, const size_t *corners, CellSide sides[2]);

/* The orientation in which `shift` takes one side to another, such that the two cells lie on either
 * side of it, or else -1. `tolerance` is a share of the side's shortest edge. */
int bndgi_cells_fit(const Cells *cells, CellSide from, CellSide to, Point shift, double tolerance);
void bndgi_cells_link(Cells *cells, CellSide from, CellSide to, int orientation);

#endif
