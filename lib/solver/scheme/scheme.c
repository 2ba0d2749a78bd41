/* A scheme's life, and how it is executed. */
#include "solver/scheme/scheme.h"

#include "mesh/collective.h"
#include "space/geometry.h"

static bndg_status use_threads(bndg_scheme *scheme, Threads threads) {
    REQUIRE(threads.count >= 1 && threads.count <= BNDG_MAX_THREADS,
            "the number of threads is %d; it must be from 1 to %d", threads.count,
            BNDG_MAX_THREADS);
    TRY(check_idle(scheme));
    Workers *workers;
    TRY(bndgi_workers_create(&workers, scheme->layout, scheme->isa, threads));
    bndgi_workers_destroy(scheme->workers);
    scheme->workers = workers;
    scheme->threads = threads;
    return BNDG_OK;
}

static bndg_status use_isa(bndg_scheme *scheme, Isa isa) {
    Layout *layout;
    Workers *workers;
    TRY(bndgi_layout_create(&layout, &scheme->space, isa));
    const bndg_status status = bndgi_workers_create(&workers, layout, isa, scheme->threads);
    if (status != BNDG_OK) {
        bndgi_layout_destroy(layout);
        return status;
    }
    bndgi_workers_destroy(scheme->workers);
    bndgi_layout_destroy(scheme->layout);
    scheme->workers = workers;
    scheme->layout = layout;
    scheme->isa = isa;
    return BNDG_OK;
}

static bndg_status build(bndg_scheme **handle, bndg_model *model, bndg_mesh *mesh,
                         bndg_basis *basis) {
    TRY(ALLOCATE(*handle, 1));
    bndg_scheme *scheme = *handle;
    add_owner(&model->owners);
    add_owner(&mesh->owners);
    add_owner(&basis->owners);
    scheme->model = model;
    scheme->mesh = mesh;
    scheme->basis = basis;
    bndgi_space_set(&scheme->space, mesh, &basis->description);
    scheme->threads.count = 1;
    TRY(ALLOCATE(scheme->conditions, (size_t)mesh->boundaries + 1));
    scheme->conditions[mesh->boundaries].kind = BNDG_BOUNDARY_WALL;
    TRY(bndg_scheme_set_preset(scheme, BNDG_PRESET_ROBUST));
    return use_isa(scheme, model->widest_isa);
}

bndg_status bndg_scheme_create(bndg_scheme **scheme, bndg_model *model, bndg_mesh *mesh,
                               bndg_basis *basis) {
    REQUIRE_POINTER(scheme);
    *scheme = NULL;
    REQUIRE_POINTER(model);
    REQUIRE_POINTER(mesh);
    REQUIRE_POINTER(basis);
    const bndg_status status = bndgi_agree(mesh, build(scheme, model, mesh, basis));
    if (status == BNDG_OK) {
        atomic_store(&mesh->frozen, true);
    } else {
        bndg_scheme_destroy(*scheme);
        *scheme = NULL;
    }
    return status;
}

void bndg_scheme_destroy(bndg_scheme *scheme) {
    if (scheme == NULL || !remove_owner(&scheme->owners))
        return;
    bndgi_workers_destroy(scheme->workers);
    bndgi_layout_destroy(scheme->layout);
    bndg_limiter_destroy(scheme->limiter);
    bndg_flux_destroy(scheme->surface_flux);
    bndg_flux_destroy(scheme->volume_flux);
    bndg_basis_destroy(scheme->basis);
    bndg_mesh_destroy(scheme->mesh);
    bndg_model_destroy(scheme->model);
    free(scheme->varying);
    free(scheme->conditions);
    free(scheme);
}

const bndg_mesh *bndg_scheme_mesh(const bndg_scheme *scheme) {
    return scheme != NULL ? scheme->mesh : NULL;
}

size_t bndg_scheme_element_nodes(const bndg_scheme *scheme) {
    return scheme != NULL ? scheme->space.element_nodes : 0;
}

size_t bndg_scheme_nodes(const bndg_scheme *scheme) {
    return scheme != NULL ? scheme->space.elements * scheme->space.element_nodes : 0;
}

bndg_status bndg_scheme_get_nodes(const bndg_scheme *scheme, size_t first, size_t count, double *x,
                                  double *weights) {
    REQUIRE_POINTER(scheme);
    TRY(bndgi_mesh_check_elements(scheme->mesh, first, count));
    if (x != NULL)
        bndgi_node_positions(&scheme->space, first, count, NODES_EXACT, x);
    if (weights != NULL)
        bndgi_node_weights(&scheme->space, first, count, weights);
    return BNDG_OK;
}

_Static_assert((int)BNDG_ISA_AVX2 == ISA_AVX2 && (int)BNDG_ISA_AVX512 == ISA_AVX512,
               "the public and the private names of instruction sets agree");

bndg_status bndg_scheme_set_isa(bndg_scheme *scheme, bndg_isa isa) {
    REQUIRE_POINTER(scheme);
    REQUIRE_ENUM(isa, BNDG_ISA_AVX512);
    if ((Isa)isa > scheme->model->widest_isa)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "this processor lacks %s",
                    isa == BNDG_ISA_AVX2 ? "AVX2 with FMA" : "AVX-512");
    if (scheme->fields != NULL)
        return FAIL(BNDG_ERROR_UNSUPPORTED,
                    "the instruction set cannot change while the scheme has a field or a stepper");
    return use_isa(scheme, (Isa)isa);
}

bndg_isa bndg_scheme_isa(const bndg_scheme *scheme) {
    return scheme != NULL ? (bndg_isa)scheme->isa : BNDG_ISA_BASELINE;
}

bndg_status bndg_scheme_set_threads(bndg_scheme *scheme, int threads) {
    REQUIRE_POINTER(scheme);
    return use_threads(scheme, (Threads){threads, NULL, NULL});
}

bndg_status bndg_scheme_set_parallel_for(bndg_scheme *scheme, int threads,
                                         bndg_parallel_for_fn parallel_for, void *context) {
    REQUIRE_POINTER(scheme);
    REQUIRE_POINTER(parallel_for);
    return use_threads(scheme, (Threads){threads, parallel_for, context});
}
