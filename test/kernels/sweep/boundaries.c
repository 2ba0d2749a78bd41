#include "support/rig.h"

typedef struct {
    int axis, phase;
    double direction; /* +1 or -1 */
    double stream;    /* the velocity of both phases along the axis */
} Pulse;

static const double AMPLITUDE = 1e-4, DENSITY = 1.2, PRESSURE = 1;

static double sound_speed(const Gas *gas) {
    return sqrt(gas->gamma * (PRESSURE + gas->p_inf) / (DENSITY * (1 - gas->b * DENSITY)));
}

/* A simple acoustic wave in the middle of the box. */
static void set_pulse(const Rig *rig, Pulse pulse) {
    const size_t n = rig->nodes;
    double *states = scratch_array(rig->size);
    fill_variable(states, n, BNDG_INDEX_ALPHA1, 0.4);
    for (int phase = 1; phase <= 2; phase++) {
        const double c = sound_speed(&rig->setup.gases[phase - 1]);
        for (size_t k = 0; k < n; k++) {
            const double distance = (variable(rig->x, n, pulse.axis)[k] - 0.5) / 0.12;
            const double dp = phase == pulse.phase ? AMPLITUDE * exp(-distance * distance) : 0;
            variable(states, n, BNDG_INDEX_DENSITY(rig->dim, phase))[k] = DENSITY + dp / (c * c);
            variable(states, n, BNDG_INDEX_VELOCITY(rig->dim, phase, pulse.axis))[k] =
                pulse.stream + pulse.direction * dp / (DENSITY * c);
            variable(states, n, BNDG_INDEX_PRESSURE(rig->dim, phase))[k] = PRESSURE + dp;
        }
    }
    rig_set_primitive(rig, states);
}

/* The largest pressure disturbance, as a share of the pulse, once that has travelled the length of
 * the box: an echo would be on its way back through the middle. */
static double echo(const Rig *rig, Pulse pulse) {
    const double c = sound_speed(&rig->setup.gases[pulse.phase - 1]);
    set_pulse(rig, pulse);
    rig_advance(rig, 1 / (c + pulse.direction * pulse.stream));
    const double *states = rig_values(rig, BNDG_PRIMITIVE);
    double worst = 0;
    for (int phase = 1; phase <= 2; phase++) {
        const double *p = variable(states, rig->nodes, BNDG_INDEX_PRESSURE(rig->dim, phase));
        for (size_t k = 0; k < rig->nodes; k++)
            worst = larger(worst, fabs(p[k] - PRESSURE) / AMPLITUDE);
    }
    return worst;
}

static Rig create_duct(Setup setup, int axis) {
    setup.degree = 3;
    setup.bounded = true;
    for (int a = 0; a < setup.dim; a++)
        setup.elements[a] = a == axis ? 12 : 1;
    const Rig rig = rig_create(&setup);
    for (int side = 0; side < bndg_mesh_boundaries(rig.mesh); side++) {
        const char *name = bndg_mesh_boundary_name(rig.mesh, side);
        if (name[0] != "xyz"[axis])
            CHECK_OK(bndg_scheme_set_boundary(rig.scheme, name, BNDG_BOUNDARY_WALL, NULL));
    }
    return rig;
}

TEST(an_acoustic_pulse_leaves_with_under_one_percent_reflected) {
    const bndg_isa widest = widest_isa();
    for (int i = 0; i < 24; i++) {
        const Pulse pulse = {
            .phase = 1 + i % 2, .direction = i / 2 % 2 ? 1 : -1, .stream = i / 4 % 2 ? 0.3 : 0};
        const Setup setup = {.dim = 1,
                             .closure = (bndg_closure)(i % 3),
                             .preset = i < 12 ? BNDG_PRESET_ROBUST : BNDG_PRESET_PAPER,
                             .gases = i / 8 == 1 ? NOBLE_ABEL_GASES : STIFFENED_GASES,
                             .isa = (bndg_isa)(i / 3 % ((int)widest + 1))};
        Rig rig = create_duct(setup, 0);
        CHECK_AT_MOST(echo(&rig, pulse), 0.01);
        rig_destroy(&rig);
    }
}

TEST(an_acoustic_pulse_leaves_along_each_axis) {
    const bndg_isa isa = widest_isa();
    for (int dim = 2; dim <= BNDG_MAX_DIM; dim++) {
        for (int axis = 0; axis < dim; axis++) {
            Rig rig = create_duct((Setup){.dim = dim, .isa = isa}, axis);
            CHECK_AT_MOST(echo(&rig, (Pulse){axis, 2, axis % 2 ? -1 : 1, 0}), 0.01);
            rig_destroy(&rig);
        }
    }
}

