/* Initial data in regions. The expected totals are the volumes of balls and of prisms. */
#include "mesh/world.h"
#include "solver/field/known.h"
#include "support/rig.h"

#include <string.h>

static const Gas AIR_AND_WATER[2] = {{.gamma = 1.4, .cv = 717.5},
                                     {.gamma = 4.4, .p_inf = 6e8, .cv = 602}};

/* A pure fluid. */
typedef struct {
    int phase;
    double rho, u, p;
} Fluid;

/* Region 1 is a ball, or without a radius the side of a plane to which its normal points. */
typedef struct {
    double centre[BNDG_MAX_DIM], radius, normal[BNDG_MAX_DIM];
    Fluid fluids[2];
    double weight; /* per unit mass and against the normal, which the pressure bears */
    double ripple; /* a smooth part of u and p */
} Scene;

static const Fluid WATER = {2, 1000, 0, 1e5}, AIR = {1, 1.2, 0, 1e5}, CHARGE = {1, 1600, 0, 8e9};

/* Positive in region 1. */
static double level(const Scene *scene, int dim, size_t n, const double *x) {
    double square = 0, height = 0;
    for (size_t a = 0; a < (size_t)dim; a++) {
        square += pow(x[a * n] - scene->centre[a], 2);
        height += scene->normal[a] * (x[a * n] - scene->centre[a]);
    }
    return scene->radius > 0 ? scene->radius - sqrt(square) : height;
}

static bndg_reply locate(void *scene, int dim, size_t n, const double *x, int *regions) {
    for (size_t i = 0; i < n; i++)
        regions[i] = level(scene, dim, n, x + i) > 0;
    return BNDG_CONTINUE;
}

static bndg_reply state(void *context, int dim, size_t n, const double *x, double *primitive) {
    const Scene *scene = context;
    for (size_t i = 0; i < n; i++) {
        const double height = level(scene, dim, n, x + i), wave = scene->ripple * sin(5 * x[i]);
        const Fluid *fluid = &scene->fluids[height > 0];
        primitive[i] = fluid->phase == 1;
        double *own = variable(primitive, n, BNDG_INDEX_DENSITY(dim, fluid->phase)) + i;
        own[0] = fluid->rho;
        own[n] = fluid->u + wave;
        own[((size_t)dim + 1) * n] = fluid->p * (1 + wave) - fluid->rho * scene->weight * height;
    }
    return BNDG_CONTINUE;
}

static void fill(const Rig *rig, Scene *scene) {
    CHECK_OK(bndg_field_set_regions(rig->field, 2, locate, scene));
    CHECK_OK(bndg_field_set_primitive(rig->field, state, scene));
}

static double total_of(const Rig *rig, int index) {
    const double *values = variable(rig_values(rig, BNDG_CONSERVED), rig->nodes, index);
    double sum = 0;
    for (size_t i = 0; i < rig->nodes; i++)
        sum += rig->weights[i] * values[i];
    return sum;
}

/* The largest departure of a primitive variable from a value. */
static double departure(const Rig *rig, int index, double expected) {
    const double *values = variable(rig_values(rig, BNDG_PRIMITIVE), rig->nodes, index);
    double most = 0;
    for (size_t i = 0; i < rig->nodes; i++)
        most = larger(most, fabs(values[i] - expected));
    return most;
}

static double ball_volume(int dim, double radius) {
    return pow(radius, dim) * (dim == 1 ? 2 : dim == 2 ? M_PI : 4 * M_PI / 3);
}

/* The gas is region 1. The bound is that of bndg/field.h. */
static void check_gas(const Rig *rig, const Scene *scene, double volume) {
    const Fluid *gas = &scene->fluids[1];
    CHECK_NEAR(total_of(rig, BNDG_INDEX_MASS(rig->dim, 1)) / (gas->rho * volume), 1, 0.005);
    CHECK_NEAR(total_of(rig, BNDG_INDEX_ENERGY(rig->dim, 1)) / (gas->p / 0.4 * volume), 1, 0.005);
}

