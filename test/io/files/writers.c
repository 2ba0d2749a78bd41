/* What all the writers have in common: errors, whole files and the locale. */
#include "check.h"
#include "io/bytes.h"
#include "io/flow.h"
#include "support/allocations.h"
#include "support/german.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static bndg_status write_csv(const Flow *flow, const char *path) {
    return bndg_field_write_csv(flow->field, path);
}

static bndg_status write_vtk(const Flow *flow, const char *path) {
    return bndg_field_write_vtk(flow->field, path);
}

static bndg_status write_frame(const Flow *flow, const char *path) {
    return bndg_field_write_frame(flow->field, path);
}

static bndg_status write_checkpoint(const Flow *flow, const char *path) {
    return bndg_checkpoint_write(path, flow->field, flow->stepper, "a note");
}

static bndg_status write_png(const Flow *flow, const char *path) {
    bndg_picture *picture = NULL;
    bndg_status status = bndg_picture_create(&picture, BNDG_ALPHA1);
    if (status == BNDG_OK)
        status = bndg_picture_set_size(picture, 90, 60);
    if (status == BNDG_OK)
        status = bndg_picture_write_png(picture, flow->field, path);
    bndg_picture_destroy(picture);
    return status;
}

static bndg_status write_svg(const Flow *flow, const char *path) {
    const double x[] = {0, bndg_field_time(flow->field)};
    bndg_plot *plot = NULL;
    bndg_status status = bndg_plot_create(&plot, "title", 1);
    if (status == BNDG_OK)
        status = bndg_plot_add_panel(plot, "x", BNDG_SCALE_LINEAR, "y", BNDG_SCALE_LINEAR);
    if (status == BNDG_OK)
        status = bndg_plot_add_curve(plot, "line", BNDG_STYLE_LINE, 2, x, x);
    if (status == BNDG_OK)
        status = bndg_plot_write_svg(plot, path);
    bndg_plot_destroy(plot);
    return status;
}

typedef struct {
    bndg_status (*write)(const Flow *flow, const char *path);
    const char *given, *made; /* the name that it gets, and that of a file that it writes */
} Format;

static const Format FORMATS[] = {
    {write_csv, "a.csv", "a.csv"},          {write_vtk, "a", "a.vtu"},
    {write_frame, "b", "b_0000.vtu"},       {write_frame, "c", "c.pvd"},
    {write_checkpoint, "a.bndg", "a.bndg"}, {write_png, "a.png", "a.png"},
    {write_svg, "a.svg", "a.svg"},
};

static const char *path_of(const char *before, const char *name, const char *after) {
    char text[64];
    snprintf(text, sizeof text, "%s%s%s", before, name, after);
    return scratch_path(text);
}

static void for_each_format(void (*check)(const Flow *flow, const Format *format)) {
    const FlowPlan plan = flow_plan(2);
    Flow flow;
    CHECK_OK(flow_create(&flow, &plan));
    CHECK_OK(bndg_field_set_primitive(flow.field, ramp_state, NULL));
    CHECK_OK(bndg_field_set_time(flow.field, 1234.5));
    for (size_t i = 0; i < COUNT(FORMATS); i++) {
        check_context("%s", FORMATS[i].made);
        check(&flow, &FORMATS[i]);
    }
    flow_destroy(&flow);
}

static void check_bad_paths(const Flow *flow, const Format *format) {
    CHECK_ERROR(format->write(flow, path_of("missing/", format->given, "")), BNDG_ERROR_IO,
                "No such file or directory");
    CHECK(strstr(bndg_last_error(), scratch_path("missing/")) != NULL);
    CHECK_ERROR(format->write(flow, NULL), BNDG_ERROR_ARGUMENT, "is NULL");
    CHECK(format->write(flow, "") == BNDG_ERROR_ARGUMENT);
    char endless[6000] = "";
    for (size_t i = 0; i + 1 < sizeof endless; i++)
        endless[i] = i % 2 ? '/' : 'a';
    CHECK_ERROR(format->write(flow, endless), BNDG_ERROR_IO, "too long");
    CHECK(mkdir(scratch_path(format->made), 0700) == 0);
    CHECK_ERROR(format->write(flow, scratch_path(format->given)), BNDG_ERROR_IO, "Is a directory");
}

TEST(writers_name_a_bad_path_and_the_cause) {
    for_each_format(check_bad_paths);
}

