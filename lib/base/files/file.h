/* Files that are replaced whole or not at all. */
#ifndef BNDG_LIB_BASE_FILES_FILE_H
#define BNDG_LIB_BASE_FILES_FILE_H

#include "base/files/stream.h"

bndg_status bndgi_write_file(const char *path, Writer writer, const void *subject);

/* ---- The steps of that, for a file that several ranks write ---- */

/* The new file, until it takes the place of the old. */
typedef struct {
    const char *given; /* the path, as the host named it */
    Target target;
    char path[PATH_SIZE]; /* where the bytes go */
    bool created;         /* this rank made the draft, and must settle it */
    bool durable;         /* it is on the disk before it replaces the old file */
    Output out;
} Draft;

/* Whatever has been written to a device or a descriptor stays, so these get no draft. */
static inline bool is_in_place(const Draft *draft) {
    return draft->target.kind == TARGET_DEVICE || draft->target.kind == TARGET_DESCRIPTOR;
}

/* Finds the target, and names the draft TARGET.tmp. */
bndg_status bndgi_draft_plan(Draft *draft, const char *path);

bndg_status bndgi_draft_create(Draft *draft);

/* In these two, `status` is the outcome so far, and the first failure is the one returned. Settling
 * gives the draft its name or, after a failure, removes it. */
bndg_status bndgi_draft_close(Draft *draft, bndg_status status);
bndg_status bndgi_draft_settle(Draft *draft, bndg_status status);

#endif
