/* The automatic method: long steps that stay stable and accurate. */
#include "kernels/equilibrium/gas_liquid.h"
#include "kernels/seven/wave.h"

TEST(the_automatic_method_solves_the_riemann_problems_in_half_the_stages) {
    size_t steps = 0;
    for (int number = 0; number < PAPER_TUBES; number++) {
        const Measures measures =
            measure_tube(&PAPER_TUBE[number], tube_setup(1, 100), BNDG_AUTOMATIC);
        check_measures(&measures, PAPER_TUBE_ERROR[number]);
        steps += measures.run.steps + measures.run.rejected;
    }
    CHECK(10 * steps <= 4620);
}

TEST(the_automatic_method_keeps_order_p_plus_1_up_to_degree_3) {
    for (int degree = 1; degree <= 3; degree++) {
        const Setup setup = {.dim = 1, .degree = degree};
        const size_t elements = degree == 1 ? 256 : 64;
        const double coarse = wave_error(setup, BNDG_AUTOMATIC, elements / 2, 1);
        const double fine = wave_error(setup, BNDG_AUTOMATIC, elements, 1);
        CHECK_AT_MOST(degree + 0.8, log2(coarse / fine));
    }
}

/* Noise too faint for the indicator excites every mode, in a stream that is oblique to the mesh.
 * Returns by how much its largest pressure grows. */
static double growth_of_noise(Setup setup, double speed, bool equilibrium, bndg_method method) {
    Rig rig = equilibrium ? in_equilibrium(rig_create(&setup)) : rig_create(&setup);
    const size_t n = rig.nodes;
    double *states = scratch_array(rig.size);
    fill_variable(states, n, BNDG_INDEX_ALPHA1, 0.4);
    for (int phase = 1; phase <= 2; phase++) {
        fill_variable(states, n, BNDG_INDEX_DENSITY(rig.dim, phase), 1);
        for (int a = 0; a < rig.dim; a++)
            fill_variable(states, n, BNDG_INDEX_VELOCITY(rig.dim, phase, a), speed);
        fill_variable(states, n, BNDG_INDEX_PRESSURE(rig.dim, phase), 1);
    }
    for (size_t i = n; i < rig.size; i++)
        states[i] += random_uniform(-1e-10, 1e-10);
    rig_set_primitive(&rig, states);
    CHECK(run_rig(&rig, method, 1e9, 12).rejected == 0);
    double lowest, highest;
    CHECK_OK(bndg_field_get_range(rig.field, BNDG_PRESSURE, &lowest, &highest));
    rig_destroy(&rig);
    return (highest - lowest) / 2e-10;
}

TEST(the_automatic_step_is_stable_at_degrees_1_to_7_in_every_dimension) {
    static const double speeds[] = {0, 1, 30};
    for (int dim = 1; dim <= 3; dim++)
        for (int degree = 1; degree <= 7; degree++)
            for (size_t k = 0; k < 2 * COUNT(speeds); k++) {
                const size_t elements = dim == 1 ? 8 : dim == 2 ? 4 : 2;
                if (dim == 3 && (k + (size_t)degree) % 6 != 0)
                    continue;
                const Setup setup = {.dim = dim,
                                     .degree = degree,
                                     .elements = {elements, elements, elements},
                                     .isa = widest_isa()};
                CHECK_AT_MOST(growth_of_noise(setup, speeds[k / 2], k % 2, BNDG_AUTOMATIC), 3);
            }
}

/* Elements that are long along the axis leave the step to the radius. */
TEST(every_method_is_stable_on_an_axis) {
    for (int degree = 1; degree <= 7; degree++)
        for (bndg_method method = BNDG_SSPRK33; method <= BNDG_AUTOMATIC; method++) {
            const Setup setup = {.dim = 2,
                                 .degree = degree,
                                 .elements = {degree % 2 ? 1 : 6, 6},
                                 .axisymmetric = true,
                                 .isa = widest_isa()};
            CHECK_AT_MOST(growth_of_noise(setup, 0, degree % 3 == 0, method), 10);
        }
}

TEST(smooth_flow_in_2d_gets_longer_automatic_steps_until_a_cfl_is_set) {
    Rig rig = rig_create(&(Setup){.dim = 2, .degree = 3, .elements = {12, 12}});
    rig_set_primitive(&rig, uniform_states(2, rig.nodes, (double[]){0.5, 1, 0, 0, 1, 1, 0, 0, 1}));
    bndg_stepper *stepper = rig_stepper(&rig, BNDG_AUTOMATIC);
    const double euler = rig_time_step(&rig);
    double first, later, named;
    CHECK_OK(bndg_stepper_get_next_step(stepper, rig.field, &first));
    CHECK_OK(bndg_stepper_advance(stepper, rig.field, first));
    CHECK_OK(bndg_stepper_get_next_step(stepper, rig.field, &later));
    CHECK_OK(bndg_stepper_set_cfl(stepper, 0.5));
    CHECK_OK(bndg_stepper_get_next_step(stepper, rig.field, &named));
    CHECK(later > 1.3 * first && later > 1.5 * 6 * euler);
    CHECK_NEAR(named / (0.5 * 6 * euler), 1, 1e-12);
    bndg_stepper_destroy(stepper);
    rig_destroy(&rig);
}
