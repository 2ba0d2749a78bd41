/* The scheme on curved unstructured meshes, whose cells meet in every orientation. */
#include "mesh/elements.h"
#include "support/hosts.h"
#include "support/rig.h"

#include <string.h>

typedef enum {
    ROBUST,
    PAPER,
    EQUILIBRIUM,
    SCHEMES
} Scheme;

static const CellPlan TWISTED[] = {{2, 3, {3, 2}, true, 0.3, 0.15, 0.4},
                                   {3, 2, {1, 1, 1}, true, 0.05, 0.05, 0.1}};
static const CellPlan TWISTED_ON_AXIS = {2, 3, {3, 2}, true, 0.3, 0, 0};

static Rig create(Setup setup, Scheme scheme) {
    bndg_model *model = create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
    if (scheme == EQUILIBRIUM) {
        CHECK_OK(bndg_model_set_velocity_relaxation(model, INFINITY));
        CHECK_OK(bndg_model_set_pressure_relaxation(model, INFINITY));
    }
    setup.preset = scheme == PAPER ? BNDG_PRESET_PAPER : BNDG_PRESET_ROBUST;
    if (setup.cells != NULL) {
        setup.dim = setup.cells->dim;
        memcpy(setup.elements, setup.cells->blocks, sizeof setup.elements);
    }
    const Rig rig = rig_create_on(&setup, model);
    check_context("%dD%s, degree %d, scheme %d, isa %d", setup.dim,
                  setup.axisymmetric ? " axisymmetric" : "", setup.degree, (int)scheme,
                  (int)setup.isa);
    return rig;
}

/* Each scheme on the twisted meshes, the axisymmetric one last, with degrees below, at and above
 * the order of the cells. */
static bool sweep_twisted(int index, Setup *setup, Scheme *scheme) {
    const int mesh = index / SCHEMES / 4;
    *scheme = (Scheme)(index % SCHEMES);
    setup->degree = 1 + index / SCHEMES % 4;
    setup->isa =
        (bndg_isa)(index % 2 == 0 ? (int)widest_isa() : index / 2 % ((int)widest_isa() + 1));
    setup->axisymmetric = mesh == 2;
    setup->cells = mesh < 2 ? &TWISTED[mesh] : &TWISTED_ON_AXIS;
    return mesh <= 2;
}

/* ---- Uniform velocity and pressure ---- */

/* A ball of phase 1, unless its radius is 0, in a stream. */
static double *stream(const Rig *rig, double radius, double speed) {
    const size_t n = rig->nodes;
    double *states = random_states(rig->dim, n, 0);
    for (size_t i = 0; i < n; i++) {
        double distance = 0;
        for (int a = 0; a < rig->dim; a++)
            distance = hypot(distance, variable(rig->x, n, a)[i] - 0.25);
        states[i] = distance < radius ? 0.99 : 0.01;
    }
    for (int phase = 1; phase <= 2; phase++) {
        fill_variable(states, n, BNDG_INDEX_PRESSURE(rig->dim, phase), 1.5);
        for (int a = 0; a < rig->dim; a++)
            fill_variable(states, n, BNDG_INDEX_VELOCITY(rig->dim, phase, a),
                          rig->setup.axisymmetric && a == 1 ? 0 : speed / (1 + a));
    }
    return states;
}

static void check_only_alpha_changes(const Rig *rig, double radius, double speed) {
    const double *before = stream(rig, radius, speed);
    const size_t first = radius > 0 ? rig->nodes : 0;
    rig_set_primitive(rig, before);
    rig_advance(rig, bndg_field_time(rig->field) + 2 * rig_time_step(rig));
    const double *after = rig_values(rig, BNDG_PRIMITIVE);
    CHECK_AT_MOST(largest_difference(rig->size - first, after + first, before + first), 1e-11);
    if (radius > 0 && speed != 0)
        CHECK(largest_difference(rig->nodes, after, before) > 1e-4);
}

TEST(curved_meshes_keep_a_uniform_flow_and_uniform_u_and_p_across_an_interface) {
    Setup setup = {0};
    Scheme scheme;
    for (int i = 0; sweep_twisted(i, &setup, &scheme); i++) {
        Rig rig = create(setup, scheme);
        check_only_alpha_changes(&rig, 0, 0.8);
        check_only_alpha_changes(&rig, 0.45, 0.8);
        rig_destroy(&rig);
    }
}