TEST(a_ball_of_one_node_spacing_keeps_its_mass_and_energy_wherever_it_lies) {
    for (int k = 0; k < 3 * 4 * 3; k++) {
        const int dim = 1 + k % 3, degree = 1 + k / 3 % 4;
        Rig rig = rig_create(&(Setup){dim, degree, {3, 3, 3}, .gases = AIR_AND_WATER});
        Scene scene = {.radius = 1. / 3 / (degree + 1), .fluids = {WATER, CHARGE}};
        if (k >= 24) { /* a bubble that the water is about to crush */
            scene.fluids[0].p = 1e8;
            scene.fluids[1] = AIR;
        }
        for (int a = 0; a < dim; a++)
            scene.centre[a] = random_uniform(scene.radius, 1 - scene.radius);
        fill(&rig, &scene);
        check_gas(&rig, &scene, ball_volume(dim, scene.radius));
        /* Plane facets have a little less area than the sphere. */
        CHECK_NEAR(bndg_field_region_radius(rig.field, 1), 1, 0.03);
        rig_destroy(&rig);
    }
}

/* There a node's weight is not the volume between the sums of Lobatto's weights. */
TEST(so_does_a_ball_on_an_axis_and_in_curved_or_split_cells) {
    static const CellPlan triangles = {2, 3, {2, 2}, true, 0.3, 0, 0},
                          tetrahedra = {3, 1, {1, 1, 1}, true, 0, 0, 0};
    static const struct {
        Setup setup;
        int space;     /* the dimension of the ball */
        double radius; /* the cells' typical width, over degree + 1 */
        double on_axes[BNDG_MAX_DIM];
    } cases[] = {{{1, 3, {4}, .geometry = BNDG_SPHERICAL}, 3, 1. / 16, {1}},
                 {{1, 3, {4}, .geometry = BNDG_CYLINDRICAL}, 2, 1. / 16, {1}},
                 {{2, 3, {4, 4}, .axisymmetric = true}, 3, 1. / 16, {0, 1}},
                 {{2, 3, .cells = &triangles}, 2, 1. / 16, {0}},
                 {{2, 3, .cells = &triangles, .axisymmetric = true}, 3, 1. / 16, {0, 1}},
                 {{3, 2, .cells = &tetrahedra}, 3, 1. / 6, {0}}};
    for (size_t k = 0; k < COUNT(cases); k++) {
        Setup setup = cases[k].setup;
        setup.gases = AIR_AND_WATER;
        setup.bounded = true;
        Rig rig = rig_create(&setup);
        for (int trial = 0; trial < 3; trial++) {
            Scene scene = {.radius = cases[k].radius * (1 + 0.4 * trial),
                           .fluids = {WATER, CHARGE}};
            for (int a = 0; a < rig.dim; a++)
                scene.centre[a] = (1 - cases[k].on_axes[a]) * random_uniform(0.3, 0.7);
            fill(&rig, &scene);
            check_gas(&rig, &scene, ball_volume(cases[k].space, scene.radius));
        }
        rig_destroy(&rig);
    }
}

TEST(an_adapter_keeps_the_regions_on_each_new_mesh) {
    Rig rig = rig_create(&(Setup){2, 3, {3, 3}, .gases = AIR_AND_WATER});
    Scene scene = {{0.41, 0.57}, 1. / 48, .fluids = {WATER, CHARGE}};
    CHECK_OK(bndg_adapter_create(&rig.adapter, rig.scheme, 2));
    CHECK_OK(bndg_field_set_regions(rig.field, 2, locate, &scene));
    CHECK_OK(bndg_adapter_set_primitive(rig.adapter, rig.field, state, &scene));
    rig_measure(&rig);
    check_gas(&rig, &scene, ball_volume(2, scene.radius));
    CHECK_NEAR(bndg_field_region_radius(rig.field, 1), 1, 0.03);
    rig_destroy(&rig);
}

