/* An image of up to 256 colours, drawn on and written as PNG. y runs downwards. */
#ifndef BNDG_LIB_IO_DRAW_IMAGE_H
#define BNDG_LIB_IO_DRAW_IMAGE_H

#include "base/files/file.h"
#include "io/draw/colour.h"

/* The palette starts with the greys of the lettering, from the white paper to the ink. An odd
 * number of shades follows, so that a constant field lies in the middle of one. */
enum {
    PALETTE_SIZE = 256,
    INK = 16,
    FIRST_SHADE = INK + 1,
    SHADES = PALETTE_SIZE - FIRST_SHADE
};

typedef struct {
    int width, height;
    uint8_t *pixels; /* row after row */
    Colour palette[PALETTE_SIZE];
} Image;

/* NULL outside the image. */
static inline uint8_t *pixel_at(const Image *image, int x, int y) {
    const bool inside = x >= 0 && x < image->width && y >= 0 && y < image->height;
    return inside ? image->pixels + (size_t)y * (size_t)image->width + x : NULL;
}

/* The font, in dots. */
enum {
    CAPITAL_HEIGHT = 7,
    CHARACTER_ADVANCE = 6 /* of a digit; no character takes more */
};

/* `dot` is the size of the font's dots in pixels. */
double bndgi_text_width(const char *text, double dot);

/* Letters on the paper, from x rightwards, with the middle of the capitals at y. */
void bndgi_draw_text(Image *image, double x, double y, const char *text, double dot);

bndg_status bndgi_put_png(Output *out, const Image *image);

#endif
