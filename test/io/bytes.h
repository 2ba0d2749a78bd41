/* Files as bytes, and the checkpoint format as docs/file-formats.md gives it. Nothing here uses the
 * library. */
#ifndef BNDG_TEST_IO_BYTES_H
#define BNDG_TEST_IO_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A NUL follows the last byte. */
typedef struct {
    uint8_t *data;
    size_t size;
} Bytes;

/* These end the process if they fail. The caller frees the data. */
Bytes load_bytes(const char *path);
void save_bytes(const char *path, const void *data, size_t size);

bool same_files(const char *a, const char *b);

/* How often a text occurs in a file, before its first NUL. */
int count_in_file(const char *path, const char *text);

uint32_t bitwise_crc(uint32_t crc, const uint8_t *data, size_t size);

/* Some words of a checkpoint's header, and of a record in 2D. */
enum {
    WORD_VERSION = 1,
    WORD_HEADER_SIZE = 2,
    WORD_FILE_SIZE = 3,
    WORD_DIM = 4,
    WORD_DEGREE = 5,
    WORD_ELEMENTS = 7,
    WORD_CUSTOM_EOS = 9,
    WORD_TIME = 21,
    WORD_ALPHA_MIN = 22,
    WORD_STEPS = 29,
    WORD_DT_FACTOR = 32,
    WORD_NOTE_LENGTH = 33,
    WORD_NOTE = 34,
    RECORD_SIDES = 1,
    RECORD_LOWER = 2,
    RECORD_BLENDING = 6,
    RECORD_STATES = 7
};

uint64_t get_word(const uint8_t *part, size_t index);
void set_word(uint8_t *part, size_t index, uint64_t word);
double get_real(const uint8_t *part, size_t index);
void set_real(uint8_t *part, size_t index, double real);

/* Makes a checkpoint's checksums right, as far as its bytes can be followed. A record holds
 * `points` of its element: on a box, 2. */
void reseal(Bytes file, size_t points);

#endif
