/* Colours, chosen in Björn Ottosson's Oklab space, where equal steps look equal. */
#ifndef BNDG_LIB_IO_DRAW_COLOUR_H
#define BNDG_LIB_IO_DRAW_COLOUR_H

#include <stdint.h>

typedef struct {
    uint8_t rgb[3]; /* sRGB */
} Colour;

/* From dark blue at 0 to light yellow at 1. Lightness rises evenly, so the order survives
 * printing in grey and colour blindness. */
Colour bndgi_ramp_colour(double fraction);

/* From white at 0 to black at 1. */
Colour bndgi_grey(double darkness);

/* Colours for curves, each far from those just before it. */
Colour bndgi_curve_colour(int index);

#endif
