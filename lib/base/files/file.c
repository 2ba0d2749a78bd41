#include "base/files/file.h"

#include "base/files/crc.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <string.h>
#include <unistd.h>

/* A name with no room for the ending is replaced by its checksum. */
static bndg_status name_draft(Draft *draft) {
    const char *target = draft->target.path;
    struct stat leftover;
    TRY(bndgi_make_path(draft->path, "%s.tmp", target));
    if (lstat(draft->path, &leftover) == 0 || errno != ENAMETOOLONG)
        return BNDG_OK;
    const int folder = bndgi_folder_length(target);
    CrcTable table;
    bndgi_crc_prepare(&table);
    const uint32_t crc =
        bndgi_crc(&table, 0, (const uint8_t *)target + folder, strlen(target + folder));
    return bndgi_make_path(draft->path, "%.*sbndg-%08" PRIx32 ".tmp", folder, target, crc);
}

bndg_status bndgi_draft_plan(Draft *draft, const char *path) {
    draft->given = path;
    TRY(bndgi_find_target(path, &draft->target));
    return is_in_place(draft) ? bndgi_make_path(draft->path, "%s", path) : name_draft(draft);
}

static int open_draft(const Draft *draft) {
    const Target *target = &draft->target;
    /* A duplicate shares its position, so what the host writes before and after is kept. */
    if (target->descriptor != NO_DESCRIPTOR)
        return fcntl(target->descriptor, F_DUPFD_CLOEXEC, 0);
    if (is_in_place(draft))
        return open(draft->path,
                    O_WRONLY | O_CLOEXEC | (target->kind == TARGET_DESCRIPTOR ? O_APPEND : 0));
    unlink(draft->path); /* left by a run that was killed */
    /* The old file may be private. */
    return open(draft->path, O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL,
                target->kind == TARGET_FILE ? 0600 : 0666);
}

bndg_status bndgi_draft_create(Draft *draft) {
    const int descriptor = open_draft(draft);
    draft->created = descriptor >= 0 && !is_in_place(draft);
    draft->out.stream = bndgi_open_stream(descriptor, "wb");
    return draft->out.stream != NULL ? BNDG_OK : FAIL_FILE("write", draft->given, errno);
}

/* As far as the process and the file system may. Another group gets no more than everyone has. */
static void keep_permissions(int descriptor, const struct stat *old) {
    mode_t mode = old->st_mode & 0777;
    if (fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        mode &= 0707 | mode << 3;
    fchmod(descriptor, mode);
}

/* The cached pages go, so whoever reads the file next sees what the disk or the server holds. */
static void force_to_disk(Output *out) {
    if (fflush(out->stream) != 0 || fsync(fileno(out->stream)) != 0)
        bndgi_note_errno(out);
#ifdef POSIX_FADV_DONTNEED
    posix_fadvise(fileno(out->stream), 0, 0, POSIX_FADV_DONTNEED);
#endif
}

bndg_status bndgi_draft_close(Draft *draft, bndg_status status) {
    Output *out = &draft->out;
    if (status == BNDG_OK && draft->created && draft->target.kind == TARGET_FILE)
        keep_permissions(fileno(out->stream), &draft->target.old);
    if (status == BNDG_OK && draft->durable && !is_in_place(draft))
        force_to_disk(out);
    return bndgi_close_output(out, draft->given, status);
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

bndg_status bndgi_draft_settle(Draft *draft, bndg_status status) {
    if (!draft->created)
        return status;
    if (status == BNDG_OK && rename(draft->path, draft->target.path) != 0)
        status = FAIL_FILE("write", draft->given, errno);
    if (status != BNDG_OK)
        unlink(draft->path);
    else if (draft->durable)
        force_folder(draft->target.path);
    return status;
}

bndg_status bndgi_write_file(const char *path, Writer writer, const void *subject) {
    Draft draft = {0};
    TRY(bndgi_draft_plan(&draft, path));
    bndg_status status = bndgi_draft_create(&draft);
    if (status == BNDG_OK)
        status = bndgi_run_writer(&draft.out, writer, subject);
    return bndgi_draft_settle(&draft, bndgi_draft_close(&draft, status));
}
