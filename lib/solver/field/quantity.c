/* Quantities derived from a field at its nodes, and their ranges. */
#include "solver/field/quantity.h"

#include "mesh/collective.h"
#include "solver/parts/model.h"
#include "space/geometry.h"

#include <math.h>

const char *bndg_quantity_name(bndg_quantity quantity) {
    static const char names[][sizeof "density_gradient"] = {
        "alpha1",   "rho1", "u1", "v1", "w1", "p1",      "T1",       "rho2",
        "u2",       "v2",   "w2", "p2", "T2", "density", "pressure", "density_gradient",
        "blending", "level"};
    return (size_t)quantity < sizeof names / sizeof *names ? names[quantity] : NULL;
}

bndg_status bndgi_check_quantity(const bndg_field *field, bndg_quantity quantity) {
    REQUIRE(bndg_quantity_name(quantity) != NULL, "quantity %d is unknown", (int)quantity);
    return bndgi_field_check(field);
}

/* The place of a quantity among the primitive variables; -1 for a velocity that the mesh lacks. */
static int primitive_index(int dim, bndg_quantity quantity) {
    if (quantity == BNDG_ALPHA1)
        return BNDG_INDEX_ALPHA1;
    if (quantity == BNDG_P1 || quantity == BNDG_P2)
        return BNDG_INDEX_PRESSURE(dim, quantity == BNDG_P1 ? 1 : 2);
    const int phase = quantity < BNDG_RHO2 ? 1 : 2;
    const int after_density = (int)quantity - (phase == 1 ? BNDG_RHO1 : BNDG_RHO2);
    return after_density <= dim ? BNDG_INDEX_DENSITY(dim, phase) + after_density : -1;
}

static bndg_status get_primitive(const Chunk *chunk, bndg_quantity quantity, double *values) {
    const int index = primitive_index(chunk->field->scheme->space.dim, quantity);
    TRY(bndgi_chunk_load(chunk, BNDG_PRIMITIVE));
    for (size_t i = 0; i < chunk->n; i++)
        values[i] = index >= 0 ? chunk_variable(chunk, index)[i] : 0;
    return BNDG_OK;
}

static bndg_status get_temperature(const Chunk *chunk, int phase, double *values) {
    TRY(bndgi_chunk_load(chunk, BNDG_CONSERVED));
    bndgi_chunk_set_thermodynamics(chunk, phase);
    const bndg_eos *eos = chunk->field->scheme->model->eos[phase - 1];
    return bndg_eos_evaluate(eos, chunk->n, chunk->rho, chunk->e, NULL, NULL, values);
}

static bndg_status get_density(const Chunk *chunk, double *values) {
    const int dim = chunk->field->scheme->space.dim;
    TRY(bndgi_chunk_load(chunk, BNDG_CONSERVED));
    const double *mass1 = chunk_variable(chunk, BNDG_INDEX_MASS(dim, 1));
    const double *mass2 = chunk_variable(chunk, BNDG_INDEX_MASS(dim, 2));
    for (size_t i = 0; i < chunk->n; i++)
        values[i] = mass1[i] + mass2[i];
    return BNDG_OK;
}

static bndg_status get_pressure(const Chunk *chunk, double *values) {
    const int dim = chunk->field->scheme->space.dim;
    TRY(bndgi_chunk_load(chunk, BNDG_PRIMITIVE));
    const double *alpha1 = chunk_variable(chunk, BNDG_INDEX_ALPHA1);
    const double *p1 = chunk_variable(chunk, BNDG_INDEX_PRESSURE(dim, 1));
    const double *p2 = chunk_variable(chunk, BNDG_INDEX_PRESSURE(dim, 2));
    for (size_t i = 0; i < chunk->n; i++)
        values[i] = alpha1[i] * p1[i] + (1 - alpha1[i]) * p2[i];
    return BNDG_OK;
}

