/* A quantity between the nodes. */
#include "solver/field/sample.h"

#include "base/basis/basis.h"
#include "mesh/collective.h"
#include "solver/field/quantity.h"

#include <math.h>
#include <stdio.h>

/* Enough for a row of elements of a large mesh, which the rows of a picture cross again and
 * again. */
enum {
    MOST_CACHED_NODES = 1 << 18
};

/* The nodal values of the elements that were met last. Element e can lie in slot e % slots. */
typedef struct {
    Chunk chunk; /* of one element */
    bndg_quantity quantity;
    Outside outside;
    size_t slots;
    size_t *holders; /* one more than the element in each slot; 0 if it is free */
    double *values;
} Cache;

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bndg_status cache_allocate(Cache *cache, const bndg_field *field, size_t positions) {
    TRY(bndgi_chunk_allocate(&cache->chunk, field, 1));
    const size_t nodes = cache->chunk.n;
    cache->slots =
        smaller(smaller(positions, field->scheme->space.elements), MOST_CACHED_NODES / nodes);
    TRY(ALLOCATE(cache->holders, cache->slots));
    return ALLOCATE(cache->values, cache->slots * nodes);
}

static void cache_free(Cache *cache) {
    free(cache->values);
    free(cache->holders);
    bndgi_chunk_free(&cache->chunk);
}

static bndg_status cache_get(Cache *cache, size_t element, const double **nodal) {
    const size_t slot = element % cache->slots;
    double *values = &cache->values[slot * cache->chunk.n];
    *nodal = values;
    if (cache->holders[slot] == element + 1)
        return BNDG_OK;
    cache->holders[slot] = element + 1;
    cache->chunk.first = element;
    return bndgi_chunk_get_quantity(&cache->chunk, cache->quantity, values);
}

/* Interpolates each of `lines` consecutive lines of nodes to s; `out` may be `in`. It works on
 * differences from the nearest node, so that constants and nodal values come out exactly. */
static void interpolate_lines(const Basis *basis, double s, size_t lines, const double *in,
                              double *out) {
    double polynomials[MAX_POINTS];
    bndgi_basis_evaluate(basis, s, polynomials);
    int nearest = 0;
    while (nearest + 1 < basis->points && basis->nodes[nearest] + basis->nodes[nearest + 1] < 2 * s)
        nearest++;
    for (size_t line = 0; line < lines; line++, in += basis->points) {
        double change = 0;
        for (int k = 0; k < basis->points; k++)
            change += polynomials[k] * (in[k] - in[nearest]);
        out[line] = in[nearest] + change;
    }
}

static double interpolate(const Chunk *chunk, const double *nodal, const double *reference) {
    const bndg_scheme *scheme = chunk->field->scheme;
    size_t lines = chunk->n;
    for (int a = 0; a < scheme->space.dim; a++, nodal = chunk->values) {
        lines /= (size_t)scheme->space.basis->points;
        interpolate_lines(scheme->space.basis, reference[a], lines, nodal, chunk->values);
    }
    return chunk->values[0];
}

static bndg_status refuse_position(size_t index, int dim, const double *x) {
    char text[BNDG_MAX_DIM * sizeof ", -1.2345678901234567e-308"];
    size_t length = 0;
    for (int a = 0; a < dim; a++)
        length += (size_t)snprintf(&text[length], sizeof text - length, "%s%.17g",
                                   a > 0 ? ", " : "", x[a]);
    return FAIL(BNDG_ERROR_ARGUMENT, "position %zu, (%s), is outside the mesh", index, text);
}

/* Positions on other ranks get infinity, so that the minimum over the ranks is the owner's. */
static bndg_status sample_through(Cache *cache, size_t n, const double *x, double *values) {
    const bndg_mesh *mesh = cache->chunk.field->scheme->mesh;
    for (size_t i = 0; i < n; i++) {
        double position[BNDG_MAX_DIM] = {0}, reference[BNDG_MAX_DIM];
        for (int a = 0; a < mesh->dim; a++)
            position[a] = x[(size_t)a * n + i];
        size_t element = 0;
        const Location location = bndgi_mesh_locate(mesh, position, &element, reference);
        if (location == LOCATION_OUTSIDE && cache->outside == OUTSIDE_REFUSED)
            return refuse_position(i, mesh->dim, position);
        values[i] = INFINITY;
        if (location == LOCATION_HERE) {
            const double *nodal = NULL;
            TRY(cache_get(cache, element, &nodal));
            values[i] = interpolate(&cache->chunk, nodal, reference);
        }
    }
    return BNDG_OK;
}

static bndg_status sample_own(const bndg_field *field, bndg_quantity quantity, Outside outside,
                              size_t n, const double *x, double *values) {
    TRY(bndgi_check_quantity(field, quantity));
    REQUIRE(x != NULL && values != NULL, "bndg_field_sample: x or values is NULL");
    if (n == 0)
        return BNDG_OK;
    Cache cache = {.quantity = quantity, .outside = outside};
    bndg_status status = cache_allocate(&cache, field, n);
    if (status == BNDG_OK)
        status = sample_through(&cache, n, x, values);
    cache_free(&cache);
    return status;
}

bndg_status bndgi_field_sample(const bndg_field *field, bndg_quantity quantity, Outside outside,
                               size_t n, const double *x, double *values) {
    const bndg_mesh *mesh = field->scheme->mesh;
    TRY(bndgi_agree(mesh, sample_own(field, quantity, outside, n, x, values)));
    return bndgi_reduce(mesh, BNDG_REDUCE_MIN, n, values);
}

bndg_status bndg_field_sample(const bndg_field *field, bndg_quantity quantity, size_t n,
                              const double *x, double *values) {
    REQUIRE_POINTER(field);
    return bndgi_field_sample(field, quantity, OUTSIDE_REFUSED, n, x, values);
}
