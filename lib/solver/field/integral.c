/* Totals and norms of a field. */
#include "mesh/collective.h"
#include "solver/field/chunk.h"
#include "solver/parts/model.h"
#include "solver/scheme/capillary.h"
#include "solver/scheme/sweep.h"
#include "space/geometry.h"

#include <math.h>

/* A sum that keeps what rounding loses, so that its error does not grow with the mesh. */
typedef struct {
    double rounded, lost;
} Sum;

/* Knuth's two-sum. */
static void add(Sum *sum, double term) {
    const double rounded = sum->rounded + term, taken = rounded - sum->rounded;
    sum->lost += (sum->rounded - (rounded - taken)) + (term - taken);
    sum->rounded = rounded;
}

static bndg_status sum_over_ranks(const bndg_mesh *mesh, Sum sum, double *value) {
    *value = isfinite(sum.rounded) ? sum.rounded + sum.lost : sum.rounded;
    return bndgi_reduce(mesh, BNDG_REDUCE_SUM, 1, value);
}

/* ---- Totals ---- */

typedef struct {
    bndg_total kind;
    Sum sum;
} Total;

/* The conserved variable that a phase adds to a total; -1 for none. */
static int conserved_index(int dim, bndg_total kind, int phase) {
    if (kind == BNDG_TOTAL_ENERGY)
        return BNDG_INDEX_ENERGY(dim, phase);
    if (kind == BNDG_TOTAL_MASS1 || kind == BNDG_TOTAL_MASS2)
        return phase == (kind == BNDG_TOTAL_MASS1 ? 1 : 2) ? BNDG_INDEX_MASS(dim, phase) : -1;
    const int axis = (int)kind - BNDG_TOTAL_MOMENTUM_X;
    return axis < dim ? BNDG_INDEX_MOMENTUM(dim, phase, axis) : -1;
}

static bndg_status set_entropy(const Chunk *chunk, int phase) {
    const bndg_scheme *scheme = chunk->field->scheme;
    bndgi_chunk_set_thermodynamics(chunk, phase);
    const bndg_eos *eos = scheme->model->eos[phase - 1];
    TRY(bndg_eos_entropy(eos, chunk->n, chunk->rho, chunk->e, chunk->values));
    const double *mass = chunk_variable(chunk, BNDG_INDEX_MASS(scheme->space.dim, phase));
    for (size_t i = 0; i < chunk->n; i++)
        chunk->values[i] *= -mass[i];
    return BNDG_OK;
}

/* Fills the chunk's values with what a unit of volume holds of a total in one phase. */
static bndg_status set_density(const Chunk *chunk, bndg_total kind, int phase) {
    if (kind == BNDG_TOTAL_ENTROPY)
        return set_entropy(chunk, phase);
    if (kind == BNDG_TOTAL_KINETIC_ENERGY) {
        for (size_t i = 0; i < chunk->n; i++)
            chunk->values[i] = bndgi_chunk_kinetic_energy(chunk, phase, i);
        return BNDG_OK;
    }
    const int index = conserved_index(chunk->field->scheme->space.dim, kind, phase);
    for (size_t i = 0; i < chunk->n; i++)
        chunk->values[i] = index >= 0 ? chunk_variable(chunk, index)[i] : 0;
    return BNDG_OK;
}

static bndg_status add_to_total(const Chunk *chunk, void *data) {
    Total *total = data;
    TRY(bndgi_chunk_load(chunk, BNDG_CONSERVED));
    bndgi_node_weights(&chunk->field->scheme->space, chunk->first, chunk->count, chunk->weights);
    for (int phase = 1; phase <= 2; phase++) {
        TRY(set_density(chunk, total->kind, phase));
        for (size_t i = 0; i < chunk->n; i++)
            add(&total->sum, chunk->weights[i] * chunk->values[i]);
    }
    return BNDG_OK;
}

static bndg_status add_surface_energy(const Chunk *chunk, void *data) {
    Total *total = data;
    const bndg_scheme *scheme = chunk->field->scheme;
    const size_t nodes = scheme->space.element_nodes;
    bndgi_node_weights(&scheme->space, chunk->first, chunk->count, chunk->weights);
    for (size_t i = 0; i < chunk->n && scheme->model->description.surface_tension > 0; i++)
        add(&total->sum, scheme->model->description.surface_tension * chunk->weights[i] *
                             area_density(scheme->layout, chunk->first + i / nodes, i % nodes));
    return BNDG_OK;
}

