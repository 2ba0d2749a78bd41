#include "space/ranks.h"

#include "solver/field/known.h"
#include "support/cells.h"

#include <string.h>

enum {
    MOST_ELEMENTS = 64,
    MOST_VALUES = BNDG_MAX_VARIABLES * 27,
    SAMPLES = 21
};

typedef struct {
    int dim;
    bool periodic;
    bndg_preset preset;
    bool curved, equilibrium;
} Setup;

typedef struct {
    Known known;
    bndg_stepper *stepper;
    size_t elements, ids[MOST_ELEMENTS];
    bool is_last; /* the rank that causes trouble */
    int calls;
} Run;

/* A ball of high pressure that cuts through elements, near a corner, in an oblique flow. */
static bndg_reply blast(void *context, int dim, size_t n, const double *x, double *primitive) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        double distance = 0;
        for (size_t a = 0; a < (size_t)dim; a++)
            distance = hypot(distance, x[a * n + i] - 0.3);
        const bool inside = distance < 0.37;
        primitive[i] = (inside ? 0.7 : 0.2) + 0.1 * sin(5 * x[i]);
        for (int phase = 1; phase <= 2; phase++) {
            double *own = &primitive[(size_t)BNDG_INDEX_DENSITY(dim, phase) * n + i];
            own[0] = inside ? 2 : phase;
            for (size_t a = 1; a <= (size_t)dim; a++)
                own[a * n] = 0.3 * phase - 0.2 * (double)a;
            own[((size_t)dim + 1) * n] = inside ? 4 : 1;
        }
    }
    return BNDG_CONTINUE;
}

/* Without a communicator, the run has the whole mesh. */
static Run run_create(Setup setup, const bndg_communicator *communicator) {
    /* No count is a multiple of a vector's width, and four ranks share 3 x 3 unevenly. */
    static const size_t elements[][BNDG_MAX_DIM] = {{23}, {7, 5}, {3, 3, 2}};
    static const CellPlan cells[] = {{2, 3, {5, 2}, true, 0.3, 0.1, 0.4},
                                     {3, 2, {2, 1, 1}, true, 0.1, 0.05, 0.1}};
    bndg_mesh *mesh = NULL;
    if (setup.curved)
        CHECK_OK(create_cell_mesh(&mesh, &cells[setup.dim - 2]));
    else
        CHECK_OK(bndg_mesh_create_box(&mesh, setup.dim, (double[]){0, 0, 0},
                                      (double[]){1, 0.9, 0.8}, elements[setup.dim - 1]));
    if (setup.periodic)
        CHECK_OK(join_opposite_sides(mesh, setup.dim));
    if (communicator != NULL)
        CHECK_OK(bndg_mesh_partition(mesh, communicator));
    Run run = {.elements = bndg_mesh_elements(mesh),
               .is_last = communicator == NULL || communicator->rank == communicator->ranks - 1};
    CHECK_OK(bndg_mesh_get_global_ids(mesh, 0, run.elements, run.ids));
    run.known = known_create_on(mesh, setup.dim == 3 ? 2 : 3);
    CHECK_OK(bndg_scheme_set_preset(run.known.scheme, setup.preset));
    if (setup.equilibrium) {
        CHECK_OK(bndg_model_set_velocity_relaxation(run.known.model, INFINITY));
        CHECK_OK(bndg_model_set_pressure_relaxation(run.known.model, INFINITY));
    }
    if (!setup.periodic)
        CHECK_OK(bndg_scheme_set_boundary(run.known.scheme, "x_lower", BNDG_BOUNDARY_WALL, NULL));
    CHECK_OK(bndg_field_set_primitive(run.known.field, blast, NULL));
    CHECK_OK(bndg_stepper_create(&run.stepper, run.known.scheme,
                                 setup.equilibrium ? BNDG_AUTOMATIC : BNDG_SSPRK33));
    return run;
}

static void run_destroy(const Run *run) {
    bndg_stepper_destroy(run->stepper);
    known_destroy(run->known);
}

static bool have_the_same_bits(const Run *part, const Run *whole) {
    const bndg_field *own = part->known.field, *all = whole->known.field;
    bool same = bndg_field_time(own) == bndg_field_time(all);
    for (size_t e = 0; e < part->elements; e++) {
        double a[MOST_VALUES] = {0}, b[MOST_VALUES] = {0};
        CHECK_OK(bndg_field_get_values(own, BNDG_CONSERVED, e, 1, a));
        CHECK_OK(bndg_field_get_values(all, BNDG_CONSERVED, part->ids[e], 1, b));
        same = same && memcmp((char *)a, (char *)b, sizeof a) == 0;
    }
    return same;
}

/* ---- Time steps ---- */

