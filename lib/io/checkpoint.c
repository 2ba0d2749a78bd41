/* The records of a checkpoint, and the writing and reading of a whole one. */
#include "bndg/checkpoint.h"
#include "field/remesh.h"
#include "files/shared_file.h"
#include "io/checkpoint_forest.h"
#include "mesh/collective.h"
#include "physics/model.h"
#include "time/stepper.h"

#include <errno.h>
#include <float.h>
#include <math.h>

_Static_assert((int)STORED_COUNTERS == (int)COUNTERS, "a new counter needs a place in the header");

/* A checkpoint on its way to or from a file. */
typedef struct {
    const char *path;
    bndg_scheme *scheme;
    CrcTable table;
    Problem problem; /* the scheme's */
    Header header;
    ForestPart forest;
    uint64_t *places; /* of this rank's records */
    uint8_t *bytes;   /* of one record */
    double *states;   /* of one element, as a batch */
} Transfer;

/* What a record holds before its states. */
typedef struct {
    uint64_t id, boundary_sides;
    Point points[MAX_SHAPE_POINTS]; /* those of a cell, or the lower and upper corners */
    double blending;
} Label;

/* ---- Records ---- */

/* A bit for each side. */
static uint64_t boundary_sides(const bndg_scheme *scheme, size_t element) {
    uint64_t sides = 0;
    for (int side = 0; side < 2 * scheme->space.dim; side++)
        if (bndgi_mesh_neighbour(scheme->mesh, element, side).kind == NEIGHBOUR_BOUNDARY)
            sides |= 1U << side;
    return sides;
}

static size_t record_size(const bndg_scheme *scheme, uint64_t sides) {
    const size_t label = 3 + bndgi_mesh_outline_size(scheme->mesh) * (size_t)scheme->space.dim,
                 checksum = 1;
    const size_t faces = (size_t)__builtin_popcountll(sides);
    return WORD * (label + element_values(&scheme->space) + faces * face_values(&scheme->space) +
                   checksum);
}

static void label_element(const bndg_field *field, size_t element, Label *label) {
    label->id = bndgi_mesh_global_id(field->scheme->mesh, element);
    label->boundary_sides = boundary_sides(field->scheme, element);
    label->blending = *bndgi_solution_blending(&field->solution, element);
    bndgi_mesh_get_outline(field->scheme->mesh, element, label->points);
}

/* The far field passes straight between the bytes and the field. */
static void pass_record(Cursor *cursor, const bndg_field *field, size_t element, Label *label,
                        double *states) {
    const bndg_scheme *scheme = field->scheme;
    pass_integer(cursor, &label->id);
    pass_integer(cursor, &label->boundary_sides);
    for (size_t i = 0; i < bndgi_mesh_outline_size(scheme->mesh); i++)
        pass_reals(cursor, (size_t)scheme->space.dim, label->points[i].x);
    pass_reals(cursor, 1, &label->blending);
    pass_reals(cursor, element_values(&scheme->space), states);
    for (int side = 0; side < 2 * scheme->space.dim; side++) {
        double *far_field = bndgi_solution_far_field(&field->solution, element, side);
        if (far_field != NULL)
            pass_reals(cursor, face_values(&scheme->space), far_field);
    }
}

/* ---- What both directions need ---- */

static uint32_t add_word(const CrcTable *table, uint32_t crc, uint64_t word) {
    uint8_t bytes[WORD];
    pass_integer(&(Cursor){bytes, ENCODE}, &word);
    return bndgi_crc(table, crc, bytes, WORD);
}

/* Of how an element is connected. On a box its sides on a boundary say it all. */
static uint32_t connection_crc(const Transfer *transfer, size_t element) {
    const bndg_mesh *mesh = transfer->scheme->mesh;
    const CrcTable *table = &transfer->table;
    uint32_t crc = add_word(table, 0, bndgi_mesh_global_id(mesh, element));
    crc = add_word(table, crc, boundary_sides(transfer->scheme, element));
    if (is_box(mesh))
        return crc;
    for (int side = 0; side < 2 * mesh->dim; side++) {
        const Neighbour next = bndgi_mesh_neighbour(mesh, element, side);
        if (is_element(next))
            crc = add_word(table, crc, bndgi_mesh_neighbour_id(mesh, next));
    }
    return add_word(table, crc, bndgi_mesh_outline_size(mesh));
}

static uint64_t version_for(const bndg_mesh *mesh) {
    return is_refined(mesh) ? REFINED_VERSION : is_box(mesh) ? BOX_VERSION : UNSTRUCTURED_VERSION;
}

