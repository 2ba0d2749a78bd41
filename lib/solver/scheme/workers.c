#include "solver/scheme/workers.h"

#include "base/threads.h"
#include "base/traps.h"
#include "mesh/collective.h"

enum {
    LEAST_SHARE = 256, /* vectors of nodes: some 20 microseconds, which repay waking a thread */
    MOST_GIVEN = 20    /* thousandths of its batches, by one worker to another after a stage */
};

struct Workers {
    const Layout *layout;
    Isa isa;
    const SweepKernels *kernels; /* for which the scratch memory is arranged, or NULL */
    Threads threads;             /* with one thread a worker */
    ThreadPool *pool;
    Worker *each;
    bool busy;
};

static int count_workers(const Layout *layout, int threads) {
    size_t workers = layout->batches * layout->space.element_nodes / LEAST_SHARE;
    workers = workers < layout->batches ? workers : layout->batches;
    return workers < 1 ? 1 : workers < (size_t)threads ? (int)workers : threads;
}

/* It has room for any system, so that changing the model allocates nothing. */
static bndg_status allocate_scratch(const Workers *workers, Worker *worker) {
    size_t most = 0;
    worker->planned = worker->end - worker->first;
    for (System system = 0; system < SYSTEMS; system++) {
        size_t size = 0;
        TRY(sweep_kernels(system, workers->isa, workers->layout->space.dim)
                ->scratch_size(workers->layout, worker->planned, &size));
        most = size > most ? size : most;
    }
    char *memory;
    TRY(ALLOCATE(memory, most));
    worker->batch = (struct Batch *)memory;
    return BNDG_OK;
}

static void take_kernels(Workers *workers, System system) {
    const SweepKernels *kernels = sweep_kernels(system, workers->isa, workers->layout->space.dim);
    for (int i = 0; i < workers->threads.count && kernels != workers->kernels; i++)
        kernels->arrange_scratch(&workers->each[i], workers->layout);
    workers->kernels = kernels;
}

static bndg_status start_workers(Workers *workers, const Layout *layout) {
    const size_t count = (size_t)workers->threads.count;
    TRY(ALLOCATE(workers->each, count));
    for (size_t i = 0; i < count; i++) {
        workers->each[i].number = (int)i;
        workers->each[i].first = layout->batches * i / count;
        workers->each[i].end = layout->batches * (i + 1) / count;
        workers->each[i].first_mortar = layout->mortars.batches * i / count;
        workers->each[i].end_mortar = layout->mortars.batches * (i + 1) / count;
        TRY(allocate_scratch(workers, &workers->each[i]));
    }
    if (workers->threads.parallel_for != NULL || count == 1)
        return BNDG_OK;
    TRY(bndgi_pool_create(&workers->pool, workers->threads.count));
    workers->threads.parallel_for = bndgi_pool_run;
    workers->threads.context = workers->pool;
    return BNDG_OK;
}

bndg_status bndgi_workers_create(Workers **workers, const Layout *layout, Isa isa,
                                 Threads threads) {
    TRY(ALLOCATE(*workers, 1));
    (*workers)->layout = layout;
    (*workers)->isa = isa;
    (*workers)->threads = threads;
    (*workers)->threads.count = count_workers(layout, threads.count);
    const bndg_status status = start_workers(*workers, layout);
    if (status != BNDG_OK) {
        bndgi_workers_destroy(*workers);
        *workers = NULL;
    }
    return status;
}

void bndgi_workers_destroy(Workers *workers) {
    if (workers == NULL)
        return;
    bndgi_pool_destroy(workers->pool);
    for (int i = 0; i < workers->threads.count && workers->each != NULL; i++)
        free(workers->each[i].batch);
    free(workers->each);
    free(workers);
}

typedef struct {
    Workers *workers;
    const Discretisation *method;
    const Sweep *sweep;
    Selection selection;
} Job;

static void work(void *data, int index) {
    const Job *job = data;
    Traps traps;
    suspend_traps(&traps);
    Worker *worker = &job->workers->each[index];
    const int64_t start = bndgi_nanoseconds();
    const bool barred = bndgi_bar_collectives(true);
    job->workers->kernels->sweep(worker, job->method, job->sweep, job->selection);
    bndgi_bar_collectives(barred);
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

bndg_status bndgi_workers_run(Workers *workers, const Discretisation *method, const Sweep *sweep,
                              Selection selection, double *inverse_dt) {
    Job job = {workers, method, sweep, selection};
    take_kernels(workers, method->system);
    workers->busy = true;
    if (workers->threads.count == 1)
        work(&job, 0);
    else
        workers->threads.parallel_for(workers->threads.context, workers->threads.count, work, &job);
    workers->busy = false;
    if (sweep->kind == SWEEP_STAGE && (selection == ALL_BATCHES || selection == INNER_BATCHES))
        for (int i = 1; i < workers->threads.count; i++)
            rebalance(&workers->each[i - 1], &workers->each[i]);
    for (int i = 0; i < workers->threads.count; i++) {
        TRY(bndgi_report(&workers->each[i].outcome));
        *inverse_dt = fmax(*inverse_dt, workers->each[i].inverse_dt);
    }
    return BNDG_OK;
}

int bndgi_workers_count(const Workers *workers) {
    return workers->threads.count;
}

bool bndgi_workers_are_busy(const Workers *workers) {
    return workers->busy;
}
