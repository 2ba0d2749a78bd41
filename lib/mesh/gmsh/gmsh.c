#include "bndg/gmsh.h"

#include "base/files/stream.h"
#include "base/traps.h"
#include "mesh/gmsh/periodic.h"
#include "mesh/gmsh/sections.h"

#include <errno.h>

typedef struct {
    const char *path;
    Contents contents;
    bool misnamed; /* the fault lies in the host's names, and not in the file */
} Reading;

static bndg_status read_contents(FILE *stream, uint64_t size, void *subject) {
    Reading *reading = subject;
    char *bytes = NULL;
    TRY(ALLOCATE(bytes, size < SIZE_MAX ? (size_t)size + 1 : SIZE_MAX));
    const size_t length = fread(bytes, 1, (size_t)size, stream);
    bndg_status status = ferror(stream) ? FAIL_FILE("read", reading->path, errno) : BNDG_OK;
    if (status == BNDG_OK)
        status = bndgi_parse_sections(bytes, length, &reading->contents);
    free(bytes);
    return status;
}

static bndg_status make_mesh(Reading *reading, const char *periodic, bndg_mesh **mesh) {
    Cells cells;
    Faces faces = {.cells = &cells};
    bndg_status status = bndgi_cells_make(&cells, &reading->contents);
    if (status == BNDG_OK)
        status = bndgi_faces_collect(&faces, &cells);
    if (status == BNDG_OK && periodic != NULL) {
        status = bndgi_check_periodic_names(&faces, periodic);
        reading->misnamed = status != BNDG_OK;
    }
    if (status == BNDG_OK)
        status = bndgi_cells_create_mesh(&cells, mesh);
    if (status == BNDG_OK)
        status = periodic != NULL && *periodic != '\0'
                     ? bndgi_name_and_join_boundaries(&faces, periodic, *mesh)
                     : bndgi_faces_name_boundaries(&faces, *mesh);
    bndgi_faces_free(&faces);
    bndgi_cells_free(&cells);
    return status;
}

bndg_status bndg_mesh_read_gmsh(bndg_mesh **mesh, const char *path, const char *periodic) {
    REQUIRE_POINTER(mesh);
    *mesh = NULL;
    REQUIRE_POINTER(path);
    Traps traps; /* a file may hold any number */
    suspend_traps(&traps);
    Reading reading = {path, bndgi_contents_empty(), false};
    bndg_status status = bndgi_read_file(path, read_contents, &reading);
    if (status == BNDG_OK)
        status = make_mesh(&reading, periodic, mesh);
    bndgi_contents_free(&reading.contents);
    resume_traps(&traps);
    if (status == BNDG_OK)
        return BNDG_OK;
    bndg_mesh_destroy(*mesh);
    *mesh = NULL;
    if (status == BNDG_ERROR_IO || status == BNDG_ERROR_MEMORY)
        return status;
    return FAIL(reading.misnamed ? BNDG_ERROR_ARGUMENT : BNDG_ERROR_FORMAT, "%.*s: %s",
                PATH_SHOWN / 2, path, bndg_last_error());
}