/* All but the checksum of the mesh. */
static void describe_problem(const bndg_scheme *scheme, Problem *problem) {
    *problem = (Problem){.version = version_for(scheme->mesh),
                         .dim = (uint64_t)scheme->space.dim,
                         .degree = (uint64_t)bndg_basis_degree(scheme->basis),
                         .geometry = scheme->mesh->geometry,
                         .elements = bndg_mesh_global_elements(scheme->mesh)};
    for (int k = 0; k < 2; k++) {
        const Eos *eos = &scheme->model->plain.eos[k];
        const bool custom = is_custom(eos);
        const double gas[GAS_PARAMETERS] = {custom ? 0 : eos->gas.gamma, eos->gas.p_inf,
                                            custom ? 0 : eos->gas.cv, eos->gas.b, eos->gas.q};
        problem->custom_eos[k] = custom;
        memcpy(problem->gases[k], gas, sizeof gas);
    }
}

/* A sum modulo 2^32 does not depend on how the elements are shared out. */
static bndg_status sum_connections(Transfer *transfer) {
    const bndg_scheme *scheme = transfer->scheme;
    uint32_t own_sum = 0;
    for (size_t e = 0; e < scheme->space.elements; e++)
        own_sum += connection_crc(transfer, e);
    double sum = own_sum;
    TRY(bndgi_reduce(scheme->mesh, BNDG_REDUCE_SUM, 1, &sum));
    transfer->problem.boundaries = (uint64_t)sum & UINT32_MAX;
    return BNDG_OK;
}

static bndg_status allocate_buffers(Transfer *transfer) {
    const bndg_scheme *scheme = transfer->scheme;
    TRY(ALLOCATE(transfer->places, scheme->space.elements));
    TRY(ALLOCATE(transfer->bytes, record_size(scheme, (1U << 2 * scheme->space.dim) - 1)));
    return ALLOCATE(transfer->states, element_values(&scheme->space));
}

static bndg_status begin_transfer(Transfer *transfer, const bndg_stepper *stepper) {
    REQUIRE(stepper == NULL || stepper->scheme == transfer->scheme,
            "the stepper and the field belong to different schemes");
    bndgi_crc_prepare(&transfer->table);
    return BNDG_OK;
}

/* Once the scheme has the checkpoint's mesh. */
static bndg_status measure_mesh(Transfer *transfer) {
    TRY(bndgi_agree(transfer->scheme->mesh, allocate_buffers(transfer)));
    describe_problem(transfer->scheme, &transfer->problem);
    return sum_connections(transfer);
}

static void end_transfer(Transfer *transfer) {
    free(transfer->forest.bytes);
    free(transfer->places);
    free(transfer->bytes);
    free(transfer->states);
}

static bndg_status place_records(Transfer *transfer, uint64_t *end) {
    const bndg_scheme *scheme = transfer->scheme;
    for (size_t e = 0; e < scheme->space.elements; e++)
        transfer->places[e] = record_size(scheme, boundary_sides(scheme, e));
    *end = transfer->header.size + transfer->forest.size;
    return bndgi_place_elements(scheme->mesh, transfer->places, end);
}

/* Reads a record into the transfer's bytes, and refuses one that does not belong to the header. */
static bndg_status fetch_record(const Transfer *transfer, FILE *stream, size_t element) {
    const bndg_scheme *scheme = transfer->scheme;
    const size_t size = record_size(scheme, boundary_sides(scheme, element));
    const off_t place = (off_t)transfer->places[element];
    if (ftello(stream) != place && fseeko(stream, place, SEEK_SET) != 0)
        return FAIL_FILE("read", transfer->path, errno);
    TRY(bndgi_get_bytes(stream, transfer->path, transfer->bytes, size));
    if (!bndgi_is_sealed(&transfer->table, transfer->header.crc, transfer->bytes, size))
        return REFUSE(transfer->path, "is altered or damaged: the checksum of element %zu is wrong",
                      bndgi_mesh_global_id(scheme->mesh, element));
    return BNDG_OK;
}

/* ---- Writing ---- */

typedef struct {
    Transfer *transfer;
    const bndg_field *field;
} Snapshot;

