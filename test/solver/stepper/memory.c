/* Who owns memory and how much, from the first handle to the last step. */
#include "support/allocations.h"
#include "support/rig.h"

enum {
    HANDLES = 9,
    SIZE = 9 * 6 * 9 /* the values of the field below */
};

typedef struct {
    bndg_eos *eos;
    bndg_model *model;
    bndg_flux *flux;
    bndg_limiter *limiter;
    bndg_basis *basis;
    bndg_mesh *mesh;
    bndg_scheme *scheme;
    bndg_field *field;
    bndg_stepper *stepper;
    int failures;
} Solver;

static void destroy_handle(Solver *s, int handle) {
#define DESTROY(number, name)                                                                      \
    if (handle == (number)) {                                                                      \
        bndg_##name##_destroy(s->name);                                                            \
        s->name = NULL;                                                                            \
    }
    DESTROY(0, eos)
    DESTROY(1, model)
    DESTROY(2, flux)
    DESTROY(3, limiter)
    DESTROY(4, basis)
    DESTROY(5, mesh)
    DESTROY(6, scheme)
    DESTROY(7, field)
    DESTROY(8, stepper)
#undef DESTROY
}

static void start_watching(size_t refused) {
    watch_allocations(0);
    bndg_eos_destroy(create_eos(STIFFENED_GASES));
    if (allocations().requests == 0)
        check_skip("this linker cannot watch allocations");
    watch_allocations(refused);
}

static bndg_reply ramp(void *context, int dim, size_t n, const double *x, double *primitive) {
    (void)context;
    for (int v = 0; v < BNDG_VARIABLES(dim); v++)
        for (size_t i = 0; i < n; i++)
            variable(primitive, n, v)[i] = 0.3 + 0.1 * v + 0.2 * x[i];
    return BNDG_CONTINUE;
}

static bool ran_out(Solver *s, bndg_status status) {
    if (status == BNDG_OK)
        return false;
    CHECK_ERROR(status, BNDG_ERROR_MEMORY, "memory");
    s->failures++;
    return true;
}

/* A call that fails leaves its handles as they were, so it can be made again. */
#define INSIST(call) CHECK_OK(ran_out(s, call) ? (call) : BNDG_OK)

static void create_solver(Solver *s) {
    const double lower[2] = {0, 0}, upper[2] = {1, 1}, inflow[9] = {0.4, 1, 1, 0, 1, 1, 1, 0, 1};
    const size_t elements[2] = {3, 2};
    *s = (Solver){0};
    INSIST(bndg_eos_create_stiffened(&s->eos, 1.4, 0, 1));
    INSIST(bndg_model_create(&s->model, s->eos, s->eos));
    INSIST(bndg_flux_create(&s->flux, s->model, BNDG_FLUX_RUSANOV));
    INSIST(bndg_limiter_create_scaling(&s->limiter, s->model));
    INSIST(bndg_basis_create_lobatto(&s->basis, 2));
    INSIST(bndg_mesh_create_box(&s->mesh, 2, lower, upper, elements));
    INSIST(bndg_scheme_create(&s->scheme, s->model, s->mesh, s->basis));
    INSIST(bndg_scheme_set_isa(s->scheme, BNDG_ISA_BASELINE));
    INSIST(bndg_scheme_set_preset(s->scheme, BNDG_PRESET_PAPER));
    INSIST(bndg_scheme_set_preset(s->scheme, BNDG_PRESET_ROBUST));
    INSIST(bndg_scheme_set_surface_flux(s->scheme, s->flux));
    INSIST(bndg_scheme_set_limiter(s->scheme, s->limiter));
    INSIST(bndg_scheme_set_boundary(s->scheme, "x_lower", BNDG_BOUNDARY_STATE, inflow));
    INSIST(bndg_field_create(&s->field, s->scheme));
    INSIST(bndg_field_set_primitive(s->field, ramp, NULL));
    INSIST(bndg_stepper_create(&s->stepper, s->scheme, BNDG_SSPRK104));
}

