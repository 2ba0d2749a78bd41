#include "io/checkpoint/additions.h"

Cursor bndgi_append_addition(Additions *additions, AdditionKind kind, size_t words) {
    Cursor cursor = {additions->bytes + additions->size, ENCODE};
    pass_integer(&cursor, &(uint64_t){kind});
    pass_integer(&cursor, &(uint64_t){words});
    additions->size += (2 + words) * WORD;
    return cursor;
}

size_t bndgi_find_addition(Additions *additions, AdditionKind kind, Cursor *cursor) {
    *cursor = (Cursor){additions->bytes, DECODE};
    for (size_t left = additions->size / WORD; left >= 2;) {
        uint64_t found = 0, words = 0;
        pass_integer(cursor, &found);
        pass_integer(cursor, &words);
        if (words > left - 2)
            break;
        if (found == kind)
            return (size_t)words;
        cursor->at += words * WORD;
        left -= 2 + (size_t)words;
    }
    return 0;
}
