/* What the tests of the Gmsh reader ask of a mesh. A failed call ends the test. */
#ifndef BNDG_TEST_MESH_GMSH_SUPPORT_H
#define BNDG_TEST_MESH_GMSH_SUPPORT_H

#include "check.h"

#define DATA(name) BNDG_SOURCE_DIR "/test/mesh/gmsh/data/" name

/* The nodes of a scheme, as scratch arrays. */
typedef struct {
    size_t count;
    const double *x, *weights;
    double volume;
} Nodes;

Nodes nodes_on(bndg_mesh *mesh, int degree);

bndg_mesh *read_mesh(const char *path, const char *periodic);

/* Saves a text in the scratch folder, and returns its path. */
const char *save_mesh(const char *text);

/* The boundary exists, with this number, these faces and this length or area. */
void check_boundary(const bndg_mesh *mesh, const char *name, int number, size_t faces, double size);

#endif