static void check_full_device(const Flow *flow, const Format *format) {
    CHECK(symlink("/dev/full", scratch_path(format->made)) == 0);
    /* A series reads its list before it writes it. */
    CHECK_ERROR(format->write(flow, scratch_path(format->given)), BNDG_ERROR_IO,
                strstr(format->made, ".pvd") ? "not a regular file" : "No space left on device");
    CHECK(strstr(bndg_last_error(), scratch_path(format->made)) != NULL);
}

TEST(writers_report_a_full_device) {
    if (access("/dev/full", W_OK) != 0)
        check_skip("there is no /dev/full");
    for_each_format(check_full_device);
}

static void check_size_limit(const Flow *flow, const Format *format) {
    const char *given = scratch_path(format->given), *made = scratch_path(format->made);
    CHECK_OK(format->write(flow, given));
    const Bytes old = load_bytes(made);
    save_bytes(scratch_path("old"), old.data, old.size);
    free(old.data);
    struct rlimit usual;
    CHECK(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    const size_t limits[] = {0, old.size / 2, old.size - 1};
    for (size_t i = 0; i < COUNT(limits); i++) {
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){limits[i], usual.rlim_max});
        const bndg_status status = format->write(flow, given);
        setrlimit(RLIMIT_FSIZE, &usual);
        CHECK_ERROR(status, BNDG_ERROR_IO, "File too large");
        CHECK(same_files(made, scratch_path("old")));
        CHECK(access(path_of("", format->made, ".tmp"), F_OK) != 0);
    }
}

TEST(a_write_that_fails_leaves_the_old_file_whole) {
    signal(SIGXFSZ, SIG_IGN);
    for_each_format(check_size_limit);
}

static void check_link_and_leftover(const Flow *flow, const Format *format) {
    const char *link = scratch_path(format->made), *target = path_of("real_", format->made, "");
    const char *leftover = path_of("real_", format->made, ".tmp");
    save_bytes(target, "", 0);
    save_bytes(leftover, "of a killed run", 15);
    CHECK(symlink(target, link) == 0);
    CHECK_OK(format->write(flow, scratch_path(format->given)));
    struct stat file;
    CHECK(lstat(link, &file) == 0 && S_ISLNK(file.st_mode));
    CHECK(stat(target, &file) == 0 && file.st_size > 0);
    CHECK(access(leftover, F_OK) != 0);
}

TEST(writers_follow_links_and_replace_leftovers) {
    for_each_format(check_link_and_leftover);
}

/* As when results are sent to another disk before the first run. */
static void check_links_to_a_new_file(const Flow *flow, const Format *format) {
    const char *link = scratch_path(format->made), *relay = path_of("far/to_", format->made, "");
    mkdir(scratch_path("far"), 0700);
    CHECK(symlink(relay, link) == 0 && symlink(format->made, relay) == 0);
    CHECK_OK(format->write(flow, scratch_path(format->given)));
    struct stat file;
    CHECK(lstat(link, &file) == 0 && S_ISLNK(file.st_mode));
    CHECK(lstat(path_of("far/", format->made, ""), &file) == 0 && S_ISREG(file.st_mode));

    CHECK(remove(relay) == 0 && symlink(link, relay) == 0);
    CHECK_ERROR(format->write(flow, scratch_path(format->given)), BNDG_ERROR_IO, strerror(ELOOP));
}

TEST(writers_follow_links_to_a_new_file_but_not_in_a_circle) {
    for_each_format(check_links_to_a_new_file);
}

static void check_permissions(const Flow *flow, const Format *format) {
    static const mode_t modes[] = {0600, 0664, 0440};
    const char *given = scratch_path(format->given), *made = scratch_path(format->made);
    struct stat file;
    CHECK_OK(format->write(flow, given));
    CHECK(stat(made, &file) == 0 && (file.st_mode & 0777) == 0644);
    for (size_t i = 0; i < COUNT(modes); i++) {
        CHECK(chmod(made, modes[i]) == 0);
        CHECK_OK(format->write(flow, given));
        CHECK(stat(made, &file) == 0 && (file.st_mode & 0777) == modes[i]);
    }
    if (chown(made, 1, 2) != 0)
        return;
    CHECK_OK(format->write(flow, given));
    CHECK(stat(made, &file) == 0 && file.st_uid == 1 && file.st_gid == 2);
}

TEST(a_replaced_file_keeps_its_mode_and_owner) {
    umask(022);
    for_each_format(check_permissions);
}

