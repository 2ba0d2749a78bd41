/* The test runner. Each test has a process of its own, so a crash costs that test alone, and
 * as many run at once as there are cores. The arguments are words: a test runs if its name or its
 * file's path holds one of them. */
#include "check.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_TESTS = 2048,
    MAX_REPORTS = 10, /* a test; a check in a loop can fail thousands of times */
    MAX_JOBS = 64,
    MAX_PATH = 4096,
    SECONDS_ALLOWED = 900, /* ends a hang, and leaves time for an emulator */
    EXIT_SKIPPED = 77
};

typedef enum {
    PASSED,
    FAILED,
    SKIPPED,
    OUTCOMES
} Outcome;

typedef struct {
    const char *file;
    const char *name;
    void (*run)(void);
} Test;

/* Memory that lasts as long as the test. The list keeps it from counting as a leak. */
typedef struct Block {
    struct Block *next;
    double data[];
} Block;

static Test tests[MAX_TESTS];
static size_t test_count;

static struct {
    const Test *test;
    char context[256];
    char folder[MAX_PATH];
    Block *blocks;
    long failures;
    uint64_t random;
} current;

static _Noreturn void give_up(const char *what) {
    perror(what);
    exit(EXIT_FAILURE);
}

void check_register(const char *file, const char *name, void (*test)(void)) {
    if (test_count == MAX_TESTS) {
        fprintf(stderr, "more than %d tests: raise MAX_TESTS in %s\n", MAX_TESTS, __FILE__);
        exit(EXIT_FAILURE);
    }
    tests[test_count++] = (Test){file, name, test};
}

/* ---- Checks ---- */

bool check_that(bool holds, const char *file, int line, const char *format, ...) {
    if (holds || ++current.failures > MAX_REPORTS)
        return holds;
    printf("%s:%d: %s: ", file, line, current.test->name);
    if (current.context[0] != '\0')
        printf("[%s] ", current.context);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    return false;
}

bool check_near(double value, double expected, double tolerance, const char *file, int line,
                const char *text) {
    return check_that(fabs(value - expected) <= tolerance, file, line,
                      "%s is %.17g, not %.17g: off by %.3g where %.3g is allowed", text, value,
                      expected, fabs(value - expected), tolerance);
}

bool check_at_most(double value, double limit, const char *file, int line, const char *text) {
    return check_that(value <= limit, file, line, "%s is %.17g, above %.17g", text, value, limit);
}

/* _exit skips the leak check of a sanitizer, which a test that is cut short would not pass. */
void check_ok(bndg_status status, const char *file, int line, const char *text) {
    if (!check_that(status == BNDG_OK, file, line, "%s: %s: %s", text, bndg_status_string(status),
                    bndg_last_error()))
        _exit(EXIT_FAILURE);
}

bool check_error(bndg_status status, bndg_status expected, const char *words, const char *file,
                 int line, const char *text) {
    const char *message = status == BNDG_OK ? "" : bndg_last_error();
    return check_that(status == expected && strstr(message, words) != NULL, file, line,
                      "%s gave \"%s: %s\", not \"%s\" with \"%s\"", text,
                      bndg_status_string(status), message, bndg_status_string(expected), words);
}

void check_context(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(current.context, sizeof current.context, format, arguments);
    va_end(arguments);
}

void check_skip(const char *reason) {
    printf("%s: %s\n", current.test->name, reason);
    _exit(current.failures > 0 ? EXIT_FAILURE : EXIT_SKIPPED);
}

/* ---- Scratch memory and files ---- */

static void *scratch_bytes(size_t size) {
    Block *block = calloc(1, sizeof *block + size);
    if (block == NULL)
        give_up("calloc");
    block->next = current.blocks;
    current.blocks = block;
    return block->data;
}

double *scratch_array(size_t count) {
    return scratch_bytes(count * sizeof(double));
}

void scratch_free(void) {
    while (current.blocks != NULL) {
        Block *block = current.blocks;
        current.blocks = block->next;
        free(block);
    }
}

const char *scratch_path(const char *name) {
    const size_t size = strlen(current.folder) + strlen(name) + sizeof "/";
    char *path = scratch_bytes(size);
    snprintf(path, size, "%s/%s", current.folder, name);
    return path;
}

static void create_folder(void) {
    const char *parent = getenv("TMPDIR");
    snprintf(current.folder, sizeof current.folder, "%s/bndg-test-XXXXXX",
             parent != NULL && parent[0] != '\0' ? parent : "/tmp");
    if (mkdtemp(current.folder) == NULL)
        give_up(current.folder);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

static void remove_folder(const char *folder) {
    if (nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS) != 0)
        perror(folder);
}

