#include "io/checkpoint/header.h"

#include <inttypes.h>
#include <math.h>

enum {
    LATEST_VERSION = REFINED_VERSION,
    PREAMBLE_SIZE = 3 * WORD, /* the signature, the version and the header's size */
    FIXED_SIZE = 34 * WORD,   /* all that comes before the note */
    MAX_HEADER_SIZE = 16384
};

_Static_assert(FIXED_SIZE + BNDG_MAX_NOTE + ADDITIONS_ROOM + WORD <= MAX_HEADER_SIZE,
               "every release reads the longest header");

static const uint8_t SIGNATURE[WORD] = {0x89, 'B', 'N', 'D', 'G', '\r', '\n', 0x1a};

/* The words between the preamble and the note. */
static void pass_header(Cursor *cursor, Header *header, uint64_t *note_length) {
    Problem *problem = &header->problem;
    pass_integer(cursor, &header->file_size);
    pass_integer(cursor, &problem->dim);
    pass_integer(cursor, &problem->degree);
    pass_integer(cursor, &problem->geometry);
    pass_integer(cursor, &problem->elements);
    pass_integer(cursor, &problem->boundaries);
    for (int k = 0; k < 2; k++) {
        pass_integer(cursor, &problem->custom_eos[k]);
        pass_reals(cursor, GAS_PARAMETERS, problem->gases[k]);
    }
    pass_reals(cursor, 1, &header->time);
    pass_reals(cursor, 1, &header->alpha_min);
    pass_reals(cursor, 1, &header->alpha_max);
    pass_reals(cursor, RETIRED_WORDS, header->retired);
    for (int c = 0; c < STORED_COUNTERS; c++)
        pass_integer(cursor, &header->counts[c]);
    pass_reals(cursor, 1, &header->dt_factor);
    pass_integer(cursor, note_length);
}

static size_t end_of_note(size_t length) {
    return FIXED_SIZE + (length + WORD - 1) / WORD * WORD;
}

uint64_t bndgi_header_size(const Header *header) {
    return end_of_note(strlen(header->note)) + header->additions.size + WORD;
}

void bndgi_put_header(Output *out, const CrcTable *table, Header *header) {
    uint8_t bytes[MAX_HEADER_SIZE] = {0};
    uint64_t note_length = strlen(header->note);
    Cursor cursor = {bytes + WORD, ENCODE};
    memcpy(bytes, SIGNATURE, WORD);
    pass_integer(&cursor, &header->problem.version);
    pass_integer(&cursor, &header->size);
    pass_header(&cursor, header, &note_length);
    memcpy(cursor.at, header->note, (size_t)note_length);
    memcpy(bytes + end_of_note((size_t)note_length), header->additions.bytes,
           header->additions.size);
    header->crc = bndgi_seal(table, 0, bytes, (size_t)header->size);
    bndgi_put(out, bytes, (size_t)header->size);
}

static bndg_status get_preamble(FILE *stream, uint64_t file_size, const char *path, uint8_t *bytes,
                                Header *header) {
    const size_t present = file_size < WORD ? (size_t)file_size : WORD;
    TRY(bndgi_get_bytes(stream, path, bytes, present));
    if (memcmp(bytes, SIGNATURE, present) != 0)
        return FAIL(BNDG_ERROR_FORMAT, "%.*s is not a checkpoint", PATH_SHOWN, path);
    TRY(bndgi_get_bytes(stream, path, bytes + WORD, PREAMBLE_SIZE - WORD));
    uint64_t version = 0;
    Cursor cursor = {bytes + WORD, DECODE};
    pass_integer(&cursor, &version);
    pass_integer(&cursor, &header->size);
    header->problem.version = version;
    if (version > LATEST_VERSION)
        return REFUSE(path, "has version %" PRIu64 ", which is newer than this library's %d",
                      version, LATEST_VERSION);
    if (version == 0 || header->size < FIXED_SIZE + WORD || header->size > MAX_HEADER_SIZE)
        return REFUSE(path, "is altered or damaged: its version or its header's size is wrong");
    return BNDG_OK;
}

/* Whatever exceeds the room is a later library's. */
static void get_additions(const uint8_t *bytes, size_t start, size_t end, Additions *additions) {
    const size_t size = end > start ? end - start : 0;
    additions->size = size < ADDITIONS_ROOM ? size : ADDITIONS_ROOM;
    memcpy(additions->bytes, bytes + start, additions->size);
}

