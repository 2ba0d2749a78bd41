/* Arrays that grow as a file is read, so that no count in the file sizes an allocation. */
#ifndef BNDG_LIB_MESH_GMSH_LIST_H
#define BNDG_LIB_MESH_GMSH_LIST_H

#include "base/memory.h"

/* Empty when zeroed. `items` is released with free(). */
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
    }

/* The items, moved to twice the room; or as they were, with a message, if memory runs out. */
void *bndgi_list_grow(void *items, size_t *capacity, size_t size);

#define GROW(list)                                                                                 \
    ((list).items = bndgi_list_grow((list).items, &(list).capacity, sizeof *(list).items))

/* Yields a status. */
#define APPEND(list, ...)                                                                          \
    ((list).count < (list).capacity || (GROW(list), (list).count < (list).capacity)                \
         ? ((list).items[(list).count++] = (__VA_ARGS__), BNDG_OK)                                 \
         : BNDG_ERROR_MEMORY)

#endif
