#include "solver/mesh.h"

#include "process/ranks.h"
#include "solver/edges.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool create_box(Mesh *mesh, const Case *c, const Domain *domain) {
    const Place place = c->places[SECTION_MESH];
    if (!is_stretched(domain))
        return accepts(place, bndg_mesh_create_box(&mesh->handle, domain->dim, domain->lower,
                                                   domain->upper, domain->elements));
    mesh->edges = place_edges(&c->domain, domain);
    return mesh->edges != NULL &&
           accepts(place, bndg_mesh_create_stretched_box(&mesh->handle, domain->dim, mesh->edges,
                                                         domain->elements));
}

/* The reader makes the joins that the file describes. The names to give it are known only from a
 * first reading, so that takes a second. */
static bool take_file(Mesh *mesh, const Case *c) {
    char *names = allocate(c->boundary_count + 1, BNDG_MAX_NAME + 1), *end = names;
    if (names == NULL)
        return false;
    for (size_t b = 0; b < c->boundary_count; b++)
        if (c->boundaries[b].condition->periodic && c->boundaries[b].opposite == NULL)
            end = stpcpy(stpcpy(end, c->boundaries[b].name), "\n");
    mesh->borrowed = end == names;
    if (mesh->borrowed)
        mesh->handle = c->domain.file.mesh;
    const bool ok =
        mesh->borrowed || accepts(c->places[SECTION_BOUNDARY],
                                  bndg_mesh_read_gmsh(&mesh->handle, c->domain.file.path, names));
    free(names);
    return ok;
}

/* ---- Boundaries ---- */

typedef struct {
    const Boundary *patch;
    int dim;
} Region;

static bndg_reply is_inside(void *context, size_t n, const double *array, int *inside) {
    const Region *region = context;
    for (size_t i = 0; i < n; i++) {
        double x[BNDG_MAX_DIM];
        for (int a = 0; a < region->dim; a++)
            x[a] = array[(size_t)a * n + i];
        const double where = expression_evaluate(&region->patch->where, x, 0);
        if (isnan(where))
            return BNDG_FAIL;
        inside[i] = where != 0;
    }
    return BNDG_CONTINUE;
}

static bool add_patch(bndg_mesh *mesh, const Boundary *patch) {
    Region region = {patch, bndg_mesh_dim(mesh)};
    const bndg_status status =
        bndg_mesh_add_patch(mesh, patch->name, patch->whole->name, is_inside, &region);
    if (status == BNDG_ERROR_CALLBACK)
        return REFUSE(patch->place, "the 'where' of [patch %s] is not a number on a face of %s",
                      patch->name, patch->whole->name);
    return accepts(patch->place, status);
}

static bool add_thin_wall(bndg_mesh *mesh, const Boundary *wall) {
    const Place place = wall->condition->place;
    if (wall->condition->periodic)
        return REFUSE(place, "'%s' lies between two cells, so it cannot be periodic", wall->name);
    return accepts(place, bndg_mesh_add_thin_wall(mesh, wall->name));
}

static bool measure_in(const bndg_mesh *mesh, const char *name, BoundarySize *size) {
    for (int b = 0; b < bndg_mesh_boundaries(mesh); b++)
        if (strcmp(bndg_mesh_boundary_name(mesh, b), name) == 0)
            return bndg_mesh_get_boundary_size(mesh, b, &size->faces, &size->size) == BNDG_OK;
    return false;
}

/* What the reader has joined is a boundary only in the mesh of the first reading. */
static bool measure(Mesh *mesh, const Case *c) {
    mesh->sizes = allocate(c->boundary_count, sizeof *mesh->sizes);
    for (size_t b = 0; b < c->boundary_count && mesh->sizes != NULL; b++)
        if (!measure_in(mesh->handle, c->boundaries[b].name, &mesh->sizes[b]))
            measure_in(c->domain.file.mesh, c->boundaries[b].name, &mesh->sizes[b]);
    return mesh->sizes != NULL;
}

static bool shape_boundaries(Mesh *mesh, const Case *c) {
    const Boundary *end = c->boundaries + c->boundary_count;
    for (const Boundary *boundary = c->boundaries; boundary < end; boundary++)
        if ((boundary->thin && !add_thin_wall(mesh->handle, boundary)) ||
            (boundary->whole != NULL && !add_patch(mesh->handle, boundary)))
            return false;
    if (!measure(mesh, c))
        return false;
    for (const Boundary *boundary = c->boundaries; boundary < end; boundary++)
        if (boundary->opposite != NULL && boundary < boundary->opposite &&
            !accepts(
                boundary->condition->place,
                bndg_mesh_set_periodic(mesh->handle, boundary->name, boundary->opposite->name)))
            return false;
    return true;
}

bool mesh_create(Mesh *mesh, const Case *c, const Domain *domain) {
    *mesh = (Mesh){.handle = NULL};
    const Place place = c->places[SECTION_MESH];
    return (is_from_file(domain) ? take_file(mesh, c) : create_box(mesh, c, domain)) &&
           accepts(place, bndg_mesh_set_geometry(mesh->handle, domain->geometry)) &&
           shape_boundaries(mesh, c) &&
           (world.ranks == 1 || accepts(place, bndg_mesh_partition(mesh->handle, &world)));
}

void mesh_destroy(Mesh *mesh) {
    if (!mesh->borrowed)
        bndg_mesh_destroy(mesh->handle);
    free(mesh->edges);
    free(mesh->sizes);
}