TEST(curved_open_sides_pass_a_uniform_flow_and_curved_walls_keep_rest) {
    static const bndg_boundary open[] = {BNDG_BOUNDARY_STATE, BNDG_BOUNDARY_NONREFLECTING,
                                         BNDG_BOUNDARY_PRESSURE, BNDG_BOUNDARY_INFLOW};
    Setup setup = {.bounded = true};
    Scheme scheme;
    for (int i = 0; sweep_twisted(i, &setup, &scheme); i++) {
        Rig rig = create(setup, scheme);
        const double *state = transposed(rig.variables, rig.nodes, stream(&rig, 0, 0.8));
        for (int b = 1; b < 2 * rig.dim; b++)
            CHECK_OK(bndg_scheme_set_boundary(rig.scheme, bndg_mesh_boundary_name(rig.mesh, b),
                                              open[(b + i) % 4], state));
        CHECK_OK(bndg_scheme_set_boundary(rig.scheme, "x_lower", BNDG_BOUNDARY_EXTRAPOLATE, NULL));
        check_only_alpha_changes(&rig, 0, 0.8);
        rig_set_walls(&rig);
        check_only_alpha_changes(&rig, 0.45, 0);
        rig_destroy(&rig);
    }
}

/* ---- Conservation and entropy ---- */

static void check_totals_stay(const Rig *rig) {
    const int free_axes = rig->setup.bounded ? 0 : rig->setup.axisymmetric ? 1 : rig->dim;
    const bndg_total totals[] = {BNDG_TOTAL_MASS1,      BNDG_TOTAL_MASS2,
                                 BNDG_TOTAL_ENERGY,     BNDG_TOTAL_MOMENTUM_X,
                                 BNDG_TOTAL_MOMENTUM_Y, BNDG_TOTAL_MOMENTUM_Z};
    double before[COUNT(totals)];
    for (size_t t = 0; t < COUNT(totals); t++)
        before[t] = rig_total(rig, totals[t]);
    rig_advance(rig, 2 * rig_time_step(rig));
    for (int t = 0; t < 3 + free_axes; t++)
        CHECK_NEAR(rig_total(rig, totals[t]), before[t], 1e-14 * before[t < 3 ? t : 2]);
}

TEST(curved_meshes_conserve_with_shocks_and_between_walls) {
    Setup setup = {0};
    Scheme scheme;
    for (int i = 0; sweep_twisted(i / 2, &setup, &scheme); i++) {
        setup.bounded = i % 2;
        Rig rig = create(setup, scheme);
        rig_set_walls(&rig);
        rig_set_primitive(&rig, rig_blast_states(&rig));
        check_totals_stay(&rig);
        rig_destroy(&rig);
    }
}

TEST(curved_meshes_obey_the_entropy_identity) {
    Setup setup = {0};
    Scheme scheme;
    for (int i = 0; sweep_twisted(i, &setup, &scheme); i++) {
        setup.bounded = i % 2;
        Rig rig = create(setup, PAPER);
        rig_set_walls(&rig);
        rig_set_primitive(&rig, random_states(rig.dim, rig.nodes, 0.8));
        rig_check_entropy(&rig);
        rig_destroy(&rig);
    }
}

/* ---- Against a box ---- */

/* Smooth waves and a sharp ball, as functions of the position before the rotation. The ball's
 * surface meets no node. */
static bndg_reply rotated_blast(void *context, int dim, size_t n, const double *x,
                                double *primitive) {
    const CellPlan *plan = context;
    for (size_t i = 0; i < n; i++) {
        double distance = 0, angle = 0;
        for (int a = 0; a < dim; a++) {
            double axis[BNDG_MAX_DIM] = {0}, along = 0;
            axis[a] = 1;
            rotate_as_planned(plan, axis, 1);
            for (int d = 0; d < dim; d++)
                along += axis[d] * variable(x, n, d)[i];
            distance = hypot(distance, along - 0.23);
            angle += (3 + a) * along;
        }
        const bool inside = distance < 0.41;
        primitive[i] = (inside ? 0.9 : 0.05) + 0.02 * sin(angle);
        for (int phase = 1; phase <= 2; phase++) {
            double *own = &variable(primitive, n, BNDG_INDEX_DENSITY(dim, phase))[i];
            own[0] = phase + 0.1 * cos(angle);
            for (int a = 1; a <= dim; a++)
                own[(size_t)a * n] = 0.2 * sin(angle + a + phase);
            rotate_as_planned(plan, own + n, n);
            own[(size_t)(dim + 1) * n] = inside ? 4 : 1;
        }
    }
    return BNDG_CONTINUE;
}

