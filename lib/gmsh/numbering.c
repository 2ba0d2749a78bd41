#include "gmsh/numbering.h"

#include <string.h>

/* The table's address seeds the hash, so no file collides every time. No number depends on it. */
static uint32_t *slot_of(const Numbering *numbering, const uint32_t *key) {
    uint64_t hash = (uintptr_t)numbering->slots;
    for (size_t w = 0; w < numbering->width; w++) {
        hash = (hash ^ key[w]) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    for (;; hash++) {
        uint32_t *slot = &numbering->slots[hash & (numbering->slot_count - 1)];
        if (*slot == 0 ||
            memcmp(key_of(numbering, *slot - 1), key, numbering->width * sizeof *key) == 0)
            return slot;
    }
}

uint32_t bndgi_numbering_find(const Numbering *numbering, const uint32_t *key) {
    return numbering->count > 0 ? *slot_of(numbering, key) - 1 : NO_NUMBER;
}

/* At least half of the slots stay empty. */
static bndg_status make_room(Numbering *numbering) {
    if (2 * numbering->count < numbering->slot_count)
        return BNDG_OK;
    if (numbering->count > INT32_MAX)
        return FAIL(BNDG_ERROR_FORMAT, "the mesh has over 2^31 nodes or cells, which is the limit");
    const size_t slot_count = numbering->count > 0 ? 4 * numbering->count : 16;
    uint32_t *slots = NULL;
    TRY(ALLOCATE(slots, slot_count));
    free(numbering->slots);
    numbering->slots = slots;
    numbering->slot_count = slot_count;
    for (uint32_t number = 0; number < numbering->count; number++)
        *slot_of(numbering, key_of(numbering, number)) = number + 1;
    return BNDG_OK;
}

bndg_status bndgi_numbering_add(Numbering *numbering, const uint32_t *key, uint32_t *number) {
    TRY(make_room(numbering));
    uint32_t *slot = slot_of(numbering, key);
    if (*slot == 0) {
        for (size_t w = 0; w < numbering->width; w++)
            TRY(APPEND(numbering->keys, key[w]));
        *slot = (uint32_t)++numbering->count;
    }
    *number = *slot - 1;
    return BNDG_OK;
}

void bndgi_numbering_free(Numbering *numbering) {
    free(numbering->keys.items);
    free(numbering->slots);
}

void bndgi_sorted_key(const uint32_t *words, int count, int width, uint32_t *key) {
    for (int i = 0; i < width; i++) {
        const uint32_t word = i < count ? words[i] : NO_NUMBER;
        int j = i;
        for (; j > 0 && key[j - 1] > word; j--)
            key[j] = key[j - 1];
        key[j] = word;
    }
}
