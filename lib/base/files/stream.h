/* The bytes of a file, on their way out or in. */
#ifndef BNDG_LIB_BASE_FILES_STREAM_H
#define BNDG_LIB_BASE_FILES_STREAM_H

#include "base/files/path.h"

#include <stdint.h>
#include <stdio.h>

/* A file being written. It remembers its first error and then ignores what it is given, so a
 * writer need not check each call. */
typedef struct {
    FILE *stream;
    uint64_t position;
    int error; /* an errno */
} Output;

void bndgi_put(Output *out, const void *bytes, size_t size);
void bndgi_print(Output *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void bndgi_seek(Output *out, uint64_t position);

/* Takes errno as the file's error, unless it has one. */
void bndgi_note_errno(Output *out);

/* These fill and read a file. They run with the "C" locale as that of their thread. */
typedef bndg_status (*Writer)(Output *out, const void *subject);
typedef bndg_status (*Reader)(FILE *stream, uint64_t size, void *subject);

bndg_status bndgi_run_writer(Output *out, Writer writer, const void *subject);

/* Takes over a descriptor, or the -1 of a failure. NULL, with errno set, on failure. */
FILE *bndgi_open_stream(int descriptor, const char *mode);

/* `status` is the outcome so far, and the first failure is the one returned. */
bndg_status bndgi_close_output(Output *out, const char *path, bndg_status status);

/* Opens a regular file, and no pipe or device, which could keep a reader waiting. */
bndg_status bndgi_open_input(const char *path, FILE **stream, uint64_t *size);

/* The same, and has it read. */
bndg_status bndgi_read_file(const char *path, Reader reader, void *subject);

#endif
