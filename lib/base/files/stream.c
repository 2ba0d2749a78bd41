#include "base/files/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <stdarg.h>
#include <unistd.h>

void bndgi_note_errno(Output *out) {
    if (out->error == 0)
        out->error = errno != 0 ? errno : EIO;
}

void bndgi_put(Output *out, const void *bytes, size_t size) {
    if (out->error == 0 && fwrite(bytes, 1, size, out->stream) != size)
        bndgi_note_errno(out);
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
        bndgi_note_errno(out);
    else
        out->position += (uint64_t)length;
}

void bndgi_seek(Output *out, uint64_t position) {
    /* A needless seek would empty the buffer, and fail on a pipe. */
    if (out->error == 0 && position != out->position &&
        fseeko(out->stream, (off_t)position, SEEK_SET) != 0)
        bndgi_note_errno(out);
    out->position = position;
}

FILE *bndgi_open_stream(int descriptor, const char *mode) {
    if (descriptor < 0)
        return NULL;
    FILE *stream = fdopen(descriptor, mode);
    if (stream == NULL) {
        const int error = errno;
        close(descriptor);
        errno = error;
    }
    return stream;
}

bndg_status bndgi_close_output(Output *out, const char *path, bndg_status status) {
    if (out->stream != NULL && fclose(out->stream) != 0)
        bndgi_note_errno(out);
    out->stream = NULL;
    if (status == BNDG_OK && out->error != 0)
        return FAIL_FILE("write", path, out->error);
    return status;
}

/* NFS remembers what a name stood for, though another machine may have replaced the file. Opening
 * the folder makes it look again. */
static void refresh_folder(const char *path) {
    char folder[PATH_SIZE];
    snprintf(folder, sizeof folder, "%.*s.", bndgi_folder_length(path), path);
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0)
        close(descriptor);
}

bndg_status bndgi_open_input(const char *path, FILE **stream, uint64_t *size) {
    refresh_folder(path);
    *stream = bndgi_open_stream(open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC), "rb");
    if (*stream == NULL)
        return FAIL_FILE("read", path, errno);
    struct stat file = {0};
    if (fstat(fileno(*stream), &file) != 0 || !S_ISREG(file.st_mode)) {
        fclose(*stream);
        *stream = NULL;
        if (S_ISDIR(file.st_mode))
            return FAIL_FILE("read", path, EISDIR);
        return FAIL(BNDG_ERROR_IO, "cannot read %.*s: not a regular file", PATH_SHOWN, path);
    }
    *size = (uint64_t)file.st_size;
    return BNDG_OK;
}

/* ---- The locale ---- */

static bndg_status enter_c_locale(locale_t *host) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain == (locale_t)0)
        return FAIL(BNDG_ERROR_MEMORY, "out of memory for the C locale");
    *host = uselocale(plain);
    return BNDG_OK;
}

static void leave_c_locale(locale_t host) {
    freelocale(uselocale(host));
}

bndg_status bndgi_run_writer(Output *out, Writer writer, const void *subject) {
    locale_t host = (locale_t)0;
    TRY(enter_c_locale(&host));
    const bndg_status status = writer(out, subject);
    leave_c_locale(host);
    return status;
}

bndg_status bndgi_read_file(const char *path, Reader reader, void *subject) {
    locale_t host = (locale_t)0;
    TRY(enter_c_locale(&host));
    FILE *stream = NULL;
    uint64_t size = 0;
    bndg_status status = bndgi_open_input(path, &stream, &size);
    if (status == BNDG_OK) {
        status = reader(stream, size, subject);
        fclose(stream);
    }
    leave_c_locale(host);
    return status;
}
