/* What a header may hold after its note. Older libraries skip it, and older files lack it. */
#ifndef BNDG_LIB_IO_CHECKPOINT_ADDITIONS_H
#define BNDG_LIB_IO_CHECKPOINT_ADDITIONS_H

#include "io/checkpoint/words.h"

/* These numbers are those of the file. */
typedef enum {
    ADDITION_STEPPED = 1,
    ADDITION_EOS1 = 2,
    ADDITION_EOS2 = 3,
    ADDITION_NAMES = 4,
    ADDITION_FAR_FIELD = 5
} AdditionKind;

enum {
    ADDITIONS_ROOM = 1024 * WORD
};

/* As in the file: for each its kind, the number of its words, and those words. */
typedef struct {
    size_t size;
    uint8_t bytes[ADDITIONS_ROOM];
} Additions;

/* Returns the place to encode its words, for which there must be room. */
Cursor bndgi_append_addition(Additions *additions, AdditionKind kind, size_t words);

/* Returns the number of its words, or 0 if it is absent, and gives the place to decode them. */
size_t bndgi_find_addition(Additions *additions, AdditionKind kind, Cursor *cursor);

#endif
