/* A case's mesh, with its geometry, its patches and its periodic boundaries. */
#ifndef BNDG_SRC_SOLVER_MESH_H
#define BNDG_SRC_SOLVER_MESH_H

#include "case/case.h"

typedef struct {
    size_t faces;
    double size;
} BoundarySize;

typedef struct {
    bndg_mesh *handle;
    bool borrowed;       /* from the case */
    double *edges;       /* of a stretched box, axis after axis; or NULL */
    BoundarySize *sizes; /* of the case's boundaries, the periodic ones too */
} Mesh;

/* `domain` is the case's, or a miniature of it. The mesh is split among the ranks, and is to be
 * destroyed even if this fails. */
bool mesh_create(Mesh *mesh, const Case *c, const Domain *domain);
void mesh_destroy(Mesh *mesh);

#endif