static bndg_status fill_header(Transfer *transfer, const bndg_field *field,
                               const bndg_stepper *stepper, const char *note) {
    Header *header = &transfer->header;
    *header = (Header){.problem = transfer->problem,
                       .time = field->solution.time,
                       .alpha_min = field->solution.initial.alpha_min,
                       .alpha_max = field->solution.initial.alpha_max,
                       .dt_factor = stepper != NULL ? stepper->progress.dt_factor : 1};
    memcpy(header->contrasts, field->solution.initial.contrasts, sizeof header->contrasts);
    for (int c = 0; c < COUNTERS && stepper != NULL; c++)
        header->counts[c] = stepper->progress.counts[c];
    const size_t length = strnlen(note, BNDG_MAX_NOTE);
    REQUIRE(length < BNDG_MAX_NOTE, "the note is longer than %d bytes", BNDG_MAX_NOTE - 1);
    memcpy(header->note, note, length);
    header->size = bndgi_header_size(note);
    transfer->forest.adapted_until = field->adapted_until;
    return bndgi_forest_part_allocate(&transfer->forest, header);
}

static bndg_status write_parts(Output *out, const void *subject) {
    const Snapshot *snapshot = subject;
    Transfer *transfer = snapshot->transfer;
    const bndg_scheme *scheme = transfer->scheme;
    Header *header = &transfer->header;
    TRY(bndgi_broadcast(scheme->mesh, 0, sizeof header->size, &header->size));
    TRY(place_records(transfer, &header->file_size));
    if (scheme->mesh->communicator.rank == 0) {
        bndgi_put_header(out, &transfer->table, header);
        bndgi_put_forest(out, &transfer->table, header, &transfer->forest, scheme->mesh->forest);
    }
    TRY(bndgi_broadcast(scheme->mesh, 0, sizeof header->crc, &header->crc));

    for (size_t e = 0; e < scheme->space.elements && out->error == 0; e++) {
        Label label;
        label_element(snapshot->field, e, &label);
        const size_t size = record_size(scheme, label.boundary_sides);
        bndgi_solution_load(&snapshot->field->solution, e, transfer->states,
                            scheme->space.element_nodes);
        pass_record(&(Cursor){transfer->bytes, ENCODE}, snapshot->field, e, &label,
                    transfer->states);
        bndgi_seal(&transfer->table, header->crc, transfer->bytes, size);
        bndgi_seek(out, transfer->places[e]);
        bndgi_put(out, transfer->bytes, size);
    }
    return BNDG_OK;
}

static bndg_status check_parts(FILE *stream, uint64_t size, void *subject) {
    Transfer *transfer = ((const Snapshot *)subject)->transfer;
    Header header;
    TRY(bndgi_get_header(stream, size, transfer->path, &transfer->table, &header));
    TRY(bndgi_get_forest(stream, transfer->path, &transfer->table, &header, &transfer->forest));
    for (size_t e = 0; e < transfer->scheme->space.elements; e++)
        TRY(fetch_record(transfer, stream, e));
    return BNDG_OK;
}

bndg_status bndg_checkpoint_write(const char *path, const bndg_field *field,
                                  const bndg_stepper *stepper, const char *note) {
    REQUIRE_POINTER(path);
    TRY(bndgi_field_check(field));
    const bndg_mesh *mesh = field->scheme->mesh;
    Transfer transfer = {.path = path, .scheme = field->scheme};
    bndg_status status = begin_transfer(&transfer, stepper);
    if (status == BNDG_OK)
        status = measure_mesh(&transfer);
    if (status == BNDG_OK)
        status =
            bndgi_agree(mesh, fill_header(&transfer, field, stepper, note != NULL ? note : ""));
    if (status == BNDG_OK)
        status = bndgi_write_shared_file(mesh, path, write_parts, check_parts,
                                         &(Snapshot){&transfer, field});
    end_transfer(&transfer);
    return status;
}

/* ---- Reading ---- */

/* Another compiler may round the points of the same mesh differently. */
static bool same_position(double stored, double own, double length) {
    return fabs(stored - own) <= 1e-9 * length + 4 * DBL_EPSILON * fabs(own);
}

static bndg_status check_points(const Transfer *transfer, const Label *stored, const Label *own) {
    const size_t count = bndgi_mesh_outline_size(transfer->scheme->mesh);
    const Point diagonal = point_difference(own->points[count - 1], own->points[0]);
    for (size_t i = 0; i < count; i++)
        for (int a = 0; a < transfer->scheme->space.dim; a++) {
            const double length =
                is_box(transfer->scheme->mesh) ? diagonal.x[a] : point_length(diagonal);
            if (!same_position(stored->points[i].x[a], own->points[i].x[a], length))
                return REFUSE(transfer->path,
                              "was made for another mesh: element %zu has a point at %c = %.12g, "
                              "not at %.12g",
                              (size_t)own->id, "xyz"[a], stored -> points[i].x[a],
                              own->points[i].x[a]);
        }
    return BNDG_OK;
}