static bndg_status get_density_gradient(const Chunk *chunk, double *values) {
    const bndg_scheme *scheme = chunk->field->scheme;
    const size_t nodes = scheme->space.element_nodes;
    TRY(get_density(chunk, chunk->rho));
    for (size_t k = 0; k < chunk->count; k++)
        bndgi_gradient_lengths(&scheme->space, chunk->first + k, &chunk->rho[k * nodes],
                               &values[k * nodes]);
    return BNDG_OK;
}

static bndg_status get_by_element(const Chunk *chunk, bndg_quantity quantity, double *values) {
    const bndg_scheme *scheme = chunk->field->scheme;
    for (size_t element = chunk->first; element < chunk->first + chunk->count; element++) {
        const double value = quantity == BNDG_LEVEL
                                 ? element_level(scheme->mesh, element)
                                 : *bndgi_solution_blending(&chunk->field->solution, element);
        for (size_t i = 0; i < scheme->space.element_nodes; i++)
            *values++ = value;
    }
    return BNDG_OK;
}

bndg_status bndgi_chunk_get_quantity(const Chunk *chunk, bndg_quantity quantity, double *values) {
    switch (quantity) {
    case BNDG_T1:
        return get_temperature(chunk, 1, values);
    case BNDG_T2:
        return get_temperature(chunk, 2, values);
    case BNDG_DENSITY:
        return get_density(chunk, values);
    case BNDG_PRESSURE:
        return get_pressure(chunk, values);
    case BNDG_DENSITY_GRADIENT:
        return get_density_gradient(chunk, values);
    case BNDG_BLENDING:
    case BNDG_LEVEL:
        return get_by_element(chunk, quantity, values);
    default:
        return get_primitive(chunk, quantity, values);
    }
}

typedef struct {
    bndg_quantity quantity;
    double *next;
} Output;

static bndg_status append(const Chunk *chunk, void *data) {
    Output *output = data;
    TRY(bndgi_chunk_get_quantity(chunk, output->quantity, output->next));
    output->next += chunk->n;
    return BNDG_OK;
}

bndg_status bndg_field_get_quantity(const bndg_field *field, bndg_quantity quantity, size_t first,
                                    size_t count, double *values) {
    TRY(bndgi_check_quantity(field, quantity));
    TRY(bndgi_mesh_check_elements(field->scheme->mesh, first, count));
    REQUIRE_POINTER(values);
    Output output = {.quantity = quantity};
    output.next = values;
    return bndgi_visit_chunks(field, first, count, append, &output);
}

typedef struct {
    bndg_quantity quantity;
    double lowest, highest;
} Range;

static bndg_status widen(const Chunk *chunk, void *data) {
    Range *range = data;
    TRY(bndgi_chunk_get_quantity(chunk, range->quantity, chunk->values));
    for (size_t i = 0; i < chunk->n; i++) {
        const double value = chunk->values[i];
        range->lowest = value < range->lowest ? value : range->lowest;
        range->highest = value > range->highest ? value : range->highest;
    }
    return BNDG_OK;
}

static bndg_status find_own_range(const bndg_field *field, Range *range, const double *lowest,
                                  const double *highest) {
    TRY(bndgi_check_quantity(field, range->quantity));
    REQUIRE(lowest != NULL && highest != NULL, "bndg_field_get_range: lowest or highest is NULL");
    return bndgi_visit_chunks(field, 0, field->scheme->space.elements, widen, range);
}

bndg_status bndg_field_get_range(const bndg_field *field, bndg_quantity quantity, double *lowest,
                                 double *highest) {
    REQUIRE_POINTER(field);
    const bndg_mesh *mesh = field->scheme->mesh;
    Range range = {quantity, INFINITY, -INFINITY};
    TRY(bndgi_agree(mesh, find_own_range(field, &range, lowest, highest)));
    TRY(bndgi_reduce_extremes(mesh, 1, &range.lowest, &range.highest));
    *lowest = range.lowest;
    *highest = range.highest;
    return BNDG_OK;
}
