#include "mesh/world.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    STACK_SIZE = 1 << 22
};

typedef enum {
    CALL_EXCHANGE,
    CALL_WAIT,
    CALL_MINIMUM,
    CALL_SUM,
    CALL_BROADCAST,
    CALL_EXIT
} Call;

typedef struct {
    int n;
    const int *peers;
    const size_t *counts;
    const double *send;
    double *receive;
} Exchange;

typedef struct World World;

typedef struct {
    World *world;
    bndg_communicator communicator;
    pthread_t thread;
    Exchange exchange;
    const void *offer; /* to a reduction or a broadcast */
} Rank;

struct World {
    void (*program)(const bndg_communicator *communicator);
    Rank ranks[MAX_WORLD_RANKS];
    pthread_mutex_t mutex;
    pthread_cond_t all_arrived;
    int arrived;
    size_t meetings;
    Call call;
    size_t size;
};

/* The other ranks would wait for ever, so a failure here ends the test. */
#define INSIST(condition)                                                                          \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            check_that(false, __FILE__, __LINE__, "%s", #condition);                               \
            _exit(EXIT_FAILURE);                                                                   \
        }                                                                                          \
    } while (0)

/* A barrier, which all must reach in the same call with the same size. */
static void meet(const Rank *rank, Call call, size_t size) {
    World *world = rank->world;
    pthread_mutex_lock(&world->mutex);
    INSIST(world->arrived == 0 || (call == world->call && size == world->size));
    world->call = call;
    world->size = size;
    const size_t meeting = world->meetings;
    if (++world->arrived == rank->communicator.ranks) {
        world->arrived = 0;
        world->meetings++;
        pthread_cond_broadcast(&world->all_arrived);
    }
    while (world->meetings == meeting)
        pthread_cond_wait(&world->all_arrived, &world->mutex);
    pthread_mutex_unlock(&world->mutex);
}

/* Nothing moves until the wait, so what is read before it is NaN. */
static bndg_reply exchange(void *context, int n, const int *peers, const size_t *counts,
                           const double *send, double *receive) {
    Rank *rank = context;
    rank->exchange = (Exchange){n, peers, counts, send, receive};
    for (int i = 0; i < n; i++)
        for (size_t k = 0; k < counts[i]; k++)
            *receive++ = NAN;
    meet(rank, CALL_EXCHANGE, 0);
    return BNDG_CONTINUE;
}

static const double *message_for(const Exchange *sender, int receiver, size_t count) {
    const double *message = sender->send;
    int i = 0;
    for (; i < sender->n && sender->peers[i] != receiver; i++)
        message += sender->counts[i];
    INSIST(i < sender->n && sender->counts[i] == count);
    return message;
}

static bndg_reply wait_for_exchange(void *context) {
    const Rank *rank = context;
    const Exchange *own = &rank->exchange;
    meet(rank, CALL_WAIT, 0);
    double *receive = own->receive;
    for (int i = 0; i < own->n; i++) {
        const Exchange *sender = &rank->world->ranks[own->peers[i]].exchange;
        memcpy(receive, message_for(sender, rank->communicator.rank, own->counts[i]),
               own->counts[i] * sizeof *receive);
        receive += own->counts[i];
    }
    meet(rank, CALL_WAIT, 0);
    return BNDG_CONTINUE;
}

static bndg_reply reduce(void *context, bndg_reduction reduction, size_t n, double *values) {
    Rank *rank = context;
    const Call call = reduction == BNDG_REDUCE_MIN ? CALL_MINIMUM : CALL_SUM;
    double *offer = malloc((n + 1) * sizeof *offer);
    INSIST(offer != NULL);
    rank->offer = memcpy(offer, values, n * sizeof *offer);
    meet(rank, call, n);
    memcpy(values, rank->world->ranks[0].offer, n * sizeof *values);
    for (int r = 1; r < rank->communicator.ranks; r++) {
        const double *other = rank->world->ranks[r].offer;
        for (size_t i = 0; i < n; i++)
            values[i] = call == CALL_SUM ? values[i] + other[i] : smaller(values[i], other[i]);
    }
    meet(rank, call, n);
    free(offer);
    return BNDG_CONTINUE;
}

static bndg_reply broadcast(void *context, int root, size_t size, void *bytes) {
    Rank *rank = context;
    rank->offer = bytes;
    meet(rank, CALL_BROADCAST, size);
    if (rank->communicator.rank != root)
        memcpy(bytes, rank->world->ranks[root].offer, size);
    meet(rank, CALL_BROADCAST, (size_t)root);
    return BNDG_CONTINUE;
}

static void *run_rank(void *argument) {
    const Rank *rank = argument;
    rank->world->program(&rank->communicator);
    meet(rank, CALL_EXIT, 0);
    return NULL;
}

void world_run(int ranks, void (*program)(const bndg_communicator *communicator)) {
    World world = {.program = program};
    pthread_attr_t attributes;
    INSIST(ranks <= MAX_WORLD_RANKS && pthread_mutex_init(&world.mutex, NULL) == 0 &&
           pthread_cond_init(&world.all_arrived, NULL) == 0 &&
           pthread_attr_init(&attributes) == 0 &&
           pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0);
    for (int r = 0; r < ranks; r++) {
        Rank *rank = &world.ranks[r];
        rank->world = &world;
        rank->communicator =
            (bndg_communicator){sizeof(bndg_communicator), r,      ranks,    rank, exchange,
                                wait_for_exchange,         reduce, broadcast};
        INSIST(pthread_create(&rank->thread, &attributes, run_rank, rank) == 0);
    }
    for (int r = 0; r < ranks; r++)
        pthread_join(world.ranks[r].thread, NULL);
    pthread_attr_destroy(&attributes);
    pthread_cond_destroy(&world.all_arrived);
    pthread_mutex_destroy(&world.mutex);
}

/* NOLINTBEGIN(readability-non-const-parameter): the table fixes these signatures. */
static bndg_reply fail_exchange(void *context, int n, const int *peers, const size_t *counts,
                                const double *send, double *receive) {
    (void)context, (void)n, (void)peers, (void)counts, (void)send, (void)receive;
    return BNDG_FAIL;
}

static bndg_reply fail_reduce(void *context, bndg_reduction reduction, size_t n, double *values) {
    (void)context, (void)reduction, (void)n, (void)values;
    return BNDG_FAIL;
}
/* NOLINTEND(readability-non-const-parameter) */

static bndg_reply fail_wait(void *context) {
    (void)context;
    return BNDG_FAIL;
}

static bndg_reply fail_broadcast(void *context, int root, size_t size, void *bytes) {
    (void)context, (void)root, (void)size, (void)bytes;
    return BNDG_FAIL;
}

bndg_communicator world_unreachable(int rank, int ranks) {
    return (bndg_communicator){sizeof(bndg_communicator),
                               rank,
                               ranks,
                               NULL,
                               fail_exchange,
                               fail_wait,
                               fail_reduce,
                               fail_broadcast};
}
