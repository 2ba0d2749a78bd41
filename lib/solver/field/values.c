/* A field's values, from the host and back. */
#include "mesh/collective.h"
#include "physics/inadmissible.h"
#include "solver/field/field.h"
#include "solver/field/regions.h"
#include "solver/parts/trace.h"
#include "space/geometry.h"

#include <string.h>

enum {
    BLOCK_NODES = 4096 /* no fewer than in the largest element */
};

/* Refuses an inadmissible state among those of the elements first, ..., first + count - 1. */
static bndg_status check_nodes(const bndg_field *field, bndg_variables variables, size_t first,
                               size_t count, const double *states) {
    const bndg_scheme *scheme = field->scheme;
    const size_t nodes = scheme->space.element_nodes, n = count * nodes;
    const size_t bad = point_kernels(scheme->model, scheme->space.dim)
                           ->find_inadmissible(&scheme->model->description, n, variables, states);
    if (bad == n)
        return BNDG_OK;
    char place[PLACE_SIZE], reason[REASON_SIZE];
    bndgi_describe_node(&scheme->space, first + bad / nodes, bad % nodes, place);
    bndgi_describe_inadmissible(&scheme->model->description, scheme->space.dim, variables,
                                states + bad, n, reason);
    return FAIL(BNDG_ERROR_INADMISSIBLE, "inadmissible state in %s, time %g: %s", place,
                field->solution.time, reason);
}

static void store_elements(bndg_field *field, size_t first, size_t count, const double *conserved) {
    const size_t nodes = field->scheme->space.element_nodes;
    for (size_t e = 0; e < count; e++)
        bndgi_solution_store(&field->solution, first + e, conserved + e * nodes, count * nodes);
}

/* After the host has replaced the values in the course of a run. If it has only put back those
 * that were there, all that the last step found out about them still holds. Collective. */
static bndg_status note_replacement(bndg_field *field, bool same) {
    double changed = !same;
    field->revision++;
    TRY(bndgi_reduce_highest(field->scheme->mesh, 1, &changed));
    if (changed == 0)
        return BNDG_OK;
    for (size_t e = 0; e < field->scheme->space.elements; e++)
        bndgi_solution_set_blending(&field->solution, e, 0);
    note_change(field, field->provenance == FROM_A_STEP ? FROM_THE_HOST : field->provenance);
    return BNDG_OK;
}

/* Collective. */
static bndg_status remember_alpha_range(bndg_field *field) {
    const bndg_scheme *scheme = field->scheme;
    const size_t lanes = scheme->layout->lanes, values = (size_t)scheme->space.variables * lanes;
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t node = 0; node < scheme->layout->batches * scheme->space.element_nodes; node++)
        for (size_t lane = 0; lane < lanes; lane++) {
            lowest = fmin(lowest, field->solution.values[node * values + lane]);
            highest = fmax(highest, field->solution.values[node * values + lane]);
        }
    TRY(bndgi_reduce_extremes(scheme->mesh, 1, &lowest, &highest));
    field->solution.initial.alpha_min = lowest;
    field->solution.initial.alpha_max = highest;
    return BNDG_OK;
}

/* Takes the values as the initial data. Collective. */
static bndg_status remember_initial_data(bndg_field *field) {
    const bndg_scheme *scheme = field->scheme;
    for (size_t element = 0; element < scheme->space.elements; element++)
        for (int side = 0; side < 2 * scheme->space.dim; side++)
            for (FarField which = 0; which < FAR_FIELDS; which++) {
                double *far_field =
                    bndgi_solution_far_field(&field->solution, which, element, side);
                if (far_field != NULL)
                    bndgi_solution_load_side(&field->solution, element, side, 1, far_field);
            }
    TRY(remember_alpha_range(field));
    TRY(bndgi_solution_find_stream(&field->solution));
    field->filled = true;
    return BNDG_OK;
}

/* Primitive states come from the host's function, or else from one array of all nodes. */
typedef struct {
    bndg_state_fn function;
    void *context;
    const double *array;
    Cutter *cutter; /* of the function's regions, or NULL */
} Supplier;

static bndg_status supply(const bndg_scheme *scheme, const Supplier *from, size_t first,
                          size_t count, double *x, double *primitive) {
    const size_t nodes = scheme->space.element_nodes, n = count * nodes;
    if (from->array != NULL) {
        for (size_t v = 0; v < (size_t)scheme->space.variables; v++)
            memcpy(primitive + v * n, from->array + (v * scheme->space.elements + first) * nodes,
                   n * sizeof(double));
        return BNDG_OK;
    }
    bndgi_node_positions(&scheme->space, first, count, NODES_INSIDE, x);
    memset(primitive, 0, count * element_values(&scheme->space) * sizeof(double));
    return bndgi_reply_status(from->function(from->context, scheme->space.dim, n, x, primitive),
                              "initial state");
}

