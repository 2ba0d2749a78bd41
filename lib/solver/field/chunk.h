/* Reading a field a few elements at a time. */
#ifndef BNDG_LIB_SOLVER_FIELD_CHUNK_H
#define BNDG_LIB_SOLVER_FIELD_CHUNK_H

#include "solver/field/field.h"

/* Consecutive elements of a field, few enough to stay in cache, with room to work on their n
 * nodes. Each array is an array of n points. */
typedef struct {
    const bndg_field *field;
    size_t first, count, n;
    double *states, *x, *weights, *values, *rho, *e;
} Chunk;

/* Room for up to `count` elements. Whatever the status, free it with bndgi_chunk_free. */
bndg_status bndgi_chunk_allocate(Chunk *chunk, const bndg_field *field, size_t count);
void bndgi_chunk_free(Chunk *chunk);

/* Calls `visit` on chunks that cover a range of elements in order, until it fails. */
typedef bndg_status (*ChunkVisitor)(const Chunk *chunk, void *data);
bndg_status bndgi_visit_chunks(const bndg_field *field, size_t first, size_t count,
                               ChunkVisitor visit, void *data);

/* Fills `states`. */
bndg_status bndgi_chunk_load(const Chunk *chunk, bndg_variables variables);

static inline const double *chunk_variable(const Chunk *chunk, int variable) {
    return &chunk->states[(size_t)variable * chunk->n];
}

/* From conserved states: the kinetic energy of a phase, 1 or 2, at node i; and `rho` and `e`. */
double bndgi_chunk_kinetic_energy(const Chunk *chunk, int phase, size_t i);
void bndgi_chunk_set_thermodynamics(const Chunk *chunk, int phase);

#endif
