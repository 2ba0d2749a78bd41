/* The cost of whole steps, of the library and of the plain version. */
#include "bench/bench.h"

#include "support/allocations.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

/* A repeat takes whole steps until they come to this many nodes: a few milliseconds' work. */
static const double NODES_A_REPEAT = 7e4;

static double read_clock(clockid_t clock) {
    struct timespec now;
    if (clock_gettime(clock, &now) != 0)
        give_up("the clock cannot be read");
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double processor_time(void) {
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

double wall_time(void) {
    return read_clock(CLOCK_MONOTONIC);
}

typedef struct {
    double (*clock)(void);
    double nodes;
    int steps_left; /* before the next reading */
    int repeats_left;
    double last_time;
    size_t last_stages; /* 0 until the warm-up is over */
    double fastest;
} Stopwatch;

/* The warm-up touches all memory, and lets the scheme spread the initial jumps. */
static Stopwatch stopwatch(const Config *config, size_t nodes) {
    const bool alone = config->threads == 1 && config->ranks == NULL;
    return (Stopwatch){.clock = alone ? processor_time : wall_time,
                       .nodes = (double)nodes,
                       .steps_left =
                           config->flow == FLOW_BUBBLE || config->flow == FLOW_DROPS ? 5 : 1,
                       .repeats_left = config->repeats,
                       .fastest = INFINITY};
}

/* To be called after each step, with the stages so far. False when the last repeat has ended. */
static bool keep_going(Stopwatch *watch, size_t stages) {
    if (--watch->steps_left > 0)
        return true;
    const double now = watch->clock();
    if (watch->last_stages > 0) {
        const double work = watch->nodes * (double)(stages - watch->last_stages);
        watch->fastest = fmin(watch->fastest, 1e9 * (now - watch->last_time) / work);
    }
    watch->last_time = now;
    watch->last_stages = stages;
    watch->steps_left = (int)ceil(NODES_A_REPEAT / watch->nodes);
    return watch->repeats_left-- > 0;
}

typedef struct {
    Stopwatch *watch;
    const bndg_stepper *stepper;
} Hook;

static bndg_reply after_step(void *context, bndg_field *field, double dt) {
    (void)field, (void)dt;
    const Hook *hook = context;
    const size_t stages = bndg_stepper_count(hook->stepper, BNDG_COUNT_STAGES);
    return keep_going(hook->watch, stages) ? BNDG_CONTINUE : BNDG_STOP;
}

static void time_library(const Problem *problem, Stopwatch *watch) {
    Hook hook = {watch, problem->stepper};
    must(bndg_stepper_set_step_hook(problem->stepper, after_step, &hook));
    const bndg_status status = bndg_stepper_advance(problem->stepper, problem->field, 1e9);
    if (status != BNDG_STOPPED)
        must(status);
}

static double *allocate(size_t count) {
    double *array = calloc(count, sizeof *array);
    if (array == NULL)
        give_up("out of memory");
    return array;
}

/* One state after another. */
static double *create_plain_solution(const Problem *problem, size_t variables) {
    const size_t n = problem->nodes;
    double *batch = allocate(n * variables), *u = allocate(n * variables);
    must(bndg_field_get_values(problem->field, BNDG_CONSERVED, 0, bndg_mesh_elements(problem->mesh),
                               batch));
    for (size_t i = 0; i < n; i++)
        for (size_t v = 0; v < variables; v++)
            u[i * variables + v] = batch[v * n + i];
    free(batch);
    return u;
}

static void time_plain(const Config *config, const Problem *problem, Stopwatch *watch) {
    const size_t *elements = problem->elements;
    double *edges = allocate(elements[0] + elements[1] + elements[2] + BNDG_MAX_DIM), *edge = edges;
    for (int axis = 0; axis < config->dim; axis++)
        for (size_t j = 0; j <= elements[axis]; j++)
            *edge++ = (double)j / (double)elements[axis];
    PlainProblem plain = {.model = {config->dim, {problem->gases[0], problem->gases[1]}, 0},
                          .flux = {BNDG_FLUX_ENTROPY_STABLE, 0.2},
                          .limited = true,
                          .basis = problem->basis,
                          .elements = {elements[0], elements[1], elements[2]},
                          .edges = edges};
    must(bndg_field_get_range(problem->field, BNDG_ALPHA1, &plain.alpha1_bounds[0],
                              &plain.alpha1_bounds[1]));
    double *u = create_plain_solution(problem, (size_t)BNDG_VARIABLES(config->dim));
    const PlainVersion versions[] = {plain_native_1d, plain_native_2d, plain_native_3d};
    const PlainVersion *version = &versions[config->dim - 1];
    PlainSolver *solver = version->create(&plain);
    size_t stages = 0;
    do {
        if (solver == NULL || version->step(solver, u, 0) == 0)
            give_up("the plain version failed");
        stages += 3;
    } while (keep_going(watch, stages));
    version->destroy(solver);
    free(u);
    free(edges);
}

static double mean_blending(const Problem *problem) {
    const size_t n = bndg_scheme_nodes(problem->scheme);
    double *factors = allocate(n), sum = 0;
    must(bndg_field_get_quantity(problem->field, BNDG_BLENDING, 0,
                                 bndg_mesh_elements(problem->mesh), factors));
    for (size_t i = 0; i < n; i++)
        sum += factors[i];
    free(factors);
    return sum / (double)n;
}

Cost measure(const Config *config) {
    if (config->solver == SOLVER_PLAIN &&
        (config->flow != FLOW_SMOOTH || config->method != BNDG_SSPRK33 || config->threads > 1))
        give_up("the plain version has only flow=smooth, method=ssprk33 and threads=1");
    watch_allocations(0);
    Problem problem = problem_create(config);
    must(bndg_stepper_advance(problem.stepper, problem.field, config->start));
    Stopwatch watch = stopwatch(config, problem.nodes);
    if (config->solver == SOLVER_PLAIN)
        time_plain(config, &problem, &watch);
    else
        time_library(&problem, &watch);
    const Cost cost = {
        .ns = watch.fastest,
        .bytes = (double)allocations().peak_bytes / (double)bndg_scheme_nodes(problem.scheme),
        .blended = mean_blending(&problem),
        .nodes = problem.nodes,
        .rejected_steps = bndg_stepper_count(problem.stepper, BNDG_COUNT_REJECTED_STEPS)};
    problem_destroy(&problem);
    return cost;
}
