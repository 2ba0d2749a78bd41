/* The vector kernels against the plain scalar version. */
#include "support/rig.h"

#include <string.h>

static const PlainFlux PAPER_FLUX = {BNDG_FLUX_ENTROPY_STABLE, 0.2};

static PlainProblem plain_problem(const Rig *rig, PlainFlux flux) {
    PlainProblem problem = {.model = plain_model(rig->setup.gases, rig->setup.closure, rig->dim),
                            .flux = flux,
                            .basis = rig->basis,
                            .edges = rig->edges};
    memcpy(problem.elements, rig->setup.elements, sizeof problem.elements);
    return problem;
}

static double *plain_solution(const Rig *rig) {
    return transposed(rig->variables, rig->nodes, rig_values(rig, BNDG_CONSERVED));
}

/* The solver has just evaluated `rate` on the rig's field. */
static PlainSolver *evaluate_plain(const Rig *rig, PlainFlux flux, double *rate) {
    const PlainProblem problem = plain_problem(rig, flux);
    PlainSolver *plain = plain_create(&problem);
    CHECK(plain_rate(plain, plain_solution(rig), rate));
    return plain;
}

static void compare_rate(const Setup *setup, bndg_flux_kind kind, double spread) {
    Rig rig = rig_create(setup);
    rig_set_surface_flux(&rig, kind);
    rig_set_primitive(&rig, random_states(rig.dim, rig.nodes, spread));
    double *expected = scratch_array(rig.size);
    plain_destroy(evaluate_plain(&rig, (PlainFlux){kind, PAPER_FLUX.epsilon_nu}, expected));
    const double *rate = transposed(rig.variables, rig.nodes, rig_rate(&rig));
    CHECK_AT_MOST(relative_difference(rig.size, rate, expected), 1e-13 / spread);
    rig_destroy(&rig);
}

static void compare_rates(bndg_flux_kind kind, double spread) {
    Setup setup = {.preset = BNDG_PRESET_PAPER};
    for (int i = 0; sweep(i, &setup); i++)
        compare_rate(&setup, kind, spread);
}

TEST(rate_matches_plain_in_the_largest_element) {
    Setup setup = {
        .dim = 3, .degree = BNDG_MAX_DEGREE, .elements = {1, 1, 1}, .preset = BNDG_PRESET_PAPER};
    for (; setup.isa <= widest_isa(); setup.isa++)
        compare_rate(&setup, BNDG_FLUX_ENTROPY_STABLE, 1);
}

TEST(rate_matches_plain_with_entropy_conservative_faces) {
    compare_rates(BNDG_FLUX_ENTROPY_CONSERVATIVE, 0.1);
}

TEST(rate_matches_plain_with_entropy_stable_faces) {
    compare_rates(BNDG_FLUX_ENTROPY_STABLE, 1);
}

/* With little of one phase the positivity theorem, not sound, sets the step. The plain step is the
 * largest that the theorem allows; the paper's own form gives up a factor of up to dim. */
TEST(time_step_is_that_of_the_positivity_theorem) {
    Setup setup = {.preset = BNDG_PRESET_PAPER};
    for (int i = 0; sweep(i, &setup); i++) {
        Rig rig = rig_create(&setup);
        double *states = random_states(rig.dim, rig.nodes, 0.3);
        for (size_t k = 0; k < rig.nodes; k++)
            states[k] = i % 2 == 0 ? 0.01 * states[k] : 1 - 0.01 * states[k];
        rig_set_primitive(&rig, states);
        PlainSolver *plain = evaluate_plain(&rig, PAPER_FLUX, scratch_array(rig.size));
        const double share = rig_time_step(&rig) / plain_positivity_step(plain);
        CHECK_AT_MOST(share, 1 + 1e-12);
        CHECK_AT_MOST(0.9 / rig.dim, share);
        plain_destroy(plain);
        rig_destroy(&rig);
    }
}

/* In a cold gas whose velocity changes sign irregularly from node to node, the theorem's bound on
 * the volume fractions can be the tightest of all. */
TEST(time_step_heeds_the_theorems_bound_on_alpha) {
    static const Gas gases[2] = {{.gamma = 1.4, .cv = 1}, {.gamma = 1.6, .cv = 1}};
    const double cold[7] = {0.4, 1, 0, 1e-6, 2, 0, 1e-6};
    Setup setup = {.dim = 1,
                   .elements = {40},
                   .gases = gases,
                   .preset = BNDG_PRESET_PAPER,
                   .isa = widest_isa()};
    for (setup.degree = 3; setup.degree <= 6; setup.degree++) {
        Rig rig = rig_create(&setup);
        double *states = uniform_states(1, rig.nodes, cold);
        for (size_t k = 0; k < rig.nodes; k++)
            variable(states, rig.nodes, BNDG_INDEX_VELOCITY(1, 2, 0))[k] =
                k * k % 101 < 50 ? 1 : -1;
        rig_set_surface_flux(&rig, BNDG_FLUX_ENTROPY_CONSERVATIVE);
        rig_set_primitive(&rig, states);
        const PlainFlux flux = {BNDG_FLUX_ENTROPY_CONSERVATIVE, 0};
        PlainSolver *plain = evaluate_plain(&rig, flux, scratch_array(rig.size));
        CHECK_NEAR(rig_time_step(&rig) / plain_positivity_step(plain), 1, 1e-12);
        plain_destroy(plain);
        rig_destroy(&rig);
    }
}

static void compare_steps(const Setup *setup, bool limited) {
    Rig rig = rig_create(setup);
    PlainProblem problem = plain_problem(&rig, PAPER_FLUX);
    double *states = rig_blast_states(&rig);
    problem.limited = limited;
    problem.alpha1_bounds[0] = 1;
    for (size_t k = 0; k < rig.nodes; k++) {
        problem.alpha1_bounds[0] = smaller(problem.alpha1_bounds[0], states[k]);
        problem.alpha1_bounds[1] = larger(problem.alpha1_bounds[1], states[k]);
    }
    if (!limited)
        rig_remove_safeguards(&rig);
    rig_set_primitive(&rig, states);
    double *expected = plain_solution(&rig);
    PlainSolver *plain = plain_create(&problem);
    const double dt = 0.3 * rig_time_step(&rig);
    for (int step = 0; step < 4; step++)
        CHECK(plain_step(plain, expected, dt) == dt);
    rig_take_steps(&rig, 4, dt);
    CHECK_AT_MOST(relative_difference(rig.size, plain_solution(&rig), expected), 1e-12);
    plain_destroy(plain);
    rig_destroy(&rig);
}

TEST(steps_match_plain_with_and_without_the_limiter) {
    Setup setup = {.preset = BNDG_PRESET_PAPER};
    for (int i = 0; short_sweep(i, &setup); i++) {
        compare_steps(&setup, false);
        compare_steps(&setup, true);
    }
}