static bndg_status check_label(const Transfer *transfer, const Label *stored, const Label *own) {
    if (stored->id != own->id || stored->boundary_sides != own->boundary_sides)
        return REFUSE(transfer->path, "is altered or damaged: element %zu is out of place",
                      (size_t)own->id);
    TRY(check_points(transfer, stored, own));
    if (!(stored->blending >= 0 && stored->blending <= 1))
        return REFUSE(transfer->path, "holds an impossible blending factor, %g", stored->blending);
    return BNDG_OK;
}

/* Spoils the transfer's batch of n states. */
static bndg_status check_states(const Transfer *transfer, size_t n, uint64_t id) {
    const bndg_status status =
        bndg_model_convert(transfer->scheme->model, transfer->scheme->space.dim, n, BNDG_CONSERVED,
                           transfer->states, BNDG_PRIMITIVE, transfer->states);
    if (status != BNDG_ERROR_INADMISSIBLE)
        return status;
    return REFUSE(transfer->path, "holds an impossible state in element %zu: %s", (size_t)id,
                  bndg_last_error());
}

static bndg_status check_far_field(const Transfer *transfer, const double *far_field, uint64_t id) {
    const size_t variables = (size_t)transfer->scheme->space.variables;
    const size_t nodes = transfer->scheme->space.face_nodes;
    for (size_t i = 0; i < nodes; i++)
        for (size_t v = 0; v < variables; v++)
            transfer->states[v * nodes + i] = far_field[i * variables + v];
    return check_states(transfer, nodes, id);
}

static bndg_status read_record(const Transfer *transfer, FILE *stream, bndg_field *field,
                               size_t element) {
    const bndg_scheme *scheme = field->scheme;
    Label own, stored;
    label_element(field, element, &own);
    TRY(fetch_record(transfer, stream, element));
    pass_record(&(Cursor){transfer->bytes, DECODE}, field, element, &stored, transfer->states);
    TRY(check_label(transfer, &stored, &own));
    bndgi_solution_set_blending(&field->solution, element, stored.blending);
    bndgi_solution_store(&field->solution, element, transfer->states, scheme->space.element_nodes);
    TRY(check_states(transfer, scheme->space.element_nodes, own.id));
    for (int side = 0; side < 2 * scheme->space.dim; side++) {
        const double *far_field = bndgi_solution_far_field(&field->solution, element, side);
        if (far_field != NULL)
            TRY(check_far_field(transfer, far_field, own.id));
    }
    return BNDG_OK;
}

static bndg_status read_records(const Transfer *transfer, FILE *stream, bndg_field *field) {
    for (size_t e = 0; e < field->scheme->space.elements; e++)
        TRY(read_record(transfer, stream, field, e));
    return BNDG_OK;
}

static bndg_status open_checkpoint(const char *path, const CrcTable *table, FILE **stream,
                                   Header *header) {
    uint64_t size = 0;
    TRY(bndgi_open_input(path, stream, &size));
    return bndgi_get_header(*stream, size, path, table, header);
}

/* Nothing is built for a file of another problem, or for more elements than it can hold. */
static bndg_status read_forest(Transfer *transfer, FILE *stream) {
    const Header *header = &transfer->header;
    if (header->problem.version == REFINED_VERSION) {
        Problem alike;
        describe_problem(transfer->scheme, &alike);
        alike.version = header->problem.version;
        alike.elements = header->problem.elements;
        alike.boundaries = header->problem.boundaries;
        TRY(bndgi_check_header(header, &alike, transfer->path));
        if (header->problem.elements >
            header->file_size / (WORD * element_values(&transfer->scheme->space)))
            return REFUSE(transfer->path, "is altered or damaged: it cannot hold its elements");
    }
    TRY(bndgi_forest_part_allocate(&transfer->forest, header));
    return bndgi_get_forest(stream, transfer->path, &transfer->table, header, &transfer->forest);
}

/* Leaves `remesh` without a mesh if the scheme has the checkpoint's already. */
static bndg_status prepare_mesh(Transfer *transfer, FILE *stream, const bndg_field *field,
                                Remesh *remesh) {
    bndg_scheme *scheme = transfer->scheme;
    TRY(read_forest(transfer, stream));
    if (bndgi_has_stored_forest(scheme->mesh, &transfer->header, &transfer->forest))
        return BNDG_OK;
    for (const bndg_field *other = scheme->fields; other != NULL; other = other->next)
        if (other != field && holds_host_values(other))
            return FAIL(BNDG_ERROR_UNSUPPORTED, "the checkpoint's mesh is refined in another way, "
                                                "and would cost another field its values");
    bndg_mesh *mesh;
    TRY(bndgi_create_stored_mesh(&mesh, scheme->mesh, transfer->path, &transfer->header,
                                 &transfer->forest));
    return bndgi_remesh_prepare(remesh, scheme, mesh);
}

