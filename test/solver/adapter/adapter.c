/* The adapter, as a host sees it. */
#include "kernels/equilibrium/gas_liquid.h"
#include "solver/adapter/scatter.h"
#include "support/allocations.h"

#include <string.h>

static const Setup SQUARE = {.dim = 2, .degree = 3, .elements = {4, 4}, .bounded = true};

typedef struct {
    double radius, speed;
} Ball;

/* Of phase 1 at (0.3, 0.33), in a stream along the diagonal. */
static bndg_reply ball_state(void *context, int dim, size_t n, const double *x, double *primitive) {
    const Ball *ball = context;
    for (size_t i = 0; i < n; i++)
        primitive[i] = hypot(x[i] - 0.3, x[n + i] - 0.33) < ball->radius;
    for (int v = 1; v < BNDG_VARIABLES(dim); v++)
        fill_variable(primitive, n, v, (v - 1) % (dim + 2) % (dim + 1) == 0 ? 1 : ball->speed);
    return BNDG_CONTINUE;
}

static Rig ball_rig(Setup setup, int levels, Ball ball) {
    setup.isa = widest_isa();
    Rig rig = in_equilibrium(rig_create(&setup));
    CHECK_OK(bndg_adapter_create(&rig.adapter, rig.scheme, levels));
    CHECK_OK(bndg_adapter_set_primitive(rig.adapter, rig.field, ball_state, &ball));
    rig_measure(&rig);
    return rig;
}

TEST(initial_data_are_found_even_between_the_nodes_of_the_roots) {
    Rig rig = ball_rig(SQUARE, 5, (Ball){0.011, 0});
    CHECK_NEAR(rig_total(&rig, BNDG_TOTAL_MASS1), M_PI * 0.011 * 0.011, 2e-5);
    CHECK(rig_count_level(&rig, 5) > 0 && rig_count_level(&rig, 0) >= 7);
    CHECK_AT_MOST((double)rig.elements, 300);
    CHECK(bndg_mesh_elements(rig.mesh) == 16);
    rig_destroy(&rig);
}

static bndg_reply check_mixed_nodes_are_finest(void *context, bndg_field *field, double dt) {
    (void)dt;
    Rig *rig = context;
    rig_measure(rig);
    double *levels = scratch_array(2 * rig->nodes), *alpha = levels + rig->nodes;
    CHECK_OK(bndg_field_get_quantity(field, BNDG_LEVEL, 0, rig->elements, levels));
    CHECK_OK(bndg_field_get_quantity(field, BNDG_ALPHA1, 0, rig->elements, alpha));
    size_t strays = 0;
    for (size_t i = 0; i < rig->nodes; i++)
        strays += alpha[i] > 0.05 && alpha[i] < 0.95 && levels[i] < 3;
    return CHECK(strays == 0) ? BNDG_CONTINUE : BNDG_STOP;
}

/* The ball is far faster than sound, so it is the fastest signal. */
TEST(an_interface_never_leaves_the_finest_level_and_the_mesh_closes_behind_it) {
    static const CellPlan cells = {2, 1, {4, 4}, false, 0, 0, 0};
    for (int degree = 1; degree <= 3; degree++) {
        Setup setup = SQUARE;
        setup.degree = degree;
        setup.cells = degree == 3 ? &cells : NULL;
        Rig rig = ball_rig(setup, 3, (Ball){0.08, 30});
        bndg_stepper *stepper = rig_stepper(&rig, BNDG_AUTOMATIC);
        CHECK_OK(bndg_stepper_set_step_hook(stepper, check_mixed_nodes_are_finest, &rig));
        CHECK_OK(bndg_stepper_advance(stepper, rig.field, 0.45 / 30));
        double level = 0;
        CHECK_OK(bndg_field_sample(rig.field, BNDG_LEVEL, 1, (double[]){0.26, 0.29}, &level));
        CHECK_AT_MOST(level, 2);
        bndg_stepper_destroy(stepper);
        rig_destroy(&rig);
    }
}

/* ---- A host's own data ---- */

typedef struct {
    const Rig *rig;
    double *volumes; /* by element */
    size_t halved, merged;
} Ledger;

