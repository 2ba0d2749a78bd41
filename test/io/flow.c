#include "io/flow.h"

#include "base/status.h"

#include <stdlib.h>
#include <string.h>

const CellPlan FIXTURE_CELLS = {2, 2, {1, 1}, true, 0.1, 0.05, 0.3};

FlowPlan flow_plan(int dim) {
    return (FlowPlan){.dim = dim,
                      .degree = 2,
                      .elements = {3, 2, 2},
                      .upper = {3, 2, 1},
                      .gamma2 = 3,
                      .p_inf2 = 2.5,
                      .threads = 1};
}

typedef struct {
    bndg_eos *gases[2];
    bndg_model *model;
    bndg_mesh *mesh;
    bndg_basis *basis;
} Parts;

static bndg_status assemble(Flow *flow, const FlowPlan *plan, Parts *parts) {
    TRY(bndg_eos_create_stiffened(&parts->gases[0], 1.4, 0, 1));
    TRY(bndg_eos_create_stiffened(&parts->gases[1], plan->gamma2, plan->p_inf2, 2));
    TRY(bndg_model_create(&parts->model, parts->gases[0], parts->gases[1]));
    TRY(bndg_basis_create_lobatto(&parts->basis, plan->degree));
    if (plan->cells != NULL)
        TRY(create_cell_mesh(&parts->mesh, plan->cells));
    else
        TRY(bndg_mesh_create_box(&parts->mesh, plan->dim, plan->lower, plan->upper,
                                 plan->elements));
    TRY(bndg_mesh_set_geometry(parts->mesh, plan->geometry));
    if (plan->periodic[0] != NULL)
        TRY(bndg_mesh_set_periodic(parts->mesh, plan->periodic[0], plan->periodic[1]));
    if (plan->communicator != NULL)
        TRY(bndg_mesh_partition(parts->mesh, plan->communicator));
    TRY(bndg_scheme_create(&flow->scheme, parts->model, parts->mesh, parts->basis));
    if (plan->baseline)
        TRY(bndg_scheme_set_isa(flow->scheme, BNDG_ISA_BASELINE));
    TRY(bndg_scheme_set_threads(flow->scheme, plan->threads));
    TRY(bndg_field_create(&flow->field, flow->scheme));
    return bndg_stepper_create(&flow->stepper, flow->scheme, BNDG_SSPRK33);
}

bndg_status flow_create(Flow *flow, const FlowPlan *plan) {
    Parts parts = {0};
    *flow = (Flow){0};
    const bndg_status status = assemble(flow, plan, &parts);
    bndg_eos_destroy(parts.gases[0]);
    bndg_eos_destroy(parts.gases[1]);
    bndg_model_destroy(parts.model);
    bndg_mesh_destroy(parts.mesh);
    bndg_basis_destroy(parts.basis);
    return status;
}

void flow_destroy(Flow *flow) {
    bndg_stepper_destroy(flow->stepper);
    bndg_field_destroy(flow->field);
    bndg_scheme_destroy(flow->scheme);
}

double ramp_value(int dim, int v, const double *x) {
    double value = 0.25 + v / 16.0;
    for (int a = 0; a < dim; a++)
        value += (1 + (v + a) % 3) * x[a] / 64;
    return value;
}

bndg_reply ramp_state(void *context, int dim, size_t n, const double *x, double *primitive) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM] = {0};
        for (int a = 0; a < dim; a++)
            position[a] = x[(size_t)a * n + i];
        for (int v = 0; v < BNDG_VARIABLES(dim); v++)
            primitive[(size_t)v * n + i] = ramp_value(dim, v, position);
    }
    return BNDG_CONTINUE;
}

bndg_reply blast_state(void *context, int dim, size_t n, const double *x, double *primitive) {
    ramp_state(context, dim, n, x, primitive);
    for (size_t i = 0; i < n; i++) {
        double square = 0;
        for (int a = 0; a < dim; a++)
            square += x[(size_t)a * n + i] * x[(size_t)a * n + i];
        if (square < 1.7) {
            primitive[i] = 0.75;
            for (int phase = 1; phase <= 2; phase++)
                primitive[(size_t)BNDG_INDEX_PRESSURE(dim, phase) * n + i] = 3;
        }
    }
    return BNDG_CONTINUE;
}

bool same_fields(const Flow *a, const Flow *b) {
    const size_t nodes = bndg_scheme_nodes(a->scheme);
    const size_t elements = nodes / bndg_scheme_element_nodes(a->scheme);
    const size_t size = BNDG_MAX_VARIABLES * nodes * sizeof(double);
    void *first = calloc(1, size), *second = calloc(1, size);
    const bool same =
        bndg_field_get_values(a->field, BNDG_CONSERVED, 0, elements, first) == BNDG_OK &&
        bndg_field_get_values(b->field, BNDG_CONSERVED, 0, elements, second) == BNDG_OK &&
        memcmp(first, second, size) == 0 && bndg_field_time(a->field) == bndg_field_time(b->field);
    free(first);
    free(second);
    return same;
}
