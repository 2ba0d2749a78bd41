/* Operations that all the ranks of a mesh make together. On one rank they cost nothing. */
#ifndef BNDG_LIB_MESH_COLLECTIVE_H
#define BNDG_LIB_MESH_COLLECTIVE_H

#include "mesh/mesh.h"

/* While they are barred on a thread, reductions and broadcasts among several ranks fail there,
 * where they would hang. Returns whether they were before. */
bool bndgi_bar_collectives(bool bar);

bndg_status bndgi_reduce(const bndg_mesh *mesh, bndg_reduction reduction, size_t n, double *values);
bndg_status bndgi_reduce_highest(const bndg_mesh *mesh, size_t n, double *values);

/* From this rank's n least and n greatest values, those of all ranks. */
bndg_status bndgi_reduce_extremes(const bndg_mesh *mesh, size_t n, double *lowest, double *highest);

bndg_status bndgi_broadcast(const bndg_mesh *mesh, int root, size_t size, void *bytes);

/* BNDG_OK if every rank brings it. Otherwise the status and the message of the lowest rank that
 * does not, on all ranks. */
bndg_status bndgi_first_failure(const bndg_mesh *mesh, bndg_status status);

/* The same, in a form in which static analysis sees that a failure stays one. */
static inline bndg_status bndgi_agree(const bndg_mesh *mesh, bndg_status status) {
    const bndg_status first = bndgi_first_failure(mesh, status);
    return first != BNDG_OK ? first : status;
}

/* The communicator's exchange and wait. */
bndg_status bndgi_exchange(const bndg_mesh *mesh, int n, const int *peers, const size_t *counts,
                           const double *send, double *receive);
bndg_status bndgi_wait(const bndg_mesh *mesh);

#endif
