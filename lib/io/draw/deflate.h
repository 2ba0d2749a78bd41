/* Compression to a zlib stream (RFC 1950 and 1951). */
#ifndef BNDG_LIB_IO_DRAW_DEFLATE_H
#define BNDG_LIB_IO_DRAW_DEFLATE_H

#include "bndg/base.h"

#include <stdint.h>

/* Takes the stream, a piece at a time. */
typedef void (*Sink)(void *context, const uint8_t *bytes, size_t size);

/* Needs size < 2^32. */
bndg_status bndgi_deflate(const uint8_t *data, size_t size, Sink sink, void *context);

#endif
