/* The sides of a segment, quadrilateral or hexahedron whose points are listed with the first axis
 * fastest. Side 2 a is the lower face along axis a, and side 2 a + 1 the upper one. A side lists
 * its points in the same way, along the axes that are left. */
#ifndef BNDG_LIB_MESH_CELLS_SIDES_H
#define BNDG_LIB_MESH_CELLS_SIDES_H

#include "bndg/base.h"

/* The bits of an orientation, which says how a side's axes lie on those of the side that it meets:
 * they are exchanged or not, and then either may run backwards. */
enum {
    FLIPS_FIRST = 1,
    FLIPS_SECOND = 2,
    SWAPS = 4
};

enum {
    MAX_SIDES = 2 * BNDG_MAX_DIM,
    MAX_ORIENTATIONS = 8
};

static inline int orientations(int dim) {
    return dim == 3 ? MAX_ORIENTATIONS : dim;
}

/* The orientation as the other side sees it. */
static inline int inverse_orientation(int orientation) {
    const int flips = orientation & ~SWAPS;
    return orientation & SWAPS ? SWAPS | flips >> 1 | (flips & FLIPS_FIRST) << 1 : flips;
}

static inline int power_of(int base, int exponent) {
    return exponent == 0   ? 1
           : exponent == 1 ? base
           : exponent == 2 ? base * base
                           : base * base * base;
}

/* Which point of the whole is point j of a side, with n points along each axis. */
static inline int side_point(int n, int side, int j) {
    const int stride = power_of(n, side / 2), layer = side % 2 ? n - 1 : 0;
    return (j / stride * n + layer) * stride + j % stride;
}

/* Which point of the other side faces point j. */
static inline int facing_point(int n, int orientation, int j) {
    const int first = orientation & SWAPS ? j / n : j % n;
    const int second = orientation & SWAPS ? j % n : j / n;
    return (orientation & FLIPS_FIRST ? n - 1 - first : first) +
           n * (orientation & FLIPS_SECOND ? n - 1 - second : second);
}

/* Which point of a side is its corner c. */
static inline int corner_point(int n, int c) {
    return (n - 1) * (c % 2 + n * (c / 2));
}

#endif
