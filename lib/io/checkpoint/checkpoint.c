/* Writing and reading a whole checkpoint. */
#include "bndg/checkpoint.h"
#include "io/checkpoint/forest.h"
#include "io/checkpoint/host_eos.h"
#include "io/checkpoint/names.h"
#include "io/checkpoint/records.h"
#include "io/shared_file.h"
#include "mesh/collective.h"
#include "solver/field/remesh.h"
#include "solver/parts/model.h"
#include "solver/stepper/stepper.h"

_Static_assert((int)STORED_COUNTERS == (int)COUNTERS, "a new counter needs a place in the header");

/* A checkpoint on its way to or from a file. */
typedef struct {
    const char *path;
    bndg_scheme *scheme;
    CrcTable table;
    Problem problem; /* the scheme's */
    Header header;
    ForestPart forest;
    Records records[FAR_FIELDS];
} Transfer;

/* ---- What both directions need ---- */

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
        const Eos *eos = &scheme->model->description.eos[k];
        const bool custom = is_custom(eos);
        const double gas[GAS_PARAMETERS] = {custom ? 0 : eos->gas.gamma, eos->gas.p_inf,
                                            custom ? 0 : eos->gas.cv, eos->gas.b, eos->gas.q};
        problem->custom_eos[k] = custom;
        memcpy(problem->gases[k], gas, sizeof gas);
    }
}

static bndg_status begin_transfer(Transfer *transfer, const bndg_stepper *stepper) {
    REQUIRE(stepper == NULL || stepper->scheme == transfer->scheme,
            "the stepper and the field belong to different schemes");
    bndgi_crc_prepare(&transfer->table);
    for (FarField which = 0; which < FAR_FIELDS; which++)
        transfer->records[which] = (Records){transfer->path, transfer->scheme, &transfer->table,
                                             &transfer->header, .far_field = which};
    return BNDG_OK;
}

/* Once the scheme has the checkpoint's mesh. */
static bndg_status measure_mesh(Transfer *transfer) {
    for (FarField which = 0; which < FAR_FIELDS; which++)
        TRY(bndgi_agree(transfer->scheme->mesh, bndgi_records_allocate(&transfer->records[which])));
    describe_problem(transfer->scheme, &transfer->problem);
    return bndgi_sum_connections(transfer->records, &transfer->problem.boundaries);
}

static void end_transfer(Transfer *transfer) {
    free(transfer->forest.bytes);
    for (FarField which = 0; which < FAR_FIELDS; which++)
        bndgi_records_release(&transfer->records[which]);
}

/* Past the last series of records that the file has. */
static const Records *end_of_records(Transfer *transfer) {
    Cursor cursor;
    const bool moved =
        bndgi_find_addition(&transfer->header.additions, ADDITION_FAR_FIELD, &cursor) > 0;
    return transfer->records + (moved ? FAR_FIELDS : PRESENT_FAR_FIELD);
}

static bndg_status place_records(Transfer *transfer, uint64_t *end) {
    *end = transfer->header.size + transfer->forest.size;
    for (const Records *series = transfer->records; series < end_of_records(transfer); series++)
        TRY(bndgi_place_records(series, end));
    return BNDG_OK;
}

/* Unless an addition says otherwise, the values come from a step if any was counted. */
static bool counts_steps(const Header *header) {
    return header->counts[BNDG_COUNT_STEPS] > 0;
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
                       .dt_factor = stepper != NULL ? dt_factor_for(stepper, field) : 1};
    memcpy(header->retired, field->solution.initial.retired, sizeof header->retired);
    for (int c = 0; c < COUNTERS && stepper != NULL; c++)
        header->counts[c] = stepper->progress.counts[c];
    const size_t length = strnlen(note, BNDG_MAX_NOTE);
    REQUIRE(length < BNDG_MAX_NOTE, "the note is longer than %d bytes", BNDG_MAX_NOTE - 1);
    memcpy(header->note, note, length);
    transfer->forest.adapted_until = field->adapted_until;
    return bndgi_forest_part_allocate(&transfer->forest, header);
}

