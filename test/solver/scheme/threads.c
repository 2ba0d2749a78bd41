/* Threads change nothing but the time that a run takes. */
#include "support/rig.h"

#include <pthread.h>
#include <string.h>
#include <time.h>

static const CellPlan CELLS[] = {{2, 2, {13, 11}, true, 0.3, 0.1, 0.4},
                                 {3, 2, {3, 3, 2}, true, 0.1, 0.05, 0.1}};

/* Large enough to be shared, with a last vector that is not full. */
static const Setup SHAPES[] = {{.dim = 1, .degree = 4, .elements = {3001}},
                               {.dim = 2, .degree = 3, .elements = {37, 27}},
                               {.dim = 3, .degree = 2, .elements = {9, 7, 9}},
                               {.dim = 2, .degree = 3, .cells = &CELLS[0]},
                               {.dim = 3, .degree = 2, .cells = &CELLS[1]}};

static Rig create_blast(size_t index) {
    Setup setup = SHAPES[index % COUNT(SHAPES)];
    setup.bounded = index / 2 % 2 == 0;
    setup.preset = (bndg_preset)(index % 2);
    setup.isa = widest_isa();
    setup.stretched = true;
    random_seed(5);
    const Rig rig = rig_create(&setup);
    rig_set_primitive(&rig, rig_blast_states(&rig));
    return rig;
}

/* Two automatic steps and a part of a third. */
static const double *run(const Rig *rig) {
    rig_advance(rig, 2 * rig_time_step(rig));
    return rig_values(rig, BNDG_CONSERVED);
}

static const double *run_alone(size_t index) {
    Rig rig = create_blast(index);
    const double *result = run(&rig);
    rig_destroy(&rig);
    return result;
}

static bool is_identical(const Rig *rig, const double *a, const double *b) {
    return memcmp((const char *)a, (const char *)b, rig->size * sizeof *a) == 0;
}

TEST(any_number_of_threads_gives_the_same_bits) {
    const int counts[] = {2, 3, 7};
    for (size_t index = 0; index < 2 * COUNT(SHAPES); index++) {
        const double *expected = run_alone(index);
        Rig rig = create_blast(index);
        const double *rate = rig_rate(&rig), dt = rig_time_step(&rig);
        for (size_t c = 0; c < COUNT(counts); c++) {
            CHECK_OK(bndg_scheme_set_threads(rig.scheme, counts[(c + index / 2) % COUNT(counts)]));
            CHECK(is_identical(&rig, rig_rate(&rig), rate));
            CHECK(rig_time_step(&rig) == dt);
        }
        CHECK(is_identical(&rig, run(&rig), expected));
        rig_destroy(&rig);
    }
}

/* One task after another, from the last: no task may wait for another. */
static void backwards(void *context, int tasks, bndg_task_fn task, void *data) {
    int *most_tasks = context;
    *most_tasks = tasks > *most_tasks ? tasks : *most_tasks;
    for (int i = tasks - 1; i >= 0; i--)
        task(data, i);
}

TEST(a_hosts_parallel_for_gives_the_same_bits) {
    for (size_t index = 0; index < COUNT(SHAPES); index++) {
        const double *expected = run_alone(index);
        Rig rig = create_blast(index);
        int most_tasks = 0;
        CHECK_OK(bndg_scheme_set_parallel_for(rig.scheme, 3, backwards, &most_tasks));
        CHECK(is_identical(&rig, run(&rig), expected));
        CHECK(most_tasks == 3);
        most_tasks = 0;
        CHECK_OK(bndg_scheme_set_threads(rig.scheme, 2));
        rig_rate(&rig);
        CHECK(most_tasks == 0);
        rig_destroy(&rig);
    }
}

/* The points that task 0 gave to the source, in the first and the latest sweep that gave any. */
typedef struct {
    size_t points, first, latest;
} Load;

static bndg_reply count_points(void *context, int dim, size_t n, double time, const double *x,
                               const double *conserved, double *rate) {
    (void)time, (void)x, (void)conserved;
    Load *load = context;
    if (load->points == 0)
        nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    load->points += n;
    memset(rate, 0, n * (size_t)BNDG_VARIABLES(dim) * sizeof *rate);
    return BNDG_CONTINUE;
}

/* The source dawdles when the count is 0, and so only in task 0. */
static void with_a_slow_task(void *context, int tasks, bndg_task_fn task, void *data) {
    Load *load = context;
    load->points = 0;
    task(data, 0);
    load->latest = load->points > 0 ? load->points : load->latest;
    load->first = load->first > 0 ? load->first : load->points;
    for (int i = 1; i < tasks; i++)
        task(data, i);
}

