/* libFuzzer on the Gmsh reader. An input must be refused in one line that names the file, or give a
 * mesh whose cells are sound. It is then read again with all its boundaries periodic. */
#include "fuzz/scratch.h"
#include "io/bytes.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* NULL if it is refused. */
static bndg_mesh *read_mesh(const char *periodic) {
    bndg_mesh *mesh = NULL;
    const bndg_status status = bndg_mesh_read_gmsh(&mesh, path, periodic);
    double worst = 0;
    size_t cell = 0;
    if (status == BNDG_OK)
        require(bndg_mesh_get_quality(mesh, &worst, &cell) == BNDG_OK && worst > 0 &&
                worst < 1.001);
    else
        require(status == BNDG_ERROR_FORMAT && mesh == NULL &&
                strstr(bndg_last_error(), path) != NULL && strchr(bndg_last_error(), '\n') == NULL);
    return mesh;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (*path == '\0')
        make_scratch_file();
    save_bytes(path, data, size);
    bndg_mesh *mesh = read_mesh(NULL);
    if (mesh == NULL)
        return 0;
    char *names = calloc((size_t)bndg_mesh_boundaries(mesh) + 1, BNDG_MAX_NAME + 1), *end = names;
    require(names != NULL);
    for (int b = 0; b < bndg_mesh_boundaries(mesh); b++)
        end = stpcpy(stpcpy(end, bndg_mesh_boundary_name(mesh, b)), "\n");
    bndg_mesh_destroy(mesh);
    bndg_mesh_destroy(read_mesh(names));
    free(names);
    return 0;
}