/* As when a program's output is sent to a log, and it writes to /dev/stdout. */
static void check_descriptor(const Flow *flow, const Format *format) {
    if (format->write == write_frame)
        return;
    const char *given = scratch_path(format->given), *made = scratch_path(format->made);
    CHECK_OK(format->write(flow, given));
    const Bytes alone = load_bytes(made);
    const int log = open(scratch_path("log"), O_WRONLY | O_CREAT | O_TRUNC, 0600);
    char name[32];
    snprintf(name, sizeof name, "/dev/fd/%d", log);
    CHECK(remove(made) == 0 && symlink(name, made) == 0 && write(log, "<<", 2) == 2);
    CHECK_OK(format->write(flow, given));
    CHECK(write(log, ">>", 2) == 2 && close(log) == 0);
    const Bytes all = load_bytes(scratch_path("log"));
    CHECK(all.size == alone.size + 4 && memcmp(all.data, "<<", 2) == 0 &&
          memcmp(all.data + 2, alone.data, alone.size) == 0 &&
          memcmp(all.data + 2 + alone.size, ">>", 2) == 0);
    free(alone.data);
    free(all.data);
}

TEST(writing_to_a_descriptor_keeps_what_comes_before_and_after) {
    if (access("/dev/fd", F_OK) != 0)
        check_skip("there is no /dev/fd");
    for_each_format(check_descriptor);
}

static void check_longest_name(const Flow *flow, const Format *format) {
    const size_t ending = format->write == write_frame
                              ? strlen("_0000.vtu")
                              : strlen(format->made) - strlen(format->given);
    const long longest = pathconf(scratch_path("."), _PC_NAME_MAX);
    char name[257] = "";
    if (longest < 16 || longest > 255)
        check_skip("this file system has no usual limit on names");
    memset(name, format->made[0], (size_t)longest - ending);
    CHECK_OK(format->write(flow, scratch_path(name)));
    name[strlen(name)] = 'x';
    CHECK_ERROR(format->write(flow, scratch_path(name)), BNDG_ERROR_IO, "too long");
}

TEST(writers_take_the_longest_name_of_the_file_system) {
    for_each_format(check_longest_name);
}

static void check_refused_memory(const Flow *flow, const Format *format) {
    const char *given = scratch_path(format->given), *made = scratch_path(format->made);
    const char *draft = path_of("", format->made, ".tmp");
    for (size_t refused = 1;; refused++) {
        watch_allocations(refused);
        const bndg_status status = format->write(flow, given);
        CHECK(allocations().live_blocks == 0);
        if (allocations().requests < refused) {
            CHECK_OK(status);
            break;
        }
        CHECK_ERROR(status, BNDG_ERROR_MEMORY, "out of memory");
        CHECK(access(made, F_OK) != 0 && access(draft, F_OK) != 0);
    }
    watch_allocations(0);
}

TEST(writers_survive_each_failed_allocation) {
    for_each_format(check_refused_memory);
}

/* Twice, so that a series also reads what it wrote. */
static void write_twice(const Flow *flow, const Format *format, const char *folder) {
    mkdir(scratch_path(folder), 0700);
    for (int i = 0; i < 2; i++) {
        CHECK_OK(bndg_field_set_time(flow->field, 1234.25 + 0.5 * i));
        CHECK_OK(format->write(flow, path_of(folder, format->given, "")));
    }
}

static void check_german(const Flow *flow, const Format *format) {
    setlocale(LC_ALL, "C");
    write_twice(flow, format, "plain/");
    CHECK(setlocale(LC_ALL, GERMAN_LOCALE) != NULL);
    write_twice(flow, format, "german/");
    CHECK(same_files(path_of("plain/", format->made, ""), path_of("german/", format->made, "")));
    char half[8];
    snprintf(half, sizeof half, "%.1f", 0.5);
    CHECK(strcmp(half, "0,5") == 0);
}

TEST(a_german_locale_changes_no_byte_and_stays_set) {
    provide_german_locale();
    for_each_format(check_german);
}

TEST(writers_refuse_an_empty_field) {
    const FlowPlan plan = flow_plan(2);
    Flow flow;
    CHECK_OK(flow_create(&flow, &plan));
    for (const Format *format = FORMATS; format->write != write_svg; format++) {
        CHECK(format->write(&flow, scratch_path(format->given)) != BNDG_OK);
        CHECK(strstr(bndg_last_error(), "empty") != NULL);
        CHECK_ERROR(format->write(&(Flow){0}, scratch_path(format->given)), BNDG_ERROR_ARGUMENT,
                    "NULL");
    }
    flow_destroy(&flow);
}
