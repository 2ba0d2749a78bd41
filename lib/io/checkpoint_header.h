/* The parts of a checkpoint: a header, then a record an element. docs/file-formats.md is their
 * specification. */
#ifndef BNDG_LIB_IO_CHECKPOINT_HEADER_H
#define BNDG_LIB_IO_CHECKPOINT_HEADER_H

#include "bndg/checkpoint.h"
#include "field/field.h"
#include "io/crc.h"
#include "io/file.h"

#include <string.h>

/* ---- Words: eight bytes, the least significant first ---- */

enum {
    WORD = 8
};

/* A place in a buffer. One function lists the words of a part for both directions, so that the
 * reader and the writer cannot disagree. */
typedef struct {
    uint8_t *at;
    enum {
        ENCODE,
        DECODE
    } direction;
} Cursor;

static inline void pass_integer(Cursor *cursor, uint64_t *value) {
    uint8_t *bytes = cursor->at;
    uint64_t word = cursor->direction == ENCODE ? *value : 0;
    if (cursor->direction == ENCODE) {
        for (int i = 0; i < WORD; i++)
            bytes[i] = (uint8_t)(word >> 8 * i);
    } else {
        for (int i = 0; i < WORD; i++)
            word |= (uint64_t)bytes[i] << 8 * i;
        *value = word;
    }
    cursor->at += WORD;
}

static inline void pass_reals(Cursor *cursor, size_t n, double *values) {
    for (size_t i = 0; i < n; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &values[i], WORD);
        pass_integer(cursor, &bits);
        if (cursor->direction == DECODE)
            memcpy(&values[i], &bits, WORD);
    }
}

/* Each part ends in a word that holds the CRC of the bytes before it, continued from `crc`. */
uint32_t bndgi_seal(const CrcTable *table, uint32_t crc, uint8_t *part, size_t size);
bool bndgi_is_sealed(const CrcTable *table, uint32_t crc, uint8_t *part, size_t size);

/* ---- The header ---- */

enum {
    GAS_PARAMETERS = 5,
    STORED_COUNTERS = 3
};

/* What a file and a field must have in common, besides the corners of the elements. */
typedef struct {
    uint64_t dim, degree, geometry, elements;
    uint64_t boundaries; /* a checksum of which sides of which elements are on one */
    uint64_t custom_eos[2];
    double gases[2][GAS_PARAMETERS];
} Problem;

typedef struct {
    uint64_t size, file_size; /* in bytes */
    Problem problem;
    double time, alpha_min, alpha_max;
    double contrasts[SENSORS];
    uint64_t counts[STORED_COUNTERS];
    double caution;
    char note[BNDG_MAX_NOTE];
    uint32_t crc;
} Header;

/* The size of a header with this note. */
uint64_t bndgi_header_size(const char *note);

/* Sets the header's crc. */
void bndgi_put_header(Output *out, const CrcTable *table, Header *header);

/* Refuses a file that is not a checkpoint of a known version, with a whole header and the size
 * that it gives. */
bndg_status bndgi_get_header(FILE *stream, uint64_t file_size, const char *path,
                             const CrcTable *table, Header *header);

/* Refuses a header that was made for another problem, or whose numbers no run can have. */
bndg_status bndgi_check_header(const Header *header, const Problem *problem, const char *path);

/* Reads `size` bytes. */
bndg_status bndgi_get_bytes(FILE *stream, const char *path, uint8_t *bytes, size_t size);

/* Yields BNDG_ERROR_FORMAT, with the message "the checkpoint PATH ...". */
#define REFUSE(path, ...) (bndgi_set_error(__VA_ARGS__), bndgi_blame_file(path), BNDG_ERROR_FORMAT)

void bndgi_blame_file(const char *path);

#endif
