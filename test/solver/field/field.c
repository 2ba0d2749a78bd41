/* Values into and out of a field. */
#include "support/rig.h"

TEST(values_come_back_in_any_range_of_elements) {
    Setup setup = {0};
    for (int i = 0; sweep(i, &setup); i++) {
        if (setup.closure != BNDG_CHI_ZERO)
            continue;
        Rig rig = rig_create(&setup);
        const double *primitive = random_states(rig.dim, rig.nodes, 1);
        const double *conserved =
            converted(rig.model, rig.dim, rig.nodes, BNDG_PRIMITIVE, primitive, BNDG_CONSERVED);
        CHECK_OK(bndg_field_set_values(rig.field, BNDG_CONSERVED, conserved));
        CHECK_AT_MOST(relative_difference(rig.size, rig_values(&rig, BNDG_PRIMITIVE), primitive),
                      1e-13);
        const size_t first = rig.elements / 3, count = (rig.elements + 1) / 2;
        const size_t n = count * rig.element_nodes;
        double *part = scratch_array(n * rig.variables);
        CHECK_OK(bndg_field_get_values(rig.field, BNDG_CONSERVED, first, count, part));
        for (int v = 0; v < (int)rig.variables; v++)
            CHECK(largest_difference(n, variable(part, n, v),
                                     variable(conserved, rig.nodes, v) +
                                         first * rig.element_nodes) == 0);
        rig_destroy(&rig);
    }
}

static bndg_reply jump_in_the_middle(void *context, int dim, size_t n, const double *x,
                                     double *primitive) {
    const int axis = *(const int *)context;
    for (size_t i = 0; i < n; i++) {
        primitive[i] = variable(x, n, axis)[i] < 0.5 ? 0.2 : 0.8;
        for (int phase = 1; phase <= 2; phase++) {
            variable(primitive, n, BNDG_INDEX_DENSITY(dim, phase))[i] = 1;
            variable(primitive, n, BNDG_INDEX_PRESSURE(dim, phase))[i] = 1;
        }
    }
    return BNDG_CONTINUE;
}

TEST(a_jump_on_a_face_stays_sharp) {
    for (int axis = 0; axis < BNDG_MAX_DIM; axis++) {
        Rig rig = rig_create(&(Setup){.dim = 3, .degree = 2, .elements = {6, 2, 10}});
        CHECK_OK(bndg_field_set_primitive(rig.field, jump_in_the_middle, &axis));
        const double *alpha = rig_values(&rig, BNDG_PRIMITIVE);
        for (size_t k = 0; k < rig.nodes; k++) {
            const size_t centre = k - k % rig.element_nodes + rig.element_nodes / 2;
            CHECK(alpha[k] == (variable(rig.x, rig.nodes, axis)[centre] < 0.5 ? 0.2 : 0.8));
        }
        rig_destroy(&rig);
    }
}

TEST(inadmissible_values_leave_the_field_as_it_was) {
    Rig rig = rig_create(&(Setup){.dim = 2, .degree = 3, .elements = {9, 7}});
    rig_set_primitive(&rig, rig_smooth_states(&rig));
    const double *before = rig_values(&rig, BNDG_CONSERVED);
    double *states = random_states(2, rig.nodes, 1);
    variable(states, rig.nodes, BNDG_INDEX_PRESSURE(2, 2))[61 * rig.element_nodes + 5] = -3;
    const bndg_status status = bndg_field_set_values(rig.field, BNDG_PRIMITIVE, states);
    CHECK_ERROR(status, BNDG_ERROR_INADMISSIBLE, "element 61");
    CHECK_ERROR(status, BNDG_ERROR_INADMISSIBLE, "phase 2");
    CHECK(largest_difference(rig.size, rig_values(&rig, BNDG_CONSERVED), before) == 0);
    rig_destroy(&rig);
}

