/* Files that are replaced whole or not at all, by one rank or by all of them together. */
#ifndef BNDG_LIB_IO_FILE_H
#define BNDG_LIB_IO_FILE_H

#include "mesh/mesh.h"

#include <stdint.h>
#include <stdio.h>

enum {
    PATH_SIZE = 4096,
    PATH_SHOWN = 300 /* the most of a path in a message, which leaves room for the cause */
};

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

/* Fills a file. It runs with the "C" locale as that of its thread. */
typedef bndg_status (*Writer)(Output *out, const void *subject);

bndg_status bndgi_write_file(const char *path, Writer writer, const void *subject);

typedef enum {
    LEAVE_IN_CACHE,
    FORCE_TO_DISK
} Durability;

/* Every rank of the mesh runs the writer on the same file. Collective. */
bndg_status bndgi_write_shared_file(const bndg_mesh *mesh, const char *path, Durability durability,
                                    Writer writer, const void *subject);

/* Lays the elements of all ranks end to end, in the order of their global ids, from byte *end of a
 * file. `places` comes with the size of each of this rank's and leaves with its position; *end
 * moves past them all. Collective. */
bndg_status bndgi_place_elements(const bndg_mesh *mesh, uint64_t *places, uint64_t *end);

/* Formats a path, and refuses one that is too long. */
bndg_status bndgi_make_path(char path[PATH_SIZE], const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Opens a regular file, and no pipe or device, which could keep a reader waiting. */
bndg_status bndgi_open_input(const char *path, FILE **stream, uint64_t *size);

/* Sets the message "cannot VERB PATH: CAUSE", from an errno. */
void bndgi_set_file_error(const char *verb, const char *path, int error);

#define FAIL_FILE(verb, path, error) (bndgi_set_file_error(verb, path, error), BNDG_ERROR_IO)

#endif
