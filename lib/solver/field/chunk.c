#include "solver/field/chunk.h"

#include "physics/kinetic_energy.h"

enum {
    CHUNK_NODES = 1024, /* unless one element has more */
    SCALAR_ARRAYS = 4   /* weights, values, rho and e */
};

bndg_status bndgi_chunk_allocate(Chunk *chunk, const bndg_field *field, size_t count) {
    const bndg_scheme *scheme = field->scheme;
    const size_t n = count * scheme->space.element_nodes;
    const size_t variables = (size_t)scheme->space.variables, dim = (size_t)scheme->space.dim;
    *chunk = (Chunk){.field = field, .count = count, .n = n};
    TRY(ALLOCATE(chunk->states, (variables + dim + SCALAR_ARRAYS) * n));
    chunk->x = chunk->states + variables * n;
    chunk->weights = chunk->x + dim * n;
    chunk->values = chunk->weights + n;
    chunk->rho = chunk->values + n;
    chunk->e = chunk->rho + n;
    return BNDG_OK;
}

void bndgi_chunk_free(Chunk *chunk) {
    free(chunk->states);
}

bndg_status bndgi_visit_chunks(const bndg_field *field, size_t first, size_t count,
                               ChunkVisitor visit, void *data) {
    if (count == 0)
        return BNDG_OK;
    const size_t nodes = field->scheme->space.element_nodes, end = first + count;
    const size_t most = nodes < CHUNK_NODES ? CHUNK_NODES / nodes : 1;
    Chunk chunk;
    bndg_status status = bndgi_chunk_allocate(&chunk, field, count < most ? count : most);
    for (chunk.first = first; status == BNDG_OK && chunk.first < end; chunk.first += most) {
        chunk.count = end - chunk.first < most ? end - chunk.first : most;
        chunk.n = chunk.count * nodes;
        status = visit(&chunk, data);
    }
    bndgi_chunk_free(&chunk);
    return status;
}

bndg_status bndgi_chunk_load(const Chunk *chunk, bndg_variables variables) {
    return bndg_field_get_values(chunk->field, variables, chunk->first, chunk->count,
                                 chunk->states);
}

double bndgi_chunk_kinetic_energy(const Chunk *chunk, int phase, size_t i) {
    const int dim = chunk->field->scheme->space.dim;
    const double *mass = chunk_variable(chunk, BNDG_INDEX_MASS(dim, phase));
    return kinetic_energy(dim, &mass[i], chunk->n);
}

void bndgi_chunk_set_thermodynamics(const Chunk *chunk, int phase) {
    const int dim = chunk->field->scheme->space.dim;
    const double *alpha1 = chunk_variable(chunk, BNDG_INDEX_ALPHA1);
    const double *mass = chunk_variable(chunk, BNDG_INDEX_MASS(dim, phase));
    const double *energy = chunk_variable(chunk, BNDG_INDEX_ENERGY(dim, phase));
    for (size_t i = 0; i < chunk->n; i++) {
        chunk->rho[i] = mass[i] / (phase == 1 ? alpha1[i] : 1 - alpha1[i]);
        chunk->e[i] = (energy[i] - bndgi_chunk_kinetic_energy(chunk, phase, i)) / mass[i];
    }
}
