#include "kernels/seven/tube.h"

#include <string.h>

/* ---- Problems ---- */

const Tube PAPER_TUBE[PAPER_TUBES] = {{"RP1",
                                       {{3, 0.1, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                                       {0.1, 1, 1, 1, 1.5, 1, 1},
                                       {0.9, 2, 1, 1, 1, 1, 1},
                                       0.5,
                                       0.25},
                                      {"RP2",
                                       {{1.35, 0, 1, 0, 0}, {3, 3400, 1, 0, 0}},
                                       {0.8, 2, 0, 3, 1900, 0, 10},
                                       {0.1, 1, 0, 1, 1950, 0, 1000},
                                       0.5,
                                       0.15},
                                      {"RP3",
                                       {{1.4, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                                       {0.2, 0.99988, -1.99931, 0.4, 0.99988, -1.99931, 0.4},
                                       {0.5, 0.99988, 1.99931, 0.4, 0.99988, 1.99931, 0.4},
                                       0.5,
                                       0.15},
                                      {"RP4",
                                       {{1.4, 0, 1, 0, 0}, {3, 100, 1, 0, 0}},
                                       {0.3, 1, -19.59741, 1000, 1, -19.59716, 1000},
                                       {0.8, 1, -19.59741, 0.01, 1, -19.59741, 0.01},
                                       0.8,
                                       0.007},
                                      {"RP5",
                                       {{3, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                                       {0.999, 1.6, 1.79057, 5, 2, 1, 10},
                                       {0.001, 2, 1, 10, 2.67183, 1.78888, 15},
                                       0.5,
                                       0.05}};

/* Guards, above the figures of docs/robust.md. */
const double PAPER_TUBE_ERROR[PAPER_TUBES] = {0.009, 0.015, 0.018, 0.025, 0.011};

Tube nearly_pure_tube(double alpha) {
    Tube tube = PAPER_TUBE[4];
    tube.left[0] = 1 - alpha;
    tube.right[0] = alpha;
    return tube;
}

/* NULL if the solver finds no solution. */
static bndg_riemann *solve_exactly(const Tube *tube) {
    bndg_model *model = create_model(tube->gases, BNDG_CHI_ZERO);
    bndg_riemann *exact = NULL;
    const bndg_status status = bndg_riemann_create(&exact, model, tube->left, tube->right);
    bndg_model_destroy(model);
    return status == BNDG_OK ? exact : NULL;
}

static bool by_chance(double probability) {
    return random_uniform(0, 1) < probability;
}

static Gas random_gas(double highest_gamma, double highest_p_inf) {
    Gas gas = {.gamma = random_uniform(1.2, highest_gamma), .cv = 1};
    gas.p_inf = by_chance(0.5) ? 0 : random_log_uniform(0.1, highest_p_inf);
    return gas;
}

static double *phase_of(Tube *tube, int side, int phase) {
    return (side == 0 ? tube->left : tube->right) + BNDG_INDEX_DENSITY(1, phase + 1);
}

static Tube random_data(double strength) {
    Tube tube = {.name = "random", .x0 = 0.5};
    for (int i = 0; i < 2; i++) {
        tube.gases[i] = random_gas(3, 10);
        const double rho = random_log_uniform(0.5, 2), p = random_log_uniform(0.5, 2);
        const double u = random_uniform(-0.3, 0.3);
        for (int side = 0; side < 2; side++) {
            double *w = phase_of(&tube, side, i);
            w[0] = rho * pow(random_log_uniform(0.4, 2.5), strength);
            w[1] = strength * (u + random_uniform(-0.5, 0.5));
            w[2] = p * pow(random_log_uniform(0.4, 2.5), strength);
        }
    }
    /* Unless the phases share their pressure, the jump in alpha1 alone sends out strong waves. */
    const bool balanced = by_chance(0.5);
    for (int side = 0; side < 2 && balanced; side++)
        phase_of(&tube, side, 1)[2] =
            phase_of(&tube, side, 0)[2] * pow(random_log_uniform(0.5, 2), strength);
    tube.left[0] = random_uniform(0.05, 0.95);
    tube.right[0] = by_chance(1.0 / 7) ? tube.left[0] : random_uniform(0.05, 0.95);
    return tube;
}

Tube random_tube(double strength) {
    for (;;) {
        Tube tube = random_data(strength);
        bndg_riemann *exact = solve_exactly(&tube);
        if (exact == NULL)
            continue;
        double edges[2 * BNDG_RIEMANN_WAVES];
        CHECK_OK(bndg_riemann_get_waves(exact, edges, edges + BNDG_RIEMANN_WAVES));
        bndg_riemann_destroy(exact);
        tube.end_time = 0.4 / largest(COUNT(edges), edges);
        return tube;
    }
}

Tube violent_tube(void) {
    Tube tube = {.name = "violent", .x0 = by_chance(0.5) ? 0.5 : 0.53};
    double fastest = 0;
    for (int i = 0; i < 2; i++) {
        const Gas gas = tube.gases[i] = random_gas(4.4, 1e4);
        for (int side = 0; side < 2; side++) {
            double *w = phase_of(&tube, side, i);
            w[0] = random_log_uniform(1e-2, 1e2);
            w[2] = random_log_uniform(1e-3, 1e3);
            const double c = sqrt(gas.gamma * (w[2] + gas.p_inf) / w[0]);
            w[1] = c * random_log_uniform(0.01, 10);
            fastest = larger(fastest, w[1] + c);
            w[1] *= by_chance(0.5) ? 1 : -1;
        }
    }
    for (int side = 0; side < 2; side++) {
        const double trace = random_log_uniform(1e-8, 0.5);
        (side == 0 ? tube.left : tube.right)[0] = by_chance(0.5) ? trace : 1 - trace;
    }
    tube.end_time = 0.3 / fastest;
    return tube;
}

static void exchange_phases(double *state) {
    state[0] = 1 - state[0];
    for (int v = 1; v <= 3; v++) {
        const double first = state[v];
        state[v] = state[v + 3];
        state[v + 3] = first;
    }
}

Tube posed_for(bndg_closure closure, Tube tube) {
    if (closure != BNDG_CHI_ONE)
        return tube;
    const Gas first = tube.gases[0];
    tube.gases[0] = tube.gases[1];
    tube.gases[1] = first;
    exchange_phases(tube.left);
    exchange_phases(tube.right);
    return tube;
}

/* ---- Runs ---- */

typedef struct {
    const Tube *tube;
    double normal[BNDG_MAX_DIM];
} Plane;

static bndg_reply two_states(void *context, int dim, size_t n, const double *x, double *primitive) {
    const Plane *plane = context;
    for (size_t k = 0; k < n; k++) {
        double distance = 0;
        for (int a = 0; a < dim; a++)
            distance += plane->normal[a] * (variable(x, n, a)[k] - plane->tube->x0);
        const double *state = distance < 0 ? plane->tube->left : plane->tube->right;
        primitive[k] = state[0];
        for (int phase = 1; phase <= 2; phase++) {
            const double *w = state + BNDG_INDEX_DENSITY(1, phase);
            variable(primitive, n, BNDG_INDEX_DENSITY(dim, phase))[k] = w[0];
            for (int a = 0; a < dim; a++)
                variable(primitive, n, BNDG_INDEX_VELOCITY(dim, phase, a))[k] =
                    w[1] * plane->normal[a];
            variable(primitive, n, BNDG_INDEX_PRESSURE(dim, phase))[k] = w[2];
        }
    }
    return BNDG_CONTINUE;
}

static Rig plane_rig(Plane plane, Setup setup) {
    setup.gases = plane.tube->gases;
    Rig rig = rig_create(&setup);
    CHECK_OK(bndg_field_set_primitive(rig.field, two_states, &plane));
    return rig;
}

Rig tube_rig(const Tube *tube, Setup setup) {
    static const char *const walls[] = {"x_lower", "x_upper", "y_lower", "y_upper"};
    Plane plane = {tube, {0}};
    plane.normal[setup.dim - 1] = 1;
    Rig rig = plane_rig(plane, setup);
    for (int side = 0; side < 2 * (setup.dim - 1) && setup.bounded; side++)
        CHECK_OK(bndg_scheme_set_boundary(rig.scheme, walls[side], BNDG_BOUNDARY_WALL, NULL));
    return rig;
}

Rig oblique_tube_rig(const Tube *tube, Setup setup) {
    static const double normals[][BNDG_MAX_DIM] = {{1}, {0.8, 0.6}, {0.48, 0.6, 0.64}};
    Plane plane = {tube, {0}};
    memcpy(plane.normal, normals[setup.dim - 1], sizeof plane.normal);
    return plane_rig(plane, setup);
}

Setup tube_setup(int dim, size_t elements) {
    Setup setup = {.dim = dim, .degree = 3, .bounded = true, .isa = widest_isa()};
    for (int a = 0; a < dim; a++)
        setup.elements[a] = a == dim - 1 ? elements : 1;
    return setup;
}

Rig violent_rig(const Tube *tube, int index) {
    const int dim = index % 50 == 49 ? 3 : index % 10 == 5 ? 2 : 1;
    Setup setup = tube_setup(dim, 1);
    for (int a = 0; a < dim; a++)
        setup.elements[a] = dim == 1 ? 16 : dim == 2 ? 4 : 2;
    setup.degree = 1 + index % 7;
    setup.closure = (bndg_closure)(index % 3);
    return oblique_tube_rig(tube, setup);
}

static bndg_reply count_down(void *context, bndg_field *field, double dt) {
    (void)field;
    (void)dt;
    size_t *steps_left = context;
    return --*steps_left == 0 ? BNDG_STOP : BNDG_CONTINUE;
}

Run run_rig(const Rig *rig, bndg_method method, double end_time, size_t most_steps) {
    bndg_stepper *stepper = rig_stepper(rig, method);
    CHECK_OK(bndg_stepper_set_step_hook(stepper, count_down, &most_steps));
    Run run = {.status = bndg_stepper_advance(stepper, rig->field, end_time)};
    run.steps = bndg_stepper_count(stepper, BNDG_COUNT_STEPS);
    run.rejected = bndg_stepper_count(stepper, BNDG_COUNT_REJECTED_STEPS);
    bndg_stepper_destroy(stepper);
    return run;
}

/* ---- Measures ---- */

/* What one quantity does from left to right. */
typedef struct {
    double lowest, highest, variation, last;
} Course;

static const Course UNSTARTED = {INFINITY, -INFINITY, 0, NAN};

static void follow(Course *course, double value) {
    course->lowest = smaller(course->lowest, value);
    course->highest = larger(course->highest, value);
    course->variation += isnan(course->last) ? 0 : fabs(value - course->last);
    course->last = value;
}

static double measured(const double *state, int v) {
    return v == 0 ? state[0] : state[v] * (v <= 3 ? state[0] : 1 - state[0]);
}

static double exact_value(const Tube *tube, const bndg_riemann *exact, double x, int v) {
    const double speed = (x - tube->x0) / tube->end_time;
    double state[TUBE_VARIABLES];
    CHECK_OK(bndg_riemann_sample(exact, 1, &speed, state));
    return measured(state, v);
}

/* Samples finely, and on both sides of every wave, so that no thin state is missed. */
static Course exact_course(const Tube *tube, const bndg_riemann *exact, int v) {
    const double spacing = 1e-3, gap = 1e-10;
    double edges[2 * BNDG_RIEMANN_WAVES];
    CHECK_OK(bndg_riemann_get_waves(exact, edges, edges + BNDG_RIEMANN_WAVES));
    Course course = UNSTARTED;
    double x = 0;
    while (x <= 1) {
        double next = x + spacing;
        for (size_t e = 0; e < COUNT(edges); e++) {
            const double edge = tube->x0 + edges[e] * tube->end_time;
            next = edge > x ? smaller(next, edge + gap) : next;
        }
        follow(&course, exact_value(tube, exact, x, v));
        x = next;
    }
    return course;
}

/* The 1D state at a node of a tube that lies along the last axis. */
static void read_state(const Rig *rig, const double *values, size_t node, double *state) {
    const int dim = rig->dim;
    state[0] = values[node];
    for (int phase = 1; phase <= 2; phase++) {
        const int from[] = {BNDG_INDEX_DENSITY(dim, phase),
                            BNDG_INDEX_VELOCITY(dim, phase, dim - 1),
                            BNDG_INDEX_PRESSURE(dim, phase)};
        for (int v = 0; v < 3; v++)
            state[BNDG_INDEX_DENSITY(1, phase) + v] = variable(values, rig->nodes, from[v])[node];
    }
    if (rig->setup.closure == BNDG_CHI_ONE)
        exchange_phases(state);
}

static Measures compare(const Rig *rig, const Tube *tube, const bndg_riemann *exact) {
    const double *values = rig_values(rig, BNDG_PRIMITIVE);
    const double *x = variable(rig->x, rig->nodes, rig->dim - 1);
    const size_t stride = rig->element_nodes / (size_t)(rig->setup.degree + 1);
    Measures measures = {0};
    int counted = 0;
    for (int v = 0; v < TUBE_VARIABLES; v++) {
        const Course expected = exact_course(tube, exact, v);
        const double range = expected.highest - expected.lowest;
        if (range == 0)
            continue;
        Course found = UNSTARTED;
        double error = 0, size = 0;
        for (size_t k = 0; k < rig->nodes; k += stride) {
            double state[TUBE_VARIABLES];
            read_state(rig, values, k, state);
            follow(&found, measured(state, v));
            const double value = exact_value(tube, exact, x[k], v);
            error += rig->weights[k] * fabs(found.last - value);
            size += rig->weights[k] * fabs(value);
        }
        const double excursion =
            larger(found.highest - expected.highest, expected.lowest - found.lowest);
        measures.error += error / size;
        measures.overshoot = larger(measures.overshoot, excursion / range);
        measures.variation = larger(measures.variation, found.variation / expected.variation);
        counted++;
    }
    measures.error /= counted;
    return measures;
}

Measures measure_tube(const Tube *tube, Setup setup, bndg_method method) {
    const Tube posed = posed_for(setup.closure, *tube);
    Rig rig = tube_rig(&posed, setup);
    check_context("%s, %dD, closure %d, method %d", tube->name, setup.dim, (int)setup.closure,
                  (int)method);
    const Run run = run_rig(&rig, method, tube->end_time, SIZE_MAX);
    CHECK_OK(run.status);
    bndg_riemann *exact = solve_exactly(tube);
    CHECK_OK(exact != NULL ? BNDG_OK : BNDG_ERROR_UNSUPPORTED);
    Measures measures = compare(&rig, tube, exact);
    measures.run = run;
    bndg_riemann_destroy(exact);
    rig_destroy(&rig);
    return measures;
}

/* A solution that does not ring has 0 and 1. The bounds are guards, which the ringing of the
 * paper's scheme exceeds by far, with up to 0.32 and 2.7. */
void check_measures(const Measures *measures, double error) {
    CHECK_AT_MOST(measures->error, error);
    CHECK_AT_MOST(measures->overshoot, 0.03);
    CHECK_AT_MOST(measures->variation, 1.3);
}
