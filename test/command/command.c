#include "command/command.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LONGEST_LINE = 16384
};

static _Noreturn void end_test(const char *subject, const char *fault) {
    check_that(false, __FILE__, __LINE__, "%s: %s", subject, fault);
    _exit(EXIT_FAILURE);
}

static char *scratch_text(size_t length) {
    return (char *)scratch_array(length / sizeof(double) + 1);
}

/* ---- Processes ---- */

/* The shell's $0 names the files that take what is printed. */
static pid_t start(const char *stem, const char *prefix, const char *line) {
    char *script = scratch_text(strlen(line) + 256);
    sprintf(script, "exec >$0.out 2>$0.err </dev/null; BNDG=\"$BNDG_TEST_LAUNCHER ./.bndg\"; %s%s",
            prefix, line);
    /* A link spares the shell a path that may hold spaces. */
    if (symlink(BNDG_BUILD_DIR "/bndg", scratch_path(".bndg")) != 0 && errno != EEXIST)
        end_test("symlink", strerror(errno));
    const pid_t process = fork();
    if (process < 0)
        end_test("fork", strerror(errno));
    if (process > 0)
        return process;
    if (chdir(scratch_path(".")) == 0)
        execl("/bin/sh", "sh", "-c", script, stem, (char *)NULL);
    _exit(127);
}

static Ending await(pid_t process, const char *out, const char *err) {
    int status = 0;
    if (waitpid(process, &status, 0) != process)
        end_test("waitpid", strerror(errno));
    return (Ending){WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), read_text(out),
                    read_text(err)};
}

static Ending run_line(const char *prefix, const char *format, va_list arguments) {
    char line[LONGEST_LINE];
    if (vsnprintf(line, sizeof line, format, arguments) >= LONGEST_LINE)
        end_test(format, "the line is too long");
    return await(start(".front", prefix, line), ".front.out", ".front.err");
}

Ending run_bndg(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const Ending ending = run_line("exec $BNDG ", format, arguments);
    va_end(arguments);
    return ending;
}

Ending run_shell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const Ending ending = run_line("", format, arguments);
    va_end(arguments);
    return ending;
}

pid_t start_bndg(const char *arguments) {
    return start(".back", "exec $BNDG ", arguments);
}

Ending await_bndg(pid_t process) {
    return await(process, ".back.out", ".back.err");
}

void check_done(Ending ending, const char *file, int line) {
    if (!check_that(ending.status == 0 && *ending.err == '\0', file, line, "status %d: %s",
                    ending.status, ending.err))
        _exit(EXIT_FAILURE);
}

void check_exit(Ending ending, int status, const char *words, const char *file, int line) {
    check_that(ending.status == status && strstr(ending.err, words) != NULL, file, line,
               "status %d with \"%s\", not %d with \"%s\"", ending.status, ending.err, status,
               words);
}

void check_holds(const char *text, const char *words, const char *file, int line) {
    check_that(strstr(text, words) != NULL, file, line, "no \"%s\" in \"%.1000s\"", words, text);
}

/* ---- Files ---- */

void write_text(const char *name, const char *format, ...) {
    FILE *file = fopen(scratch_path(name), "wb");
    if (file == NULL)
        end_test(name, strerror(errno));
    va_list arguments;
    va_start(arguments, format);
    const int length = vfprintf(file, format, arguments);
    va_end(arguments);
    if (fclose(file) != 0 || length < 0)
        end_test(name, strerror(errno));
}

const char *read_text(const char *name) {
    FILE *file = fopen(scratch_path(name), "rb");
    struct stat status;
    if (file == NULL || fstat(fileno(file), &status) != 0)
        end_test(name, strerror(errno));
    char *text = scratch_text((size_t)status.st_size);
    text[fread(text, 1, (size_t)status.st_size, file)] = '\0';
    fclose(file);
    return text;
}

bool file_exists(const char *name) {
    return access(scratch_path(name), F_OK) == 0;
}

static size_t count_before(const char *text, const char *end, char mark) {
    size_t count = 0;
    for (; text < end; text++)
        count += *text == mark;
    return count;
}

Csv read_csv(const char *name) {
    const char *text = read_text(name), *next = strchr(text, '\n');
    if (next == NULL)
        end_test(name, "no header");
    const size_t columns = count_before(text, next, ',') + 1;
    const size_t rows = count_before(next + 1, next + strlen(next), '\n');
    double *values = scratch_array(rows * columns);
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++) {
            char *end = NULL;
            values[column * rows + row] = strtod(next + 1, &end);
            if (end == next + 1 || *end != (column + 1 < columns ? ',' : '\n'))
                end_test(name, "a row does not fit the header");
            if (!isfinite(values[column * rows + row]))
                end_test(name, "a value is not finite");
            next = end;
        }
    return (Csv){text, rows, columns, values};
}

const double *csv_column(Csv csv, const char *name) {
    const char *title = csv.text;
    for (size_t column = 0; column < csv.columns; column++) {
        const size_t length = strcspn(title, ",\n");
        if (length == strlen(name) && strncmp(title, name, length) == 0)
            return csv.values + column * csv.rows;
        title += length + 1;
    }
    end_test(name, "no such column");
}

double number_after(const char *text, const char *label) {
    const char *found = strstr(text, label);
    if (found == NULL)
        end_test(label, "not found");
    return strtod(found + strlen(label), NULL);
}

double summary_number(const char *folder, const char *key) {
    char name[256], label[64];
    snprintf(name, sizeof name, "%s/summary.json", folder);
    snprintf(label, sizeof label, "\"%s\": ", key);
    return number_after(read_text(name), label);
}
