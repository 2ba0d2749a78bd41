#include "mesh/gmsh/numbering.h"

#include <string.h>

static uint32_t hash_of(const Numbering *numbering, const uint32_t *key) {
    uint64_t hash = numbering->seed;
    for (size_t w = 0; w < numbering->width; w++) {
        hash = (hash ^ key[w]) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    return (uint32_t)hash;
}

/* The slot that holds the key, or else the empty one where it belongs. */
static Slot *slot_of(const Numbering *numbering, const uint32_t *key, uint32_t hash) {
    const size_t bytes = numbering->width * sizeof *key;
    for (size_t place = hash;; place++) {
        Slot *slot = &numbering->slots[place & (numbering->slot_count - 1)];
        if (slot->entry == 0 ||
            (slot->hash == hash && memcmp(key_of(numbering, slot->entry - 1), key, bytes) == 0))
            return slot;
    }
}

uint32_t bndgi_numbering_find(const Numbering *numbering, const uint32_t *key) {
    if (numbering->count == 0)
        return NO_NUMBER;
    return slot_of(numbering, key, hash_of(numbering, key))->entry - 1;
}

static void insert(Slot *slots, size_t slot_count, Slot slot) {
    size_t place = slot.hash;
    while (slots[place & (slot_count - 1)].entry != 0)
        place++;
    slots[place & (slot_count - 1)] = slot;
}

/* At least half of the slots stay empty. */
static bndg_status make_room(Numbering *numbering) {
    if (2 * numbering->count < numbering->slot_count)
        return BNDG_OK;
    if (numbering->count > INT32_MAX)
        return FAIL(BNDG_ERROR_FORMAT, "the mesh has over 2^31 nodes or cells, which is the limit");
    const size_t slot_count = numbering->count > 0 ? 4 * numbering->count : 16;
    Slot *slots = NULL;
    TRY(ALLOCATE(slots, slot_count));
    for (size_t s = 0; s < numbering->slot_count; s++)
        if (numbering->slots[s].entry != 0)
            insert(slots, slot_count, numbering->slots[s]);
    /* An address seeds the hash, so no file collides every time. No number depends on it. */
    if (numbering->count == 0)
        numbering->seed = (uintptr_t)slots;
    free(numbering->slots);
    numbering->slots = slots;
    numbering->slot_count = slot_count;
    return BNDG_OK;
}

bndg_status bndgi_numbering_add(Numbering *numbering, const uint32_t *key, uint32_t *number) {
    TRY(make_room(numbering));
    const uint32_t hash = hash_of(numbering, key);
    Slot *slot = slot_of(numbering, key, hash);
    if (slot->entry == 0) {
        for (size_t w = 0; w < numbering->width; w++)
            TRY(APPEND(numbering->keys, key[w]));
        *slot = (Slot){hash, (uint32_t)++numbering->count};
    }
    *number = slot->entry - 1;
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