static bndg_status read_parts(Transfer *transfer, FILE *stream, bndg_field *field) {
    const bndg_mesh *mesh = field->scheme->mesh;
    const char *path = transfer->path;
    Header *header = &transfer->header;
    TRY(measure_mesh(transfer));
    TRY(bndgi_agree(mesh, bndgi_check_header(header, &transfer->problem, path)));
    uint64_t end = 0;
    TRY(place_records(transfer, &end));
    return bndgi_agree(mesh, read_records(transfer, stream, field));
}

/* Cannot fail, so the host's handles change wholly or not at all. */
static void adopt(const Transfer *transfer, bndg_field *loaded, bndg_field *field,
                  bndg_stepper *stepper) {
    const Header *header = &transfer->header;
    loaded->solution.time = header->time;
    loaded->filled = true;
    loaded->solution.initial.alpha_min = header->alpha_min;
    loaded->solution.initial.alpha_max = header->alpha_max;
    memcpy(loaded->solution.initial.contrasts, header->contrasts, sizeof header->contrasts);
    bndgi_field_swap(field, loaded);
    field->adapted_until = transfer->forest.adapted_until;
    if (stepper == NULL)
        return;
    for (int c = 0; c < COUNTERS; c++)
        stepper->progress.counts[c] = (size_t)header->counts[c];
    stepper->progress.dt_factor = header->dt_factor;
}

/* A rank's cache may lead it to an older file. */
static bndg_status open_together(Transfer *transfer, FILE **stream) {
    const bndg_mesh *mesh = transfer->scheme->mesh;
    TRY(bndgi_agree(mesh,
                    open_checkpoint(transfer->path, &transfer->table, stream, &transfer->header)));
    uint32_t crc = transfer->header.crc;
    TRY(bndgi_broadcast(mesh, 0, sizeof crc, &crc));
    return bndgi_agree(mesh, crc == transfer->header.crc
                                 ? BNDG_OK
                                 : REFUSE(transfer->path,
                                          "is altered or damaged: the ranks read different files"));
}

static bndg_status load(Transfer *transfer, FILE *stream, bndg_field *field,
                        bndg_stepper *stepper) {
    Remesh remesh = {.mesh = NULL};
    bndg_field *loaded = NULL;
    bndg_status status =
        bndgi_agree(field->scheme->mesh, prepare_mesh(transfer, stream, field, &remesh));
    const bool remeshed = status == BNDG_OK && remesh.mesh != NULL;
    if (remeshed)
        bndgi_remesh_swap(&remesh);
    if (status == BNDG_OK)
        status = bndg_field_create(&loaded, field->scheme);
    if (status == BNDG_OK)
        status = read_parts(transfer, stream, loaded);
    if (status == BNDG_OK)
        adopt(transfer, loaded, field, stepper);
    bndg_field_destroy(loaded);
    if (remeshed && status != BNDG_OK)
        bndgi_remesh_swap(&remesh);
    bndgi_remesh_release(&remesh);
    return status;
}

bndg_status bndg_checkpoint_read(const char *path, bndg_field *field, bndg_stepper *stepper) {
    REQUIRE_POINTER(path);
    REQUIRE_POINTER(field);
    Transfer transfer = {.path = path, .scheme = field->scheme};
    FILE *stream = NULL;
    bndg_status status = begin_transfer(&transfer, stepper);
    if (status == BNDG_OK)
        status = open_together(&transfer, &stream);
    if (status == BNDG_OK)
        status = load(&transfer, stream, field, stepper);
    if (stream != NULL)
        fclose(stream);
    end_transfer(&transfer);
    return status;
}

bndg_status bndg_checkpoint_read_note(const char *path, size_t size, char *note) {
    REQUIRE_POINTER(path);
    REQUIRE_POINTER(note);
    CrcTable table;
    bndgi_crc_prepare(&table);
    Header header;
    FILE *stream = NULL;
    const bndg_status status = open_checkpoint(path, &table, &stream, &header);
    if (stream != NULL)
        fclose(stream);
    TRY(status);
    const size_t needed = strlen(header.note) + 1;
    REQUIRE(needed <= size, "the note needs %zu bytes, but has been given %zu", needed, size);
    memcpy(note, header.note, needed);
    return BNDG_OK;
}
