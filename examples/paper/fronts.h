/* The fronts of the shock-bubble problem: where they are, and how fast they move. */
#ifndef FRONTS_H
#define FRONTS_H

#include "support.h"

/* The paper's units are the bubble's diameter and the speed of sound in air. */
#define METRES 0.05
#define METRES_A_SECOND 343.0
#define MICROSECONDS (1e6 * METRES / METRES_A_SECOND)

#define AMBIENT_PRESSURE 0.7143
#define SHOCKED_PRESSURE 1.1213

enum {
    DEGREE = 3,
    LAST_MICROSECOND = 674,
    MICROSECONDS_A_RECORD = 2
};

typedef enum {
    UPSTREAM,   /* the bubble's rightmost point */
    JET,        /* its right edge on the axis */
    DOWNSTREAM, /* its left edge on the axis */
    AXIS_SHOCK, /* the leading shock on the axis: refracted in the bubble, then transmitted */
    WALL_SHOCK, /* the leading shock along the top */
    FRONTS
} Front;

/* The elements above the axis, as they are at the finest level. */
typedef struct {
    size_t columns, rows;
    double lower[2], size[2];
} Grid;

/* The x of each front, or NaN where there is none, against the time in microseconds. */
typedef struct {
    size_t records;
    double time[LAST_MICROSECOND / MICROSECONDS_A_RECORD + 2];
    double x[FRONTS][LAST_MICROSECOND / MICROSECONDS_A_RECORD + 2];
} Fronts;

/* Adds a record if one is due. */
void record_fronts(Fronts *fronts, const Solver *solver, Grid grid);

/* As CSV. Reading takes the first `records`. */
void write_fronts(const Fronts *fronts, const char *path);
void read_fronts(Fronts *fronts, const char *path, size_t records);

void plot_fronts(const Fronts *fronts, const char *path);

/* Prints each velocity that the records cover beside the experiment's. */
void compare_velocities(const Fronts *fronts);

#endif