bndg_status bndgi_get_header(FILE *stream, uint64_t file_size, const char *path,
                             const CrcTable *table, Header *header) {
    uint8_t bytes[MAX_HEADER_SIZE] = {0};
    *header = (Header){0};
    TRY(get_preamble(stream, file_size, path, bytes, header));
    const size_t size = (size_t)header->size;
    TRY(bndgi_get_bytes(stream, path, bytes + PREAMBLE_SIZE, size - PREAMBLE_SIZE));
    if (!bndgi_is_sealed(table, 0, bytes, size))
        return REFUSE(path, "is altered or damaged: the checksum of its header is wrong");
    header->crc = bndgi_crc(table, 0, bytes, size - WORD);

    uint64_t note_length = 0;
    pass_header(&(Cursor){bytes + PREAMBLE_SIZE, DECODE}, header, &note_length);
    if (note_length >= BNDG_MAX_NOTE || note_length > size - FIXED_SIZE - WORD)
        return REFUSE(path, "is altered or damaged: its note is too long");
    memcpy(header->note, bytes + FIXED_SIZE, (size_t)note_length);
    get_additions(bytes, end_of_note((size_t)note_length), size - WORD, &header->additions);
    if (file_size != header->file_size)
        return REFUSE(path, "is %s: it has %" PRIu64 " bytes instead of %" PRIu64,
                      file_size < header->file_size ? "truncated" : "altered or damaged", file_size,
                      header->file_size);
    return BNDG_OK;
}

/* ---- Does it fit? ---- */

static bndg_status check_gas(const Problem *stored, const Problem *own, int k, const char *path) {
    static const char *const names[GAS_PARAMETERS] = {"gamma", "p_inf", "cv", "b", "q"};
    if (stored->custom_eos[k] != own->custom_eos[k])
        return REFUSE(path, "was made for another gas: phase %d has %s EOS in it", k + 1,
                      stored->custom_eos[k] != 0 ? "a custom" : "a built-in");
    for (int i = 0; i < GAS_PARAMETERS; i++)
        if (stored->gases[k][i] != own->gases[k][i])
            return REFUSE(path, "was made for another gas: phase %d has %s = %.16g, not %.16g",
                          k + 1, names[i], stored->gases[k][i], own->gases[k][i]);
    return BNDG_OK;
}

static bndg_status check_problem(const Problem *stored, const Problem *own, const char *path) {
    if (stored->dim != own->dim)
        return REFUSE(path, "was made for another mesh: dimension %" PRIu64 ", not %" PRIu64,
                      stored->dim, own->dim);
    if (stored->version != own->version)
        return REFUSE(path, "was made for another mesh: %s",
                      stored->version == BOX_VERSION ? "a box" : "an unstructured one");
    if (stored->elements != own->elements)
        return REFUSE(path, "was made for another mesh: %" PRIu64 " elements, not %" PRIu64,
                      stored->elements, own->elements);
    if (stored->degree != own->degree)
        return REFUSE(path, "was made for degree %" PRIu64 ", not %" PRIu64, stored->degree,
                      own->degree);
    if (stored->geometry != own->geometry)
        return REFUSE(path, "was made for another geometry, not the %s one",
                      bndgi_geometry_name((bndg_geometry)own->geometry));
    if (stored->boundaries != own->boundaries)
        return REFUSE(
            path, "was made for another mesh: its shape, thin walls or periodic boundaries differ");
    TRY(check_gas(stored, own, 0, path));
    return check_gas(stored, own, 1, path);
}

bndg_status bndgi_check_header(const Header *header, const Problem *problem, const char *path) {
    TRY(check_problem(&header->problem, problem, path));
    if (!isfinite(header->time))
        return REFUSE(path, "holds an impossible time, %g", header->time);
    if (!(header->alpha_min > 0 && header->alpha_min <= header->alpha_max && header->alpha_max < 1))
        return REFUSE(path, "holds impossible bounds of alpha1, %g and %g", header->alpha_min,
                      header->alpha_max);
    if (!(header->dt_factor > 0 && header->dt_factor <= 1))
        return REFUSE(path, "holds an impossible share of the time step, %g", header->dt_factor);
    return BNDG_OK;
}
