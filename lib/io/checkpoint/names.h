/* The faces that go by each name on an unstructured mesh. Patches are the host's settings, and
 * count as the boundary that they were cut from. */
#ifndef BNDG_LIB_IO_CHECKPOINT_NAMES_H
#define BNDG_LIB_IO_CHECKPOINT_NAMES_H

#include "io/checkpoint/additions.h"
#include "mesh/mesh.h"

void bndgi_add_names(Additions *additions, const CrcTable *table, const bndg_mesh *mesh);

/* Refuses a mesh in which one of the stored names stands for other faces. */
bndg_status bndgi_check_names(Additions *additions, const CrcTable *table, const bndg_mesh *mesh,
                              const char *path);

#endif
