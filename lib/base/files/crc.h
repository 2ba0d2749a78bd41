/* The CRC-32 of PNG and gzip. */
#ifndef BNDG_LIB_BASE_FILES_CRC_H
#define BNDG_LIB_BASE_FILES_CRC_H

#include <stddef.h>
#include <stdint.h>

/* remainders[k][b] is that of the byte b followed by k zeros. */
typedef struct {
    uint32_t remainders[8][256];
} CrcTable;

void bndgi_crc_prepare(CrcTable *table);

/* Extends `crc`, which is 0 for no bytes, by `size` more. */
uint32_t bndgi_crc(const CrcTable *table, uint32_t crc, const uint8_t *bytes, size_t size);

#endif
