/* The force of surface tension, and the surface's energy. */
#include "kernels/diffusion/transport.h"

static const double SIGMA = 0.03, RADIUS = 0.6;

static double *capillary_rate(const Rig *rig) {
    set_coupling(rig->model, ONE_PRESSURE);
    const double *without = rig_rate(rig);
    CHECK_OK(bndg_model_set_surface_tension(rig->model, SIGMA));
    double *rate = rig_rate(rig);
    for (size_t i = 0; i < rig->size; i++)
        rate[i] -= without[i];
    return rate;
}

/* Of both phases, along an axis; or for axis = dim, the power. */
static double mixture_rate(const Rig *rig, const double *rate, int axis, size_t node) {
    return velocities(rig, rate, 1, axis)[node] + velocities(rig, rate, 2, axis)[node];
}

static double distance_of(const Rig *rig, size_t node) {
    double distance = 0;
    for (int a = 0; a < rig->dim; a++)
        distance = hypot(distance, variable(rig->x, rig->nodes, a)[node]);
    return distance;
}

/* A ball of one phase about the origin, in d dimensions. */
typedef struct {
    Setup setup;
    int d;
} Ball;

/* With the pressure of Laplace, and in a flow u = strain x. Returns its volume. */
static double set_ball(const Rig *rig, int d, bool of_first, double strain) {
    double *states = resting_states(rig, 0.5), volume = 0;
    for (size_t i = 0; i < rig->nodes; i++) {
        const bool inside = distance_of(rig, i) < RADIUS;
        for (int phase = 1; phase <= 2; phase++) {
            for (int a = 0; a < rig->dim; a++)
                velocities(rig, states, phase, a)[i] = strain * variable(rig->x, rig->nodes, a)[i];
            velocities(rig, states, phase, rig->dim)[i] += inside * SIGMA * (d - 1) / RADIUS;
        }
        states[i] = inside == of_first;
        volume += inside * rig->weights[i];
    }
    rig_set_primitive(rig, states);
    return volume;
}

static double outward_push(const Rig *rig, const double *rate) {
    double push = 0;
    for (size_t i = 0; i < rig->nodes; i++)
        for (int a = 0; a < rig->dim; a++)
            push += rig->weights[i] * mixture_rate(rig, rate, a, i) *
                    variable(rig->x, rig->nodes, a)[i];
    return push;
}

/* The surface of a ball is d V / R, and grows by d - 1 times the strain. */
static void check_ball(const Ball *ball, bool of_first) {
    const double strain = 1, tolerance = ball->setup.degree == 1 ? 0.05 : 0.03;
    Rig rig = rig_create(&ball->setup);
    const double energy = SIGMA * ball->d * set_ball(&rig, ball->d, of_first, strain) / RADIUS;
    const double *rate = capillary_rate(&rig);
    double power = 0;
    for (size_t i = 0; i < rig.nodes; i++)
        power += rig.weights[i] * mixture_rate(&rig, rate, rig.dim, i);
    CHECK_NEAR(rig_total(&rig, BNDG_TOTAL_SURFACE_ENERGY) / energy, 1, tolerance);
    CHECK_NEAR(-power / ((ball->d - 1) * strain * energy), 1, tolerance);
    set_ball(&rig, ball->d, of_first, 0);
    rig_set_walls(&rig);
    CHECK_NEAR(outward_push(&rig, rig_rate(&rig)) / ((ball->d - 1) * energy), 0, tolerance);
    rig_destroy(&rig);
}

TEST(a_ball_holds_the_pressure_of_laplace_and_pays_for_its_surface_as_it_swells) {
    static const CellPlan triangles = {2, 2, {5, 5}, true, 0.2, 0, 0},
                          bricks = {3, 2, {7, 7, 7}, false, 0.1, 0, 0};
    static const Ball balls[] = {
        {{.dim = 1, .degree = 3, .elements = {20}, .geometry = BNDG_CYLINDRICAL}, 2},
        {{.dim = 1, .degree = 4, .elements = {15}, .geometry = BNDG_SPHERICAL}, 3},
        {{.dim = 2, .degree = 1, .elements = {20, 20}}, 2},
        {{.dim = 2, .degree = 2, .elements = {12, 16}, .stretched = true}, 2},
        {{.dim = 2, .degree = 7, .elements = {5, 5}}, 2},
        {{.dim = 2, .degree = 15, .elements = {3, 3}}, 2},
        {{.dim = 2, .degree = 3, .elements = {10, 10}, .axisymmetric = true}, 3},
        {{.dim = 2, .degree = 3, .cells = &triangles}, 2},
        {{.dim = 2, .degree = 3, .cells = &triangles, .axisymmetric = true}, 3},
        {{.dim = 3, .degree = 3, .elements = {7, 7, 7}}, 3},
        {{.dim = 3, .degree = 3, .cells = &bricks}, 3},
        {{.dim = 3, .degree = 6, .elements = {4, 4, 4}}, 3}};
    for (size_t k = 0; k < COUNT(balls); k++) {
        Ball ball = balls[k];
        ball.setup.bounded = true;
        ball.setup.isa = (bndg_isa)(k % ((size_t)widest_isa() + 1));
        check_ball(&ball, k % 2);
    }
}

