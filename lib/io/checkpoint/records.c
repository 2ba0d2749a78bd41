#include "io/checkpoint/records.h"

#include "io/shared_file.h"
#include "mesh/collective.h"

#include <errno.h>
#include <float.h>

/* What a record holds before its states. */
typedef struct {
    uint64_t id, boundary_sides;
    Point points[MAX_SHAPE_POINTS]; /* those of a cell, or the lower and upper corners */
    double blending;
} Label;

/* A bit for each side. */
static uint64_t boundary_sides(const bndg_scheme *scheme, size_t element) {
    uint64_t sides = 0;
    for (int side = 0; side < 2 * scheme->space.dim; side++)
        if (bndgi_mesh_neighbour(scheme->mesh, element, side).kind == NEIGHBOUR_BOUNDARY)
            sides |= 1U << side;
    return sides;
}

static size_t record_size(const Records *records, uint64_t sides) {
    const bndg_scheme *scheme = records->scheme;
    const size_t label = 3 + bndgi_mesh_outline_size(scheme->mesh) * (size_t)scheme->space.dim,
                 checksum = 1;
    const size_t far_field = (size_t)__builtin_popcountll(sides) * face_values(&scheme->space);
    if (records->far_field == PRESENT_FAR_FIELD)
        return sides != 0 ? WORD * (far_field + checksum) : 0;
    return WORD * (label + element_values(&scheme->space) + far_field + checksum);
}

static void label_element(const bndg_field *field, size_t element, Label *label) {
    label->id = bndgi_mesh_global_id(field->scheme->mesh, element);
    label->boundary_sides = boundary_sides(field->scheme, element);
    label->blending = *bndgi_solution_blending(&field->solution, element);
    bndgi_mesh_get_outline(field->scheme->mesh, element, label->points);
}

static void pass_element(Cursor *cursor, const bndg_scheme *scheme, Label *label, double *states) {
    pass_integer(cursor, &label->id);
    pass_integer(cursor, &label->boundary_sides);
    for (size_t i = 0; i < bndgi_mesh_outline_size(scheme->mesh); i++)
        pass_reals(cursor, (size_t)scheme->space.dim, label->points[i].x);
    pass_reals(cursor, 1, &label->blending);
    pass_reals(cursor, element_values(&scheme->space), states);
}

/* Straight between the bytes and the field. */
static void pass_far_field(Cursor *cursor, const Records *records, const bndg_field *field,
                           size_t element) {
    const Space *space = &field->scheme->space;
    for (int side = 0; side < 2 * space->dim; side++) {
        double *far_field =
            bndgi_solution_far_field(&field->solution, records->far_field, element, side);
        if (far_field != NULL)
            pass_reals(cursor, face_values(space), far_field);
    }
}

/* ---- The mesh ---- */

/* Of how an element is connected. On a box its sides on a boundary say it all. */
static uint32_t connection_crc(const Records *records, size_t element) {
    const bndg_mesh *mesh = records->scheme->mesh;
    const CrcTable *table = records->table;
    uint32_t crc = bndgi_add_word(table, 0, bndgi_mesh_global_id(mesh, element));
    crc = bndgi_add_word(table, crc, boundary_sides(records->scheme, element));
    if (is_box(mesh))
        return crc;
    for (int side = 0; side < 2 * mesh->dim; side++) {
        const Neighbour next = bndgi_mesh_neighbour(mesh, element, side);
        if (is_element(next))
            crc = bndgi_add_word(table, crc, bndgi_mesh_neighbour_id(mesh, next));
    }
    return bndgi_add_word(table, crc, bndgi_mesh_outline_size(mesh));
}

/* A sum modulo 2^32 does not depend on how the elements are shared out. */
bndg_status bndgi_sum_connections(const Records *records, uint64_t *checksum) {
    const bndg_scheme *scheme = records->scheme;
    uint32_t own_sum = 0;
    for (size_t e = 0; e < scheme->space.elements; e++)
        own_sum += connection_crc(records, e);
    double sum = own_sum;
    TRY(bndgi_reduce(scheme->mesh, BNDG_REDUCE_SUM, 1, &sum));
    *checksum = (uint64_t)sum & UINT32_MAX;
    return BNDG_OK;
}

bndg_status bndgi_records_allocate(Records *records) {
    const bndg_scheme *scheme = records->scheme;
    TRY(ALLOCATE(records->places, scheme->space.elements));
    TRY(ALLOCATE(records->bytes, record_size(records, (1U << 2 * scheme->space.dim) - 1)));
    return ALLOCATE(records->states, element_values(&scheme->space));
}

void bndgi_records_release(Records *records) {
    free(records->places);
    free(records->bytes);
    free(records->states);
}

bndg_status bndgi_place_records(const Records *records, uint64_t *end) {
    const bndg_scheme *scheme = records->scheme;
    for (size_t e = 0; e < scheme->space.elements; e++)
        records->places[e] = record_size(records, boundary_sides(scheme, e));
    return bndgi_place_elements(scheme->mesh, records->places, end);
}

/* Reads a record into the records' bytes, and refuses one that does not belong to the header. */
static bndg_status fetch_record(const Records *records, FILE *stream, size_t element) {
    const bndg_scheme *scheme = records->scheme;
    const size_t size = record_size(records, boundary_sides(scheme, element));
    const off_t place = (off_t)records->places[element];
    if (size == 0)
        return BNDG_OK;
    if (ftello(stream) != place && fseeko(stream, place, SEEK_SET) != 0)
        return FAIL_FILE("read", records->path, errno);
    TRY(bndgi_get_bytes(stream, records->path, records->bytes, size));
    if (!bndgi_is_sealed(records->table, records->header->crc, records->bytes, size))
        return REFUSE(records->path, "is altered or damaged: the checksum of element %zu is wrong",
                      bndgi_mesh_global_id(scheme->mesh, element));
    return BNDG_OK;
}