TEST(a_slow_thread_gets_less_work_and_the_bits_stay) {
    for (size_t index = 0; index < 2; index++) {
        Rig alone = create_blast(index), rig = create_blast(index);
        Load unslowed = {.points = 1}, load = {0};
        CHECK_OK(bndg_scheme_set_source(alone.scheme, count_points, &unslowed));
        CHECK_OK(bndg_scheme_set_source(rig.scheme, count_points, &load));
        CHECK_OK(bndg_scheme_set_parallel_for(rig.scheme, 2, with_a_slow_task, &load));
        CHECK(is_identical(&rig, run(&rig), run(&alone)));
        CHECK(load.latest < load.first);
        rig_destroy(&rig);
        rig_destroy(&alone);
    }
}

TEST(a_small_problem_is_not_shared_among_threads) {
    Rig rig = rig_create(&(Setup){.dim = 1, .degree = 3, .elements = {16}});
    int most_tasks = 0;
    CHECK_OK(bndg_scheme_set_parallel_for(rig.scheme, BNDG_MAX_THREADS, backwards, &most_tasks));
    rig_set_primitive(&rig, rig_smooth_states(&rig));
    run(&rig);
    CHECK(most_tasks <= 1);
    rig_destroy(&rig);
}

/* In the last element of a square, and so on one thread alone. */
static bndg_reply fail_in_the_corner(void *context, int dim, size_t n, double time, const double *x,
                                     const double *conserved, double *rate) {
    (void)dim, (void)time, (void)conserved;
    for (size_t i = 0; i < n; i++) {
        if (x[i] > 0.99 && x[n + i] > 0.99) {
            rate[i] = NAN;
            return *(const bndg_reply *)context;
        }
    }
    return BNDG_CONTINUE;
}

TEST(a_failure_on_another_thread_is_reported_as_on_one) {
    const bndg_status statuses[2] = {BNDG_ERROR_CALLBACK, BNDG_ERROR_STEP};
    bndg_reply replies[2] = {BNDG_FAIL, BNDG_CONTINUE};
    for (int r = 0; r < 2; r++) {
        char message[1024] = "";
        for (int threads = 1; threads <= 3; threads += 2) {
            Rig rig = create_blast(1);
            bndg_stepper *stepper = rig_stepper(&rig, BNDG_FORWARD_EULER);
            CHECK_OK(bndg_scheme_set_threads(rig.scheme, threads));
            CHECK_OK(bndg_scheme_set_source(rig.scheme, fail_in_the_corner, &replies[r]));
            CHECK_ERROR(bndg_stepper_advance(stepper, rig.field, 1e-5), statuses[r], message);
            strncpy(message, bndg_last_error(), sizeof message - 1);
            bndg_stepper_destroy(stepper);
            rig_destroy(&rig);
        }
    }
}

typedef struct {
    const Rig *rig;
    double end_time;
    bndg_status status;
} Solver;

static void *solve(void *argument) {
    Solver *solver = argument;
    bndg_stepper *stepper = NULL;
    solver->status = bndg_stepper_create(&stepper, solver->rig->scheme, BNDG_SSPRK33);
    if (solver->status == BNDG_OK)
        solver->status = bndg_stepper_advance(stepper, solver->rig->field, solver->end_time);
    bndg_stepper_destroy(stepper);
    return NULL;
}

TEST(two_solvers_that_share_a_model_run_at_once_on_their_threads) {
    const double *expected = run_alone(4);
    Rig rigs[2];
    rigs[0] = rigs[1] = create_blast(4);
    CHECK_OK(bndg_scheme_create(&rigs[1].scheme, rigs[0].model, rigs[0].mesh, rigs[0].basis));
    CHECK_OK(bndg_field_create(&rigs[1].field, rigs[1].scheme));
    rig_set_primitive(&rigs[1], rig_blast_states(&rigs[1]));
    Solver solvers[2];
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) {
        CHECK_OK(bndg_scheme_set_threads(rigs[i].scheme, 1 + i));
        solvers[i] = (Solver){&rigs[i], 2 * rig_time_step(&rigs[i]), BNDG_OK};
    }
    for (int i = 0; i < 2; i++)
        CHECK(pthread_create(&threads[i], NULL, solve, &solvers[i]) == 0);
    for (int i = 0; i < 2; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
    for (int i = 0; i < 2; i++) {
        CHECK_OK(solvers[i].status);
        CHECK(is_identical(&rigs[i], rig_values(&rigs[i], BNDG_CONSERVED), expected));
    }
    bndg_field_destroy(rigs[1].field);
    bndg_scheme_destroy(rigs[1].scheme);
    rig_destroy(&rigs[0]);
}