TEST(surface_tension_conserves_momentum_for_any_states) {
    static const CellPlan triangles = {2, 3, {3, 3}, true, 0.3, 0.1, 0},
                          tetrahedra = {3, 2, {2, 2, 2}, true, 0.1, 0.05, 0};
    static const Setup setups[] = {
        {.dim = 2, .degree = 3, .elements = {4, 3}, .stretched = true},
        {.dim = 3, .degree = 3, .elements = {4, 3, 2}, .stretched = true},
        {.dim = 2, .degree = 4, .cells = &triangles},
        {.dim = 3, .degree = 2, .cells = &tetrahedra}};
    for (size_t k = 0; k < COUNT(setups); k++) {
        Rig rig = rig_create(&setups[k]);
        rig_set_primitive(&rig, random_states(rig.dim, rig.nodes, 0.5));
        const double *rate = capillary_rate(&rig);
        for (int a = 0; a < rig.dim; a++) {
            Balance momentum = {0};
            for (size_t i = 0; i < rig.nodes; i++)
                add_term(&momentum, rig.weights[i] * mixture_rate(&rig, rate, a, i));
            CHECK(momentum.size > SIGMA);
            CHECK_NEAR(imbalance(momentum), 0, 1e-12);
        }
        rig_destroy(&rig);
    }
}

TEST(a_flat_interface_is_at_rest_between_any_boundaries) {
    Rig rig = rig_create(&(Setup){.dim = 2, .degree = 3, .elements = {3, 5}, .bounded = true});
    double *states = resting_states(&rig, 0);
    for (size_t i = 0; i < rig.nodes; i++)
        states[i] = variable(rig.x, rig.nodes, 1)[i] > 0.5;
    rig_set_primitive(&rig, states);
    set_transport(rig.model, (Transport){.viscosity = {0.01}});
    CHECK_OK(bndg_scheme_set_no_slip(rig.scheme, "x_lower", NULL, NULL));
    for (int open = 0; open < 2; open++) {
        CHECK_OK(bndg_model_set_surface_tension(rig.model, 0));
        CHECK_OK(bndg_scheme_set_boundary(
            rig.scheme, "x_upper", open ? BNDG_BOUNDARY_NONREFLECTING : BNDG_BOUNDARY_WALL, NULL));
        CHECK_AT_MOST(largest(rig.size, capillary_rate(&rig)), 1e-10);
    }
    rig_destroy(&rig);
}

static bndg_reply measure_the_stage(void *context, bndg_field *field, int stage) {
    (void)stage;
    return bndg_field_get_total(field, BNDG_TOTAL_SURFACE_ENERGY, context) == BNDG_OK
               ? BNDG_CONTINUE
               : BNDG_FAIL;
}

/* The stages of a step share its normals, which measuring another field overwrites. */
TEST(measuring_the_surface_within_a_step_changes_no_bit) {
    const double *results[2];
    size_t size = 0;
    double energy = 0;
    for (int measured = 0; measured < 2; measured++) {
        Rig rig = rig_create(&(Setup){.dim = 2, .degree = 3, .elements = {4, 4}, .bounded = true});
        set_coupling(rig.model, ONE_PRESSURE);
        CHECK_OK(bndg_model_set_surface_tension(rig.model, SIGMA));
        set_ball(&rig, 2, true, 0.25);
        bndg_stepper *stepper = rig_stepper(&rig, BNDG_SSPRK33);
        if (measured)
            CHECK_OK(bndg_stepper_set_stage_hook(stepper, measure_the_stage, &energy));
        CHECK_OK(bndg_stepper_advance(stepper, rig.field, 0.01));
        results[measured] = rig_values(&rig, BNDG_CONSERVED);
        size = rig.size;
        bndg_stepper_destroy(stepper);
        rig_destroy(&rig);
    }
    CHECK(energy > 0);
    CHECK_AT_MOST(largest_difference(size, results[0], results[1]), 0);
}