static bndg_reply move_volumes(void *context, size_t elements, const size_t *origins,
                               const int *changes) {
    Ledger *ledger = context;
    double *volumes = scratch_array(elements);
    for (size_t e = 0; e < elements; e++) {
        for (size_t part = 0; part < (changes[e] < 0 ? 4 : 1); part++)
            volumes[e] += ledger->volumes[origins[e] + part] / (changes[e] > 0 ? 4 : 1);
        ledger->halved += changes[e] > 0;
        ledger->merged += changes[e] < 0;
    }
    ledger->volumes = volumes;
    return BNDG_CONTINUE;
}

static double *element_volumes(const Rig *rig) {
    double *volumes = scratch_array(rig->elements);
    for (size_t i = 0; i < rig->nodes; i++)
        volumes[i / rig->element_nodes] += rig->weights[i];
    return volumes;
}

TEST(a_host_moves_its_own_data_and_its_other_fields_follow) {
    Setup setup = SQUARE;
    setup.stretched = true;
    Rig rig = rig_create(&setup), other = rig;
    CHECK_OK(bndg_field_create(&other.field, rig.scheme));
    rig_set_primitive(&rig, rig_smooth_states(&rig));
    rig_set_primitive(&other, rig_blast_states(&rig));
    const double energy = rig_total(&other, BNDG_TOTAL_ENERGY);
    Ledger ledger = {&rig, element_volumes(&rig), 0, 0};
    rig_scatter(&rig, 3);
    CHECK_OK(bndg_adapter_set_moved_hook(rig.adapter, move_volumes, &ledger));
    for (int round = 0; round < 5; round++)
        rig_adapt(&rig);
    CHECK(ledger.halved > 0 && ledger.merged > 0);
    CHECK_AT_MOST(largest_difference(rig.elements, ledger.volumes, element_volumes(&rig)), 1e-16);
    CHECK_NEAR(rig_total(&other, BNDG_TOTAL_ENERGY), energy, 1e-14 * energy);
    bndg_field_destroy(other.field);
    rig_destroy(&rig);
}

/* A layered fluid at rest stays so only while the far field of its open sides is its own. */
TEST(the_far_field_follows_the_mesh) {
    Rig rig = rig_create(&SQUARE);
    double *states = random_states(2, rig.nodes, 0);
    for (size_t i = 0; i < rig.nodes; i++)
        for (int phase = 1; phase <= 2; phase++) {
            variable(states, rig.nodes, BNDG_INDEX_DENSITY(2, phase))[i] =
                1 + rig.x[i] + 2 * rig.x[rig.nodes + i];
            variable(states, rig.nodes, BNDG_INDEX_PRESSURE(2, phase))[i] =
                1 + 0.1 * rig.x[i] - 0.2 * rig.x[rig.nodes + i];
            for (int a = 0; a < 2; a++)
                variable(states, rig.nodes, BNDG_INDEX_VELOCITY(2, phase, a))[i] = 0;
        }
    rig_set_primitive(&rig, states);
    rig_scatter(&rig, 2);
    for (int round = 0; round < 4; round++)
        rig_adapt(&rig);
    const double *rate = rig_rate(&rig);
    CHECK_AT_MOST(largest(rig.nodes, variable(rate, rig.nodes, BNDG_INDEX_MASS(2, 1))), 1e-11);
    rig_destroy(&rig);
}

/* ---- Failures ---- */

static bndg_reply ask_for(void *context, const bndg_field *field, size_t elements, int *levels) {
    (void)field;
    for (size_t e = 0; e < elements; e++)
        levels[e] = *(int *)context;
    return *(int *)context == 0 ? BNDG_FAIL : BNDG_CONTINUE;
}

static void check_whole(Rig *rig, const double *values) {
    const size_t size = rig->size;
    rig_measure(rig);
    CHECK(rig->size == size &&
          largest_difference(size, rig_values(rig, BNDG_CONSERVED), values) == 0);
}

