#include "io/bytes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void insist(bool holds, const char *path) {
    if (!holds) {
        perror(path);
        exit(EXIT_FAILURE);
    }
}

Bytes load_bytes(const char *path) {
    struct stat status;
    FILE *file = fopen(path, "rb");
    insist(file != NULL && fstat(fileno(file), &status) == 0, path);
    Bytes bytes = {calloc((size_t)status.st_size + 1, 1), (size_t)status.st_size};
    insist(bytes.data != NULL && fread(bytes.data, 1, bytes.size, file) == bytes.size, path);
    fclose(file);
    return bytes;
}

/* A new file, because some file systems go to the disk whenever an old one is cut short. */
void save_bytes(const char *path, const void *data, size_t size) {
    remove(path);
    FILE *file = fopen(path, "wb");
    insist(file != NULL && fwrite(data, 1, size, file) == size && fclose(file) == 0, path);
}

bool same_files(const char *a, const char *b) {
    const Bytes first = load_bytes(a), second = load_bytes(b);
    const bool same = first.size == second.size && memcmp(first.data, second.data, first.size) == 0;
    free(first.data);
    free(second.data);
    return same;
}

int count_in_file(const char *path, const char *text) {
    const Bytes file = load_bytes(path);
    int count = 0;
    for (const char *at = strstr((char *)file.data, text); at != NULL; at = strstr(at + 1, text))
        count++;
    free(file.data);
    return count;
}

uint32_t bitwise_crc(uint32_t crc, const uint8_t *data, size_t size) {
    crc = ~crc;
    for (size_t bit = 0; bit < 8 * size; bit++)
        crc = ((crc ^ (uint32_t)data[bit / 8] >> bit % 8) & 1) ? crc >> 1 ^ 0xedb88320 : crc >> 1;
    return ~crc;
}

uint64_t get_word(const uint8_t *part, size_t index) {
    uint64_t word = 0;
    for (size_t i = 8; i > 0; i--)
        word = 256 * word + part[8 * index + i - 1];
    return word;
}

void set_word(uint8_t *part, size_t index, uint64_t word) {
    for (size_t i = 0; i < 8; i++, word /= 256)
        part[8 * index + i] = (uint8_t)word;
}

typedef union {
    uint64_t word;
    double real;
} Pun;

double get_real(const uint8_t *part, size_t index) {
    return (Pun){.word = get_word(part, index)}.real;
}

void set_real(uint8_t *part, size_t index, double real) {
    set_word(part, index, (Pun){.real = real}.word);
}

static uint32_t seal(uint32_t crc, uint8_t *part, size_t size) {
    crc = bitwise_crc(crc, part, size - 8);
    set_word(part + size - 8, 0, crc);
    return crc;
}

/* Returns the size of the part, which only version 3 has. */
static size_t seal_levels(uint32_t crc, Bytes file, size_t at) {
    const uint64_t elements = get_word(file.data, WORD_ELEMENTS);
    if (get_word(file.data, WORD_VERSION) != 3 || elements > file.size)
        return 0;
    const size_t size = 8 * (2 + (elements + 7) / 8);
    if (at + size <= file.size)
        seal(crc, file.data + at, size);
    return size;
}

void reseal(Bytes file, size_t points) {
    const size_t least = 8 * (WORD_NOTE + 1);
    const uint64_t header_size = file.size >= least ? get_word(file.data, WORD_HEADER_SIZE) : 0;
    if (header_size < least || header_size > file.size)
        return;
    const uint32_t crc = seal(0, file.data, header_size);
    const uint64_t dim = get_word(file.data, WORD_DIM), degree = get_word(file.data, WORD_DEGREE);
    if (dim > 3 || degree > 15)
        return;
    size_t face = 5 + 2 * dim;
    for (uint64_t a = 1; a < dim; a++)
        face *= degree + 1;
    const size_t first = header_size + seal_levels(crc, file, header_size);
    for (size_t at = first, size = 0; at + 16 <= file.size; at += size) {
        const size_t sides = (size_t)__builtin_popcountll(get_word(file.data + at, RECORD_SIDES));
        size = 8 * (4 + points * dim + (degree + 1 + sides) * face);
        if (at + size <= file.size)
            seal(crc, file.data + at, size);
    }
}
