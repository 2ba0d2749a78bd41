/* The prefix codes of deflate. */
#ifndef BNDG_LIB_IO_DRAW_HUFFMAN_H
#define BNDG_LIB_IO_DRAW_HUFFMAN_H

#include <stdint.h>

enum {
    MAX_SYMBOLS = 286,
    MAX_CODE_LENGTH = 15
};

typedef struct {
    uint32_t counts[MAX_SYMBOLS];
    uint8_t lengths[MAX_SYMBOLS]; /* 0 for a symbol that has no word */
    uint16_t words[MAX_SYMBOLS];  /* with the first bit lowest */
} Code;

/* From the counts of the first `symbols`, a complete canonical code with no word longer than
 * `limit` bits. */
void bndgi_build_code(Code *code, int symbols, int limit);

#endif
