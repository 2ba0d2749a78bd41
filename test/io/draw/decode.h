/* Readers of zlib streams and PNG files, written from the specifications. They check what they
 * read, and end the test if it is malformed. */
#ifndef BNDG_TEST_IO_DRAW_DECODE_H
#define BNDG_TEST_IO_DRAW_DECODE_H

#include "io/bytes.h"

/* The stream must hold exactly `size` bytes, in blocks with their own codes. The caller frees
 * them. */
uint8_t *inflate_stream(Bytes stream, size_t size);

typedef struct {
    int width, height;
    uint8_t *pixels; /* indices into the palette, row after row; the caller frees them */
    uint8_t palette[256][3];
    int rows_filtered[5]; /* with each filter */
} Raster;

Raster decode_png(const char *path);

#endif