/* A plane through the centre halves the cube. The pieces are exact but for those under 1e-5 of a
 * subcell, and with them the momentum and the energy, whose kinetic part is most of it here. */
TEST(a_violent_jump_in_one_fluid_keeps_its_momentum_and_total_energy) {
    for (int dim = 1; dim <= 3; dim++) {
        Rig rig = rig_create(&(Setup){dim, 2, {3, 3, 3}, .gases = AIR_AND_WATER});
        Scene scene = {
            {0.5, 0.5, 0.5}, 0, {0.8, 0.5, 0.3}, .fluids = {{1, 1, -900, 1e5}, {1, 3, 700, 2e5}}};
        fill(&rig, &scene);
        CHECK_NEAR(total_of(&rig, BNDG_INDEX_MOMENTUM(dim, 1, 0)) / 600, 1, 1e-5);
        const double energy = (3e5 / 0.4 + (900 * 900 + 3 * 700 * 700) / 2.) / 2;
        CHECK_NEAR(total_of(&rig, BNDG_INDEX_ENERGY(dim, 1)) / energy, 1, 1e-5);
        rig_destroy(&rig);
    }
}

/* p = 0.4 rho e (1 + rho / 2), in which rho e is not linear in rho at one pressure. */
static bndg_reply dense_evaluate(void *context, size_t n, const double *rho, const double *e,
                                 double *p, double *c, double *T) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        p[i] = 0.4 * rho[i] * e[i] * (1 + rho[i] / 2);
        c[i] = sqrt(0.4 * e[i] * (1 + rho[i]) + 0.4 * p[i] / rho[i] * (1 + rho[i] / 2));
        T[i] = e[i];
    }
    return BNDG_CONTINUE;
}

static bndg_reply dense_energy(void *context, size_t n, const double *rho, const double *p,
                               double *e) {
    (void)context;
    for (size_t i = 0; i < n; i++)
        e[i] = p[i] / (0.4 * rho[i] * (1 + rho[i] / 2));
    return BNDG_CONTINUE;
}

/* The bounds are the rounding of conserved variables: of p_inf, and of alpha beside a trace. */
TEST(a_cut_subcell_keeps_a_uniform_pressure_with_any_gas_and_across_a_slip_line) {
    static const Fluid pairs[][2] = {{{2, 1000, 50, 1e5}, {1, 1.2, 50, 1e5}},
                                     {{1, 1, 50, 1e5}, {1, 5, 50, 1e5}},
                                     {{2, 1000, -10, 1e5}, {2, 1000, 10, 1e5}}};
    for (size_t k = 0; k < COUNT(pairs); k++) {
        const bndg_eos_callbacks dense = {sizeof dense, dense_evaluate, dense_energy, NULL};
        bndg_eos *gas = NULL;
        CHECK_OK(bndg_eos_create_custom(&gas, &dense, NULL, 0, 0, 0));
        Rig rig = rig_create_on(&(Setup){2, 3, .elements = {3, 3}},
                                join_phases(gas, create_eos(&AIR_AND_WATER[1]), BNDG_CHI_ZERO));
        Scene scene = {{0.45, 0.52}, 0.3, .fluids = {pairs[k][0], pairs[k][1]}};
        fill(&rig, &scene);
        for (int phase = 1; phase <= 2; phase++) {
            CHECK_AT_MOST(departure(&rig, BNDG_INDEX_PRESSURE(2, phase), 1e5), 1e-4);
            if (pairs[k][0].u == pairs[k][1].u)
                CHECK_AT_MOST(departure(&rig, BNDG_INDEX_VELOCITY(2, phase, 0), 50), 1e-12);
        }
        rig_destroy(&rig);
    }
}