static bndg_status check_total(const bndg_field *field, bndg_total total, const double *value) {
    TRY(bndgi_field_check(field));
    REQUIRE((unsigned)total <= BNDG_TOTAL_SURFACE_ENERGY, "total %d is unknown", (int)total);
    REQUIRE(value != NULL, "bndg_field_get_total: value is NULL");
    return BNDG_OK;
}

bndg_status bndg_field_get_total(const bndg_field *field, bndg_total total, double *value) {
    REQUIRE_POINTER(field);
    bndg_scheme *scheme = field->scheme;
    const bool of_surface = total == BNDG_TOTAL_SURFACE_ENERGY;
    Total own = {.kind = total};
    TRY(bndgi_agree(scheme->mesh, check_total(field, total, value)));
    if (of_surface && scheme->model->description.surface_tension > 0)
        TRY(bndgi_measure_interface(scheme, &field->solution));
    TRY(bndgi_agree(scheme->mesh,
                    bndgi_visit_chunks(field, 0, scheme->space.elements,
                                       of_surface ? add_surface_energy : add_to_total, &own)));
    return sum_over_ranks(scheme->mesh, own.sum, value);
}

/* ---- Norms ---- */

typedef struct {
    bndg_integrand_fn integrand;
    void *context;
    Sum magnitudes, squares;
    double maximum;
} Norms;

static bndg_status call_integrand(const Chunk *chunk, const Norms *norms) {
    const bndg_scheme *scheme = chunk->field->scheme;
    TRY(bndgi_chunk_load(chunk, BNDG_PRIMITIVE));
    bndgi_node_positions(&scheme->space, chunk->first, chunk->count, NODES_INSIDE, chunk->x);
    const bndg_reply reply = norms->integrand(norms->context, scheme->space.dim, chunk->n, chunk->x,
                                              chunk->states, chunk->values);
    return bndgi_reply_status(reply, "integrand");
}

static bndg_status refuse_value(const Chunk *chunk, size_t i) {
    const bndg_scheme *scheme = chunk->field->scheme;
    const size_t nodes = scheme->space.element_nodes;
    return FAIL(BNDG_ERROR_CALLBACK, "the integrand is %g at node %zu of element %zu",
                chunk->values[i], i % nodes,
                bndgi_mesh_global_id(scheme->mesh, chunk->first + i / nodes));
}

static bndg_status add_to_norms(const Chunk *chunk, void *data) {
    Norms *norms = data;
    TRY(call_integrand(chunk, norms));
    bndgi_node_weights(&chunk->field->scheme->space, chunk->first, chunk->count, chunk->weights);
    for (size_t i = 0; i < chunk->n; i++) {
        const double magnitude = fabs(chunk->values[i]);
        if (!isfinite(magnitude))
            return refuse_value(chunk, i);
        add(&norms->magnitudes, chunk->weights[i] * magnitude);
        add(&norms->squares, chunk->weights[i] * magnitude * magnitude);
        norms->maximum = magnitude > norms->maximum ? magnitude : norms->maximum;
    }
    return BNDG_OK;
}

static bndg_status sum_own_norms(const bndg_field *field, Norms *norms) {
    TRY(bndgi_field_check(field));
    REQUIRE(norms->integrand != NULL, "bndg_field_get_norms: integrand is NULL");
    bndg_scheme *scheme = field->scheme;
    scheme->pins++;
    const bndg_status status =
        bndgi_visit_chunks(field, 0, scheme->space.elements, add_to_norms, norms);
    scheme->pins--;
    return status;
}

bndg_status bndg_field_get_norms(const bndg_field *field, bndg_integrand_fn integrand,
                                 void *context, double *l1, double *l2, double *maximum) {
    REQUIRE_POINTER(field);
    const bndg_mesh *mesh = field->scheme->mesh;
    Norms own = {.integrand = integrand, .context = context};
    TRY(bndgi_agree(mesh, sum_own_norms(field, &own)));
    double magnitudes = 0, squares = 0;
    TRY(sum_over_ranks(mesh, own.magnitudes, &magnitudes));
    TRY(sum_over_ranks(mesh, own.squares, &squares));
    TRY(bndgi_reduce_highest(mesh, 1, &own.maximum));
    if (l1 != NULL)
        *l1 = magnitudes;
    if (l2 != NULL)
        *l2 = sqrt(squares);
    if (maximum != NULL)
        *maximum = own.maximum;
    return BNDG_OK;
}
