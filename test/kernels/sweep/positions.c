/* Callbacks get the positions, normals and times that belong to their states. */
#include "support/hosts.h"
#include "support/rig.h"

#include <string.h>

static const double TIME = 1.75;

/* The fields here have this alpha1, so a state tells where it lies. */
static double alpha_at(int dim, size_t n, const double *x, size_t i) {
    double alpha = 0.1;
    for (int axis = 0; axis < dim; axis++)
        alpha += 0.1 * (1 + axis) * variable(x, n, axis)[i];
    return alpha;
}

static void check_positions(int dim, size_t n, const double *x, const double *states) {
    for (size_t i = 0; i < n; i++)
        CHECK_NEAR(states[i], alpha_at(dim, n, x, i), 1e-13);
}

static Rig create_graded_rig(const Setup *setup) {
    const Rig rig = rig_create(setup);
    double *states = random_states(rig.dim, rig.nodes, 0);
    for (size_t k = 0; k < rig.nodes; k++)
        states[k] = alpha_at(rig.dim, rig.nodes, rig.x, k);
    rig_set_primitive(&rig, states);
    CHECK_OK(bndg_field_set_time(rig.field, TIME));
    return rig;
}

static bndg_reply source(void *context, int dim, size_t n, double time, const double *x,
                         const double *conserved, double *rate) {
    (void)context;
    check_positions(dim, n, x, conserved);
    CHECK(largest(n * (size_t)BNDG_VARIABLES(dim), rate) == 0);
    for (int v = 0; v < BNDG_VARIABLES(dim); v++)
        for (size_t i = 0; i < n; i++)
            variable(rate, n, v)[i] = (v + time) * conserved[i];
    return BNDG_CONTINUE;
}

TEST(a_source_is_added_at_its_nodes_until_it_is_removed) {
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(i, &setup); i++) {
        Rig rig = create_graded_rig(&setup);
        const double *without = rig_rate(&rig);
        CHECK_OK(bndg_scheme_set_source(rig.scheme, source, NULL));
        const double *with = rig_rate(&rig);
        for (int v = 0; v < (int)rig.variables; v++)
            for (size_t k = 0; k < rig.nodes; k++)
                CHECK_NEAR(variable(with, rig.nodes, v)[k] - variable(without, rig.nodes, v)[k],
                           (v + TIME) * alpha_at(rig.dim, rig.nodes, rig.x, k), 1e-12);
        CHECK_OK(bndg_scheme_set_source(rig.scheme, NULL, NULL));
        CHECK(largest_difference(rig.size, rig_rate(&rig), without) == 0);
        rig_destroy(&rig);
    }
}

typedef struct {
    int axis;
    bool upper;
    size_t points;
} Side;

static bndg_reply mirror_inner(void *context, int dim, size_t n, double time, const double *x,
                               const double *normal, const double *inner, double *outer) {
    Side *side = context;
    side->points += n;
    CHECK(time == TIME);
    check_positions(dim, n, x, inner);
    for (size_t i = 0; i < n; i++) {
        CHECK_NEAR(variable(x, n, side->axis)[i], side->upper, 1e-14);
        for (int axis = 0; axis < dim; axis++)
            CHECK(variable(normal, n, axis)[i] == (axis != side->axis ? 0 : side->upper ? 1 : -1));
    }
    memcpy(outer, inner, n * (size_t)BNDG_VARIABLES(dim) * sizeof *outer);
    for (int phase = 1; phase <= 2; phase++)
        for (size_t i = 0; i < n; i++)
            outer[(size_t)BNDG_INDEX_MOMENTUM(dim, phase, side->axis) * n + i] *= -1;
    return BNDG_CONTINUE;
}

TEST(a_custom_boundary_gets_the_points_and_outward_normal_of_its_side) {
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(i, &setup); i++) {
        Rig rig = create_graded_rig(&setup);
        Side sides[2 * BNDG_MAX_DIM] = {0};
        for (int s = 0; s < 2 * rig.dim; s++) {
            const char *name = bndg_mesh_boundary_name(rig.mesh, s);
            sides[s] = (Side){name[0] - 'x', strstr(name, "upper") != NULL, 0};
            CHECK_OK(bndg_scheme_set_custom_boundary(rig.scheme, name, mirror_inner, &sides[s]));
        }
        const double *rate = rig_rate(&rig);
        for (int s = 0; s < 2 * rig.dim; s++)
            CHECK(sides[s].points > 0);
        CHECK_OK(bndg_scheme_set_boundary(rig.scheme, NULL, BNDG_BOUNDARY_WALL, NULL));
        sides[0].points = 0;
        CHECK_AT_MOST(largest_difference(rig.size, rig_rate(&rig), rate), 1e-12);
        CHECK(sides[0].points == 0);
        rig_destroy(&rig);
    }
}

static bndg_reply first_alpha(void *context, int dim, size_t elements, size_t nodes,
                              const double *x, const double *primitive, double *blending) {
    const Rig *rig = context;
    const size_t n = elements * nodes;
    CHECK(nodes == rig->element_nodes);
    check_positions(dim, n, x, primitive);
    CHECK_NEAR(variable(primitive, n, BNDG_INDEX_DENSITY(dim, 2))[n - 1], 1.8, 1e-14);
    for (size_t element = 0; element < elements; element++)
        blending[element] = primitive[element * nodes];
    return BNDG_CONTINUE;
}

/* A factor f gives (1 - f) times the DGSEM's rate plus f times the subcells'. */
TEST(a_custom_indicator_blends_each_element_by_its_factor) {
    static const double pure[2] = {0, 1};
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(i, &setup); i++) {
        Rig rig = create_graded_rig(&setup);
        const double *ends[2];
        for (int end = 0; end < 2; end++) {
            Host host = {.part = &pure[end]};
            CHECK_OK(bndg_scheme_set_custom_indicator(rig.scheme, host_indicator, &host));
            ends[end] = rig_rate(&rig);
        }
        CHECK(largest_difference(rig.size, ends[0], ends[1]) > 1e-4);
        CHECK_OK(bndg_scheme_set_custom_indicator(rig.scheme, first_alpha, &rig));
        const double *rate = rig_rate(&rig);
        for (size_t k = 0; k < rig.size; k++) {
            const size_t first = k % rig.nodes - k % rig.element_nodes;
            const double f = alpha_at(rig.dim, rig.nodes, rig.x, first);
            CHECK_NEAR(rate[k], (1 - f) * ends[0][k] + f * ends[1][k], 1e-11);
        }
        rig_destroy(&rig);
    }
}