TEST(a_cut_subcell_takes_its_share_of_the_jump_of_laplace) {
    Rig rig = rig_create(&(Setup){2, 3, {4, 4}, .gases = AIR_AND_WATER});
    CHECK_OK(bndg_model_set_surface_tension(rig.model, 3));
    Scene scene = {{0.45, 0.52}, 0.3, .fluids = {AIR, WATER}};
    scene.fluids[1].p += 3 / scene.radius;
    fill(&rig, &scene);
    const double *values = rig_values(&rig, BNDG_PRIMITIVE);
    for (int phase = 1; phase <= 2; phase++)
        for (size_t i = 0; i < rig.nodes; i++)
            CHECK_NEAR(variable(values, rig.nodes, BNDG_INDEX_PRESSURE(2, phase))[i],
                       1e5 + 10 * (1 - values[i]), 1e-3);
    rig_destroy(&rig);
}

/* With the surface on a face the rounding of water's pressure leaves 1e-9 m/s, and with the
 * pressure of the node's own position a cut subcell would bring 1e-4. */
TEST(layers_stay_at_rest_wherever_their_surface_lies) {
    for (int trial = 0; trial < 6; trial++) {
        const int dim = 1 + trial % 2, up = trial < 3 ? 1 : -1;
        Rig rig = rig_create(
            &(Setup){dim, 2 + trial % 3, {4, 2}, .bounded = true, .gases = AIR_AND_WATER});
        CHECK_OK(bndg_model_set_gravity(rig.model, dim, (double[]){-9.81 * up, 0}));
        CHECK_OK(bndg_model_set_velocity_relaxation(rig.model, INFINITY));
        CHECK_OK(bndg_model_set_pressure_relaxation(rig.model, INFINITY));
        rig_set_walls(&rig);
        Scene scene = {{random_uniform(0.3, 0.7)}, 0, {up}, {WATER, AIR}, .weight = 9.81};
        fill(&rig, &scene);
        rig_advance(&rig, 1e-3);
        CHECK_AT_MOST(departure(&rig, BNDG_INDEX_VELOCITY(dim, 1, 0), 0), 1e-7);
        scene.weight = 0; /* in free fall */
        fill(&rig, &scene);
        CHECK_AT_MOST(departure(&rig, BNDG_INDEX_PRESSURE(dim, 1), 1e5), 1e-4);
        rig_destroy(&rig);
    }
}

static double *values_without_regions(const Rig *rig, Scene scene) {
    CHECK_OK(bndg_field_set_regions(rig->field, 0, NULL, NULL));
    CHECK_OK(bndg_field_set_primitive(rig->field, state, &scene));
    return rig_values(rig, BNDG_CONSERVED);
}

TEST(a_jump_on_a_face_or_within_round_off_of_one_leaves_the_nodes_alone) {
    static const double misses[] = {0, 1e-16, -1e-13, 1e-10, -1e-7};
    for (int dim = 1; dim <= 3; dim++) {
        Rig rig = rig_create(&(Setup){dim, 3, {3, 2, 1}, .gases = AIR_AND_WATER});
        Scene scene = {{1. / 3}, 0, {1}, {WATER, CHARGE}, .ripple = 0.1};
        const double *on_face = values_without_regions(&rig, scene);
        fill(&rig, &scene);
        CHECK(memcmp(rig_values(&rig, BNDG_CONSERVED), on_face, rig.size * sizeof *on_face) == 0);
        CHECK(isinf(bndg_field_region_radius(rig.field, 1)));
        scene.ripple = 0;
        on_face = values_without_regions(&rig, scene);
        for (size_t k = 0; k < COUNT(misses); k++) {
            scene.centre[0] = 1. / 3 + misses[k];
            fill(&rig, &scene);
            CHECK(largest_difference(rig.size, rig_values(&rig, BNDG_CONSERVED), on_face) == 0);
        }
        rig_destroy(&rig);
    }
}

