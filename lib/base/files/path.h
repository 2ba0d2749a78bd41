/* Paths: making them, finding what they lead to, and naming them in messages. */
#ifndef BNDG_LIB_BASE_FILES_PATH_H
#define BNDG_LIB_BASE_FILES_PATH_H

#include "base/status.h"

#include <stdbool.h>
#include <sys/stat.h>

enum {
    PATH_SIZE = 4096,
    PATH_SHOWN = 300, /* the most of a path in a message, which leaves room for the cause */
    NO_DESCRIPTOR = -1
};

/* Formats a path, and refuses one that is too long. */
bndg_status bndgi_make_path(char path[PATH_SIZE], const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The length of all before a path's last part. */
int bndgi_folder_length(const char *path);

typedef enum {
    TARGET_NEW,
    TARGET_FILE,      /* a regular one */
    TARGET_DEVICE,    /* or a pipe */
    TARGET_DESCRIPTOR /* such as /dev/stdout: someone has it open, whatever it is */
} TargetKind;

/* What a path that is to be written leads to. */
typedef struct {
    TargetKind kind;
    char path[PATH_SIZE]; /* with links followed, so that they survive a renaming */
    struct stat old;      /* unless it is new */
    int descriptor;       /* of this process, or NO_DESCRIPTOR */
} Target;

bndg_status bndgi_find_target(const char *path, Target *target);

/* Sets the message "cannot VERB PATH: CAUSE", from an errno. */
void bndgi_set_file_error(const char *verb, const char *path, int error);

#define FAIL_FILE(verb, path, error) (bndgi_set_file_error(verb, path, error), BNDG_ERROR_IO)

#endif
