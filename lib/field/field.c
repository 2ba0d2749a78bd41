#include "field/field.h"

#include "mesh/collective.h"
#include "storage/layout.h"

#include <string.h>

static size_t far_field_values(const bndg_scheme *scheme) {
    return scheme->layout->boundary_faces * face_values(scheme);
}

static bndg_status allocate(bndg_field **field, bndg_scheme *scheme) {
    const size_t slots = scheme->layout->batches * scheme->layout->lanes;
    TRY(ALLOCATE(*field, 1));
    add_owner(&scheme->owners);
    scheme->fields++;
    (*field)->scheme = scheme;
    TRY(ALLOCATE((*field)->values, slots * element_values(scheme)));
    TRY(ALLOCATE((*field)->blending, slots));
    return ALLOCATE((*field)->origin.far_field, far_field_values(scheme));
}

bndg_status bndg_field_create(bndg_field **field, bndg_scheme *scheme) {
    REQUIRE_POINTER(field);
    *field = NULL;
    REQUIRE_POINTER(scheme);
    const bndg_status status = bndgi_agree(scheme->mesh, allocate(field, scheme));
    if (status != BNDG_OK) {
        bndg_field_destroy(*field);
        *field = NULL;
    }
    return status;
}

void bndg_field_destroy(bndg_field *field) {
    if (field == NULL)
        return;
    field->scheme->fields--;
    bndg_scheme_destroy(field->scheme);
    free(field->origin.far_field);
    free(field->blending);
    free(field->values);
    free(field);
}

double bndg_field_time(const bndg_field *field) {
    return field != NULL ? field->time : 0;
}

bndg_status bndg_field_set_time(bndg_field *field, double time) {
    REQUIRE_POINTER(field);
    REQUIRE(isfinite(time), "the time is %g; it must be finite", time);
    field->time = time;
    return BNDG_OK;
}

bndg_status bndgi_field_check(const bndg_field *field) {
    REQUIRE(field != NULL, "the field is NULL");
    if (!field->filled)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the field is empty; set its values first");
    return BNDG_OK;
}

static double *first_value(const bndg_field *field, size_t element) {
    const bndg_scheme *scheme = field->scheme;
    return field->values + element_offset(scheme->layout, element, element_values(scheme));
}

void bndgi_field_load(const bndg_field *field, size_t element, double *conserved, size_t stride) {
    const bndg_scheme *scheme = field->scheme;
    const double *value = first_value(field, element);
    for (size_t i = 0; i < scheme->element_nodes; i++)
        for (size_t v = 0; v < (size_t)scheme->variables; v++, value += scheme->layout->lanes)
            conserved[v * stride + i] = *value;
}

static void store_lane(const bndg_scheme *scheme, double *value, const double *conserved,
                       size_t stride) {
    for (size_t i = 0; i < scheme->element_nodes; i++)
        for (size_t v = 0; v < (size_t)scheme->variables; v++, value += scheme->layout->lanes)
            *value = conserved[v * stride + i];
}

void bndgi_field_store(bndg_field *field, size_t element, const double *conserved, size_t stride) {
    const Layout *layout = field->scheme->layout;
    store_lane(field->scheme, first_value(field, element), conserved, stride);
    for (size_t lane = 1; lane < layout->lanes && element < layout->batches; lane++)
        if (is_padding(layout, element, lane))
            store_lane(field->scheme, first_value(field, element) + lane, conserved, stride);
}

void bndgi_field_load_side(const bndg_field *field, size_t element, int side, double *conserved) {
    const bndg_scheme *scheme = field->scheme;
    const size_t variables = (size_t)scheme->variables, lanes = scheme->layout->lanes;
    const double *values = first_value(field, element);
    for (size_t j = 0; j < scheme->face_nodes; j++) {
        const size_t node = (size_t)scheme->layout->side_nodes[side][j];
        for (size_t v = 0; v < variables; v++)
            *conserved++ = values[(node * variables + v) * lanes];
    }
}

double *bndgi_field_blending(const bndg_field *field, size_t element) {
    return field->blending + element_offset(field->scheme->layout, element, 1);
}

double *bndgi_field_far_field(const bndg_field *field, size_t element, int side) {
    const Layout *layout = field->scheme->layout;
    const Link link = link_at(layout, element % layout->batches, side);
    if (link.whole)
        return NULL;
    const Source source = layout->sources[link.index + element / layout->batches];
    if (source.kind != NEIGHBOUR_BOUNDARY)
        return NULL;
    return field->origin.far_field + source.index * face_values(field->scheme);
}

void bndgi_field_swap(bndg_field *a, bndg_field *b) {
    const bndg_field old_a = *a, old_b = *b;
    *a = old_b;
    *b = old_a;
    a->revision = old_a.revision + 1;
    b->revision = old_b.revision + 1;
}

void bndgi_field_swap_values(bndg_field *a, bndg_field *b) {
    const bndg_field old_a = *a;
    a->values = b->values;
    a->blending = b->blending;
    b->values = old_a.values;
    b->blending = old_a.blending;
}

void bndgi_field_copy_origin(bndg_field *to, const bndg_field *from) {
    to->origin.alpha_min = from->origin.alpha_min;
    to->origin.alpha_max = from->origin.alpha_max;
    memcpy(to->origin.contrasts, from->origin.contrasts, sizeof to->origin.contrasts);
    memcpy(to->origin.far_field, from->origin.far_field,
           far_field_values(from->scheme) * sizeof(double));
}