TEST(what_does_not_jump_at_an_edge_keeps_its_values_at_the_nodes) {
    Rig rig = rig_create(&(Setup){2, 3, {3, 3}, .gases = AIR_AND_WATER});
    Scene scene = {{0.45, 0.52}, 0.3, .fluids = {AIR, {1, 5, 0, 1e5}}, .ripple = 0.1};
    fill(&rig, &scene);
    const double *values = rig_values(&rig, BNDG_PRIMITIVE);
    for (size_t i = 0; i < rig.nodes; i++) {
        /* A wave of 0.1 changes by 0.02 over a subcell; bisection leaves 1e-6 of that. */
        const double wave = 0.1 * sin(5 * rig.x[i]);
        CHECK_NEAR(variable(values, rig.nodes, BNDG_INDEX_VELOCITY(2, 1, 0))[i], wave, 1e-6);
        CHECK_NEAR(variable(values, rig.nodes, BNDG_INDEX_PRESSURE(2, 1))[i] / 1e5, 1 + wave, 1e-6);
    }
    rig_destroy(&rig);
}

static bndg_reply misbehave(void *region, int dim, size_t n, const double *x, int *regions) {
    (void)dim, (void)x;
    for (size_t i = 0; i < n; i++)
        regions[i] = region != NULL ? *(int *)region : 0;
    return region != NULL ? BNDG_CONTINUE : BNDG_RETRY;
}

TEST(faults_in_regions_are_named_and_lose_nothing) {
    Rig rig = rig_create(&(Setup){1, 3, {2}, .gases = AIR_AND_WATER});
    Scene scene = {{0.25}, 0.05, .fluids = {WATER, AIR}};
    const double *before = values_without_regions(&rig, scene);
    CHECK_REFUSED(bndg_field_set_regions(NULL, 2, locate, &scene), "NULL");
    CHECK_REFUSED(bndg_field_set_regions(rig.field, 0, locate, &scene), "at least 1");
    CHECK_OK(bndg_field_set_regions(rig.field, 2, misbehave, NULL));
    CHECK_ERROR(bndg_field_set_primitive(rig.field, state, &scene), BNDG_ERROR_CALLBACK, "regions");
    CHECK_OK(bndg_field_set_regions(rig.field, 2, misbehave, &(int){2}));
    CHECK_ERROR(bndg_field_set_primitive(rig.field, state, &scene), BNDG_ERROR_CALLBACK, "-1 to 1");
    scene.fluids[1].rho = -1; /* no node lies in the ball */
    CHECK_OK(bndg_field_set_regions(rig.field, 2, locate, &scene));
    CHECK_ERROR(bndg_field_set_primitive(rig.field, state, &scene), BNDG_ERROR_INADMISSIBLE,
                "beside the node");
    CHECK(largest_difference(rig.size, rig_values(&rig, BNDG_CONSERVED), before) == 0);
    CHECK(bndg_field_region_radius(rig.field, 2) == 0 && bndg_field_region_radius(NULL, 0) == 0);
    rig_destroy(&rig);
}

/* The totals have the same bits on any ranks if the values do. */
static void measure_on(const bndg_communicator *communicator, double measures[3]) {
    const Known known = known_create(2, 3, BNDG_CARTESIAN, communicator);
    Scene scene = {{0.9, 0.45}, 0.4, .fluids = {{2, 3, 0, 1}, {1, 1, 0.5, 4}}};
    CHECK_OK(bndg_field_set_regions(known.field, 2, locate, &scene));
    CHECK_OK(bndg_field_set_primitive(known.field, state, &scene));
    CHECK_OK(bndg_field_get_total(known.field, BNDG_TOTAL_MASS1, &measures[0]));
    CHECK_OK(bndg_field_get_total(known.field, BNDG_TOTAL_ENTROPY, &measures[1]));
    measures[2] = bndg_field_region_radius(known.field, 1);
    known_destroy(known);
}

static void check_ranks_cut_as_one(const bndg_communicator *communicator) {
    double whole[3], part[3];
    measure_on(NULL, whole);
    measure_on(communicator, part);
    CHECK_NEAR(part[0] / ball_volume(2, 0.4), 1, 0.005);
    CHECK(largest_difference(3, part, whole) == 0);
}

TEST(regions_give_the_same_bits_on_any_ranks) {
    world_run(2, check_ranks_cut_as_one);
    world_run(3, check_ranks_cut_as_one);
}
