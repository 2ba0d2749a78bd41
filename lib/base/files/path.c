#include "base/files/path.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

static const char *posix_cause(int failed, const char *buffer) {
    return failed ? "unknown error" : buffer;
}

static const char *gnu_cause(const char *cause, const char *buffer) {
    (void)buffer;
    return cause;
}

/* With _GNU_SOURCE, glibc's strerror_r returns the text and may leave the buffer alone. */
#define CAUSE(result, buffer)                                                                      \
    _Generic(result, int : posix_cause, char * : gnu_cause)(result, buffer)

void bndgi_set_file_error(const char *verb, const char *path, int error) {
    char buffer[128] = "";
    bndgi_set_error("cannot %s %.*s: %s", verb, PATH_SHOWN, path,
                    CAUSE(strerror_r(error, buffer, sizeof buffer), buffer));
}

bndg_status bndgi_make_path(char path[PATH_SIZE], const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(path, PATH_SIZE, format, arguments);
    va_end(arguments);
    return length >= 0 && length < PATH_SIZE ? BNDG_OK : FAIL_FILE("write", path, ENAMETOOLONG);
}

int bndgi_folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? (int)(slash + 1 - path) : 0;
}

/* The N of /dev/fd/N and of its other names, such as /proc/self/fd/N; or NO_DESCRIPTOR. */
static int descriptor_number(const char *path) {
    const int length = bndgi_folder_length(path);
    char *end = NULL, folder[PATH_SIZE + 1];
    const long number = strtol(path + length, &end, 10);
    if (end == path + length || *end != '\0' || number < 0 || number > INT_MAX)
        return NO_DESCRIPTOR;
    snprintf(folder, sizeof folder, "%.*s.", length, path);
    struct stat own, descriptors;
    const bool is_listed =
        stat(folder, &own) == 0 &&
        (stat("/dev/fd", &descriptors) == 0 || stat("/proc/self/fd", &descriptors) == 0) &&
        own.st_dev == descriptors.st_dev;
    return is_listed ? (int)number : NO_DESCRIPTOR;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet, and stops at a
 * descriptor. */
static bndg_status follow_links(const char *path, char target[PATH_SIZE]) {
    TRY(bndgi_make_path(target, "%s", path));
    for (int followed = 0; followed <= MOST_LINKS; followed++) {
        char link[PATH_SIZE] = "", next[PATH_SIZE];
        if (descriptor_number(target) != NO_DESCRIPTOR ||
            readlink(target, link, sizeof link - 1) < 0)
            return BNDG_OK;
        const int folder = link[0] == '/' ? 0 : bndgi_folder_length(target);
        TRY(bndgi_make_path(next, "%.*s%s", folder, target, link));
        memcpy(target, next, strlen(next) + 1);
    }
    return FAIL_FILE("write", path, ELOOP);
}

static bool is_open_as(const struct stat *file, int descriptor) {
    struct stat opened;
    return fstat(descriptor, &opened) == 0 && opened.st_dev == file->st_dev &&
           opened.st_ino == file->st_ino;
}

bndg_status bndgi_find_target(const char *path, Target *target) {
    REQUIRE(path[0] != '\0', "the path is empty");
    target->kind = TARGET_NEW;
    target->descriptor = NO_DESCRIPTOR;
    TRY(follow_links(path, target->path));
    if (stat(target->path, &target->old) != 0)
        return errno == ENOENT ? BNDG_OK : FAIL_FILE("write", path, errno);
    const int number = descriptor_number(target->path);
    if (number == NO_DESCRIPTOR) {
        target->kind = S_ISREG(target->old.st_mode) ? TARGET_FILE : TARGET_DEVICE;
        return BNDG_OK;
    }
    target->kind = TARGET_DESCRIPTOR;
    if (is_open_as(&target->old, number))
        target->descriptor = number;
    return BNDG_OK;
}