/* ---- Random numbers ---- */

/* The factor is 2^64 over the golden ratio, which takes successive numbers far apart. */
void random_seed(uint64_t seed) {
    const char *shift = getenv("BNDG_TEST_SEED");
    current.random = seed + (shift != NULL ? strtoull(shift, NULL, 10) : 0) * 0x9E3779B97F4A7C15U;
}

/* The high 53 bits of a linear congruential generator with Knuth's constants. */
double random_uniform(double lower, double upper) {
    current.random = current.random * 6364136223846793005U + 1442695040888963407U;
    return lower + (upper - lower) * ldexp((double)(current.random >> 11), -53);
}

double random_log_uniform(double lower, double upper) {
    return exp(random_uniform(log(lower), log(upper)));
}

/* ---- Running ---- */

static _Noreturn void run_here(const Test *test) {
    current.test = test;
    alarm(SECONDS_ALLOWED);
    random_seed(1);
    test->run();
    if (current.failures > MAX_REPORTS)
        printf("%s: %ld more checks failed\n", test->name, current.failures - MAX_REPORTS);
    exit(current.failures > 0 ? EXIT_FAILURE : EXIT_SUCCESS);
}

/* A test that is running. What it prints is held back, so that it stays in one piece. */
typedef struct {
    const Test *test;
    pid_t process;
    FILE *output;
    char folder[MAX_PATH];
} Job;

static void start_job(Job *job, const Test *test) {
    create_folder();
    *job = (Job){.test = test, .output = tmpfile()};
    memcpy(job->folder, current.folder, sizeof job->folder);
    if (job->output == NULL || (job->process = fork()) < 0)
        give_up(test->name);
    if (job->process > 0)
        return;
    if (dup2(fileno(job->output), STDOUT_FILENO) < 0)
        give_up(test->name);
    run_here(test);
}

static Outcome finish_job(const Job *job, int status) {
    rewind(job->output);
    for (int c = getc(job->output); c != EOF; c = getc(job->output))
        putchar(c);
    fclose(job->output);
    remove_folder(job->folder);
    if (WIFSIGNALED(status)) {
        printf("%s: %s: ended by a signal: %s\n", job->test->file, job->test->name,
               strsignal(WTERMSIG(status)));
        return FAILED;
    }
    if (WEXITSTATUS(status) == EXIT_SKIPPED)
        return SKIPPED;
    return WEXITSTATUS(status) == EXIT_SUCCESS ? PASSED : FAILED;
}

/* Waits for one of the jobs to end, and puts the last in its place. */
static Outcome await_job(Job *jobs, int *running) {
    static const char *const labels[OUTCOMES] = {"ok", "FAIL", "skip"};
    int status = 0;
    const pid_t process = wait(&status);
    Job *job = jobs;
    while (job < jobs + *running && job->process != process)
        job++;
    if (job == jobs + *running)
        give_up("wait");
    const Outcome outcome = finish_job(job, status);
    printf("%-4s  %s  %s\n", labels[outcome], job->test->file, job->test->name);
    *job = jobs[--*running];
    return outcome;
}

/* BNDG_TEST_JOBS, or else the cores. */
static int most_jobs(void) {
    const char *asked = getenv("BNDG_TEST_JOBS");
    const long jobs = asked != NULL ? strtol(asked, NULL, 10) : sysconf(_SC_NPROCESSORS_ONLN);
    return jobs < 1 ? 1 : jobs < MAX_JOBS ? (int)jobs : MAX_JOBS;
}

static bool is_chosen(const Test *test, int count, char **words) {
    for (int i = 0; i < count; i++)
        if (strstr(test->name, words[i]) != NULL || strstr(test->file, words[i]) != NULL)
            return true;
    return count == 0;
}

int main(int argc, char **argv) {
    static Job jobs[MAX_JOBS];
    const int most = most_jobs();
    int counts[OUTCOMES] = {0}, running = 0;
    /* Whole lines, so that neither a fork nor a crash finds output pending. */
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    for (const Test *test = tests; test < tests + test_count; test++) {
        if (!is_chosen(test, argc - 1, argv + 1))
            continue;
        if (running == most)
            counts[await_job(jobs, &running)]++;
        start_job(&jobs[running++], test);
    }
    while (running > 0)
        counts[await_job(jobs, &running)]++;
    const bool none = counts[PASSED] + counts[FAILED] + counts[SKIPPED] == 0;
    if (none)
        puts("no test matches");
    printf("%d passed, %d failed", counts[PASSED], counts[FAILED]);
    if (counts[SKIPPED] > 0)
        printf(", %d skipped", counts[SKIPPED]);
    putchar('\n');
    return none || counts[FAILED] > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
