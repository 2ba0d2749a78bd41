#include "io/draw/colour.h"

#include <math.h>

static uint8_t encode_srgb(double light) {
    const double level = light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
    return (uint8_t)lround(255 * fmin(fmax(level, 0), 1));
}

/* The hue is in degrees. */
static Colour from_oklch(double lightness, double chroma, double hue) {
    static const double cone_roots[3][2] = {{0.3963377774, 0.2158037573},
                                            {-0.1055613458, -0.0638541728},
                                            {-0.0894841775, -1.2914855480}};
    static const double primaries[3][3] = {{4.0767416621, -3.3077115913, 0.2309699292},
                                           {-1.2684380046, 2.6097574011, -0.3413193965},
                                           {-0.0041960863, -0.7034186147, 1.7076147010}};
    const double a = chroma * cos(hue * M_PI / 180), b = chroma * sin(hue * M_PI / 180);
    double light[3] = {0};
    for (int cone = 0; cone < 3; cone++) {
        const double root = lightness + cone_roots[cone][0] * a + cone_roots[cone][1] * b;
        for (int c = 0; c < 3; c++)
            light[c] += primaries[c][cone] * root * root * root;
    }
    return (Colour){{encode_srgb(light[0]), encode_srgb(light[1]), encode_srgb(light[2])}};
}

/* A helix through purple, red and orange, whose chroma keeps it inside sRGB. */
Colour bndgi_ramp_colour(double fraction) {
    return from_oklch(0.25 + 0.71 * fraction, 0.105 + 0.055 * sin(M_PI * fraction),
                      265 + 198 * fraction);
}

Colour bndgi_grey(double darkness) {
    return from_oklch(1 - darkness, 0, 0);
}

/* Hues a golden angle apart never repeat; three lightnesses in turn keep neighbours apart in
 * grey. */
Colour bndgi_curve_colour(int index) {
    static const double lightness[] = {0.50, 0.66, 0.58};
    return from_oklch(lightness[index % 3], 0.16, 258 + 137.5 * index);
}
