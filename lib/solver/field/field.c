#include "solver/field/field.h"

#include "mesh/collective.h"

static bndg_status allocate(bndg_field **field, bndg_scheme *scheme) {
    TRY(ALLOCATE(*field, 1));
    add_owner(&scheme->owners);
    **field = (bndg_field){.scheme = scheme, .next = scheme->fields, .adapted_until = -INFINITY};
    scheme->fields = *field;
    return bndgi_solution_allocate(&(*field)->solution, scheme->layout);
}

bndg_status bndg_field_create(bndg_field **field, bndg_scheme *scheme) {
    REQUIRE_POINTER(field);
    *field = NULL;
    REQUIRE_POINTER(scheme);
    TRY(check_idle(scheme));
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
    bndgi_solution_release(&field->solution);
    bndg_field **link = &field->scheme->fields;
    while (*link != field)
        link = &(*link)->next;
    *link = field->next;
    bndg_scheme_destroy(field->scheme);
    free(field->regions.radii);
    free(field);
}

double bndg_field_time(const bndg_field *field) {
    return field != NULL ? field->solution.time : 0;
}

bndg_status bndg_field_set_time(bndg_field *field, double time) {
    REQUIRE_POINTER(field);
    REQUIRE(isfinite(time), "the time is %g; it must be finite", time);
    if (time != field->solution.time)
        field->adapted_until = -INFINITY;
    field->solution.time = time;
    return BNDG_OK;
}

bndg_status bndg_field_set_regions(bndg_field *field, int count, bndg_locate_fn locate,
                                   void *context) {
    REQUIRE_POINTER(field);
    TRY(check_idle(field->scheme));
    Regions regions = {0};
    if (locate != NULL) {
        REQUIRE(count > 0, "the count of regions is %d; it must be at least 1", count);
        regions = (Regions){count, locate, context, NULL};
        TRY(ALLOCATE(regions.radii, (size_t)count));
    }
    free(field->regions.radii);
    field->regions = regions;
    return BNDG_OK;
}

double bndg_field_region_radius(const bndg_field *field, int region) {
    const bool known = field != NULL && region >= 0 && region < field->regions.count;
    return known ? field->regions.radii[region] : 0;
}

bndg_status bndgi_field_check(const bndg_field *field) {
    REQUIRE(field != NULL, "the field is NULL");
    if (!field->filled)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the field is empty; set its values first");
    return BNDG_OK;
}

bndg_status bndgi_check_operands(const bndg_scheme *scheme, const bndg_field *field) {
    REQUIRE(scheme != NULL, "the scheme is NULL");
    TRY(bndgi_field_check(field));
    if (field->scheme != scheme)
        return FAIL(BNDG_ERROR_UNSUPPORTED, "the field belongs to another scheme");
    return check_idle(scheme);
}

void bndgi_field_adopt(bndg_field *field, bndg_field *other, Provenance provenance) {
    const Solution former = field->solution;
    field->solution = other->solution;
    other->solution = former;
    field->filled = true;
    note_change(field, provenance);
}
