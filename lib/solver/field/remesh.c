#include "solver/field/remesh.h"

bndg_status bndgi_remesh_prepare(Remesh *remesh, bndg_scheme *scheme, bndg_mesh *mesh) {
    *remesh = (Remesh){.scheme = scheme, .mesh = mesh};
    Space space;
    bndgi_space_set(&space, mesh, &scheme->basis->description);
    TRY(bndgi_layout_create(&remesh->layout, &space, scheme->isa));
    TRY(bndgi_workers_create(&remesh->workers, remesh->layout, scheme->isa, scheme->threads));
    size_t fields = 0;
    for (const bndg_field *field = scheme->fields; field != NULL; field = field->next)
        fields++;
    TRY(ALLOCATE(remesh->solutions, fields));
    for (const bndg_field *field = scheme->fields; field != NULL; field = field->next) {
        Solution *solution = &remesh->solutions[remesh->fields++];
        solution->time = field->solution.time;
        solution->initial = field->solution.initial;
        solution->initial.far_field = NULL;
        TRY(bndgi_solution_allocate(solution, remesh->layout));
    }
    return BNDG_OK;
}

void bndgi_remesh_swap(Remesh *remesh) {
    bndg_scheme *scheme = remesh->scheme;
    const Remesh next = *remesh;
    remesh->mesh = scheme->mesh;
    remesh->layout = scheme->layout;
    remesh->workers = scheme->workers;
    scheme->mesh = next.mesh;
    scheme->layout = next.layout;
    scheme->workers = next.workers;
    scheme->space = next.layout->space;
    Solution *solution = remesh->solutions;
    for (bndg_field *field = scheme->fields; field != NULL; field = field->next, solution++) {
        const Solution old = field->solution;
        field->solution = *solution;
        *solution = old;
        field->revision++;
    }
}

void bndgi_remesh_release(Remesh *remesh) {
    for (size_t i = 0; i < remesh->fields; i++)
        bndgi_solution_release(&remesh->solutions[i]);
    free(remesh->solutions);
    bndgi_workers_destroy(remesh->workers);
    bndgi_layout_destroy(remesh->layout);
    bndg_mesh_destroy(remesh->mesh);
}
