/* What all parts of a checkpoint are made of: words of eight bytes, the least significant first. */
#ifndef BNDG_LIB_IO_CHECKPOINT_WORDS_H
#define BNDG_LIB_IO_CHECKPOINT_WORDS_H

#include "base/files/crc.h"
#include "base/files/stream.h"

#include <string.h>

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

/* Extends a CRC by one word. */
uint32_t bndgi_add_word(const CrcTable *table, uint32_t crc, uint64_t word);

/* Each part ends in a word that holds the CRC of the bytes before it, continued from `crc`. */
uint32_t bndgi_seal(const CrcTable *table, uint32_t crc, uint8_t *part, size_t size);
bool bndgi_is_sealed(const CrcTable *table, uint32_t crc, uint8_t *part, size_t size);

/* Reads `size` bytes. */
bndg_status bndgi_get_bytes(FILE *stream, const char *path, uint8_t *bytes, size_t size);

/* Yields BNDG_ERROR_FORMAT, with the message "the checkpoint PATH ...". */
#define REFUSE(path, ...) (bndgi_set_error(__VA_ARGS__), bndgi_blame_file(path), BNDG_ERROR_FORMAT)

void bndgi_blame_file(const char *path);

#endif
