#include "base/table.h"

#include <string.h>

bndg_status bndgi_copy_table(const char *type, size_t least, size_t size, void *to,
                             const void *from) {
    const size_t given = *(const size_t *)from;
    REQUIRE(given >= least, "the table's size is %zu; set it to sizeof(%s)", given, type);
    memset(to, 0, size);
    memcpy(to, from, given < size ? given : size);
    *(size_t *)to = size;
    return BNDG_OK;
}
