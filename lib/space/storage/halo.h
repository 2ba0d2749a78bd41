/* The faces that this rank shares with others, and the exchange of their states. */
#ifndef BNDG_LIB_SPACE_STORAGE_HALO_H
#define BNDG_LIB_SPACE_STORAGE_HALO_H

#include "space/space.h"

enum {
    MOST_HALO_LAYERS = 2 /* of nodes, on each side of a face */
};

typedef struct {
    int rank;
    size_t name;    /* the same on both ranks, so both list their common faces in one order */
    size_t element; /* or NO_CELL, where a hanging face has nothing to send in return */
    int side;
} SharedFace;

typedef struct {
    size_t count;
    SharedFace *faces; /* by rank, then by name */
    int peers;
    int *ranks;
    size_t *sizes;           /* [layers - 1][peer] */
    double *sent, *received; /* [face][layer][node][variable] */
} Halo;

/* A halo that was zeroed, or whose building failed, can be released. */
bndg_status bndgi_halo_build(Halo *halo, const Space *space);
void bndgi_halo_release(Halo *halo);

/* The index of a side that another rank shares. */
size_t bndgi_halo_find(const Halo *halo, const bndg_mesh *mesh, size_t element, int side);

/* The index of another rank's side at a hanging face. */
size_t bndgi_halo_find_hanging(const Halo *halo, const bndg_mesh *mesh, Neighbour other);

#endif
