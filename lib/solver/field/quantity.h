#ifndef BNDG_LIB_SOLVER_FIELD_QUANTITY_H
#define BNDG_LIB_SOLVER_FIELD_QUANTITY_H

#include "solver/field/chunk.h"

/* Refuses an unknown quantity, and a NULL or empty field. */
bndg_status bndgi_check_quantity(const bndg_field *field, bndg_quantity quantity);

/* One value a node. It overwrites the chunk's states, `rho` and `e`. */
bndg_status bndgi_chunk_get_quantity(const Chunk *chunk, bndg_quantity quantity, double *values);

#endif
