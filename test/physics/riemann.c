/* The exact Riemann solver, against known star states and against the equations themselves. */
#include "kernels/seven/tube.h"
#include "support/allocations.h"

#include <stdlib.h>
#include <string.h>

enum {
    WAVES = BNDG_RIEMANN_WAVES,
    EDGES = 2 * WAVES
};

static bndg_status try_tube(const Tube *tube, bndg_riemann **riemann) {
    bndg_model *model = create_model(tube->gases, BNDG_CHI_ZERO);
    const bndg_status status = bndg_riemann_create(riemann, model, tube->left, tube->right);
    bndg_model_destroy(model);
    return status;
}

typedef struct {
    bndg_riemann *riemann;
    double left[WAVES], right[WAVES]; /* the edges of the waves */
} Solution;

static Solution solve(const Tube *tube) {
    Solution solution = {.riemann = NULL};
    CHECK_OK(try_tube(tube, &solution.riemann));
    CHECK_OK(bndg_riemann_get_waves(solution.riemann, solution.left, solution.right));
    return solution;
}

static const double *state_at(const Solution *solution, double speed) {
    double *primitive = scratch_array(TUBE_VARIABLES);
    CHECK_OK(bndg_riemann_sample(solution->riemann, 1, &speed, primitive));
    return primitive;
}

static double just_below(double speed) {
    return nextafter(speed, -INFINITY);
}

static void check_phase(const Solution *solution, double speed, int phase, const double *expected) {
    const double *own = state_at(solution, speed) + BNDG_INDEX_DENSITY(1, phase);
    CHECK_NEAR(own[0], expected[0], 1e-9 * expected[0]);
    CHECK_NEAR(own[1], expected[1], 1e-9);
    CHECK_NEAR(own[2], expected[2], 1e-9 * expected[2]);
}

/* rho, u and p behind each acoustic wave, and of phase 1 between its contact and the u_I wave, to
 * ten digits from an independent solver. */
TEST(exact_solver_gives_the_star_states_of_the_papers_problems) {
    static const struct {
        double left[2][3], right[2][3], middle[3];
    } stars[] = {
        {{{2.109320067, -0.07610501651, 3.223511133}, {2040.109226, -0.1715766498, 824.4354212}},
         {{1.855355048, 0.7912439756, 2.358005223}, {1821.405281, -0.1715766498, 185.6559545}},
         {1.673252331, 0.7912439756, 2.358005223}},
        {{{0.02190034905, 0, 0.001900047283}, {0.02190034905, 0, 0.001900047283}},
         {{0.02190034905, 0, 0.001900047283}, {0.02190034905, 0, 0.001900047283}},
         {0.02190034905, 0, 0.001900047283}},
        {{{0.4684004134, 6.733055435, 345.8312048}, {0.7686714947, -6.308349094, 399.5914685}},
         {{5.999084123, -1.753980023, 382.0872583}, {1.608700974, -6.308349094, 466.7337614}},
         {0.5029730115, -1.753980023, 382.0872583}},
        {{{2.000000977, 0.9999985254, 10.00001628}, {2.000001117, 0.9999985218, 10.00000782}},
         {{2.000001085, 1.000002102, 10.00001628}, {1.999999357, 0.9999985218, 10.00001627}},
         {2.000000977, 1.000002102, 10.00001628}},
    };
    for (size_t i = 0; i < COUNT(stars); i++) {
        check_context("%s", PAPER_TUBE[i + 1].name);
        const Solution solution = solve(&PAPER_TUBE[i + 1]);
        for (int k = 0; k < 2; k++) {
            check_phase(&solution, solution.right[1 + 3 * k], k + 1, stars[i].left[k]);
            check_phase(&solution, just_below(solution.left[3 + 3 * k]), k + 1, stars[i].right[k]);
        }
        check_phase(&solution, (solution.left[0] + solution.left[2]) / 2, 1, stars[i].middle);
        bndg_riemann_destroy(solution.riemann);
    }
}

TEST(exact_solver_carries_an_interface_with_the_flow) {
    const Tube *tube = &PAPER_TUBE[0];
    const Solution solution = solve(tube);
    CHECK_NEAR(solution.left[0], 1, 1e-14);
    CHECK_AT_MOST(largest_difference(TUBE_VARIABLES, state_at(&solution, 0.999), tube->left),
                  1e-14);
    CHECK_AT_MOST(largest_difference(TUBE_VARIABLES, state_at(&solution, 1.001), tube->right),
                  1e-14);
    CHECK(state_at(&solution, solution.left[0])[0] == tube->right[0]);
    CHECK(state_at(&solution, just_below(solution.left[0]))[0] == tube->left[0]);
    CHECK(largest_difference(TUBE_VARIABLES, state_at(&solution, -INFINITY), tube->left) == 0);
    CHECK(largest_difference(TUBE_VARIABLES, state_at(&solution, INFINITY), tube->right) == 0);
    bndg_riemann_destroy(solution.riemann);
}

