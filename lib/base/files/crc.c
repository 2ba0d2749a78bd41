#include "base/files/crc.h"

static const uint32_t POLYNOMIAL = 0xedb88320; /* with x^0 in the highest bit */

void bndgi_crc_prepare(CrcTable *table) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte;
        for (int k = 0; k < 8; k++) {
            for (int bit = 0; bit < 8; bit++)
                remainder = (remainder >> 1) ^ ((remainder & 1) * POLYNOMIAL);
            table->remainders[k][byte] = remainder;
        }
    }
}

uint32_t bndgi_crc(const CrcTable *table, uint32_t crc, const uint8_t *bytes, size_t size) {
    const uint32_t(*r)[256] = table->remainders;
    crc = ~crc;
    /* Eight look-ups that do not wait for each other. */
    for (; size >= 8; bytes += 8, size -= 8)
        crc = r[7][bytes[0] ^ (crc & 0xff)] ^ r[6][bytes[1] ^ (crc >> 8 & 0xff)] ^
              r[5][bytes[2] ^ (crc >> 16 & 0xff)] ^ r[4][bytes[3] ^ (crc >> 24)] ^ r[3][bytes[4]] ^
              r[2][bytes[5]] ^ r[1][bytes[6]] ^ r[0][bytes[7]];
    for (size_t i = 0; i < size; i++)
        crc = r[0][bytes[i] ^ (crc & 0xff)] ^ (crc >> 8);
    return ~crc;
}
