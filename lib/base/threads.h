/* A pool of POSIX threads, for one caller at a time. */
#ifndef BNDG_LIB_BASE_THREADS_H
#define BNDG_LIB_BASE_THREADS_H

#include "bndg/base.h"

#include <stdint.h>

typedef struct ThreadPool ThreadPool;

/* `threads` is at least 1, and counts the caller's. The others block all signals. */
bndg_status bndgi_pool_create(ThreadPool **pool, int threads);
void bndgi_pool_destroy(ThreadPool *pool);

/* Runs task i on thread i for each i < tasks <= threads, all in the floating-point environment of
 * the caller, who is thread 0. It has the signature of a host's parallel-for. In a forked child,
 * the caller runs them all. */
void bndgi_pool_run(void *pool, int tasks, void (*task)(void *data, int index), void *data);

/* On a clock that never goes back. */
int64_t bndgi_nanoseconds(void);

#endif
