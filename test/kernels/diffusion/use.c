/* Diffusion on threads and ranks, and what is refused. */
#include "kernels/diffusion/transport.h"
#include "mesh/world.h"
#include "solver/field/known.h"
#include "support/allocations.h"

#include <string.h>

/* ---- The same bits ---- */

static bndg_reply stirred_drop(void *context, int dim, size_t n, const double *x, double *w) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        w[i] = hypot(x[i] - 0.4, x[n + i] - 0.3) < 0.35 ? 0.01 : 0.9;
        for (int v = 1; v < BNDG_VARIABLES(dim); v++)
            variable(w, n, v)[i] = 1 + 0.1 * sin(v * x[i] + 3 * x[(size_t)(dim - 1) * n + i]);
    }
    return BNDG_CONTINUE;
}

static bndg_reply uneven_wall(void *context, int dim, size_t n, double time, const double *x,
                              double *velocity, double *temperature) {
    (void)context, (void)dim;
    for (size_t i = 0; i < n; i++) {
        velocity[i] = x[i] + time;
        temperature[i] = x[i] < 0.5 ? 0 : 2;
    }
    return BNDG_CONTINUE;
}

/* A few steps on a box or on curved cells, in 2D or 3D. `ids` gets those of the elements. */
static Known stir(int variant, const bndg_communicator *communicator, int threads, size_t *ids) {
    static const CellPlan plans[] = {{2, 3, {7, 5}, true, 0.3, 0.1, 0.4},
                                     {3, 2, {2, 1, 1}, true, 0.1, 0.05, 0.1}};
    const int dim = 2 + variant / 2;
    bndg_mesh *mesh = NULL;
    if (variant % 2)
        CHECK_OK(create_cell_mesh(&mesh, &plans[dim - 2]));
    else
        CHECK_OK(bndg_mesh_create_box(&mesh, dim, (double[]){0, 0, 0}, (double[]){1, 0.9, 0.8},
                                      dim == 2 ? (size_t[]){19, 15} : (size_t[]){3, 3, 2}));
    CHECK_OK(join_opposite_sides(mesh, 1));
    if (communicator != NULL)
        CHECK_OK(bndg_mesh_partition(mesh, communicator));
    CHECK_OK(bndg_mesh_get_global_ids(mesh, 0, bndg_mesh_elements(mesh), ids));
    const Known known = known_create_on(mesh, 5 - dim);
    set_coupling(known.model, variant % 3 ? SEVEN_EQUATIONS : ONE_PRESSURE);
    set_transport(known.model, (Transport){{0.01, 0.02}, {0.03, 0.01}});
    CHECK_OK(bndg_model_set_surface_tension(known.model, variant % 3 ? 0 : 0.01));
    CHECK_OK(bndg_scheme_set_threads(known.scheme, threads));
    CHECK_OK(bndg_scheme_set_no_slip(known.scheme, "y_lower", uneven_wall, NULL));
    CHECK_OK(bndg_field_set_primitive(known.field, stirred_drop, NULL));
    bndg_stepper *stepper = NULL;
    double dt = 0;
    CHECK_OK(bndg_stepper_create(&stepper, known.scheme, BNDG_SSPRK33));
    CHECK_OK(bndg_stepper_get_next_step(stepper, known.field, &dt));
    CHECK_OK(bndg_stepper_advance(stepper, known.field, 2.5 * dt));
    bndg_stepper_destroy(stepper);
    return known;
}

static void compare_with_one(const bndg_communicator *communicator) {
    for (int variant = 0; variant < 4; variant++) {
        size_t ids[19 * 15];
        const Known whole = stir(variant, NULL, 1, ids);
        const Known part = stir(variant, communicator, communicator == NULL ? 3 : 1, ids);
        const size_t nodes = bndg_scheme_element_nodes(part.scheme);
        for (size_t e = 0; e < bndg_scheme_nodes(part.scheme) / nodes; e++) {
            double a[BNDG_MAX_VARIABLES * 27] = {0}, b[COUNT(a)] = {0};
            CHECK_OK(bndg_field_get_values(part.field, BNDG_CONSERVED, e, 1, a));
            CHECK_OK(bndg_field_get_values(whole.field, BNDG_CONSERVED, ids[e], 1, b));
            CHECK(memcmp((char *)a, (char *)b, sizeof a) == 0);
        }
        known_destroy(part);
        known_destroy(whole);
    }
}

TEST(diffusion_gives_the_same_bits_on_any_threads_and_ranks) {
    compare_with_one(NULL);
    world_run(3, compare_with_one);
}

/* ---- Failures ---- */

static Rig resting_rig(void) {
    const Rig rig =
        rig_create(&(Setup){.dim = 2, .degree = 2, .elements = {3, 2}, .bounded = true});
    rig_set_primitive(&rig, resting_states(&rig, 0.4));
    return rig;
}

static bndg_reply frozen_wall(void *context, int dim, size_t n, double time, const double *x,
                              double *velocity, double *temperature) {
    uneven_wall(context, dim, n, time, x, velocity, temperature);
    temperature[0] = -1;
    return BNDG_CONTINUE;
}

TEST(diffusion_refuses_what_it_cannot_do) {
    Rig rig = resting_rig();
    double *rate = scratch_array(rig.size);
    CHECK_REFUSED(bndg_model_set_viscosity(rig.model, 0, 1), "phase");
    CHECK_REFUSED(bndg_model_set_viscosity(rig.model, 1, -1), "viscosity");
    CHECK_REFUSED(bndg_model_set_conductivity(rig.model, 2, INFINITY), "conductivity");
    CHECK_OK(bndg_scheme_set_no_slip(rig.scheme, "y_lower", frozen_wall, NULL));
    CHECK_ERROR(bndg_scheme_get_rate(rig.scheme, rig.field, rate), BNDG_ERROR_UNSUPPORTED,
                "no-slip");
    CHECK_OK(bndg_model_set_viscosity(rig.model, 2, 1));
    CHECK_ERROR(bndg_scheme_get_rate(rig.scheme, rig.field, rate), BNDG_ERROR_CALLBACK, "wall");
    bndg_riemann *riemann = NULL;
    const double state[7] = {0.5, 1, 0, 1, 1, 0, 1};
    CHECK_ERROR(bndg_riemann_create(&riemann, rig.model, state, state), BNDG_ERROR_UNSUPPORTED,
                "viscosity");
    rig_destroy(&rig);
}

TEST(diffusion_that_finds_no_memory_can_be_tried_again) {
    for (size_t refused = 1; refused <= 5; refused++) {
        Rig rig = resting_rig();
        double *rate = scratch_array(rig.size);
        set_transport(rig.model, (Transport){.viscosity = {1}});
        watch_allocations(refused);
        const bndg_status status = bndg_scheme_get_rate(rig.scheme, rig.field, rate);
        if (allocations().requests == 0)
            check_skip("this linker cannot watch allocations");
        CHECK(status == BNDG_ERROR_MEMORY && allocations().live_blocks == 0);
        CHECK_AT_MOST(largest(rig.size, rig_rate(&rig)), 1e-12);
        rig_destroy(&rig);
    }
}
