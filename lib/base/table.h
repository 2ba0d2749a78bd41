/* A host's table of callbacks, which starts with its own size so that a release can add to it. */
#ifndef BNDG_LIB_BASE_TABLE_H
#define BNDG_LIB_BASE_TABLE_H

#include "base/status.h"

/* Copies the table `from` to the struct that `to` points at. `last` is the member that ended it in
 * its first release, and never changes. What an older host lacks becomes zero, and what a newer one
 * has beyond it is passed over. */
#define COPY_TABLE(type, last, to, from)                                                           \
    bndgi_copy_table(#type, offsetof(type, last) + sizeof((to)->last), sizeof(type), to, from)

bndg_status bndgi_copy_table(const char *type, size_t least, size_t size, void *to,
                             const void *from);

#endif