/* ---- Conservation ---- */

enum {
    LAWS = 4 /* two masses, the total momentum and the total energy */
};

static void add_laws(Balance laws[LAWS], const Gas gases[2], const double *primitive,
                     double of_density, double of_flux) {
    for (int k = 0; k < 2; k++) {
        const double *own = primitive + BNDG_INDEX_DENSITY(1, k + 1);
        const double alpha = k == 0 ? primitive[0] : 1 - primitive[0];
        const double rho = own[0], u = own[1], p = own[2], g = gases[k].gamma;
        const double energy =
            (p + g * gases[k].p_inf) * (1 - gases[k].b * rho) / (g - 1) + rho * u * u / 2;
        const double carried = alpha * (of_density + of_flux * u);
        add_term(&laws[k], carried * rho);
        add_term(&laws[2], carried * rho * u + of_flux * alpha * p);
        add_term(&laws[3], carried * energy + of_flux * alpha * p * u);
    }
}

static int compare_speeds(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* What lies between the outermost waves at t = 1 has crossed them. The solution is smooth between
 * the edges of the waves, so Gauss's two-point rule on a few panels integrates it. */
static void check_conservation(const Tube *tube, const Solution *solution) {
    enum {
        PANELS = 32
    };
    double edges[EDGES];
    for (int w = 0; w < WAVES; w++) {
        edges[w] = solution->left[w];
        edges[WAVES + w] = solution->right[w];
    }
    qsort(edges, EDGES, sizeof *edges, compare_speeds);
    Balance laws[LAWS] = {{0}};
    add_laws(laws, tube->gases, tube->left, edges[0], -1);
    add_laws(laws, tube->gases, tube->right, -edges[EDGES - 1], 1);
    for (int e = 0; e + 1 < EDGES; e++) {
        const double width = (edges[e + 1] - edges[e]) / PANELS;
        for (int panel = 0; panel < PANELS && width > 0; panel++)
            for (int sign = -1; sign <= 1; sign += 2) {
                const double speed = edges[e] + width * (panel + 0.5 + sign / sqrt(12));
                add_laws(laws, tube->gases, state_at(solution, speed), width / 2, 0);
            }
    }
    for (int law = 0; law < LAWS; law++)
        if (law >= 2 || laws[law].size > 1e-7 * laws[1 - law].size) /* not a mere trace's mass */
            CHECK_NEAR(imbalance(laws[law]), 0, 1e-8);
}

/* Conservation leaves these two open: phase 1 keeps its entropy and its stagnation enthalpy. */
static void check_interface(const Tube *tube, const Solution *solution) {
    const Gas *gas = &tube->gases[0];
    double entropy[2], enthalpy[2];
    for (int side = 0; side < 2; side++) {
        const double u_interface = solution->left[0];
        const double *own = state_at(solution, side == 0 ? just_below(u_interface) : u_interface) +
                            BNDG_INDEX_DENSITY(1, 1);
        const double p = own[2] + gas->p_inf, w = own[1] - u_interface;
        entropy[side] = p / pow(own[0], gas->gamma);
        enthalpy[side] = gas->gamma / (gas->gamma - 1) * p / own[0] + w * w / 2;
    }
    CHECK_NEAR(entropy[1] / entropy[0], 1, 1e-10);
    CHECK_NEAR(enthalpy[1] / enthalpy[0], 1, 1e-10);
}

TEST(exact_solutions_of_random_problems_satisfy_the_equations) {
    for (int i = 0; i < 60; i++) {
        check_context("problem %d", i);
        const Tube tube = random_tube(1);
        const Solution solution = solve(&tube);
        check_conservation(&tube, &solution);
        check_interface(&tube, &solution);
        bndg_riemann_destroy(solution.riemann);
    }
}

/* ---- Pure fluids ---- */

static const Gas AIR = {1.4, 0, 717.5, 0, 0}, WATER = {4.4, 6e8, 1000, 0, 0};

static bndg_status try_pure(const Tube *tube, Solution *solution) {
    bndg_model *model = create_model(tube->gases, BNDG_CHI_HALF);
    CHECK_OK(bndg_model_set_velocity_relaxation(model, INFINITY));
    CHECK_OK(bndg_model_set_pressure_relaxation(model, INFINITY));
    const bndg_status status =
        bndg_riemann_create(&solution->riemann, model, tube->left, tube->right);
    bndg_model_destroy(model);
    return status != BNDG_OK
               ? status
               : bndg_riemann_get_waves(solution->riemann, solution->left, solution->right);
}

static void set_pure(double *state, int phase, double rho, double u, double p) {
    double *own = state + BNDG_INDEX_DENSITY(1, phase);
    state[0] = phase == 1;
    own[0] = rho, own[1] = u, own[2] = p;
}

/* Water at 1 GPa against air at 1 bar. The star states are from an independent solver. */
TEST(exact_solver_gives_the_star_states_of_water_against_air) {
    static const struct {
        double air, p, u;
    } stars[] = {{50, 1.419048e7, 482.6104}, {1, 479691, 491.974}};
    for (int form = 0; form < 16; form++) {
        const int light = form & 1, water = form & 2 ? 2 : 1, air = 3 - water;
        const double sign = form & 4 ? -1 : 1, metre = form & 8 ? 1e3 : 1, pascal = metre * metre;
        check_context("form %d", form);
        Tube tube = {.name = NULL};
        tube.gases[water - 1] = WATER, tube.gases[air - 1] = AIR;
        tube.gases[water - 1].p_inf *= pascal;
        set_pure(sign > 0 ? tube.left : tube.right, water, 1000, 0, 1e9 * pascal);
        set_pure(sign > 0 ? tube.right : tube.left, air, stars[light].air, 0, 1e5 * pascal);
        Solution solution;
        CHECK_OK(try_pure(&tube, &solution));
        const double u = solution.left[0];
        CHECK_NEAR(u / metre, sign * stars[light].u, 1e-6 * stars[light].u);
        const double *wet = state_at(&solution, 0.99 * u), *dry = state_at(&solution, 1.01 * u);
        for (int k = 1; k <= 2; k++) {
            CHECK_NEAR(wet[BNDG_INDEX_PRESSURE(1, k)] / pascal / stars[light].p, 1, 2e-6);
            CHECK_NEAR(dry[BNDG_INDEX_VELOCITY(1, k, 0)] / u, 1, 1e-12);
        }
        if (light) {
            CHECK_NEAR(0.7 + 241e-6 * sign * solution.left[sign > 0 ? 3 : 1] / metre, 0.886, 5e-4);
        } else {
            CHECK_NEAR(wet[BNDG_INDEX_DENSITY(1, water)], 804.4446, 1e-4);
            CHECK_NEAR(dry[BNDG_INDEX_DENSITY(1, air)], 288.1681, 1e-4);
        }
        bndg_riemann_destroy(solution.riemann);
    }
}

/* The traces carry a billionth of each total, which is within the check's tolerance. */
TEST(exact_solutions_of_pure_fluids_are_conservative) {
    for (int i = 0; i < 40; i++) {
        check_context("problem %d", i);
        Tube tube = {.gases = {{1.4, 0, 1, i & 4 ? 0.3 : 0, 0}, {3, 2, 1, i & 4 ? 0.2 : 0, 0}}};
        double *sides[2] = {tube.left, tube.right};
        for (int side = 0; side < 2; side++)
            set_pure(sides[side], 1 + (i >> side & 1), random_uniform(1, 2),
                     (0.5 - side) * random_uniform(0, 2), random_uniform(1, 5));
        Solution solution;
        CHECK_OK(try_pure(&tube, &solution));
        for (int side = 0; side < 2; side++)
            memcpy(sides[side], state_at(&solution, side == 0 ? -1e9 : 1e9), sizeof tube.left);
        check_conservation(&tube, &solution);
        bndg_riemann_destroy(solution.riemann);
    }
}

TEST(exact_solver_of_pure_fluids_refuses_mixtures_and_cavitation) {
    Tube tube = {.gases = {AIR, WATER},
                 .left = {1e-5, 1, 0, 1e5, 1000, 0, 1e5},
                 .right = {1 - 1e-5, 1, 0, 1e5, 1000, 0, 1e5}};
    Solution solution;
    CHECK_OK(try_pure(&tube, &solution));
    bndg_riemann_destroy(solution.riemann);
    tube.left[0] = 2e-5;
    CHECK_ERROR(try_pure(&tube, &solution), BNDG_ERROR_UNSUPPORTED, "each side is one fluid");
    set_pure(tube.left, 2, 1000, -2000, 1e5);
    CHECK_ERROR(try_pure(&tube, &solution), BNDG_ERROR_VACUUM, "opens a vacuum");
    set_pure(tube.left, 2, 1000, -1, 1e5);
    set_pure(tube.right, 2, 1000, 1, 1e5);
    CHECK_ERROR(try_pure(&tube, &solution), BNDG_ERROR_VACUUM, "phase 2 cavitates");
}

/* ---- Refusals ---- */

TEST(exact_solver_takes_a_supersonic_slip_only_without_a_jump_in_alpha) {
    Tube tube = {.gases = {{1.4, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                 .left = {0.4, 1, 5, 1, 1, 0, 1},
                 .right = {0.4, 0.125, 5, 0.1, 0.125, 0, 0.1}};
    Solution solution = solve(&tube);
    CHECK(solution.left[1] > solution.right[6]);
    check_conservation(&tube, &solution);
    bndg_riemann_destroy(solution.riemann);
    tube.right[0] = 0.41;
    CHECK_ERROR(try_tube(&tube, &solution.riemann), BNDG_ERROR_UNSUPPORTED, "supersonic");
    CHECK(solution.riemann == NULL);
}

/* A gas expands at up to 2 c / (gamma - 1), which is 5 here. */
TEST(exact_solver_reports_a_vacuum_from_the_escape_speed_on) {
    Tube tube = {.gases = {{1.4, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                 .left = {0.5, 1, 0, 1, 1.4, -4.999, 1},
                 .right = {0.5, 1, 0, 1, 1.4, 4.999, 1}};
    Solution solution = solve(&tube);
    CHECK_NEAR(state_at(&solution, 0)[BNDG_INDEX_PRESSURE(1, 2)] / pow(0.001 / 5, 7), 1, 1e-6);
    bndg_riemann_destroy(solution.riemann);
    tube.right[BNDG_INDEX_VELOCITY(1, 2, 0)] = 5.002;
    CHECK_ERROR(try_tube(&tube, &solution.riemann), BNDG_ERROR_VACUUM, "phase 2 opens a vacuum");
}

static void check_model_refused(bndg_model *model, const char *words) {
    bndg_riemann *riemann = NULL;
    CHECK_ERROR(bndg_riemann_create(&riemann, model, PAPER_TUBE[0].left, PAPER_TUBE[0].right),
                BNDG_ERROR_UNSUPPORTED, words);
}

TEST(exact_solver_names_what_it_does_not_handle_in_a_model) {
    bndg_model *model = create_model(NOBLE_ABEL_GASES, BNDG_CHI_ZERO);
    check_model_refused(model, "covolume");
    bndg_model_destroy(model);
    model = create_model(STIFFENED_GASES, BNDG_CHI_HALF);
    check_model_refused(model, "chi");
    CHECK_OK(bndg_model_set_closure(model, BNDG_CHI_ZERO));
    CHECK_OK(bndg_model_set_gravity(model, 2, (double[]){0, -1}));
    check_model_refused(model, "gravity");
    CHECK_OK(bndg_model_set_pressure_relaxation(model, 1));
    check_model_refused(model, "relaxation");
    bndg_model_destroy(model);
}

TEST(exact_solver_refuses_bad_arguments_and_survives_a_failed_allocation) {
    Tube tube = PAPER_TUBE[1];
    Solution solution = solve(&tube);
    double primitive[2 * TUBE_VARIABLES];
    CHECK_REFUSED(bndg_riemann_sample(solution.riemann, 2, (double[]){0, NAN}, primitive),
                  "NaN at point 1");
    CHECK_REFUSED(bndg_riemann_sample(NULL, 1, primitive, primitive), "NULL");
    CHECK_REFUSED(bndg_riemann_get_waves(solution.riemann, solution.left, NULL), "NULL");
    bndg_riemann_destroy(solution.riemann);
    bndg_riemann_destroy(NULL);

    bndg_model *model = create_model(tube.gases, BNDG_CHI_ZERO);
    CHECK_REFUSED(bndg_riemann_create(&solution.riemann, model, tube.left, NULL), "NULL");
    watch_allocations(1);
    const bndg_status status = bndg_riemann_create(&solution.riemann, model, tube.left, tube.right);
    if (allocations().requests > 0)
        CHECK(status == BNDG_ERROR_MEMORY && solution.riemann == NULL);
    watch_allocations(0);
    bndg_riemann_destroy(solution.riemann);
    bndg_model_destroy(model);

    tube.right[0] = 1.5;
    CHECK_ERROR(try_tube(&tube, &solution.riemann), BNDG_ERROR_INADMISSIBLE, "the right state");
}
