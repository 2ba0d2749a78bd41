#include "base/threads.h"

#include "base/memory.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <time.h>
#include <unistd.h>

enum {
    SMALLEST_STACK = 1 << 20,
    SPIN_NANOSECONDS = 100000, /* above the time that a sleeping thread takes to wake */
    LONGEST_BACKOFF = 63
};

/* One thread waits for an event, which is raised once for each wait.
 *
 * Spinning answers within a microsecond, but on a busy machine it takes the processor from the
 * thread that is awaited. So each spin in vain doubles the number of waits that sleep at once. */
typedef struct {
    _Alignas(CACHE_LINE) atomic_bool raised;
    atomic_bool sleeping;
    int backoff, sleeps_left; /* the waiter's own */
    pthread_mutex_t mutex;
    pthread_cond_t condition;
} Event;

typedef struct {
    Event start;
    ThreadPool *pool;
    int index;
    pthread_t thread;
} Worker;

struct ThreadPool {
    Event finish;
    atomic_int unfinished;
    int started;
    pid_t process; /* a forked child inherits the pool, but none of its threads */
    void (*task)(void *data, int index); /* NULL tells the workers to end */
    void *data;
    fenv_t environment;
    Worker *workers;
};

static bndg_status event_create(Event *event) {
    if (pthread_mutex_init(&event->mutex, NULL) != 0)
        return FAIL(BNDG_ERROR_MEMORY, "out of memory: a mutex was refused");
    if (pthread_cond_init(&event->condition, NULL) != 0) {
        pthread_mutex_destroy(&event->mutex);
        return FAIL(BNDG_ERROR_MEMORY, "out of memory: a condition variable was refused");
    }
    return BNDG_OK;
}

static void event_destroy(Event *event) {
    pthread_cond_destroy(&event->condition);
    pthread_mutex_destroy(&event->mutex);
}

/* Each side stores its flag and then loads the other's, so at least one sees both set. */
static void event_raise(Event *event) {
    atomic_store(&event->raised, true);
    if (!atomic_load(&event->sleeping))
        return;
    pthread_mutex_lock(&event->mutex);
    pthread_cond_signal(&event->condition);
    pthread_mutex_unlock(&event->mutex);
}

static void sleep_until_raised(Event *event) {
    pthread_mutex_lock(&event->mutex);
    atomic_store(&event->sleeping, true);
    while (!atomic_load(&event->raised))
        pthread_cond_wait(&event->condition, &event->mutex);
    atomic_store(&event->sleeping, false);
    pthread_mutex_unlock(&event->mutex);
}

int64_t bndgi_nanoseconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* False if the time ran out. */
static bool spin_until_raised(Event *event) {
    const int64_t deadline = bndgi_nanoseconds() + SPIN_NANOSECONDS;
    while (!atomic_load(&event->raised)) {
        if (bndgi_nanoseconds() > deadline)
            return false;
#ifdef __x86_64__
        __builtin_ia32_pause();
#endif
    }
    return true;
}

static void event_wait(Event *event) {
    if (event->sleeps_left > 0) {
        event->sleeps_left--;
        sleep_until_raised(event);
    } else if (spin_until_raised(event)) {
        event->backoff = 0;
    } else {
        event->sleeps_left = event->backoff;
        if (event->backoff < LONGEST_BACKOFF)
            event->backoff = 2 * event->backoff + 1;
        sleep_until_raised(event);
    }
    atomic_store(&event->raised, false);
}

static void *work(void *argument) {
    Worker *worker = argument;
    ThreadPool *pool = worker->pool;
    for (;;) {
        event_wait(&worker->start);
        if (pool->task == NULL)
            return NULL;
        fesetenv(&pool->environment);
        pool->task(pool->data, worker->index);
        if (atomic_fetch_sub(&pool->unfinished, 1) == 1)
            event_raise(&pool->finish);
    }
}

/* A thread inherits the signal mask of its creator. With all signals blocked, the host's handlers
 * run on the host's threads alone. Returns an error number. */
static int start_thread(Worker *worker) {
    pthread_attr_t attributes;
    int error = pthread_attr_init(&attributes);
    if (error != 0)
        return error;
    size_t stack = 0;
    pthread_attr_getstacksize(&attributes, &stack);
    if (stack < SMALLEST_STACK)
        error = pthread_attr_setstacksize(&attributes, SMALLEST_STACK);
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    if (error == 0)
        error = pthread_create(&worker->thread, &attributes, work, worker);
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    pthread_attr_destroy(&attributes);
    return error;
}

static bndg_status start_workers(ThreadPool *pool, int threads) {
    TRY(ALLOCATE(pool->workers, (size_t)threads - 1));
    for (; pool->started < threads - 1; pool->started++) {
        Worker *worker = &pool->workers[pool->started];
        worker->pool = pool;
        worker->index = pool->started + 1;
        TRY(event_create(&worker->start));
        const int error = start_thread(worker);
        if (error != 0) {
            event_destroy(&worker->start);
            return FAIL(BNDG_ERROR_MEMORY, "the system refused thread %d of %d, with error %d",
                        worker->index + 1, threads, error);
        }
    }
    return BNDG_OK;
}

bndg_status bndgi_pool_create(ThreadPool **pool, int threads) {
    *pool = NULL;
    REQUIRE(threads >= 1, "threads is %d; it must be at least 1", threads);
    ThreadPool *created = NULL;
    TRY(ALLOCATE(created, 1));
    bndg_status status = event_create(&created->finish);
    if (status != BNDG_OK) {
        free(created);
        return status;
    }
    created->process = getpid();
    status = start_workers(created, threads);
    if (status == BNDG_OK)
        *pool = created;
    else
        bndgi_pool_destroy(created);
    return status;
}

static void stop_workers(ThreadPool *pool) {
    pool->task = NULL;
    for (int i = 0; i < pool->started; i++)
        event_raise(&pool->workers[i].start);
    for (int i = 0; i < pool->started; i++) {
        pthread_join(pool->workers[i].thread, NULL);
        event_destroy(&pool->workers[i].start);
    }
    event_destroy(&pool->finish);
}

static bool has_threads(const ThreadPool *pool) {
    return pool->process == getpid();
}

void bndgi_pool_destroy(ThreadPool *pool) {
    if (pool == NULL)
        return;
    if (has_threads(pool))
        stop_workers(pool);
    free(pool->workers);
    free(pool);
}

static void dispatch(ThreadPool *pool, int workers, void (*task)(void *, int), void *data) {
    pool->task = task;
    pool->data = data;
    fegetenv(&pool->environment);
    atomic_store(&pool->unfinished, workers);
    for (int i = 0; i < workers; i++)
        event_raise(&pool->workers[i].start);
}

void bndgi_pool_run(void *pool, int tasks, void (*task)(void *data, int index), void *data) {
    if (tasks > 1 && has_threads(pool)) {
        dispatch(pool, tasks - 1, task, data);
        task(data, 0);
        event_wait(&((ThreadPool *)pool)->finish);
        return;
    }
    for (int i = 0; i < tasks; i++)
        task(data, i);
}