TEST(a_wall_returns_the_whole_pulse) {
    for (int i = 0; i < 4; i++) {
        Rig rig = create_duct((Setup){.dim = 1, .preset = (bndg_preset)(i / 2)}, 0);
        rig_set_walls(&rig);
        CHECK_NEAR(echo(&rig, (Pulse){0, 1 + i % 2, 1, 0}), 1, 0.02);
        rig_destroy(&rig);
    }
}

/* The flow is faster than sound in both phases, so that nothing returns from the outlet. */
TEST(an_inflow_fills_the_box_with_its_state) {
    const double initial[7] = {0.4, 1, 6, 1, 2, 6, 1},
                 inflow[7] = {0.6, 1.2, 6.2, 1.1, 1.8, 6.2, 1.1};
    for (int i = 0; i < 4; i++) {
        Rig rig = create_duct((Setup){.dim = 1, .preset = (bndg_preset)(i / 2)}, 0);
        CHECK_OK(bndg_scheme_set_boundary(rig.scheme, "x_lower",
                                          i % 2 ? BNDG_BOUNDARY_STATE : BNDG_BOUNDARY_NONREFLECTING,
                                          inflow));
        CHECK_OK(bndg_scheme_set_boundary(rig.scheme, "x_upper", BNDG_BOUNDARY_EXTRAPOLATE, NULL));
        rig_set_primitive(&rig, uniform_states(1, rig.nodes, initial));
        rig_advance(&rig, 1);
        const double *states = uniform_states(1, rig.nodes, inflow);
        CHECK_AT_MOST(largest_difference(rig.size, rig_values(&rig, BNDG_PRIMITIVE), states), 1e-4);
        rig_destroy(&rig);
    }
}

/* The flow is slower than sound, and only the contacts that enter differ from the inner state. The
 * bound is 1% of their jumps in density. */
TEST(a_nonreflecting_inlet_lets_in_the_far_fields_fluid) {
    for (int i = 0; i < 4; i++) {
        const double u = i % 2 ? 0.5 : -0.5;
        const double initial[7] = {0.4, 1, u, 1, 2, u, 1}, far[7] = {0.6, 1.3, u, 1, 1.7, u, 1};
        Rig rig = create_duct((Setup){.dim = 1, .preset = (bndg_preset)(i / 2)}, 0);
        CHECK_OK(bndg_scheme_set_boundary(rig.scheme, NULL, BNDG_BOUNDARY_NONREFLECTING, far));
        rig_set_primitive(&rig, uniform_states(1, rig.nodes, initial));
        rig_advance(&rig, 1);
        const double *states = transposed(7, rig.nodes, rig_values(&rig, BNDG_PRIMITIVE));
        const double *first = states, *last = states + 7 * (rig.nodes - 1);
        CHECK_AT_MOST(largest_difference(7, u > 0 ? first : last, far), 0.003);
        CHECK_AT_MOST(largest_difference(7, u > 0 ? last : first, initial), 0.003);
        rig_destroy(&rig);
    }
}

/* At Mach 1.5 in air, the shock's jumps are by Rankine and Hugoniot, and the flow behind it is slow
 * enough for an echo to come back. */
TEST(a_shock_leaves_with_under_one_percent_reflected) {
    static const Gas air[2] = {{.gamma = 1.4, .cv = 1}, {.gamma = 1.4, .cv = 1}};
    const double mach = 1.5, m2 = mach * mach, p = 1 + 7 * (m2 - 1) / 6;
    const double ahead[3] = {1.4, 0, 1},
                 behind[3] = {1.4 * 6 * m2 / (m2 + 5), 5 * (m2 - 1) / (6 * mach), p};
    Rig rig = rig_create(
        &(Setup){.dim = 1, .degree = 3, .elements = {24}, .bounded = true, .gases = air});
    double *states = scratch_array(rig.size);
    fill_variable(states, rig.nodes, BNDG_INDEX_ALPHA1, 0.4);
    for (int v = 0; v < 6; v++)
        for (size_t k = 0; k < rig.nodes; k++)
            variable(states, rig.nodes, 1 + v)[k] = (k < rig.nodes / 2 ? behind : ahead)[v % 3];
    rig_set_primitive(&rig, states);
    rig_advance(&rig, 1.3);
    double lowest = 0, highest = 0;
    CHECK_OK(bndg_field_get_range(rig.field, BNDG_PRESSURE, &lowest, &highest));
    CHECK_AT_MOST(larger(highest - p, p - lowest) / (p - 1), 0.01);
    rig_destroy(&rig);
}
