/* Smooth flow on refined meshes. */
#include "kernels/diffusion/transport.h"
#include "kernels/equilibrium/gas_liquid.h"
#include "solver/adapter/scatter.h"

/* alpha1 and the densities are carried by a uniform stream. */
static double wave_value(int dim, int v, const double *x, size_t stride, double time) {
    double angle = v;
    for (int a = 0; a < dim; a++)
        angle += 2 * M_PI * (x[(size_t)a * stride] - time / (1 + a));
    if (v == 0)
        return 0.5 + 0.1 * sin(angle);
    const int place = (v - 1) % (dim + 2);
    return place == 0 ? 1 + 0.1 * sin(angle) : place <= dim ? 1.0 / place : 1;
}

static double *wave_states(const Rig *rig, double time) {
    double *states = scratch_array(rig->size);
    for (size_t i = 0; i < rig->size; i++)
        states[i] =
            wave_value(rig->dim, (int)(i / rig->nodes), rig->x + i % rig->nodes, rig->nodes, time);
    return states;
}

static double wave_error(const Rig *rig, double time) {
    const double *found = rig_values(rig, BNDG_PRIMITIVE), *exact = wave_states(rig, time);
    double sum = 0;
    for (size_t i = 0; i < rig->size; i++)
        sum += rig->weights[i % rig->nodes] * pow(found[i] - exact[i], 2);
    return sqrt(sum);
}

/* Every other root, so that the share of the faces that hang does not fall with their size. */
static bndg_reply halve_alternate_roots(void *context, const bndg_field *field, size_t elements,
                                        int *levels) {
    (void)field;
    for (size_t e = 0; e < elements; e++) {
        size_t label = 0;
        CHECK_OK(bndg_mesh_get_labels(bndg_scheme_mesh(context), e, 1, &label));
        levels[e] = (int)(label % 2);
    }
    return BNDG_CONTINUE;
}

typedef struct {
    int dim, degree;
    size_t elements;
    bool curved, equilibrium;
} Study;

/* With `adapting`, the mesh changes at random before each step. */
static double study_error(Study study, size_t elements, bool adapting) {
    const double end = 0.05;
    const CellPlan cells = {study.dim, 2, {elements, elements, elements}, false, 0.1, 0.05, 0};
    const Setup setup = {.dim = study.dim,
                         .degree = study.degree,
                         .elements = {elements, elements, elements},
                         .cells = study.curved ? &cells : NULL,
                         .isa = widest_isa()};
    Rig rig = study.equilibrium ? in_equilibrium(rig_create(&setup)) : rig_create(&setup);
    CHECK_OK(bndg_scheme_set_indicator(rig.scheme, BNDG_INDICATOR_NONE));
    CHECK_OK(bndg_scheme_set_limiter(rig.scheme, NULL));
    rig_scatter(&rig, 1);
    if (!adapting)
        CHECK_OK(bndg_adapter_set_criterion(rig.adapter, halve_alternate_roots, rig.scheme));
    rig_set_primitive(&rig, wave_states(&rig, 0));
    rig_adapt(&rig);
    rig_set_primitive(&rig, wave_states(&rig, 0));
    CHECK(run_rig(&rig, BNDG_SSPRK104, end, 1000).status == BNDG_OK);
    rig_measure(&rig);
    const double error = wave_error(&rig, end);
    rig_destroy(&rig);
    return error;
}

static void check_order(Study study, bool adapting) {
    const double order = log2(study_error(study, study.elements, adapting) /
                              study_error(study, 2 * study.elements, adapting));
    check_that(order > study.degree + 0.6, __FILE__, __LINE__, "the order is %g", order);
}

TEST(smooth_flow_through_hanging_faces_keeps_order_p_plus_1) {
    static const Study studies[] = {
        {2, 1, 24, false, false}, {2, 2, 10, false, true}, {2, 3, 8, true, false}};
    for (size_t i = 0; i < COUNT(studies); i++)
        check_order(studies[i], false);
}

TEST(smooth_flow_keeps_its_order_while_the_mesh_changes) {
    check_order((Study){1, 3, 16, false, false}, true);
    check_order((Study){2, 3, 10, true, true}, true);
}

/* v = A sin(2 pi x) in two like phases, which falls by exp(-4 pi^2 t viscosity / rho). */
static double *shear_states(const Rig *rig, double amplitude) {
    double *states = resting_states(rig, 0.5);
    fill_variable(states, rig->nodes, BNDG_INDEX_DENSITY(2, 2), 1);
    for (size_t i = 0; i < rig->nodes; i++)
        velocities(rig, states, 1, 1)[i] = velocities(rig, states, 2, 1)[i] =
            amplitude * sin(2 * M_PI * rig->x[i]);
    return states;
}