static bndg_reply retry_once(void *context, bndg_field *field, int stage) {
    (void)field;
    Run *run = context;
    return run->is_last && stage == 1 && ++run->calls == 2 ? BNDG_RETRY : BNDG_CONTINUE;
}

/* One step is rejected by a hook on one rank, and then some for being far too long. */
static void advance(Run *run, bndg_preset preset) {
    bndg_field *field = run->known.field;
    double dt = 0, lowest = 0, highest = 0;
    CHECK_OK(bndg_stepper_get_next_step(run->stepper, field, &dt));
    CHECK_OK(bndg_stepper_set_stage_hook(run->stepper, retry_once, run));
    CHECK_OK(bndg_stepper_advance(run->stepper, field, 6 * dt));
    const size_t rejected = bndg_stepper_count(run->stepper, BNDG_COUNT_REJECTED_STEPS);
    CHECK_OK(bndg_field_get_range(field, BNDG_BLENDING, &lowest, &highest));
    CHECK(rejected > 0 && (highest > 0) == (preset == BNDG_PRESET_ROBUST));
    CHECK_OK(bndg_stepper_set_stage_hook(run->stepper, NULL, NULL));
    CHECK_OK(bndg_stepper_set_time_step(run->stepper, 64 * dt));
    CHECK_OK(bndg_stepper_advance(run->stepper, field, 70 * dt));
    CHECK(bndg_stepper_count(run->stepper, BNDG_COUNT_REJECTED_STEPS) > rejected);
}

/* Boxes, and then curved meshes, whose last four are in the equilibrium limit. */
static Setup setup_at(int k) {
    const bndg_preset preset = k / 2 % 2 && k < 20 ? BNDG_PRESET_PAPER : BNDG_PRESET_ROBUST;
    return (Setup){k < 12   ? 1 + k / 4
                   : k < 20 ? k / 4 - 1
                            : k / 2 - 8,
                   k % 2 == 1, preset, k >= 12, k >= 20};
}

void check_ranks_advance_as_one(const bndg_communicator *communicator) {
    /* The numbers of ranks share out the curved meshes, which take long. */
    for (int k = 0; k < 24; k += k < 11 ? 1 : k == 11 ? 1 + communicator->ranks % 3 : 3) {
        const Setup setup = setup_at(k);
        Run whole = run_create(setup, NULL), part = run_create(setup, communicator);
        advance(&whole, setup.preset);
        advance(&part, setup.preset);
        check_that(have_the_same_bits(&part, &whole), __FILE__, __LINE__,
                   "rank %d of %d differs in setup %d", communicator->rank, communicator->ranks, k);
        for (bndg_counter counter = BNDG_COUNT_STEPS; counter <= BNDG_COUNT_STAGES; counter++)
            CHECK(bndg_stepper_count(part.stepper, counter) ==
                  bndg_stepper_count(whole.stepper, counter));
        run_destroy(&part);
        run_destroy(&whole);
    }
}

/* ---- Derived values ---- */

/* The first primitive variable; it fails if the context points to true. */
static bndg_reply alpha1_of(void *context, int dim, size_t n, const double *x,
                            const double *primitive, double *values) {
    (void)dim, (void)x;
    memcpy(values, primitive, n * sizeof *values);
    return context != NULL && *(const bool *)context ? BNDG_FAIL : BNDG_CONTINUE;
}

typedef struct {
    double sums[BNDG_TOTAL_ENTROPY + 3]; /* the totals and two norms */
    double picks[3 + SAMPLES];           /* the maximum norm, a range and samples */
} Derived;

static Derived derive(int dim, const bndg_communicator *communicator) {
    const Known known = known_create(dim, 3, BNDG_CARTESIAN, communicator);
    Derived derived;
    double *sums = derived.sums, *picks = derived.picks;
    CHECK_OK(bndg_field_get_norms(known.field, alpha1_of, NULL, &sums[0], &sums[1], &picks[0]));
    for (bndg_total total = BNDG_TOTAL_MASS1; total <= BNDG_TOTAL_ENTROPY; total++)
        CHECK_OK(bndg_field_get_total(known.field, total, &sums[2 + total]));
    CHECK_OK(bndg_field_get_range(known.field, BNDG_T2, &picks[1], &picks[2]));
    double x[BNDG_MAX_DIM * SAMPLES]; /* many lie on faces */
    for (int a = 0; a < dim; a++)
        for (int i = 0; i < SAMPLES; i++)
            x[a * SAMPLES + i] = KNOWN_UPPER[a] * (i * (3 * a + 1) % SAMPLES) / (SAMPLES - 1);
    CHECK_OK(bndg_field_sample(known.field, BNDG_DENSITY_GRADIENT, SAMPLES, x, &picks[3]));
    known_destroy(known);
    return derived;
}