/* Returns the number of calls that ran out of memory. */
static int run_everything(double *values) {
    Solver solver, *s = &solver;
    double dt = 0;
    create_solver(s);
    INSIST(bndg_scheme_set_threads(s->scheme, 2));
    INSIST(bndg_model_set_velocity_relaxation(s->model, 3));
    INSIST(bndg_scheme_get_rate(s->scheme, s->field, values));
    INSIST(bndg_scheme_get_time_step(s->scheme, s->field, &dt));
    INSIST(bndg_field_get_values(s->field, BNDG_PRIMITIVE, 0, 6, values));
    INSIST(bndg_field_set_values(s->field, BNDG_PRIMITIVE, values));
    INSIST(bndg_stepper_advance(s->stepper, s->field, dt));
    INSIST(bndg_field_get_values(s->field, BNDG_CONSERVED, 0, 6, values));
    for (int handle = 0; handle < HANDLES; handle++)
        destroy_handle(s, handle);
    return s->failures;
}

TEST(each_failed_allocation_is_reported_and_loses_nothing) {
    double expected[SIZE], values[SIZE];
    start_watching(0);
    CHECK(run_everything(expected) == 0);
    const size_t requests = allocations().requests;
    for (size_t refused = 1; refused <= requests; refused++) {
        check_context("request %zu of %zu", refused, requests);
        start_watching(refused);
        CHECK(run_everything(values) == 1);
        CHECK(allocations().live_blocks == 0);
        CHECK(largest_difference(SIZE, values, expected) == 0);
    }
}

/* A sanitizer sees any use of what was freed too early. */
static void use_survivors(const Solver *s) {
    const double normal = 1, state[7] = {0.5, 1, 0, 5, 1, 0, 5};
    double out[SIZE];
    if (s->flux != NULL)
        CHECK_OK(bndg_flux_apply(s->flux, 1, 1, &normal, state, state, out, out + 7));
    if (s->scheme != NULL)
        CHECK_OK(bndg_scheme_get_nodes(s->scheme, 0, 6, out, NULL));
    if (s->field != NULL)
        CHECK_OK(bndg_field_get_values(s->field, BNDG_PRIMITIVE, 0, 6, out));
    if (s->field != NULL && s->stepper != NULL)
        CHECK_OK(bndg_stepper_advance(s->stepper, s->field, bndg_field_time(s->field) + 1e-3));
}

TEST(handles_can_be_destroyed_in_any_order) {
    for (int round = 0; round < 40; round++) {
        Solver solver;
        int left[HANDLES] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
        start_watching(0);
        create_solver(&solver);
        for (int count = HANDLES; count > 0; count--) {
            const int place = (int)random_uniform(0, count);
            CHECK(allocations().live_blocks > 0);
            destroy_handle(&solver, left[place]);
            left[place] = left[count - 1];
            use_survivors(&solver);
        }
        CHECK(allocations().live_blocks == 0);
    }
}

static bndg_reply count_requests(void *context, bndg_field *field, double dt) {
    (void)field, (void)dt;
    size_t *requests = context;
    CHECK(*requests == 0 || *requests == allocations().requests);
    *requests = allocations().requests;
    return BNDG_CONTINUE;
}

TEST(a_step_allocates_nothing) {
    Solver solver;
    size_t requests = 0;
    start_watching(0);
    create_solver(&solver);
    CHECK_OK(bndg_stepper_set_step_hook(solver.stepper, count_requests, &requests));
    CHECK_OK(bndg_stepper_advance(solver.stepper, solver.field, 0.2));
    CHECK(bndg_stepper_count(solver.stepper, BNDG_COUNT_STEPS) > 2);
    for (int handle = 0; handle < HANDLES; handle++)
        destroy_handle(&solver, handle);
}

TEST(a_solver_needs_at_most_300_bytes_a_node_and_350_in_3d) {
    const Setup setups[] = {{.dim = 1, .degree = 3, .elements = {16384}},
                            {.dim = 2, .degree = 3, .elements = {96, 96}},
                            {.dim = 3, .degree = 3, .elements = {16, 16, 16}}};
    for (size_t i = 0; i < COUNT(setups); i++) {
        Setup setup = setups[i];
        setup.bounded = true;
        setup.isa = widest_isa();
        start_watching(0);
        Rig rig = rig_create(&setup);
        bndg_stepper *stepper = rig_stepper(&rig, BNDG_SSPRK33);
        CHECK_OK(bndg_field_set_primitive(rig.field, ramp, NULL));
        CHECK_OK(bndg_stepper_advance(stepper, rig.field, 1e-9));
        CHECK_AT_MOST((double)allocations().peak_bytes / (double)rig.nodes,
                      rig.dim < 3 ? 300 : 350);
        bndg_stepper_destroy(stepper);
        rig_destroy(&rig);
    }
}
