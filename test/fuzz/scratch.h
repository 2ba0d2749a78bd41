/* For a fuzzer whose reader takes a path. */
#ifndef BNDG_TEST_FUZZ_SCRATCH_H
#define BNDG_TEST_FUZZ_SCRATCH_H

#include <bndg.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char path[4096];

static inline void require(bool holds) {
    if (!holds) {
        fprintf(stderr, "the last error: %s\n", bndg_last_error());
        abort();
    }
}

static inline void remove_file(void) {
    remove(path);
}

/* Sets `path` to a new file, which lasts until the exit. */
static inline void make_scratch_file(void) {
    const char *folder = getenv("TMPDIR");
    snprintf(path, sizeof path, "%s/bndg-fuzz-XXXXXX", folder != NULL ? folder : "/tmp");
    require(close(mkstemp(path)) == 0 && atexit(remove_file) == 0);
}

#endif