/* Collective. */
static bndg_status complete_header(Transfer *transfer, const bndg_field *field) {
    Header *header = &transfer->header;
    const bool stepped = field->provenance == FROM_A_STEP;
    if (stepped != counts_steps(header)) {
        Cursor cursor = bndgi_append_addition(&header->additions, ADDITION_STEPPED, 1);
        pass_integer(&cursor, &(uint64_t){stepped});
    }
    double moved = bndgi_far_field_has_moved(&field->solution);
    TRY(bndgi_reduce_highest(field->scheme->mesh, 1, &moved));
    if (moved > 0) {
        Cursor cursor = bndgi_append_addition(&header->additions, ADDITION_FAR_FIELD, 1);
        pass_integer(&cursor, &(uint64_t){1});
    }
    TRY(bndgi_add_eos_answers(&header->additions, field));
    bndgi_add_names(&header->additions, &transfer->table, field->scheme->mesh);
    header->size = bndgi_header_size(header);
    return BNDG_OK;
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
    for (const Records *series = transfer->records; series < end_of_records(transfer); series++)
        bndgi_put_records(series, out, snapshot->field);
    return BNDG_OK;
}

static bndg_status check_parts(FILE *stream, uint64_t size, void *subject) {
    Transfer *transfer = ((const Snapshot *)subject)->transfer;
    Header header;
    TRY(bndgi_get_header(stream, size, transfer->path, &transfer->table, &header));
    TRY(bndgi_get_forest(stream, transfer->path, &transfer->table, &header, &transfer->forest));
    for (const Records *series = transfer->records; series < end_of_records(transfer); series++)
        TRY(bndgi_check_records(series, stream));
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
        status = complete_header(&transfer, field);
    if (status == BNDG_OK)
        status = bndgi_write_shared_file(mesh, path, write_parts, check_parts,
                                         &(Snapshot){&transfer, field});
    end_transfer(&transfer);
    return status;
}

/* ---- Reading ---- */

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
    TRY(check_unpinned(scheme));
    for (const bndg_field *other = scheme->fields; other != NULL; other = other->next)
        if (other != field && holds_host_values(other))
            return FAIL(BNDG_ERROR_UNSUPPORTED, "the checkpoint's mesh is refined in another way, "
                                                "and would cost another field its values");
    bndg_mesh *mesh;
    TRY(bndgi_create_stored_mesh(&mesh, scheme->mesh, transfer->path, &transfer->header,
                                 &transfer->forest));
    return bndgi_remesh_prepare(remesh, scheme, mesh);
}

static bndg_status check_fit(Transfer *transfer) {
    Additions *additions = &transfer->header.additions;
    TRY(bndgi_check_header(&transfer->header, &transfer->problem, transfer->path));
    TRY(bndgi_check_names(additions, &transfer->table, transfer->scheme->mesh, transfer->path));
    return bndgi_check_eos_answers(additions, transfer->scheme->model, transfer->path);
}

static bndg_status read_parts(Transfer *transfer, FILE *stream, bndg_field *field) {
    const bndg_mesh *mesh = field->scheme->mesh;
    TRY(measure_mesh(transfer));
    TRY(bndgi_agree(mesh, check_fit(transfer)));
    uint64_t end = 0;
    TRY(place_records(transfer, &end));
    for (const Records *series = transfer->records; series < end_of_records(transfer); series++)
        TRY(bndgi_agree(mesh, bndgi_read_records(series, stream, field)));
    return bndgi_solution_find_stream(&field->solution);
}

static Provenance stored_provenance(Header *header) {
    uint64_t stepped = counts_steps(header);
    Cursor cursor;
    if (bndgi_find_addition(&header->additions, ADDITION_STEPPED, &cursor) > 0)
        pass_integer(&cursor, &stepped);
    return stepped != 0 ? FROM_A_STEP : FROM_THE_HOST;
}

/* Cannot fail, so the host's handles change wholly or not at all. */
static void adopt(Transfer *transfer, bndg_field *loaded, bndg_field *field,
                  bndg_stepper *stepper) {
    const Header *header = &transfer->header;
    loaded->solution.time = header->time;
    loaded->solution.initial.alpha_min = header->alpha_min;
    loaded->solution.initial.alpha_max = header->alpha_max;
    memcpy(loaded->solution.initial.retired, header->retired, sizeof header->retired);
    bndgi_field_adopt(field, loaded, stored_provenance(&transfer->header));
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
    TRY(check_idle(field->scheme));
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