TEST(adapters_refuse_what_they_cannot_do_and_lose_nothing) {
    Rig rig = ball_rig(SQUARE, 2, (Ball){0.1, 0}), other = rig_create(&SQUARE);
    const double *values = rig_values(&rig, BNDG_CONSERVED);
    bndg_adapter *adapter = NULL;
    CHECK_REFUSED(bndg_adapter_create(&adapter, rig.scheme, BNDG_MAX_LEVELS + 1), "from 0 to 15");
    CHECK_REFUSED(bndg_adapter_adapt(rig.adapter, rig.field, NAN), "duration");
    CHECK_ERROR(bndg_adapter_adapt(rig.adapter, other.field, 0), BNDG_ERROR_UNSUPPORTED,
                "another scheme");
    int level = 3;
    CHECK_OK(bndg_adapter_set_criterion(rig.adapter, ask_for, &level));
    CHECK_ERROR(bndg_adapter_adapt(rig.adapter, rig.field, 0), BNDG_ERROR_CALLBACK, "the level 3");
    level = 0;
    CHECK_ERROR(bndg_adapter_adapt(rig.adapter, rig.field, 0), BNDG_ERROR_CALLBACK, "criterion");
    level = 2;
    CHECK_OK(bndg_adapter_set_limit(rig.adapter, rig.elements + 1));
    CHECK_ERROR(bndg_adapter_adapt(rig.adapter, rig.field, 0), BNDG_ERROR_MEMORY, "past the limit");
    check_whole(&rig, values);
    CHECK_OK(bndg_adapter_set_limit(rig.adapter, 256));
    rig_adapt(&rig);
    CHECK(rig_count_level(&rig, 2) == 256);
    rig_destroy(&other);
    rig_destroy(&rig);
}

static bndg_reply try_to_remesh(const Rig *rig) {
    CHECK_ERROR(bndg_adapter_adapt(rig->adapter, rig->field, 0), BNDG_ERROR_UNSUPPORTED,
                "cannot change within");
    CHECK_ERROR(bndg_checkpoint_read(scratch_path("other"), rig->field, NULL),
                BNDG_ERROR_UNSUPPORTED, "cannot change within");
    return BNDG_FAIL;
}

static bndg_reply remesh_in_stage(void *rig, bndg_field *field, int stage) {
    (void)field, (void)stage;
    return try_to_remesh(rig);
}

static bndg_reply remesh_in_hook(void *rig, size_t elements, const size_t *origins,
                                 const int *changes) {
    (void)elements, (void)origins, (void)changes;
    return try_to_remesh(rig);
}

TEST(no_callback_but_the_step_hook_can_change_the_mesh) {
    Rig rig = ball_rig(SQUARE, 1, (Ball){0.1, 0}), other = ball_rig(SQUARE, 0, (Ball){0.1, 0});
    CHECK_OK(bndg_checkpoint_write(scratch_path("other"), other.field, NULL, NULL));
    bndg_stepper *stepper = rig_stepper(&rig, BNDG_SSPRK33);
    CHECK_OK(bndg_stepper_set_stage_hook(stepper, remesh_in_stage, &rig));
    CHECK_ERROR(bndg_stepper_advance(stepper, rig.field, 1), BNDG_ERROR_CALLBACK, "stage hook");
    CHECK_OK(bndg_adapter_set_moved_hook(rig.adapter, remesh_in_hook, &rig));
    CHECK_ERROR(bndg_adapter_set_primitive(rig.adapter, rig.field, ball_state, &(Ball){0.6, 0}),
                BNDG_ERROR_CALLBACK, "moved hook");
    CHECK_OK(bndg_checkpoint_read(scratch_path("other"), rig.field, NULL));
    bndg_stepper_destroy(stepper);
    rig_destroy(&other);
    rig_destroy(&rig);
}

TEST(each_failed_allocation_of_an_adaptation_leaves_the_mesh_and_the_field_whole) {
    static const CellPlan cells = {2, 2, {2, 2}, true, 0.2, 0, 0};
    Setup setup = SQUARE;
    setup.cells = &cells;
    Rig rig = ball_rig(setup, 1, (Ball){0.1, 0});
    const double *values = rig_values(&rig, BNDG_CONSERVED);
    int level = 1;
    CHECK_OK(bndg_adapter_set_criterion(rig.adapter, ask_for, &level));
    bndg_status status = BNDG_ERROR_MEMORY;
    size_t refused = 0;
    while (status == BNDG_ERROR_MEMORY) {
        watch_allocations(++refused);
        status = bndg_adapter_adapt(rig.adapter, rig.field, 0);
        const size_t leaked = allocations().live_blocks;
        watch_allocations(0);
        if (status != BNDG_OK && CHECK(leaked == 0))
            check_whole(&rig, values);
    }
    CHECK(status == BNDG_OK && refused > 30);
    rig_destroy(&rig);
}
