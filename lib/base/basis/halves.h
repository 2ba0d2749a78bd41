/* Between the nodes of an interval and those of its two halves. */
#ifndef BNDG_LIB_BASE_BASIS_HALVES_H
#define BNDG_LIB_BASE_BASIS_HALVES_H

#include "base/basis/basis.h"

/* Row i gives the value at node i from those at the other nodes. */
typedef struct {
    double entry[MAX_POINTS][MAX_POINTS];
} Matrix;

/* Both directions keep the integral. Restrictions of the two halves are to be added. */
typedef struct {
    Matrix prolongation[2], restriction[2];
} Halving;

/* The subcells of the whole and of a half that overlap. */
typedef struct {
    int count;
    int whole[2 * MAX_POINTS], half[2 * MAX_POINTS];
} Overlaps;

typedef struct {
    Halving polynomial; /* interpolation, and the L2 projection that undoes it */
    Halving subcell;    /* means over the subcells, which have no negative weight */
    Overlaps overlaps[2];
} Halves;

void bndgi_halves_set(Halves *halves, const Basis *basis);

#endif
