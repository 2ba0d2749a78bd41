/* VTK's Lagrange cells, whose points are evenly spaced and listed corners first. */
#ifndef BNDG_LIB_IO_LAGRANGE_H
#define BNDG_LIB_IO_LAGRANGE_H

#include "base/basis/basis.h"

#include <stdint.h>

enum {
    MAX_CELL_POINTS = MAX_POINTS * MAX_POINTS * MAX_POINTS
};

typedef struct {
    int dim, points; /* along each axis */
    size_t size;     /* the points of the cell */
    uint8_t type;    /* VTK's number for it */
    /* The points in VTK's order, by their numbers with x fastest. */
    size_t order[MAX_CELL_POINTS];
    double interpolation[MAX_POINTS][MAX_POINTS];
} LagrangeCell;

void bndgi_lagrange_prepare(LagrangeCell *cell, int dim, const Basis *basis);

/* Replaces the values at an element's nodes by those at the cell's points, both with x fastest. */
void bndgi_lagrange_interpolate(const LagrangeCell *cell, double *values);

#endif