static void run_blast(const Rig *rig, CellPlan plan) {
    double gravity[BNDG_MAX_DIM] = {-1, rig->setup.axisymmetric ? 0 : 0.5, 0.3};
    rotate_as_planned(&plan, gravity, 1);
    CHECK_OK(bndg_model_set_gravity(rig->model, rig->dim, gravity));
    CHECK_OK(bndg_scheme_set_boundary(rig->scheme, "x_lower", BNDG_BOUNDARY_WALL, NULL));
    CHECK_OK(bndg_scheme_set_boundary(rig->scheme, "x_upper", BNDG_BOUNDARY_EXTRAPOLATE, NULL));
    CHECK_OK(bndg_field_set_primitive(rig->field, rotated_blast, &plan));
    rig_take_steps(rig, 3, 2e-4);
}

/* The nodes and the velocities of a box, rotated, and moved a little into their elements. */
static void check_against_box(const Rig *box, const Rig *cells) {
    const size_t n = box->nodes, each = box->element_nodes;
    double *expected = rig_values(box, BNDG_PRIMITIVE), *x = scratch_array(n * BNDG_MAX_DIM);
    memcpy(x, box->x, n * (size_t)box->dim * sizeof *x);
    for (size_t i = 0; i < n; i++) {
        for (int a = 0; a < box->dim; a++) {
            const double *own = variable(box->x, n, a) + i / each * each;
            variable(x, n, a)[i] += 1e-9 * (own[0] + own[each - 1] - 2 * own[i % each]);
        }
        rotate_as_planned(cells->setup.cells, x + i, n);
        for (int phase = 1; phase <= 2; phase++)
            rotate_as_planned(cells->setup.cells,
                              variable(expected, n, BNDG_INDEX_VELOCITY(box->dim, phase, 0)) + i,
                              n);
    }
    const double *found = rig_values(cells, BNDG_PRIMITIVE);
    double worst = 0;
    for (size_t i = 0; i < n; i++) {
        size_t element = 0;
        double position[BNDG_MAX_DIM] = {x[i], x[n + i], x[2 * n + i]}, reference[BNDG_MAX_DIM];
        CHECK(bndgi_mesh_locate(cells->mesh, position, &element, reference) == LOCATION_HERE);
        size_t node = element * each;
        for (size_t a = 0, stride = 1; a < (size_t)box->dim;
             a++, stride *= (size_t)box->setup.degree + 1)
            for (const double *s = bndg_basis_nodes(box->basis); *s < reference[a] - 1e-6; s++)
                node += stride;
        for (size_t v = 0; v < box->variables; v++)
            worst = larger(worst, fabs(found[v * n + node] - expected[v * n + i]));
        CHECK_NEAR(cells->weights[node], box->weights[i], 1e-14);
    }
    CHECK_AT_MOST(worst, 1e-11);
}

TEST(a_box_of_shuffled_and_turned_cells_gives_the_result_of_the_box_and_rotates_with_it) {
    for (int i = 0; i < 15 * SCHEMES; i++) {
        const int kind = i / SCHEMES % 5, dim = kind < 3 ? 2 : 3;
        const CellPlan plan = {.dim = dim,
                               .order = 1 + i % 2,
                               .blocks = {4, 3, 2},
                               .angle = kind == 2 || kind == 4 ? 0.9 : 0};
        Setup setup = {.dim = dim,
                       .degree = 1 + i / SCHEMES / 5,
                       .elements = {4, 3, 2},
                       .bounded = true,
                       .axisymmetric = kind == 0,
                       .isa = widest_isa()};
        Rig box = create(setup, (Scheme)(i % SCHEMES));
        setup.cells = &plan;
        Rig cells = create(setup, (Scheme)(i % SCHEMES));
        run_blast(&box, (CellPlan){.dim = dim});
        run_blast(&cells, plan);
        CHECK_NEAR(rig_time_step(&cells) / rig_time_step(&box), 1, kind == 0 ? 0.2 : 1e-10);
        check_against_box(&box, &cells);
        rig_destroy(&cells);
        rig_destroy(&box);
    }
}

