#ifndef BNDG_LIB_SOLVER_ADAPTER_TRANSFER_H
#define BNDG_LIB_SOLVER_ADAPTER_TRANSFER_H

#include "solver/adapter/succession.h"
#include "solver/field/remesh.h"

/* Fills the new solutions of the scheme's fields, far fields included, from their present ones.
 * Collective. */
bndg_status bndgi_transfer_fields(const Remesh *remesh, const Succession *succession);

#endif