static double shear_error(int degree, size_t elements) {
    const double viscosity = 0.05, end = 0.1, amplitude = 1e-5;
    const CellPlan cells = {2, 2, {elements, 2}, false, 0, 0, 0};
    Rig rig = in_equilibrium(
        rig_create(&(Setup){.dim = 2, .degree = degree, .cells = &cells, .isa = widest_isa()}));
    set_transport(rig.model, (Transport){{viscosity, viscosity}, {0, 0}});
    CHECK_OK(bndg_scheme_set_indicator(rig.scheme, BNDG_INDICATOR_NONE));
    rig_scatter(&rig, 1);
    CHECK_OK(bndg_adapter_set_criterion(rig.adapter, halve_alternate_roots, rig.scheme));
    rig_set_primitive(&rig, shear_states(&rig, 0));
    rig_adapt(&rig);
    rig_set_primitive(&rig, shear_states(&rig, amplitude));
    advance_automatically(&rig, end);
    const double *exact = shear_states(&rig, amplitude * exp(-4 * M_PI * M_PI * viscosity * end));
    const double error =
        largest_difference(rig.nodes, velocities(&rig, rig_values(&rig, BNDG_PRIMITIVE), 1, 1),
                           velocities(&rig, exact, 1, 1));
    rig_destroy(&rig);
    return error / amplitude;
}

TEST(a_shear_wave_decays_through_hanging_faces_with_order_p_plus_1) {
    for (int degree = 2; degree <= 3; degree++) {
        const double order = log2(shear_error(degree, 4) / shear_error(degree, 8));
        check_that(order > degree + 0.6, __FILE__, __LINE__, "the order is %g", order);
    }
}

/* Conserved variables that are polynomials of the degree along each axis. */
static double *polynomial_states(const Rig *rig) {
    double *states = converted(rig->model, rig->dim, rig->nodes, BNDG_PRIMITIVE,
                               random_states(rig->dim, rig->nodes, 0), BNDG_CONSERVED);
    for (size_t i = 0; i < rig->size; i++) {
        const size_t v = i / rig->nodes;
        double product = 0.02;
        for (int a = 0; a < rig->dim; a++)
            product *= pow(variable(rig->x, rig->nodes, a)[i % rig->nodes] - 0.1 * (double)v,
                           rig->setup.degree);
        states[i] *= 1 + product;
    }
    return states;
}

TEST(halving_and_merging_keep_a_polynomial_of_the_degree) {
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(3 * i, &setup); i++) {
        setup.axisymmetric = setup.dim == 2 && i % 2 == 1;
        Rig rig = rig_create(&setup);
        CHECK_OK(bndg_scheme_set_limiter(rig.scheme, NULL));
        CHECK_OK(bndg_field_set_values(rig.field, BNDG_CONSERVED, polynomial_states(&rig)));
        rig_scatter(&rig, 2);
        for (int round = 0; round < 4; round++)
            rig_adapt(&rig);
        /* On the axis the volumes of the nodes miss the integral, which is kept. */
        CHECK_AT_MOST(
            largest_difference(rig.size, rig_values(&rig, BNDG_CONSERVED), polynomial_states(&rig)),
            setup.axisymmetric ? 1e-4 : 1e-13);
        rig_destroy(&rig);
    }
}

/* The scheme carries such an alpha1 without error, however the sides of a hanging face are turned.
 */
TEST(hanging_faces_carry_a_polynomial_exactly_in_3d) {
    static const CellPlan cells = {3, 1, {2, 2, 2}, false, 0, 0, 0};
    for (int i = 0; i < 4; i++) {
        Rig rig = rig_create(&(Setup){.dim = 3,
                                      .degree = 2 + i / 2,
                                      .elements = {2, 2, 2},
                                      .bounded = true,
                                      .cells = i % 2 ? &cells : NULL,
                                      .isa = widest_isa()});
        rig_remove_safeguards(&rig);
        rig_set_primitive(&rig, wave_states(&rig, 0));
        rig_scatter(&rig, 2);
        rig_adapt(&rig);
        rig_adapt(&rig);
        double *states = wave_states(&rig, 0), *expected = scratch_array(rig.nodes);
        const double *x = rig.x, *y = x + rig.nodes, *z = y + rig.nodes;
        for (size_t k = 0; k < rig.nodes; k++) {
            states[k] = 0.4 + 0.1 * (x[k] * x[k] * y[k] + y[k] * z[k] * z[k]);
            expected[k] =
                -0.1 * (2 * x[k] * y[k] + (x[k] * x[k] + z[k] * z[k]) / 2 + 2 * y[k] * z[k] / 3);
        }
        for (int phase = 1; phase <= 2; phase++)
            fill_variable(states, rig.nodes, BNDG_INDEX_DENSITY(3, phase), 1);
        /* A new field takes these as its far field too. */
        bndg_field_destroy(rig.field);
        CHECK_OK(bndg_field_create(&rig.field, rig.scheme));
        rig_set_primitive(&rig, states);
        CHECK_AT_MOST(largest_difference(rig.nodes, rig_rate(&rig), expected), 1e-12);
        rig_destroy(&rig);
    }
}