/* A rotation gives the cells other axes. So does a mirror, which is why a flow on a symmetric mesh
 * stays symmetric only if this holds. The bound is that of the test above. */
TEST(skewed_cells_give_a_result_that_rotates_with_them) {
    enum {
        POINTS = 40
    };
    for (int i = 0; i < 2 * SCHEMES; i++) {
        double pressures[2][POINTS];
        for (int turned = 0; turned < 2; turned++) {
            CellPlan plan = TWISTED[i / SCHEMES];
            plan.angle = turned ? 2.2 : 0;
            Rig rig =
                create((Setup){.cells = &plan, .degree = 3, .bounded = true, .isa = widest_isa()},
                       (Scheme)(i % SCHEMES));
            double x[BNDG_MAX_DIM * POINTS];
            random_seed(1);
            for (size_t j = 0; j < COUNT(x); j++)
                x[j] = random_uniform(0.1, 0.9);
            for (size_t j = 0; j < POINTS; j++)
                rotate_as_planned(&plan, x + j, POINTS);
            run_blast(&rig, plan);
            CHECK_OK(bndg_field_sample(rig.field, BNDG_PRESSURE, POINTS, x, pressures[turned]));
            rig_destroy(&rig);
        }
        CHECK_AT_MOST(largest_difference(POINTS, pressures[0], pressures[1]), 1e-11);
    }
}

/* ---- Order ---- */

static const double WAVE_SPEEDS[] = {1, -0.5, 0.25};

static double carried_wave(int dim, size_t n, const double *x, double time) {
    double angle = 0;
    for (int a = 0; a < dim; a++)
        angle += 2 * M_PI * (x[(size_t)a * n] - WAVE_SPEEDS[a] * time);
    return 0.5 + 0.25 * sin(angle);
}

static double wave_error(CellPlan plan, int degree, Scheme scheme) {
    const double end = plan.dim == 2 ? 0.05 : 0.1;
    Rig rig = create((Setup){.cells = &plan, .degree = degree, .isa = widest_isa()}, scheme);
    double *states = stream(&rig, 0, 0), error = 0;
    for (int phase = 1; phase <= 2; phase++)
        for (int a = 0; a < rig.dim && a < BNDG_MAX_DIM; a++)
            fill_variable(states, rig.nodes, BNDG_INDEX_VELOCITY(rig.dim, phase, a),
                          WAVE_SPEEDS[a]);
    for (size_t i = 0; i < rig.nodes; i++)
        states[i] = carried_wave(rig.dim, rig.nodes, rig.x + i, 0);
    rig_remove_safeguards(&rig);
    rig_set_primitive(&rig, states);
    rig_advance(&rig, end);
    const double *after = rig_values(&rig, BNDG_PRIMITIVE);
    for (size_t i = 0; i < rig.nodes; i++)
        error +=
            rig.weights[i] * pow(after[i] - carried_wave(rig.dim, rig.nodes, rig.x + i, end), 2);
    rig_destroy(&rig);
    return sqrt(error);
}

/* The cells of a split simplex never become parallelograms, which costs the collocation one order.
 * The 3D meshes are too coarse to show more than p + 1/2. */
TEST(curved_meshes_converge_with_order_p_plus_1) {
    const struct {
        int dim, degree;
        size_t coarse, fine;
        bool simplices;
        Scheme scheme;
    } cases[] = {{2, 2, 16, 24, false, EQUILIBRIUM},
                 {2, 3, 12, 18, false, ROBUST},
                 {2, 4, 8, 12, false, PAPER},
                 {3, 3, 5, 8, false, EQUILIBRIUM},
                 {2, 3, 4, 8, true, EQUILIBRIUM}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        double errors[2];
        for (int k = 0; k < 2; k++) {
            const size_t n = k == 0 ? cases[i].coarse : cases[i].fine;
            errors[k] =
                wave_error((CellPlan){cases[i].dim, 3, {n, n, n}, cases[i].simplices, 0.2, 0.1, 0},
                           cases[i].degree, cases[i].scheme);
        }
        const double order =
            log(errors[0] / errors[1]) / log((double)cases[i].fine / (double)cases[i].coarse);
        CHECK_NEAR(order, cases[i].degree + !cases[i].simplices, cases[i].dim == 2 ? 0.35 : 0.5);
    }
}

