/* Forms of declaration that a release may bring, for the generators of the modules. */
#ifndef BNDG_FUTURE_H
#define BNDG_FUTURE_H

#include <bndg/eos.h>

#include <stdint.h>

#define BNDG_FUTURE_SHARE 0.25
#define BNDG_FUTURE_ROOM (2 * BNDG_MAX_DIM + 1u)
#define BNDG_INDEX_FUTURE(dim, k)                                                                  \
    (BNDG_INDEX_PRESSURE(dim, 2) + (k) /* after all that a state has today, halved */ / 2)

typedef struct bndg_future_thing bndg_future_thing;

typedef enum bndg_future_kind {
    BNDG_FUTURE_NONE = -1,
    BNDG_FUTURE_FIRST,
    BNDG_FUTURE_LAST = BNDG_FUTURE_FIRST + 4,
} bndg_future_kind;

typedef double (*bndg_future_fn)(void *context, size_t n, const double *samples);

typedef struct bndg_future_table {
    size_t size;
    double offsets[BNDG_MAX_DIM], scale;
    bndg_future_fn first, second;
} bndg_future_table;

BNDG_API bndg_status bndg_future_thing_create(bndg_future_thing **thing, int count,
                                              bndg_eos *const *fluids, const char *const *names);
BNDG_API void bndg_future_thing_destroy(bndg_future_thing *thing);
BNDG_API uint64_t bndg_future_thing_letters(const bndg_future_thing *thing);
BNDG_API bndg_status bndg_future_thing_get_kinds(const bndg_future_thing *thing, size_t n,
                                                 bndg_future_kind *kinds, double *value);
BNDG_API double bndg_future_apply(const bndg_future_table *table, void *context,
                                  const double samples[2]);

#endif
