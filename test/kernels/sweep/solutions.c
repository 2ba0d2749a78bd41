/* Flows whose solution is known: steady ones, and those that a symmetry fixes. */
#include "support/rig.h"

TEST(a_free_stream_is_steady) {
    Setup setup = {0};
    for (int i = 0; sweep(i, &setup); i++) {
        setup.bounded = i / 2 % 2 == 1;
        setup.gases = i / 4 % 2 == 0 ? STIFFENED_GASES : NOBLE_ABEL_GASES;
        setup.preset = i % 2 == 0 ? BNDG_PRESET_ROBUST : BNDG_PRESET_PAPER;
        Rig rig = rig_create(&setup);
        rig_set_primitive(&rig, random_states(rig.dim, rig.nodes, 0));
        CHECK_AT_MOST(largest(rig.size, rig_rate(&rig)) * rig_time_step(&rig), 1e-14);
        rig_destroy(&rig);
    }
}

/* Random volume fractions in a fluid of one velocity and one pressure. */
static double *interface_states(const Rig *rig, double speed) {
    double *states = random_states(rig->dim, rig->nodes, 0);
    for (size_t k = 0; k < rig->nodes; k++)
        states[k] = random_uniform(0.2, 0.8);
    for (int phase = 1; phase <= 2; phase++) {
        fill_variable(states, rig->nodes, BNDG_INDEX_PRESSURE(rig->dim, phase), 1.5);
        for (int axis = 0; axis < rig->dim; axis++)
            fill_variable(states, rig->nodes, BNDG_INDEX_VELOCITY(rig->dim, phase, axis),
                          speed / (1 + axis));
    }
    return states;
}

static void check_only_alpha_changes(Setup setup, double speed) {
    for (int variant = 0; variant < 4; variant++) {
        setup.preset = variant % 2 == 0 ? BNDG_PRESET_ROBUST : BNDG_PRESET_PAPER;
        setup.gases = variant < 2 ? STIFFENED_GASES : NOBLE_ABEL_GASES;
        Rig rig = rig_create(&setup);
        const double *before = interface_states(&rig, speed);
        rig_set_walls(&rig);
        rig_set_primitive(&rig, before);
        rig_advance(&rig, 5 * rig_time_step(&rig));
        const double *after = rig_values(&rig, BNDG_PRIMITIVE);
        CHECK_AT_MOST(
            largest_difference(rig.size - rig.nodes, after + rig.nodes, before + rig.nodes), 1e-12);
        if (speed != 0)
            CHECK(largest_difference(rig.nodes, after, before) > 1e-3);
        else if (setup.preset == BNDG_PRESET_PAPER)
            CHECK_AT_MOST(largest_difference(rig.nodes, after, before), 1e-13);
        rig_destroy(&rig);
    }
}

TEST(a_closed_box_at_rest_with_varying_alpha_stays_at_rest) {
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(i, &setup); i++)
        check_only_alpha_changes(setup, 0);
}

TEST(an_axisymmetric_fluid_at_rest_stays_at_rest) {
    Setup setup = {.bounded = true, .axisymmetric = true};
    for (int i = 0; short_sweep(i, &setup); i++)
        if (setup.dim == 2)
            check_only_alpha_changes(setup, 0);
}

TEST(moving_interfaces_keep_density_velocity_and_pressure) {
    Setup setup = {0};
    for (int i = 0; short_sweep(i, &setup); i++)
        check_only_alpha_changes(setup, 0.8);
}

/* The states of a 1D rig, laid along one axis of another rig. */
static double *extruded(const Rig *line, const double *states, const Rig *box, int axis) {
    const size_t n = line->element_nodes;
    size_t node_stride = 1, element_stride = 1;
    for (int a = 0; a < axis; a++) {
        node_stride *= n;
        element_stride *= box->setup.elements[a];
    }
    double *result = scratch_array(box->size);
    for (size_t k = 0; k < box->nodes; k++) {
        const size_t element = k / box->element_nodes / element_stride % line->elements;
        const size_t source = element * n + k / node_stride % n;
        result[k] = states[source];
        for (int phase = 1; phase <= 2; phase++) {
            const int to[3] = {BNDG_INDEX_DENSITY(box->dim, phase),
                               BNDG_INDEX_VELOCITY(box->dim, phase, axis),
                               BNDG_INDEX_PRESSURE(box->dim, phase)};
            for (int v = 0; v < 3; v++)
                variable(result, box->nodes, to[v])[k] =
                    variable(states, line->nodes, BNDG_INDEX_DENSITY(1, phase) + v)[source];
        }
    }
    return result;
}

static void check_each_axis(Setup setup) {
    const int dim = setup.dim;
    const size_t along = 7, across = 2;
    setup = (Setup){.dim = 1,
                    .degree = 3,
                    .elements = {along},
                    .bounded = setup.bounded,
                    .closure = setup.closure,
                    .preset = setup.preset,
                    .isa = setup.isa};
    Rig line = rig_create(&setup);
    const double *initial = rig_blast_states(&line);
    rig_set_primitive(&line, initial);
    const double dt = 0.2 * rig_time_step(&line);
    rig_take_steps(&line, 3, dt);
    for (int axis = 0; axis < dim; axis++) {
        setup.dim = dim;
        for (int a = 0; a < dim; a++)
            setup.elements[a] = a == axis ? along : across;
        Rig box = rig_create(&setup);
        for (int side = 0; side < bndg_mesh_boundaries(box.mesh); side++) {
            const char *name = bndg_mesh_boundary_name(box.mesh, side);
            if (name[0] != "xyz"[axis])
                CHECK_OK(bndg_scheme_set_boundary(box.scheme, name, BNDG_BOUNDARY_WALL, NULL));
        }
        rig_set_primitive(&box, extruded(&line, initial, &box, axis));
        rig_take_steps(&box, 3, dt);
        const double *expected = extruded(&line, rig_values(&line, BNDG_PRIMITIVE), &box, axis);
        CHECK_AT_MOST(relative_difference(box.size, rig_values(&box, BNDG_PRIMITIVE), expected),
                      1e-11);
        rig_destroy(&box);
    }
    rig_destroy(&line);
}

TEST(a_1d_problem_gives_the_same_answer_along_each_axis) {
    Setup setup = {0};
    for (int i = 0; short_sweep(i, &setup); i++) {
        setup.bounded = i % 2 == 1;
        for (setup.preset = 0; setup.preset <= BNDG_PRESET_PAPER && setup.dim > 1; setup.preset++)
            check_each_axis(setup);
    }
}

TEST(instruction_sets_agree_on_a_blast) {
    Setup setup = {.bounded = true};
    for (int i = 0; short_sweep(i, &setup); i++) {
        if (setup.isa == BNDG_ISA_BASELINE)
            continue;
        const double *results[2];
        for (int k = 0; k < 2; k++) {
            Setup twin = setup;
            twin.isa = k == 0 ? BNDG_ISA_BASELINE : setup.isa;
            random_seed(7);
            Rig rig = rig_create(&twin);
            rig_set_primitive(&rig, rig_blast_states(&rig));
            rig_advance(&rig, 0.01);
            results[k] = rig_values(&rig, BNDG_CONSERVED);
            if (k == 1)
                CHECK_AT_MOST(relative_difference(rig.size, results[1], results[0]), 1e-11);
            rig_destroy(&rig);
        }
    }
}
