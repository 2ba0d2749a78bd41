/* A part of a root that halving can make. The word is that of p4est (Burstedde, Wilcox and Ghattas
 * 2011), and serves here for any dimension. */
#ifndef BNDG_LIB_MESH_FOREST_OCTANT_H
#define BNDG_LIB_MESH_FOREST_OCTANT_H

#include "mesh/forest/roots.h"

enum {
    MAX_CHILDREN = 1 << BNDG_MAX_DIM
};

typedef struct {
    size_t root;
    int level;
    int at[BNDG_MAX_DIM]; /* among the 2^level along each axis of the root */
} Octant;

/* Bit a of a child's number says that it is the upper half along axis a. */
static inline Octant child_of(Octant parent, int child) {
    parent.level++;
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        parent.at[a] = 2 * parent.at[a] + (child >> a & 1);
    return parent;
}

static inline Octant parent_of(Octant child) {
    child.level--;
    for (int a = 0; a < BNDG_MAX_DIM; a++)
        child.at[a] /= 2;
    return child;
}

/* The number of the octant's ancestor at a level from 1, among its siblings. */
static inline int child_number(const Octant *octant, int level) {
    const int shift = octant->level - level;
    return (octant->at[0] >> shift & 1) | (octant->at[1] >> shift & 1) << 1 |
           (octant->at[2] >> shift & 1) << 2;
}

/* The first or second of the axes that run along a side. */
static inline int axis_along(int side, int which) {
    return which + (which >= side / 2);
}

/* The place of an octant on a side of its root, as the root across that side has it. */
static inline void turn_octant(int side, Adjacent next, Octant *octant) {
    const int n = 1 << octant->level;
    const int j = octant->at[axis_along(side, 0)] + n * octant->at[axis_along(side, 1)];
    const int facing = facing_point(n, next.orientation, j);
    octant->root = next.cell;
    octant->at[next.side / 2] = next.side % 2 ? n - 1 : 0;
    octant->at[axis_along(next.side, 0)] = facing % n;
    octant->at[axis_along(next.side, 1)] = facing / n;
}

/* Moves to the octant of the same size across a side, and returns how its root is met. At a
 * boundary that is NO_CELL, and the octant stays. */
static inline Adjacent cross_side(const Roots *roots, Octant *octant, int side) {
    const int place = octant->at[side / 2] + (side % 2 ? 1 : -1);
    if (place >= 0 && place < 1 << octant->level) {
        octant->at[side / 2] = place;
        return (Adjacent){octant->root, side ^ 1, 0};
    }
    const Adjacent next = adjacent_root(roots, (CellSide){octant->root, side});
    if (next.cell != NO_CELL)
        turn_octant(side, next, octant);
    return next;
}

#endif