/* ---- Writing ---- */

static void encode_element(Cursor *cursor, const Records *records, const bndg_field *field,
                           size_t element) {
    Label label;
    label_element(field, element, &label);
    bndgi_solution_load(&field->solution, element, records->states,
                        field->scheme->space.element_nodes);
    pass_element(cursor, field->scheme, &label, records->states);
}

void bndgi_put_records(const Records *records, Output *out, const bndg_field *field) {
    const bndg_scheme *scheme = records->scheme;
    for (size_t e = 0; e < scheme->space.elements && out->error == 0; e++) {
        const size_t size = record_size(records, boundary_sides(scheme, e));
        if (size == 0)
            continue;
        Cursor cursor = {records->bytes, ENCODE};
        if (records->far_field == INITIAL_FAR_FIELD)
            encode_element(&cursor, records, field, e);
        pass_far_field(&cursor, records, field, e);
        bndgi_seal(records->table, records->header->crc, records->bytes, size);
        bndgi_seek(out, records->places[e]);
        bndgi_put(out, records->bytes, size);
    }
}

bndg_status bndgi_check_records(const Records *records, FILE *stream) {
    for (size_t e = 0; e < records->scheme->space.elements; e++)
        TRY(fetch_record(records, stream, e));
    return BNDG_OK;
}

/* ---- Reading ---- */

/* Another compiler may round the points of the same mesh differently. */
static bool same_position(double stored, double own, double length) {
    return fabs(stored - own) <= 1e-9 * length + 4 * DBL_EPSILON * fabs(own);
}

static bndg_status check_points(const Records *records, const Label *stored, const Label *own) {
    const size_t count = bndgi_mesh_outline_size(records->scheme->mesh);
    const Point diagonal = point_difference(own->points[count - 1], own->points[0]);
    for (size_t i = 0; i < count; i++)
        for (int a = 0; a < records->scheme->space.dim; a++) {
            const double length =
                is_box(records->scheme->mesh) ? diagonal.x[a] : point_length(diagonal);
            if (!same_position(stored->points[i].x[a], own->points[i].x[a], length))
                return REFUSE(records->path,
                              "was made for another mesh: element %zu has a point at %c = %.12g, "
                              "not at %.12g",
                              (size_t)own->id, "xyz"[a], stored -> points[i].x[a],
                              own->points[i].x[a]);
        }
    return BNDG_OK;
}

static bndg_status check_label(const Records *records, const Label *stored, const Label *own) {
    if (stored->id != own->id || stored->boundary_sides != own->boundary_sides)
        return REFUSE(records->path, "is altered or damaged: element %zu is out of place",
                      (size_t)own->id);
    TRY(check_points(records, stored, own));
    if (!(stored->blending >= 0 && stored->blending <= 1))
        return REFUSE(records->path, "holds an impossible blending factor, %g", stored->blending);
    return BNDG_OK;
}

/* Spoils the records' array of n states. */
static bndg_status check_states(const Records *records, size_t n, uint64_t id) {
    const bndg_status status =
        bndg_model_convert(records->scheme->model, records->scheme->space.dim, n, BNDG_CONSERVED,
                           records->states, BNDG_PRIMITIVE, records->states);
    if (status != BNDG_ERROR_INADMISSIBLE)
        return status;
    return REFUSE(records->path, "holds an impossible state in element %zu: %s", (size_t)id,
                  bndg_last_error());
}

static bndg_status check_far_field(const Records *records, const double *far_field, uint64_t id) {
    const size_t variables = (size_t)records->scheme->space.variables;
    const size_t nodes = records->scheme->space.face_nodes;
    for (size_t i = 0; i < nodes; i++)
        for (size_t v = 0; v < variables; v++)
            records->states[v * nodes + i] = far_field[i * variables + v];
    return check_states(records, nodes, id);
}

static bndg_status decode_element(Cursor *cursor, const Records *records, bndg_field *field,
                                  size_t element) {
    const bndg_scheme *scheme = field->scheme;
    Label own, stored;
    label_element(field, element, &own);
    pass_element(cursor, scheme, &stored, records->states);
    TRY(check_label(records, &stored, &own));
    bndgi_solution_set_blending(&field->solution, element, stored.blending);
    bndgi_solution_store(&field->solution, element, records->states, scheme->space.element_nodes);
    return check_states(records, scheme->space.element_nodes, own.id);
}

static bndg_status read_record(const Records *records, FILE *stream, bndg_field *field,
                               size_t element) {
    const Space *space = &field->scheme->space;
    Cursor cursor = {records->bytes, DECODE};
    TRY(fetch_record(records, stream, element));
    if (records->far_field == INITIAL_FAR_FIELD)
        TRY(decode_element(&cursor, records, field, element));
    pass_far_field(&cursor, records, field, element);
    for (int side = 0; side < 2 * space->dim; side++) {
        const double *far_field =
            bndgi_solution_far_field(&field->solution, records->far_field, element, side);
        if (far_field == NULL)
            continue;
        TRY(check_far_field(records, far_field, bndgi_mesh_global_id(space->mesh, element)));
        memmove(bndgi_solution_far_field(&field->solution, PRESENT_FAR_FIELD, element, side),
                far_field, face_values(space) * sizeof *far_field);
    }
    return BNDG_OK;
}

bndg_status bndgi_read_records(const Records *records, FILE *stream, bndg_field *field) {
    for (size_t e = 0; e < field->scheme->space.elements; e++)
        TRY(read_record(records, stream, field, e));
    return BNDG_OK;
}
