/* The flows, set up through the public API. */
#include "bench/bench.h"

#include "support/cells.h"

#include <math.h>

static void set_point(int dim, size_t n, double *point, double alpha1, double rho, const double *u,
                      double p) {
    point[0] = alpha1;
    for (int phase = 1; phase <= 2; phase++) {
        point[(size_t)BNDG_INDEX_DENSITY(dim, phase) * n] = rho;
        for (int axis = 0; axis < dim; axis++)
            point[(size_t)BNDG_INDEX_VELOCITY(dim, phase, axis) * n] = u[axis];
        point[(size_t)BNDG_INDEX_PRESSURE(dim, phase) * n] = p;
    }
}

/* The waves run along each axis that has more than one element. */
static double wave_angle(const Problem *problem, size_t n, const double *point, double time) {
    double sum = 0;
    for (size_t axis = 0; axis < BNDG_MAX_DIM; axis++)
        if (problem->elements[axis] > 1)
            sum += point[axis * n] - time;
    return 2 * M_PI * sum;
}

static double wave_density(double angle) {
    return 1 + sin(angle) / 2;
}

static bndg_reply waves(void *problem, int dim, size_t n, const double *x, double *primitive) {
    const double u[BNDG_MAX_DIM] = {1, 1, 1};
    for (size_t i = 0; i < n; i++) {
        const double angle = wave_angle(problem, n, x + i, 0);
        set_point(dim, n, primitive + i, 0.5 + sin(2 * angle) / 4, wave_density(angle), u, 1);
    }
    return BNDG_CONTINUE;
}

static bndg_reply wave_error(void *context, int dim, size_t n, const double *x,
                             const double *primitive, double *values) {
    const double *rho1 = primitive + (size_t)BNDG_INDEX_DENSITY(dim, 1) * n;
    const double *rho2 = primitive + (size_t)BNDG_INDEX_DENSITY(dim, 2) * n;
    const Problem *problem = context;
    const double time = bndg_field_time(problem->field);
    for (size_t i = 0; i < n; i++)
        values[i] = (rho1[i] + rho2[i]) / 2 - wave_density(wave_angle(problem, n, x + i, time));
    return BNDG_CONTINUE;
}

double smooth_flow_error(Problem *problem) {
    double l1 = 0;
    must(bndg_field_get_norms(problem->field, wave_error, problem, &l1, NULL, NULL));
    return l1;
}

/* The interface is smoothed over about one element. */
static bndg_reply bubble(void *problem, int dim, size_t n, const double *x, double *primitive) {
    const double width = 6.5 / (double)((const Problem *)problem)->elements[0];
    for (size_t i = 0; i < n; i++) {
        double radius = 0;
        for (size_t axis = 0; axis < (size_t)dim; axis++)
            radius = hypot(radius, x[axis * n + i] - (axis == 0 ? 3.5 : 0.89));
        const double helium = (1 - tanh(2 * (radius - 0.5) / width)) / 2;
        const bool shocked = x[i] > 4;
        const double air = shocked ? 1.3764 : 1, u[BNDG_MAX_DIM] = {shocked ? -0.3336 : 0};
        set_point(dim, n, primitive + i, 0.05 + 0.9 * helium, air + (0.1819 - air) * helium, u,
                  shocked ? 1.1213 : 0.7143);
    }
    return BNDG_CONTINUE;
}

/* The drops lie an uneven number of elements apart, so that the lanes do not meet them in step. */
static bndg_reply drops(void *problem, int dim, size_t n, const double *x, double *primitive) {
    const double wavenumber = 2 * M_PI * (double)((const Problem *)problem)->elements[0] / 13.7;
    const double u[BNDG_MAX_DIM] = {100, 100, 100}, trace = 1e-6;
    for (size_t i = 0; i < n; i++) {
        double level = 0;
        for (size_t axis = 0; axis < (size_t)dim; axis++)
            level -= cos(wavenumber * x[axis * n + i]) / dim;
        set_point(dim, n, primitive + i, level > 0.4 ? trace : 1 - trace, 1, u, 1e5);
        primitive[(size_t)BNDG_INDEX_DENSITY(dim, 2) * n + i] = 1000;
    }
    return BNDG_CONTINUE;
}

static const struct {
    PlainGas gases[2];
    double upper[BNDG_MAX_DIM];
    bndg_state_fn state;
    double relaxation; /* the rate of both */
} FLOWS[] = {[FLOW_SMOOTH] = {{{1.4, 10, 1}, {1.4, 10, 1}}, {1, 1, 1}, waves, 0},
             [FLOW_BUBBLE] = {{{1.648, 0, 6.06}, {1.4, 0, 1.786}}, {6.5, 1.78, 1.78}, bubble, 0},
             [FLOW_MIXTURE] = {{{1.4, 10, 1}, {1.4, 10, 1}}, {1, 1, 1}, waves, INFINITY},
             [FLOW_DROPS] = {{{1.4, 0, 717.5}, {4.4, 6e8, 1000}}, {1, 1, 1}, drops, INFINITY}};

