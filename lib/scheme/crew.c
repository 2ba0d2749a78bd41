#include "scheme/crew.h"

#include "base/threads.h"
#include "base/traps.h"

enum {
    LEAST_SHARE = 256, /* vectors of nodes: some 20 microseconds, which repay waking a thread */
    MOST_GIVEN = 20    /* thousandths of its batches, by one worker to another after a stage */
};

struct Crew {
    const SweepKernels *kernels;
    Threads threads; /* with one thread a worker */
    ThreadPool *pool;
    Worker *workers;
};

static int count_workers(const Layout *layout, int threads) {
    size_t workers = layout->batches * layout->space.element_nodes / LEAST_SHARE;
    workers = workers < layout->batches ? workers : layout->batches;
    return workers < 1 ? 1 : workers < (size_t)threads ? (int)workers : threads;
}

static bndg_status hire(Crew *crew, const Layout *layout) {
    const size_t count = (size_t)crew->threads.count;
    TRY(ALLOCATE(crew->workers, count));
    for (size_t i = 0; i < count; i++) {
        crew->workers[i].first = layout->batches * i / count;
        crew->workers[i].end = layout->batches * (i + 1) / count;
        TRY(crew->kernels->equip(&crew->workers[i], layout));
    }
    if (crew->threads.parallel_for != NULL || count == 1)
        return BNDG_OK;
    TRY(bndgi_pool_create(&crew->pool, crew->threads.count));
    crew->threads.parallel_for = bndgi_pool_run;
    crew->threads.context = crew->pool;
    return BNDG_OK;
}

bndg_status bndgi_crew_create(Crew **crew, const Layout *layout, Isa isa, Threads threads) {
    TRY(ALLOCATE(*crew, 1));
    (*crew)->kernels = sweep_kernels(isa, layout->space.dim);
    (*crew)->threads = threads;
    (*crew)->threads.count = count_workers(layout, threads.count);
    const bndg_status status = hire(*crew, layout);
    if (status != BNDG_OK) {
        bndgi_crew_destroy(*crew);
        *crew = NULL;
    }
    return status;
}

void bndgi_crew_destroy(Crew *crew) {
    if (crew == NULL)
        return;
    bndgi_pool_destroy(crew->pool);
    for (int i = 0; i < crew->threads.count && crew->workers != NULL; i++)
        free(crew->workers[i].batch);
    free(crew->workers);
    free(crew);
}

typedef struct {
    Crew *crew;
    const Discretisation *method;
    const Sweep *sweep;
    Selection selection;
} Job;

static void work(void *data, int index) {
    const Job *job = data;
    Traps traps;
    suspend_traps(&traps);
    Worker *worker = &job->crew->workers[index];
    const int64_t start = bndgi_nanoseconds();
    job->crew->kernels->sweep(worker, job->method, job->sweep, job->selection);
    worker->nanoseconds = bndgi_nanoseconds() - start;
    resume_traps(&traps);
}

/* Cores differ in speed and batches in cost, so the slower of two neighbours hands some batches to
 * the other. Only a few, since it may just have been interrupted. No result depends on this. */
static void rebalance(Worker *lower, Worker *upper) {
    const int64_t lag = upper->nanoseconds - lower->nanoseconds;
    const int64_t span = upper->nanoseconds + lower->nanoseconds + 1;
    const Worker *giver = lag > 0 ? upper : lower;
    const int64_t permille = 250 * llabs(lag) / span; /* a quarter of what would even them */
    const size_t given = (giver->end - giver->first) *
                         (size_t)(permille < MOST_GIVEN ? permille : MOST_GIVEN) / 1000;
    upper->first = lower->end = lag > 0 ? lower->end + given : lower->end - given;
}

bndg_status bndgi_crew_run(Crew *crew, const Discretisation *method, const Sweep *sweep,
                           Selection selection, double *frequency) {
    Job job = {crew, method, sweep, selection};
    if (crew->threads.count == 1)
        work(&job, 0);
    else
        crew->threads.parallel_for(crew->threads.context, crew->threads.count, work, &job);
    if (sweep->kind == SWEEP_STAGE && selection != HALO_BATCHES)
        for (int i = 1; i < crew->threads.count; i++)
            rebalance(&crew->workers[i - 1], &crew->workers[i]);
    for (int i = 0; i < crew->threads.count; i++) {
        TRY(bndgi_report(&crew->workers[i].outcome));
        *frequency = fmax(*frequency, crew->workers[i].frequency);
    }
    return BNDG_OK;
}
