/* The positions of the element faces of a box. */
#ifndef BNDG_SRC_SOLVER_EDGES_H
#define BNDG_SRC_SOLVER_EDGES_H

#include "case/domain.h"

/* A new array as bndg_mesh_create_stretched_box() takes it, or NULL with a recorded failure.
 * `domain` is `whole` or a miniature of it, whose elements then have the widths of the whole's. */
double *place_edges(const Domain *whole, const Domain *domain);

#endif
