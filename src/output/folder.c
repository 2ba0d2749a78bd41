#include "output/folder.h"

#include "message/words.h"
#include "process/ranks.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <regex.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LONGEST_FILE_NAME = 256
};

#define LOCK_FILE ".lock"

/* All that a run writes, and nothing else. */
static const char *const result_names[] = {CHECKPOINT_FILE, HISTORY_FILE,        PROBES_FILE,
                                           PROBES_PLOT,     MONITORS_FILE,       MONITORS_PLOT,
                                           SUMMARY_FILE,    (FRAME_STEM ".pvd"), NULL};
static const char result_pattern[] =
    "^(" FINAL_STEM "|" FRAME_STEM "_[0-9]{4,5})"
    "([.](csv|svg|p?vtu)|_[0-9]+[.]vtu|_(alpha1|pressure|schlieren|level)[.]png)$";

Path path_in(const Folder *folder, const char *format, ...) {
    Path path = folder->path;
    const size_t length = strlen(path.text);
    path.text[length] = '/';
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path.text + length + 1, LONGEST_FILE_NAME, format, arguments);
    va_end(arguments);
    return path;
}

bool cannot_write(const char *path) {
    return FAIL("cannot write %s: %s", path, strerror(errno));
}

bool is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool folder_choose(Folder *folder, const Options *options) {
    static const char *const endings[] = {
        [COMMAND_RUN] = "out", [COMMAND_EXACT] = "exact", [COMMAND_CONVERGE] = "converge"};
    Path *path = &folder->path;
    const size_t room = sizeof path->text - LONGEST_FILE_NAME;
    const char *slash = strrchr(options->case_path, '/');
    const char *name = slash != NULL ? slash + 1 : options->case_path, *dot = strrchr(name, '.');
    const int stem = (int)(dot != NULL && dot > name ? (size_t)(dot - name) : strlen(name));
    const int length = options->out != NULL ? snprintf(path->text, room, "%s", options->out)
                                            : snprintf(path->text, room, "%.*s.%s", stem, name,
                                                       endings[options->command]);
    if ((size_t)length >= room)
        return REFUSE(NOWHERE, "the path after --out is too long: the limit is %zu bytes",
                      room - 1);
    for (int end = length - 1; end > 0 && path->text[end] == '/'; end--)
        path->text[end] = '\0';
    return true;
}

static bool make_folders(Path path) {
    for (char *end = path.text + 1;; end++) {
        const char mark = *end;
        if (mark != '/' && mark != '\0')
            continue;
        *end = '\0';
        if (mkdir(path.text, 0777) != 0 && errno != EEXIST)
            return FAIL("cannot create the folder %s: %s", path.text, strerror(errno));
        if (mark == '\0')
            return true;
        *end = mark;
    }
}

/* The lock ends with the process, however that ends. Some file systems have none. */
static bool lock_folder(Folder *folder) {
    const Path path = path_in(folder, LOCK_FILE);
    folder->lock = open(path.text, O_WRONLY | O_CREAT, 0666);
    if (folder->lock < 0)
        return FAIL("cannot write in the folder %s: %s", folder->path.text, strerror(errno));
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return fcntl(folder->lock, F_SETLK, &whole) == 0 || (errno != EACCES && errno != EAGAIN) ||
           REFUSE(NOWHERE, "another run is writing to %s; choose another folder with --out",
                  folder->path.text);
}

static bool holds_checkpoint(const Folder *folder) {
    const Path path = path_in(folder, CHECKPOINT_FILE);
    return access(path.text, F_OK) == 0;
}

/* Calls `visit` for each result in the folder, until it fails. */
static bool visit_results(const Folder *folder, bool (*visit)(const Folder *, const char *name)) {
    regex_t pattern;
    if (regcomp(&pattern, result_pattern, REG_EXTENDED | REG_NOSUB) != 0)
        return FAIL("out of memory");
    DIR *entries = opendir(folder->path.text);
    bool ok = entries != NULL || FAIL("cannot list %s: %s", folder->path.text, strerror(errno));
    for (const struct dirent *entry = NULL; ok && (entry = readdir(entries)) != NULL;)
        if (find_word(result_names, entry->d_name) >= 0 ||
            regexec(&pattern, entry->d_name, 0, NULL, 0) == 0)
            ok = visit(folder, entry->d_name);
    if (entries != NULL)
        closedir(entries);
    regfree(&pattern);
    return ok;
}

/* Links and devices are the user's arrangement, and stay. */
static bool remove_result(const Folder *folder, const char *name) {
    const Path path = path_in(folder, "%s", name);
    struct stat status;
    return lstat(path.text, &status) != 0 || !S_ISREG(status.st_mode) || unlink(path.text) == 0 ||
           FAIL("cannot remove %s: %s", path.text, strerror(errno));
}

static bool take_folder(Folder *folder, const Options *options) {
    const char *path = folder->path.text;
    if (options->restart)
        return (holds_checkpoint(folder) ||
                REFUSE(NOWHERE, "cannot restart: there is no %s/" CHECKPOINT_FILE, path)) &&
               lock_folder(folder);
    if (!make_folders(folder->path) || !lock_folder(folder))
        return false;
    if (options->overwrite)
        return visit_results(folder, remove_result);
    return !holds_checkpoint(folder) ||
           REFUSE(NOWHERE,
                  "%s/" CHECKPOINT_FILE " belongs to an earlier run: %sreplace that run with "
                  "--overwrite, or choose another folder with --out",
                  path, options->command != COMMAND_EXACT ? "go on with --restart, " : "");
}

bool folder_open(Folder *folder, const Options *options) {
    return folder_choose(folder, options) && all_agree(!is_root() || take_folder(folder, options));
}

/* EINVAL is from a file system that has nothing to force. */
static bool force(const char *path) {
    const int descriptor = open(path, O_RDONLY);
    const bool forced =
        descriptor < 0 || fsync(descriptor) == 0 || errno == EINVAL || cannot_write(path);
    if (descriptor >= 0)
        close(descriptor);
    return forced;
}

/* Of the other ranks, each has written its own pieces of the VTK files, from its own machine. */
static bool is_forced_here(const char *name) {
    Phrase ending = {""};
    append(&ending, "_%d.vtu", world.rank);
    return is_root() || strstr(name, ending.text) != NULL;
}

/* The file system's own clock tells what is as new as the last checkpoint. */
static bool force_result(const Folder *folder, const char *name) {
    const Path path = path_in(folder, "%s", name), last = path_in(folder, CHECKPOINT_FILE);
    struct stat file, checkpoint;
    if (!is_forced_here(name) || stat(path.text, &file) != 0 || !S_ISREG(file.st_mode))
        return true;
    return (stat(last.text, &checkpoint) == 0 && file.st_mtime < checkpoint.st_mtime) ||
           force(path.text);
}

bool folder_force(const Folder *folder) {
    return all_agree(visit_results(folder, force_result) && force(folder->path.text));
}

void folder_close(Folder *folder) {
    if (folder->lock >= 0)
        close(folder->lock);
}