static bndg_status fill_blocks(bndg_field *field, const Supplier *from, double *x, double *states) {
    const bndg_scheme *scheme = field->scheme;
    const size_t block = BLOCK_NODES / scheme->space.element_nodes;
    for (size_t first = 0; first < scheme->space.elements; first += block) {
        const size_t count =
            scheme->space.elements - first < block ? scheme->space.elements - first : block;
        TRY(supply(scheme, from, first, count, x, states));
        TRY(bndgi_add_traces(scheme->model, scheme->space.dim, count * scheme->space.element_nodes,
                             states));
        TRY(check_nodes(field, BNDG_PRIMITIVE, first, count, states));
        if (from->cutter != NULL)
            TRY(bndgi_cut_elements(from->cutter, first, count, x, states));
        TRY(point_kernels(scheme->model, scheme->space.dim)
                ->convert(&scheme->model->description, count * scheme->space.element_nodes,
                          BNDG_PRIMITIVE, states, states));
        /* Rounding can lose a pressure that is tiny beside the other energies. */
        TRY(check_nodes(field, BNDG_CONSERVED, first, count, states));
        store_elements(field, first, count, states);
    }
    return BNDG_OK;
}

/* Makes primitive states the initial data of a field whose values may be lost. Collective. */
static bndg_status fill(bndg_field *field, const Supplier *from) {
    bndg_scheme *scheme = field->scheme;
    double *buffer;
    bndg_status status =
        ALLOCATE(buffer, BLOCK_NODES * (size_t)(scheme->space.dim + scheme->space.variables));
    scheme->pins++;
    if (status == BNDG_OK)
        status = fill_blocks(field, from, buffer, buffer + BLOCK_NODES * (size_t)scheme->space.dim);
    scheme->pins--;
    free(buffer);
    TRY(bndgi_agree(scheme->mesh, status));
    if (from->cutter != NULL)
        TRY(bndgi_cutter_set_radii(from->cutter));
    return remember_initial_data(field);
}

/* Collective. */
static bndg_status take_values(bndg_field *field, bndg_field *other) {
    double *former = field->solution.values;
    const bool same = bndgi_solutions_agree(&field->solution, &other->solution);
    field->solution.values = other->solution.values;
    other->solution.values = former;
    return note_replacement(field, same);
}

/* Fills a second field, if need be, so that a failure loses nothing. */
static bndg_status replace(bndg_field *field, const Supplier *from) {
    if (!field->filled)
        return fill(field, from);
    bndg_field *fresh;
    TRY(bndg_field_create(&fresh, field->scheme));
    fresh->solution.time = field->solution.time;
    bndg_status status = fill(fresh, from);
    if (status == BNDG_OK && from->array == NULL)
        bndgi_field_adopt(field, fresh, FROM_INITIAL_DATA);
    else if (status == BNDG_OK)
        status = take_values(field, fresh);
    bndg_field_destroy(fresh);
    return status;
}

bndg_status bndg_field_set_primitive(bndg_field *field, bndg_state_fn state, void *context) {
    REQUIRE_POINTER(field);
    REQUIRE_POINTER(state);
    TRY(check_idle(field->scheme));
    if (field->regions.locate == NULL)
        return replace(field, &(Supplier){state, context, NULL, NULL});
    Cutter cutter;
    bndg_status status = bndgi_agree(
        field->scheme->mesh,
        bndgi_cutter_prepare(&cutter, field->scheme, field->regions, state, context, BLOCK_NODES));
    if (status == BNDG_OK)
        status = replace(field, &(Supplier){state, context, NULL, &cutter});
    bndgi_cutter_release(&cutter);
    return status;
}

bndg_status bndg_field_set_values(bndg_field *field, bndg_variables variables,
                                  const double *values) {
    REQUIRE_POINTER(field);
    REQUIRE_POINTER(values);
    REQUIRE(variables == BNDG_PRIMITIVE || variables == BNDG_CONSERVED,
            "a field is set from primitive or conserved variables");
    TRY(check_idle(field->scheme));
    if (variables == BNDG_PRIMITIVE)
        return replace(field, &(Supplier){NULL, NULL, values, NULL});
    const bndg_scheme *scheme = field->scheme;
    TRY(bndgi_agree(scheme->mesh,
                    check_nodes(field, variables, 0, scheme->space.elements, values)));
    const bool same = bndgi_solution_holds(&field->solution, values);
    store_elements(field, 0, scheme->space.elements, values);
    return field->filled ? note_replacement(field, same) : remember_initial_data(field);
}

bndg_status bndg_field_get_values(const bndg_field *field, bndg_variables variables, size_t first,
                                  size_t count, double *values) {
    TRY(bndgi_field_check(field));
    REQUIRE_ENUM(variables, BNDG_ENTROPIC);
    REQUIRE_POINTER(values);
    const bndg_scheme *scheme = field->scheme;
    TRY(bndgi_mesh_check_elements(scheme->mesh, first, count));
    const size_t n = count * scheme->space.element_nodes;
    for (size_t e = 0; e < count; e++)
        bndgi_solution_load(&field->solution, first + e, values + e * scheme->space.element_nodes,
                            n);
    if (variables == BNDG_CONSERVED)
        return BNDG_OK;
    return bndg_model_convert(scheme->model, scheme->space.dim, n, BNDG_CONSERVED, values,
                              variables, values);
}
