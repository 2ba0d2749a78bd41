/* Pictures of a 2D field, or of the plane halfway along z of a 3D one, written as PNG with a
 * title, axes and a colour bar. A picture holds only settings, and serves any number of fields. */
#ifndef BNDG_PICTURE_H
#define BNDG_PICTURE_H

#include "field.h"
#include "plot.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BNDG_MAX_PIXELS 8192

typedef struct bndg_picture bndg_picture;

/* A quantity, in colours that run from dark blue to light yellow. */
BNDG_API bndg_status bndg_picture_create(bndg_picture **picture, bndg_quantity quantity);

/* BNDG_DENSITY_GRADIENT, from white to black on a scale that brings out weak waves. */
BNDG_API bndg_status bndg_picture_create_schlieren(bndg_picture **picture);

BNDG_API void bndg_picture_destroy(bndg_picture *picture);

/* UTF-8 of at most BNDG_MAX_TEXT bytes, which is copied. The font has ASCII and the Greek letters
 * alpha, mu and rho; any other character shows as a box. NULL, as at first, shows the field's
 * time. */
BNDG_API bndg_status bndg_picture_set_title(bndg_picture *picture, const char *title);

/* Shows only what lies between two corners (x, y), instead of the whole mesh. The window is cut to
 * the mesh, and must overlap it. */
BNDG_API bndg_status bndg_picture_set_window(bndg_picture *picture, const double *lower,
                                             const double *upper);

/* The values at the ends of the colour bar, lowest < highest, instead of the extremes shown. A
 * schlieren's bar is logarithmic: it needs highest > 0, and takes lowest <= 0 as highest / 500. */
BNDG_API bndg_status bndg_picture_set_range(bndg_picture *picture, double lowest, double highest);

/* The field fills as much of width x height pixels as its shape allows, 1000 x 800 at first; the
 * labels lie around it. Each is from 16 to BNDG_MAX_PIXELS. */
BNDG_API bndg_status bndg_picture_set_size(bndg_picture *picture, int width, int height);

/* If `mirror` is not 0, the mesh is continued by its mirror image in its lower y boundary, where
 * BNDG_V1 and BNDG_V2 change sign: for half domains and axisymmetric flows. A window may then
 * reach into the image. */
BNDG_API bndg_status bndg_picture_set_mirror(bndg_picture *picture, int mirror);

/* If `outlines` is not 0, the edges of the elements are drawn over the field. Since 1.1. */
BNDG_API bndg_status bndg_picture_set_outlines(bndg_picture *picture, int outlines);

/* BNDG_ERROR_UNSUPPORTED for a 1D field. bndg/output.h says how files are written. Collective. */
BNDG_API bndg_status bndg_picture_write_png(const bndg_picture *picture, const bndg_field *field,
                                            const char *path);

#ifdef __cplusplus
}
#endif

#endif
