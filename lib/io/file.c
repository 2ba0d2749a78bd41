#include "io/file.h"

#include "mesh/collective.h"
#include "mesh/elements.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <locale.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void bndgi_set_file_error(const char *verb, const char *path, int error) {
    char cause[128] = "unknown error";
    strerror_r(error, cause, sizeof cause);
    bndgi_set_error("cannot %s %.*s: %s", verb, PATH_SHOWN, path, cause);
}

bndg_status bndgi_make_path(char path[PATH_SIZE], const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(path, PATH_SIZE, format, arguments);
    va_end(arguments);
    return length >= 0 && length < PATH_SIZE ? BNDG_OK : FAIL_FILE("write", path, ENAMETOOLONG);
}

/* NULL, with errno set, on failure. */
static FILE *open_stream(const char *path, int flags, const char *mode) {
    const int descriptor = open(path, flags | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return NULL;
    FILE *stream = fdopen(descriptor, mode);
    if (stream == NULL) {
        close(descriptor);
        errno = ENOMEM;
    }
    return stream;
}

bndg_status bndgi_open_input(const char *path, FILE **stream, uint64_t *size) {
    *stream = open_stream(path, O_RDONLY | O_NONBLOCK, "rb");
    if (*stream == NULL)
        return FAIL_FILE("read", path, errno);
    struct stat file;
    if (fstat(fileno(*stream), &file) != 0 || !S_ISREG(file.st_mode)) {
        fclose(*stream);
        *stream = NULL;
        return FAIL(BNDG_ERROR_IO, "cannot read %.*s: not a regular file", PATH_SHOWN, path);
    }
    *size = (uint64_t)file.st_size;
    return BNDG_OK;
}

/* ---- The stream ---- */

static void note_error(Output *out) {
    if (out->error == 0)
        out->error = errno != 0 ? errno : EIO;
}

void bndgi_put(Output *out, const void *bytes, size_t size) {
    if (out->error == 0 && fwrite(bytes, 1, size, out->stream) != size)
        note_error(out);
    out->position += size;
}

void bndgi_print(Output *out, const char *format, ...) {
    if (out->error != 0)
        return;
    va_list arguments;
    va_start(arguments, format);
    const int length = vfprintf(out->stream, format, arguments);
    va_end(arguments);
    if (length < 0 || ferror(out->stream))
        note_error(out);
    else
        out->position += (uint64_t)length;
}

void bndgi_seek(Output *out, uint64_t position) {
    /* A needless seek would empty the buffer, and fail on a pipe. */
    if (out->error == 0 && position != out->position &&
        fseeko(out->stream, (off_t)position, SEEK_SET) != 0)
        note_error(out);
    out->position = position;
}

/* ---- Replacing a file ---- */

typedef struct {
    const char *path;       /* as the host named it */
    char target[PATH_SIZE]; /* with links followed, so that they survive the renaming */
    char draft[PATH_SIZE];  /* where the bytes go */
    bool in_place;          /* a device or a pipe, which cannot be replaced */
    bool created;           /* this rank made the draft, and must settle it */
    Durability durability;
    locale_t locale;
    Output out;
} Replacement;

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static bndg_status follow_links(const char *path, char target[PATH_SIZE]) {
    enum {
        MOST_LINKS = 40
    };
    TRY(bndgi_make_path(target, "%s", path));
    for (int followed = 0; followed <= MOST_LINKS; followed++) {
        char link[PATH_SIZE] = "", next[PATH_SIZE];
        if (readlink(target, link, sizeof link - 1) < 0)
            return BNDG_OK;
        const char *slash = link[0] == '/' ? NULL : strrchr(target, '/');
        const int folder = slash != NULL ? (int)(slash + 1 - target) : 0;
        TRY(bndgi_make_path(next, "%.*s%s", folder, target, link));
        memcpy(target, next, strlen(next) + 1);
    }
    return FAIL_FILE("write", path, ELOOP);
}

static bndg_status name_draft(Replacement *file) {
    REQUIRE(file->path[0] != '\0', "the path is empty");
    struct stat old;
    file->in_place = stat(file->path, &old) == 0 && !S_ISREG(old.st_mode);
    if (file->in_place)
        return bndgi_make_path(file->draft, "%s", file->path);
    TRY(follow_links(file->path, file->target));
    return bndgi_make_path(file->draft, "%s.tmp", file->target);
}

static bndg_status open_draft(Replacement *file, bool create) {
    TRY(name_draft(file));
    file->locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (file->locale == (locale_t)0)
        return FAIL(BNDG_ERROR_MEMORY, "out of memory for the C locale");
    int flags = O_WRONLY;
    if (create && !file->in_place) {
        unlink(file->draft); /* left by a run that was killed */
        flags |= O_CREAT | O_EXCL;
    }
    file->out.stream = open_stream(file->draft, flags, "wb");
    if (file->out.stream == NULL)
        return FAIL_FILE("write", file->path, errno);
    file->created = (flags & O_CREAT) != 0;
    return BNDG_OK;
}

static bndg_status fill_draft(Replacement *file, Writer writer, const void *subject) {
    const locale_t host = uselocale(file->locale);
    const bndg_status status = writer(&file->out, subject);
    uselocale(host);
    return status;
}

/* `status` is the outcome so far, and the first failure is the one returned. */
static bndg_status close_draft(Replacement *file, bndg_status status) {
    Output *out = &file->out;
    if (file->locale != (locale_t)0)
        freelocale(file->locale);
    if (out->stream == NULL)
        return status;
    const bool force = file->durability == FORCE_TO_DISK && !file->in_place;
    if (fflush(out->stream) != 0 || (force && fsync(fileno(out->stream)) != 0))
        note_error(out);
    if (fclose(out->stream) != 0)
        note_error(out);
    if (status == BNDG_OK && out->error != 0)
        return FAIL_FILE("write", file->path, out->error);
    return status;
}

/* Puts the renaming itself on the disk. Some file systems refuse, and then a power cut may bring
 * back the old file, which is whole too. */
static void force_folder(char *path) {
    const int folder = open(dirname(path), O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

/* Gives the draft its name or, after a failure, removes it. */
static bndg_status settle_draft(Replacement *file, bndg_status status) {
    if (!file->created)
        return status;
    if (status == BNDG_OK && rename(file->draft, file->target) != 0)
        status = FAIL_FILE("write", file->path, errno);
    if (status != BNDG_OK)
        unlink(file->draft);
    else if (file->durability == FORCE_TO_DISK)
        force_folder(file->target);
    return status;
}

bndg_status bndgi_write_file(const char *path, Writer writer, const void *subject) {
    Replacement file = {.path = path, .durability = LEAVE_IN_CACHE};
    bndg_status status = open_draft(&file, true);
    if (status == BNDG_OK)
        status = fill_draft(&file, writer, subject);
    return settle_draft(&file, close_draft(&file, status));
}

bndg_status bndgi_write_shared_file(const bndg_mesh *mesh, const char *path, Durability durability,
                                    Writer writer, const void *subject) {
    const bool first = mesh->communicator.rank == 0;
    Replacement file = {.path = path, .durability = durability};
    bndg_status status = bndgi_agree(mesh, first ? open_draft(&file, true) : BNDG_OK);
    if (status == BNDG_OK)
        status = bndgi_agree(mesh, first ? BNDG_OK : open_draft(&file, false));
    if (status == BNDG_OK)
        status = fill_draft(&file, writer, subject);
    status = bndgi_agree(mesh, close_draft(&file, status));
    return bndgi_agree(mesh, settle_draft(&file, status));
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