/* ---- Callbacks ---- */

TEST(a_hosts_wall_and_volume_flux_match_the_built_in_ones_on_curved_meshes) {
    Setup setup = {.bounded = true};
    Scheme scheme;
    for (int i = 0; sweep_twisted(i, &setup, &scheme); i += SCHEMES) {
        Rig rig = create(setup, ROBUST);
        rig_set_walls(&rig);
        rig_set_primitive(&rig, rig_blast_states(&rig));
        const double *expected = rig_rate(&rig);
        bndg_flux *own = create_flux(rig.model, BNDG_FLUX_ENTROPY_CONSERVATIVE), *custom = NULL;
        Host wall = {0}, flux = {.part = own};
        CHECK_OK(bndg_flux_create_custom(&custom, rig.model, host_flux, &flux));
        CHECK_OK(bndg_scheme_set_volume_flux(rig.scheme, custom));
        CHECK_OK(bndg_scheme_set_custom_boundary(rig.scheme, NULL, host_wall, &wall));
        CHECK_AT_MOST(relative_difference(rig.size, rig_rate(&rig), expected), 1e-11);
        bndg_flux_destroy(custom);
        bndg_flux_destroy(own);
        rig_destroy(&rig);
    }
}

static bndg_reply middle_half(void *context, size_t n, const double *x, int *inside) {
    (void)context;
    for (size_t i = 0; i < n; i++)
        inside[i] = (x[i] > 0.25) != (x[i] > 0.75);
    return BNDG_CONTINUE;
}

static double mass_gain(const Rig *rig, const char *inlet, const double *jet) {
    CHECK_OK(bndg_scheme_set_boundary(rig->scheme, inlet, BNDG_BOUNDARY_STATE, jet));
    const double *rate = variable(rig_rate(rig), rig->nodes, BNDG_INDEX_MASS(2, 1));
    double gain = 0;
    for (size_t i = 0; i < rig->nodes; i++)
        gain += rig->weights[i] * rate[i];
    return gain;
}

/* The patch is half of the floor, and some batches meet both it and the wall. */
TEST(mass_enters_through_a_patch_and_not_through_the_wall_around_it) {
    for (int k = 0; k < 4; k++) {
        const CellPlan plan = {.dim = 2, .order = 1, .blocks = {8, 1}};
        Rig rig = create((Setup){.dim = 2,
                                 .degree = 3,
                                 .elements = {8, 1},
                                 .cells = k % 2 ? &plan : NULL,
                                 .bounded = true,
                                 .patch = middle_half,
                                 .isa = k / 2 ? widest_isa() : BNDG_ISA_BASELINE},
                         ROBUST);
        const double *rest = stream(&rig, 0, 0);
        double *jet = transposed(rig.variables, rig.nodes, rest);
        for (int phase = 1; phase <= 2; phase++)
            jet[BNDG_INDEX_VELOCITY(2, phase, 1)] = 1;
        rig_set_walls(&rig);
        rig_set_primitive(&rig, rest);
        const double through_patch = mass_gain(&rig, "patch", jet);
        CHECK_NEAR(through_patch / mass_gain(&rig, "y_lower", jet), 0.5, 1e-13);
        rig_destroy(&rig);
    }
}

/* Adds x, y and z to the first three variables. */
static bndg_reply position_source(void *context, int dim, size_t n, double time, const double *x,
                                  const double *conserved, double *rate) {
    (void)context, (void)time, (void)conserved;
    memcpy(rate, x, n * (size_t)dim * sizeof *x);
    return BNDG_CONTINUE;
}

TEST(callbacks_get_the_positions_of_curved_nodes) {
    for (size_t i = 0; i < COUNT(TWISTED); i++) {
        Rig rig = create((Setup){.cells = &TWISTED[i], .degree = 3, .isa = widest_isa()}, ROBUST);
        rig_set_primitive(&rig, stream(&rig, 0, 0));
        CHECK_OK(bndg_scheme_set_source(rig.scheme, position_source, NULL));
        CHECK_AT_MOST(largest_difference(rig.nodes * (size_t)rig.dim, rig_rate(&rig), rig.x),
                      1e-10);
        rig_destroy(&rig);
    }
}
