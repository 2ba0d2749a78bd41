#include "base/files/crc.h"
#include "base/memory.h"
#include "io/draw/deflate.h"
#include "io/draw/image.h"

#include <string.h>

typedef enum {
    FILTER_NONE,
    FILTER_LEFT,
    FILTER_ABOVE,
    FILTER_MEAN,
    FILTER_PAETH,
    FILTERS
} Filter;

typedef struct {
    Output *out;
    CrcTable crc;
} Png;

static void store_big_endian(uint8_t *bytes, uint32_t value) {
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(value >> (24 - 8 * i));
}

static void put_chunk(Png *png, const char *type, const uint8_t *data, size_t size) {
    uint8_t head[8], tail[4];
    store_big_endian(head, (uint32_t)size);
    memcpy(head + 4, type, 4);
    store_big_endian(tail, bndgi_crc(&png->crc, bndgi_crc(&png->crc, 0, head + 4, 4), data, size));
    bndgi_put(png->out, head, sizeof head);
    bndgi_put(png->out, data, size);
    bndgi_put(png->out, tail, sizeof tail);
}

static void put_data_chunk(void *png, const uint8_t *data, size_t size) {
    put_chunk(png, "IDAT", data, size);
}

/* Whichever neighbour is nearest to the plane through all three. */
static int paeth(int left, int above, int corner) {
    const int plane = left + above - corner;
    const int to_left = abs(plane - left), to_above = abs(plane - above);
    const int to_corner = abs(plane - corner);
    if (to_left <= to_above && to_left <= to_corner)
        return left;
    return to_above <= to_corner ? above : corner;
}

/* Writes the filter's number and what it leaves of row y, and returns the size of that. The
 * palette is in order, so differences of indices are as small as those of colours. */
static long filter_row(const Image *image, int y, Filter filter, uint8_t *filtered) {
    const uint8_t *row = pixel_at(image, 0, y), *previous = pixel_at(image, 0, y - 1);
    long size = 0;
    int left = 0, corner = 0;
    *filtered++ = (uint8_t)filter;
    for (int x = 0; x < image->width; x++) {
        const int above = previous != NULL ? previous[x] : 0;
        const int guesses[FILTERS] = {0, left, above, (left + above) / 2,
                                      filter == FILTER_PAETH ? paeth(left, above, corner) : 0};
        filtered[x] = (uint8_t)(row[x] - guesses[filter]);
        size += filtered[x] < 128 ? filtered[x] : 256 - filtered[x];
        left = row[x];
        corner = above;
    }
    return size;
}

static void filter_row_best(const Image *image, int y, uint8_t *filtered) {
    Filter best = FILTER_NONE;
    long least = filter_row(image, y, best, filtered);
    for (Filter filter = FILTER_LEFT; filter < FILTERS && least > 0; filter++) {
        const long size = filter_row(image, y, filter, filtered);
        if (size < least) {
            least = size;
            best = filter;
        }
    }
    filter_row(image, y, best, filtered);
}

bndg_status bndgi_put_png(Output *out, const Image *image) {
    const size_t row_size = (size_t)image->width + 1, size = row_size * (size_t)image->height;
    uint8_t *filtered = NULL;
    TRY(ALLOCATE(filtered, size));
    for (int y = 0; y < image->height; y++)
        filter_row_best(image, y, filtered + (size_t)y * row_size);

    Png png = {.out = out};
    bndgi_crc_prepare(&png.crc);
    uint8_t header[13] = {[8] = 8, [9] = 3}; /* 8 bits a pixel, which index a palette */
    store_big_endian(header, (uint32_t)image->width);
    store_big_endian(header + 4, (uint32_t)image->height);
    _Static_assert(sizeof(Colour) == 3, "a palette is written as it lies in memory");

    bndgi_put(out, "\x89PNG\r\n\x1a\n", 8);
    put_chunk(&png, "IHDR", header, sizeof header);
    put_chunk(&png, "PLTE", (const uint8_t *)image->palette, sizeof image->palette);
    const bndg_status status = bndgi_deflate(filtered, size, put_data_chunk, &png);
    put_chunk(&png, "IEND", header, 0);
    free(filtered);
    return status;
}
