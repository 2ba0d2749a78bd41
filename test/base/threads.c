#include "check.h"

#include "base/threads.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    THREADS = 5
};

/* Plain variables, so that ThreadSanitizer sees whether the pool orders the accesses. */
typedef struct {
    int round;
    int runs[THREADS], last_round[THREADS];
    pthread_t thread[THREADS];
} Log;

static void write_log(void *data, int index) {
    Log *log = data;
    if (log->runs[index]++ > 0)
        CHECK(pthread_equal(log->thread[index], pthread_self()));
    log->thread[index] = pthread_self();
    log->last_round[index] = log->round;
}

TEST(pool_runs_each_task_once_on_its_own_thread) {
    ThreadPool *pool = NULL;
    CHECK_OK(bndgi_pool_create(&pool, THREADS));
    Log log = {0};
    int expected[THREADS] = {0};
    for (log.round = 1; log.round <= 600; log.round++) {
        const int tasks = log.round % (THREADS + 1);
        bndgi_pool_run(pool, tasks, write_log, &log);
        for (int i = 0; i < THREADS; i++) {
            expected[i] += i < tasks;
            CHECK(log.runs[i] == expected[i]);
            CHECK((log.last_round[i] == log.round) == (i < tasks));
        }
    }
    CHECK(pthread_equal(log.thread[0], pthread_self()));
    for (int i = 1; i < THREADS; i++)
        for (int j = 0; j < i; j++)
            CHECK(!pthread_equal(log.thread[i], log.thread[j]));
    bndgi_pool_destroy(pool);
}

static void outlast_the_spin(void) {
    nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
}

static void write_log_slowly(void *data, int index) {
    if (index > 0)
        outlast_the_spin();
    write_log(data, index);
}

TEST(pool_wakes_sleeping_workers_and_a_sleeping_caller) {
    ThreadPool *pool = NULL;
    CHECK_OK(bndgi_pool_create(&pool, 2));
    Log log = {0};
    for (int round = 1; round <= 5; round++) {
        bndgi_pool_run(pool, 2, write_log_slowly, &log);
        CHECK(log.runs[1] == round);
        outlast_the_spin();
    }
    bndgi_pool_destroy(pool);
}

typedef struct {
    int blocks_interrupt[2], rounding[2];
} Surroundings;

static void look_around(void *data, int index) {
    Surroundings *surroundings = data;
    volatile char stack[900 * 1024];
    for (size_t i = sizeof stack; i > 0; i -= 1024)
        stack[i - 1] = 0;
    sigset_t mask;
    pthread_sigmask(SIG_SETMASK, NULL, &mask);
    surroundings->blocks_interrupt[index] = sigismember(&mask, SIGINT);
    surroundings->rounding[index] = fegetround();
}

TEST(workers_block_signals_have_a_deep_stack_and_round_as_the_caller) {
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    ThreadPool *pool = NULL;
    CHECK_OK(bndgi_pool_create(&pool, 2));
    const int roundings[] = {FE_UPWARD, FE_TONEAREST};
    for (size_t i = 0; i < COUNT(roundings); i++) {
        Surroundings seen = {0};
        fesetround(roundings[i]);
        bndgi_pool_run(pool, 2, look_around, &seen);
        CHECK(seen.blocks_interrupt[0] == 0 && seen.blocks_interrupt[1] == 1);
        CHECK(seen.rounding[0] == roundings[i] && seen.rounding[1] == roundings[i]);
    }
    bndgi_pool_destroy(pool);
}

TEST(pool_needs_at_least_the_caller) {
    ThreadPool *pool = NULL;
    CHECK_ERROR(bndgi_pool_create(&pool, 0), BNDG_ERROR_ARGUMENT, "threads is 0");
    bndgi_pool_destroy(pool);
    CHECK_OK(bndgi_pool_create(&pool, 1));
    Log log = {0};
    bndgi_pool_run(pool, 1, write_log, &log);
    CHECK(log.runs[0] == 1);
    bndgi_pool_destroy(pool);
}

static void count_run(void *data, int index) {
    ((int *)data)[index]++;
}

TEST(a_forked_child_runs_every_task_and_can_destroy_the_pool) {
    ThreadPool *pool = NULL;
    int runs[3] = {0}, status = 0;
    CHECK_OK(bndgi_pool_create(&pool, 3));
    bndgi_pool_run(pool, 3, count_run, runs);
    const pid_t child = fork();
    if (child == 0)
        alarm(60); /* turns a hang into a failure */
    bndgi_pool_run(pool, 3, count_run, runs);
    bndgi_pool_destroy(pool);
    const bool all_ran = runs[0] == 2 && runs[1] == 2 && runs[2] == 2;
    if (child == 0)
        _exit(!all_ran);
    CHECK(all_ran && waitpid(child, &status, 0) == child && status == 0);
}
