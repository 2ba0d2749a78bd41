/* A boundary's name, faces and size, to round-off. */
#ifndef BNDG_TEST_MESH_BOUNDARY_SIZE_H
#define BNDG_TEST_MESH_BOUNDARY_SIZE_H

#include "check.h"

#include <string.h>

static inline void check_boundary(const bndg_mesh *mesh, int index, const char *name, size_t faces,
                                  double size) {
    size_t found_faces = 0;
    double found_size = 0;
    CHECK_OK(bndg_mesh_get_boundary_size(mesh, index, &found_faces, &found_size));
    CHECK(strcmp(bndg_mesh_boundary_name(mesh, index), name) == 0 && found_faces == faces);
    CHECK_NEAR(found_size, size, 1e-13);
}

#endif
