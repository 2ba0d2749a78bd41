/* Giving a scheme and all its fields another mesh. All that can fail is done before anything
 * changes. */
#ifndef BNDG_LIB_SOLVER_FIELD_REMESH_H
#define BNDG_LIB_SOLVER_FIELD_REMESH_H

#include "solver/field/field.h"

/* What the scheme and its fields hold on the mesh that they do not have now. */
typedef struct {
    bndg_scheme *scheme;
    bndg_mesh *mesh;
    Layout *layout;
    Workers *workers;
    size_t fields;
    Solution *solutions; /* in the order of the scheme's list, with their times but no values */
} Remesh;

/* Whatever the status, the mesh now belongs to `remesh`, which is to be released. */
bndg_status bndgi_remesh_prepare(Remesh *remesh, bndg_scheme *scheme, bndg_mesh *mesh);

/* A second call undoes the first. */
void bndgi_remesh_swap(Remesh *remesh);

void bndgi_remesh_release(Remesh *remesh);

#endif