static void create_model(const Config *config, Problem *problem) {
    bndg_eos *eos[2] = {NULL, NULL};
    for (int i = 0; i < 2; i++) {
        const PlainGas *gas = &problem->gases[i];
        must(bndg_eos_create_stiffened(&eos[i], gas->gamma, gas->p_inf, gas->cv));
    }
    must(bndg_model_create(&problem->model, eos[0], eos[1]));
    must(bndg_model_set_velocity_relaxation(problem->model, FLOWS[config->flow].relaxation));
    must(bndg_model_set_pressure_relaxation(problem->model, FLOWS[config->flow].relaxation));
    bndg_eos_destroy(eos[0]);
    bndg_eos_destroy(eos[1]);
}

/* Nearly cubic elements. The count along x is chosen last, to make up for the others' rounding.
 * Too few nodes to resolve the waves along every axis make one row, where the flow is smooth. */
static void choose_elements(const Config *config, const double *upper, size_t *elements) {
    double wanted = config->nodes / pow(config->degree + 1, config->dim), volume = 1;
    for (int axis = 0; axis < config->dim; axis++)
        volume *= upper[axis];
    const double width = pow(volume / wanted, 1.0 / config->dim);
    const bool row = config->flow != FLOW_BUBBLE && config->nodes < pow(32, config->dim);
    for (int axis = config->dim - 1; axis >= 0; axis--) {
        const double count = fmax(1, round(axis == 0 ? wanted : row ? 1 : upper[axis] / width));
        elements[axis] = (size_t)count;
        wanted /= count;
    }
}

static void create_cells(const Config *config, Problem *problem) {
    if (config->dim == 1 || config->flow == FLOW_BUBBLE || config->solver == SOLVER_PLAIN)
        give_up("an unstructured mesh is 2D or 3D, for a periodic flow and the library");
    CellPlan plan = {config->dim, 2, {0}, config->mesh == MESH_SIMPLICES, 0.3, 0.15, 0};
    const double cells = !plan.simplices ? 1 : config->dim == 2 ? 6 : 24;
    const double blocks = config->nodes / pow(config->degree + 1, config->dim) / cells;
    for (int axis = 0; axis < config->dim; axis++)
        plan.blocks[axis] = problem->elements[axis] =
            (size_t)fmax(2, round(pow(blocks, 1.0 / config->dim)));
    must(create_cell_mesh(&problem->mesh, &plan));
    must(join_opposite_sides(problem->mesh, config->dim));
}

static void create_box(const Config *config, Problem *problem) {
    const double lower[BNDG_MAX_DIM] = {0}, *upper = FLOWS[config->flow].upper;
    choose_elements(config, upper, problem->elements);
    must(bndg_mesh_create_box(&problem->mesh, config->dim, lower, upper, problem->elements));
    if (config->flow != FLOW_BUBBLE)
        must(bndg_mesh_set_periodic(problem->mesh, "x_lower", "x_upper"));
    if (config->dim >= 2)
        must(bndg_mesh_set_periodic(problem->mesh, "y_lower", "y_upper"));
    if (config->dim == 3)
        must(bndg_mesh_set_periodic(problem->mesh, "z_lower", "z_upper"));
}

static bndg_reply apply_flux(void *flux, int dim, size_t n, const double *normal,
                             const double *left, const double *right, double *minus, double *plus) {
    const bndg_status status = bndg_flux_apply(flux, dim, n, normal, left, right, minus, plus);
    return status == BNDG_OK ? BNDG_CONTINUE : BNDG_RETRY;
}

static void set_callback_flux(const Config *config, Problem *problem) {
    const bndg_flux_kind kind =
        config->preset == BNDG_PRESET_PAPER ? BNDG_FLUX_ENTROPY_STABLE : BNDG_FLUX_HLLEM;
    bndg_flux *flux = NULL;
    must(bndg_flux_create(&problem->inner_flux, problem->model, kind));
    must(bndg_flux_create_custom(&flux, problem->model, apply_flux, problem->inner_flux));
    must(bndg_scheme_set_surface_flux(problem->scheme, flux));
    bndg_flux_destroy(flux);
}

Problem problem_create(const Config *config) {
    Problem problem = {.gases = FLOWS[config->flow].gases};
    create_model(config, &problem);
    (config->mesh == MESH_BOX ? create_box : create_cells)(config, &problem);
    if (config->ranks != NULL)
        must(bndg_mesh_partition(problem.mesh, config->ranks));
    must(bndg_basis_create_lobatto(&problem.basis, config->degree));
    must(bndg_scheme_create(&problem.scheme, problem.model, problem.mesh, problem.basis));
    must(bndg_scheme_set_isa(problem.scheme, config->isa));
    must(bndg_scheme_set_threads(problem.scheme, config->threads));
    must(bndg_scheme_set_preset(problem.scheme, config->preset));
    if (config->solver == SOLVER_CALLBACK)
        set_callback_flux(config, &problem);
    problem.nodes =
        bndg_mesh_global_elements(problem.mesh) * bndg_scheme_element_nodes(problem.scheme);
    must(bndg_field_create(&problem.field, problem.scheme));
    must(bndg_field_set_primitive(problem.field, FLOWS[config->flow].state, &problem));
    must(bndg_stepper_create(&problem.stepper, problem.scheme, config->method));
    return problem;
}

void problem_destroy(Problem *problem) {
    bndg_stepper_destroy(problem->stepper);
    bndg_field_destroy(problem->field);
    bndg_scheme_destroy(problem->scheme);
    bndg_flux_destroy(problem->inner_flux);
    bndg_basis_destroy(problem->basis);
    bndg_mesh_destroy(problem->mesh);
    bndg_model_destroy(problem->model);
}
