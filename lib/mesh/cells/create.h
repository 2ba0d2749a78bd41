/* From a host's arrays to checked and connected cells. */
#ifndef BNDG_LIB_MESH_CELLS_CREATE_H
#define BNDG_LIB_MESH_CELLS_CREATE_H

#include "mesh/cells/cells.h"

/* The arguments of bndg_mesh_create_unstructured. */
typedef struct {
    int dim, order;
    size_t points, cells;
    const double *positions;
    const size_t *cell_points, *labels;
} HostCells;

/* Whatever this leaves in `cells` is to be destroyed, even if it fails. */
bndg_status bndgi_cells_create(Cells **cells, const HostCells *host);
void bndgi_cells_destroy(Cells *cells);

#endif
