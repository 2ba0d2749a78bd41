/* A map of values over a rectangle, drawn with a title, axes and a colour bar. */
#ifndef BNDG_LIB_IO_DRAW_FIGURE_H
#define BNDG_LIB_IO_DRAW_FIGURE_H

#include "base/files/file.h"
#include "io/draw/axis.h"

typedef struct {
    const char *title; /* NULL shows the time */
    double time;
    const char *name; /* of the values */
    bool grey;
    Axis axes[2], bar;
    int size[2];     /* in pixels */
    double *values;  /* a pixel each, row after row from the top; not finite outside the mesh */
    size_t *regions; /* a pixel each; or NULL. A line is drawn where they change. */
} Figure;

bndg_status bndgi_figure_write_png(const Figure *figure, const char *path);

#endif
