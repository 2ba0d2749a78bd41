/* The axes of plots, pictures and colour bars, and their ticks. */
#ifndef BNDG_LIB_IO_DRAW_AXIS_H
#define BNDG_LIB_IO_DRAW_AXIS_H

#include "bndg/plot.h"

#include <stdbool.h>

enum {
    MAX_TICKS = 32,
    TICK_LABEL_SIZE = 32
};

typedef struct {
    bndg_scale scale;
    double lowest, highest;
} Axis;

/* Finite, positive if need be, and far enough from overflow for the arithmetic of an axis. */
bool bndgi_is_drawable(bndg_scale scale, double value);

/* An axis between two drawable values. If they differ by round-off alone, it is wider. */
Axis bndgi_axis_between(bndg_scale scale, double lowest, double highest);

/* Longer at each end by a share of its length. */
Axis bndgi_axis_padded(Axis axis, double share);

/* From 0 at the lowest value to 1 at the highest. */
double bndgi_axis_fraction(const Axis *axis, double value);

typedef struct {
    int count;
    int longest; /* the characters in the longest label */
    double fractions[MAX_TICKS];
    char labels[MAX_TICKS][TICK_LABEL_SIZE];
} Ticks;

/* Round values on an axis `length` long, at least `gap` apart plus `advance` for each character of
 * a label. The labels follow the thread's locale. */
Ticks bndgi_axis_ticks(const Axis *axis, double length, double gap, double advance);

#endif