/* Fine until the last element, where it replies as told, with a NaN. */
static bndg_reply spoilt(void *reply, int dim, size_t n, const double *x, double *primitive) {
    int axis = 0;
    CHECK(largest(n * (size_t)BNDG_VARIABLES(dim), primitive) == 0);
    jump_in_the_middle(&axis, dim, n, x, primitive);
    if (x[n - 1] < 0.9995)
        return BNDG_CONTINUE;
    variable(primitive, n, BNDG_INDEX_DENSITY(dim, 1))[n - 1] = NAN;
    return *(const bndg_reply *)reply;
}

TEST(initial_data_that_fail_leave_the_field_as_it_was) {
    bndg_reply replies[] = {BNDG_FAIL, BNDG_RETRY, BNDG_STOP}, silent = BNDG_CONTINUE;
    Rig rig = rig_create(&(Setup){.dim = 1, .degree = 3, .elements = {1000}, .bounded = true});
    rig_set_primitive(&rig, rig_smooth_states(&rig));
    const double *before = rig_rate(&rig);
    for (size_t r = 0; r < COUNT(replies); r++)
        CHECK_ERROR(bndg_field_set_primitive(rig.field, spoilt, &replies[r]), BNDG_ERROR_CALLBACK,
                    "host");
    CHECK_ERROR(bndg_field_set_primitive(rig.field, spoilt, &silent), BNDG_ERROR_INADMISSIBLE,
                "element 999");
    CHECK(largest_difference(rig.size, rig_rate(&rig), before) == 0);
    rig_destroy(&rig);
}

/* A uniform state is steady only if the far field is that state. */
TEST(the_far_field_is_that_of_the_initial_data) {
    const double other[7] = {0.2, 1, 0, 1.1, 1, 0, 1};
    int axis = 0;
    Rig rig = rig_create(&(Setup){.dim = 1, .degree = 2, .elements = {4}, .bounded = true});
    rig_set_primitive(&rig, uniform_states(1, rig.nodes, other));
    CHECK_OK(bndg_field_set_primitive(rig.field, jump_in_the_middle, &axis));
    CHECK_NEAR(variable(rig_rate(&rig), rig.nodes, 1)[0], 0, 1e-13);
    rig_set_primitive(&rig, uniform_states(1, rig.nodes, other));
    CHECK(variable(rig_rate(&rig), rig.nodes, 1)[0] < -0.01);
    rig_destroy(&rig);
}

TEST(the_quadrature_of_the_nodes_is_exact_to_its_degree) {
    Setup setup = {0};
    for (int i = 0; sweep(i, &setup); i++) {
        if (setup.closure != BNDG_CHI_ZERO || setup.isa != BNDG_ISA_BASELINE)
            continue;
        Rig rig = rig_create(&setup);
        double sum = 0;
        for (size_t k = 0; k < rig.nodes; k++) {
            double term = rig.weights[k];
            for (int axis = 0; axis < rig.dim; axis++)
                term *= 2 * setup.degree *
                        pow(variable(rig.x, rig.nodes, axis)[k], 2 * setup.degree - 1);
            sum += term;
        }
        CHECK_NEAR(sum, 1, 1e-13);
        rig_destroy(&rig);
    }
}

TEST(new_values_keep_the_time) {
    int axis = 0;
    Rig rig = rig_create(&(Setup){.dim = 1, .degree = 1, .elements = {2}});
    CHECK_OK(bndg_field_set_time(rig.field, -2.5));
    for (int round = 0; round < 2; round++) {
        CHECK_OK(bndg_field_set_primitive(rig.field, jump_in_the_middle, &axis));
        rig_set_primitive(&rig, rig_smooth_states(&rig));
        CHECK(bndg_field_time(rig.field) == -2.5);
    }
    rig_destroy(&rig);
}

TEST(a_pressure_that_rounding_would_lose_is_refused) {
    const double state[7] = {0.5, 1, 0, 1, 1, 0x1p40, 1};
    Rig rig = rig_create(&(Setup){.dim = 1, .degree = 1, .elements = {2}});
    CHECK_ERROR(bndg_field_set_values(rig.field, BNDG_PRIMITIVE, uniform_states(1, 4, state)),
                BNDG_ERROR_INADMISSIBLE, "phase 2");
    rig_destroy(&rig);
}
