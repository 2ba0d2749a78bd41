#include "mesh/gmsh/list.h"

#include <string.h>

void *bndgi_list_grow(void *items, size_t *capacity, size_t size) {
    const size_t doubled = *capacity > 0 ? 2 * *capacity : 16;
    void *moved = bndgi_allocate(doubled, size);
    if (moved == NULL)
        return items;
    if (items != NULL)
        memcpy(moved, items, *capacity * size);
    free(items);
    *capacity = doubled;
    return moved;
}
