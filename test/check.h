/* The test harness. A TEST registers itself; a failed CHECK reports and lets the test go on.
 *
 * A comment says where each bound comes from. A bound that no theory or publication gives is called
 * a guard: it lies somewhat above what the scheme reaches, and shows only that nothing got worse.
 */
#ifndef BNDG_TEST_CHECK_H
#define BNDG_TEST_CHECK_H

#include <bndg.h>

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void) {                               \
        check_register(__FILE__, #name, name);                                                     \
    }                                                                                              \
    static void name(void)

#define CHECK(condition) check_that(condition, __FILE__, __LINE__, "%s", #condition)

/* |value - expected| <= tolerance; NaN fails. */
#define CHECK_NEAR(value, expected, tolerance)                                                     \
    check_near(value, expected, tolerance, __FILE__, __LINE__, #value)

#define CHECK_AT_MOST(value, limit) check_at_most(value, limit, __FILE__, __LINE__, #value)

/* A failed call ends the test, since what follows would use its result. */
#define CHECK_OK(call) check_ok(call, __FILE__, __LINE__, #call)

/* The call fails with this status, and its message holds these words. */
#define CHECK_ERROR(call, status, words) check_error(call, status, words, __FILE__, __LINE__, #call)

/* The same for BNDG_ERROR_ARGUMENT. */
#define CHECK_REFUSED(call, words) CHECK_ERROR(call, BNDG_ERROR_ARGUMENT, words)

void check_register(const char *file, const char *name, void (*test)(void));
bool check_that(bool holds, const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
bool check_near(double value, double expected, double tolerance, const char *file, int line,
                const char *text);
bool check_at_most(double value, double limit, const char *file, int line, const char *text);
void check_ok(bndg_status status, const char *file, int line, const char *text);
bool check_error(bndg_status status, bndg_status expected, const char *words, const char *file,
                 int line, const char *text);

/* In place of fmax and fmin, which drop a NaN, so that no check would see it. */
static inline double larger(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

static inline double smaller(double a, double b) {
    return isnan(a) || a < b ? a : b;
}

/* Names the case under test, such as a dimension and a closure, in the reports that follow. */
void check_context(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Ends the test as skipped. */
_Noreturn void check_skip(const char *reason);

/* A path in an empty folder of the test's own, valid until the test ends. */
const char *scratch_path(const char *name);

/* `count` zeros, valid until the test ends. */
double *scratch_array(size_t count) __attribute__((returns_nonnull));

/* Ends the life of all scratch arrays and paths, for a test that runs long. */
void scratch_free(void);

/* Random numbers. Each test starts from the same seed. BNDG_TEST_SEED in the environment changes
 * that and every other seed, and no test may depend on it. */
void random_seed(uint64_t seed);
double random_uniform(double lower, double upper);
double random_log_uniform(double lower, double upper);

#endif