void check_ranks_derive_as_one(const bndg_communicator *communicator) {
    for (int dim = 1; dim <= 3; dim++) {
        const Derived whole = derive(dim, NULL), part = derive(dim, communicator);
        for (size_t i = 0; i < COUNT(whole.sums); i++)
            CHECK_NEAR(part.sums[i], whole.sums[i], 1e-15 * fabs(whole.sums[i]));
        for (size_t i = 0; i < COUNT(whole.picks); i++)
            CHECK_NEAR(part.picks[i], whole.picks[i], 0);
    }
}

/* ---- Failures, all caused by the last rank ---- */

static bndg_reply failing_state(void *context, int dim, size_t n, const double *x,
                                double *primitive) {
    return ((const Run *)context)->is_last ? BNDG_FAIL : blast(NULL, dim, n, x, primitive);
}

static bndg_reply inadmissible_state(void *context, int dim, size_t n, const double *x,
                                     double *primitive) {
    blast(NULL, dim, n, x, primitive);
    if (((const Run *)context)->is_last)
        primitive[0] = 1.5;
    return BNDG_CONTINUE;
}

static bndg_reply failing_source(void *context, int dim, size_t n, double time, const double *x,
                                 const double *conserved, double *rate) {
    (void)dim, (void)n, (void)time, (void)x, (void)conserved;
    rate[0] = 0;
    return ((const Run *)context)->is_last ? BNDG_FAIL : BNDG_CONTINUE;
}

static bndg_reply poisonous_source(void *context, int dim, size_t n, double time, const double *x,
                                   const double *conserved, double *rate) {
    (void)dim, (void)n, (void)time, (void)x, (void)conserved;
    rate[0] = ((const Run *)context)->is_last ? NAN : 0;
    return BNDG_CONTINUE;
}

static bndg_reply failing_stage(void *context, bndg_field *field, int stage) {
    (void)field;
    return ((const Run *)context)->is_last && stage == 1 ? BNDG_FAIL : BNDG_CONTINUE;
}

static bndg_reply stopping_step(void *context, bndg_field *field, double dt) {
    (void)field, (void)dt;
    return ((const Run *)context)->is_last ? BNDG_STOP : BNDG_CONTINUE;
}

static void meet_each_failure(Run *run) {
    bndg_scheme *scheme = run->known.scheme;
    bndg_field *field = run->known.field;
    double value = 0;
    CHECK_ERROR(bndg_field_set_primitive(field, failing_state, run), BNDG_ERROR_CALLBACK,
                "returned");
    CHECK_ERROR(bndg_field_set_primitive(field, inadmissible_state, run), BNDG_ERROR_INADMISSIBLE,
                "1.5");
    CHECK_ERROR(bndg_field_get_norms(field, alpha1_of, &run->is_last, &value, NULL, NULL),
                BNDG_ERROR_CALLBACK, "integrand");
    CHECK_ERROR(bndg_field_sample(field, BNDG_P1, 1, (double[]){0.1, 7}, &value),
                BNDG_ERROR_ARGUMENT, "outside");

    CHECK_OK(bndg_scheme_set_source(scheme, failing_source, run));
    CHECK_ERROR(bndg_stepper_advance(run->stepper, field, 1), BNDG_ERROR_CALLBACK, "source");
    CHECK_OK(bndg_scheme_set_source(scheme, poisonous_source, run));
    CHECK_ERROR(bndg_stepper_advance(run->stepper, field, 1), BNDG_ERROR_STEP, "element");
    CHECK_OK(bndg_scheme_set_source(scheme, NULL, NULL));

    CHECK_OK(bndg_stepper_set_stage_hook(run->stepper, failing_stage, run));
    CHECK_ERROR(bndg_stepper_advance(run->stepper, field, 1), BNDG_ERROR_CALLBACK, "hook");
    CHECK_OK(bndg_stepper_set_stage_hook(run->stepper, NULL, NULL));
    CHECK(bndg_field_time(field) == 0);

    CHECK_OK(bndg_stepper_set_step_hook(run->stepper, stopping_step, run));
    CHECK(bndg_stepper_advance(run->stepper, field, 1) == BNDG_STOPPED);
    CHECK(bndg_stepper_count(run->stepper, BNDG_COUNT_STEPS) == 1);
}

void check_ranks_fail_as_one(const bndg_communicator *communicator) {
    const Setup setup = {.dim = 2};
    Run whole = run_create(setup, NULL), part = run_create(setup, communicator);
    meet_each_failure(&whole);
    meet_each_failure(&part);
    CHECK(have_the_same_bits(&part, &whole));
    run_destroy(&part);
    run_destroy(&whole);
}
