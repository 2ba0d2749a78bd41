/* Linux's NFS client needs two precautions. It widens a write to whole pages, over the bytes of
 * other machines, unless the file has a partial lock or is synchronous. And it remembers for a
 * while which file a name stood for, so a draft that took the name of an earlier one would send a
 * rank to the file which that has since become. */
#include "io/shared_file.h"

#include "base/files/file.h"
#include "mesh/collective.h"
#include "mesh/elements.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define DRAFT_PREFIX "bndg-draft-"

enum {
    DRAFT_NAME_SIZE = 80
};

static bool is_first(const bndg_mesh *mesh) {
    return mesh->communicator.rank == 0;
}

/* ---- A draft with a name that is used once ---- */

static bndg_status choose_name(const bndg_mesh *mesh, char name[DRAFT_NAME_SIZE]) {
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    /* The address tells apart the threads of one process. */
    snprintf(name, DRAFT_NAME_SIZE, DRAFT_PREFIX "%jx-%lx-%jx-%" PRIxPTR ".tmp",
             (uintmax_t)now.tv_sec, (unsigned long)now.tv_nsec, (uintmax_t)getpid(),
             (uintptr_t)name >> 12 & 0xffffff);
    return bndgi_broadcast(mesh, 0, DRAFT_NAME_SIZE, name);
}

static bndg_status name_beside(char path[PATH_SIZE], const char *other, const char *name) {
    return bndgi_make_path(path, "%.*s%s", bndgi_folder_length(other), other, name);
}

/* The draft's usual name is a link to it, by which the next run finds what a killed one left. */
static void remove_leftover(const char *link) {
    char name[DRAFT_NAME_SIZE] = "", path[PATH_SIZE];
    if (readlink(link, name, sizeof name - 1) > 0 && strchr(name, '/') == NULL &&
        strncmp(name, DRAFT_PREFIX, strlen(DRAFT_PREFIX)) == 0 &&
        name_beside(path, link, name) == BNDG_OK)
        unlink(path);
    unlink(link);
}

/* Sets `link` if it makes one. A file system without links only keeps its leftovers. */
static bndg_status plan_draft(const bndg_mesh *mesh, Draft *draft, const char *path,
                              const char *name, char link[PATH_SIZE]) {
    TRY(bndgi_draft_plan(draft, path));
    const bool alone = mesh->communicator.ranks == 1;
    if (!alone && draft->target.kind == TARGET_DESCRIPTOR)
        return FAIL(BNDG_ERROR_IO,
                    "cannot write %.*s: several ranks need a file, not an open descriptor",
                    PATH_SHOWN, path);
    if (is_in_place(draft))
        return BNDG_OK;
    if (is_first(mesh))
        remove_leftover(draft->path);
    if (alone)
        return BNDG_OK;
    if (is_first(mesh) && symlink(name, draft->path) == 0)
        memcpy(link, draft->path, PATH_SIZE);
    return name_beside(draft->path, draft->target.path, name);
}

/* ---- Writing beside other ranks ---- */

/* A byte of the rank's own, far beyond the data: no rank waits, even where locks are mandatory. */
static bool lock_a_byte(FILE *stream, int rank) {
    struct flock byte = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = ((off_t)1 << 62) + rank, .l_len = 1};
    return fcntl(fileno(stream), F_SETLK, &byte) == 0;
}

static bndg_status reopen(Draft *draft, int flags) {
    TRY(bndgi_close_output(&draft->out, draft->given, BNDG_OK));
    draft->out.stream = bndgi_open_stream(open(draft->path, O_WRONLY | O_CLOEXEC | flags), "wb");
    return draft->out.stream != NULL ? BNDG_OK : FAIL_FILE("write", draft->given, errno);
}

static bndg_status join_draft(Draft *draft, int rank) {
    if (rank > 0)
        TRY(reopen(draft, 0));
    return is_in_place(draft) || lock_a_byte(draft->out.stream, rank) ? BNDG_OK
                                                                      : reopen(draft, O_DSYNC);
}

static bndg_status open_together(const bndg_mesh *mesh, Draft *draft, const char *path,
                                 char link[PATH_SIZE]) {
    char name[DRAFT_NAME_SIZE] = "";
    TRY(choose_name(mesh, name));
    bndg_status status = plan_draft(mesh, draft, path, name, link);
    if (status == BNDG_OK && is_first(mesh))
        status = bndgi_draft_create(draft);
    TRY(bndgi_agree(mesh, status));
    if (mesh->communicator.ranks == 1)
        return BNDG_OK;
    return bndgi_agree(mesh, join_draft(draft, mesh->communicator.rank));
}

static bndg_status read_back(const Draft *draft, Reader check, void *subject) {
    if (is_in_place(draft) || bndgi_read_file(draft->path, check, subject) == BNDG_OK)
        return BNDG_OK;
    return FAIL(BNDG_ERROR_IO,
                "the new file did not read back as written, and has replaced nothing: %s",
                bndg_last_error());
}

bndg_status bndgi_write_shared_file(const bndg_mesh *mesh, const char *path, Writer writer,
                                    Reader check, void *subject) {
    /* A rank's cached pages hold zeros where the others wrote, and only clean ones can be dropped.
     */
    Draft draft = {.durable = check != NULL || mesh->communicator.ranks > 1};
    char link[PATH_SIZE] = "";
    bndg_status status = open_together(mesh, &draft, path, link);
    if (status == BNDG_OK)
        status = bndgi_run_writer(&draft.out, writer, subject);
    status = bndgi_agree(mesh, bndgi_draft_close(&draft, status));
    if (status == BNDG_OK && check != NULL)
        status = bndgi_agree(mesh, read_back(&draft, check, subject));
    status = bndgi_draft_settle(&draft, status);
    if (link[0] != '\0')
        unlink(link);
    return bndgi_agree(mesh, status);
}

/* The ranks pool the sizes of a window of ids at a time, so that none holds them all. */
bndg_status bndgi_place_elements(const bndg_mesh *mesh, uint64_t *places, uint64_t *end) {
    enum {
        WINDOW = 2048
    };
    const size_t own = bndg_mesh_elements(mesh), all = bndg_mesh_global_elements(mesh);
    size_t next = 0;
    for (size_t first = 0; first < all; first += WINDOW) {
        const size_t count = all - first < WINDOW ? all - first : WINDOW;
        double sizes[WINDOW] = {0};
        for (size_t e = next; e < own && bndgi_mesh_global_id(mesh, e) < first + count; e++)
            sizes[bndgi_mesh_global_id(mesh, e) - first] = (double)places[e];
        TRY(bndgi_reduce(mesh, BNDG_REDUCE_SUM, count, sizes));
        for (size_t i = 0; i < count; i++) {
            if (next < own && bndgi_mesh_global_id(mesh, next) == first + i)
                places[next++] = *end;
            *end += (uint64_t)sizes[i];
        }
    }
    return BNDG_OK;
}
