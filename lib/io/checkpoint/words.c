#include "io/checkpoint/words.h"

#include <errno.h>

void bndgi_blame_file(const char *path) {
    bndgi_set_error("the checkpoint %.*s %s", PATH_SHOWN, path, bndg_last_error());
}

bndg_status bndgi_get_bytes(FILE *stream, const char *path, uint8_t *bytes, size_t size) {
    if (fread(bytes, 1, size, stream) == size)
        return BNDG_OK;
    return ferror(stream) ? FAIL_FILE("read", path, errno) : REFUSE(path, "is truncated");
}

uint32_t bndgi_add_word(const CrcTable *table, uint32_t crc, uint64_t word) {
    uint8_t bytes[WORD];
    pass_integer(&(Cursor){bytes, ENCODE}, &word);
    return bndgi_crc(table, crc, bytes, WORD);
}

uint32_t bndgi_seal(const CrcTable *table, uint32_t crc, uint8_t *part, size_t size) {
    uint64_t word = bndgi_crc(table, crc, part, size - WORD);
    pass_integer(&(Cursor){part + size - WORD, ENCODE}, &word);
    return (uint32_t)word;
}

bool bndgi_is_sealed(const CrcTable *table, uint32_t crc, uint8_t *part, size_t size) {
    uint64_t word = 0;
    pass_integer(&(Cursor){part + size - WORD, DECODE}, &word);
    return word == bndgi_crc(table, crc, part, size - WORD);
}
