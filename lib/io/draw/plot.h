#ifndef BNDG_LIB_IO_DRAW_PLOT_H
#define BNDG_LIB_IO_DRAW_PLOT_H

#include "io/text.h"

typedef struct {
    char labels[2][TEXT_SIZE]; /* of x and y */
    bndg_scale scales[2];
} Panel;

typedef struct {
    int panel;
    char label[TEXT_SIZE];
    bndg_style style;
    size_t n;
    double (*points)[2];
} Curve;

struct bndg_plot {
    char title[TEXT_SIZE];
    int columns, panel_count, curve_count;
    Panel panels[BNDG_MAX_PANELS];
    Curve curves[BNDG_MAX_CURVES];
};

#endif
