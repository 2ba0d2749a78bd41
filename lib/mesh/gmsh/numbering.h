/* Numbers keys from 0, in the order in which they first come: a hash table. */
#ifndef BNDG_LIB_MESH_GMSH_NUMBERING_H
#define BNDG_LIB_MESH_GMSH_NUMBERING_H

#include "mesh/gmsh/list.h"

#include <stdint.h>

#define NO_NUMBER UINT32_MAX

/* With the hash at hand, a search reads no key but its own, and growing reads none. */
typedef struct {
    uint32_t hash;
    uint32_t entry; /* a number plus 1, or 0 */
} Slot;

typedef struct {
    size_t width; /* the words in a key; all else starts as zero */
    size_t count;
    LIST(uint32_t) keys;
    Slot *slots;
    size_t slot_count;
    uint64_t seed;
} Numbering;

static inline const uint32_t *key_of(const Numbering *numbering, size_t number) {
    return numbering->keys.items + number * numbering->width;
}

/* The key's number, or NO_NUMBER. */
uint32_t bndgi_numbering_find(const Numbering *numbering, const uint32_t *key);

/* The key's number, which for a new key is the count before the call. */
bndg_status bndgi_numbering_add(Numbering *numbering, const uint32_t *key, uint32_t *number);

void bndgi_numbering_free(Numbering *numbering);

/* Makes one key of every order of some words: they are sorted, and NO_NUMBER fills the rest. */
void bndgi_sorted_key(const uint32_t *words, int count, int width, uint32_t *key);

#endif
