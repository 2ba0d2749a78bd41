/* The five Riemann problems of the paper, against their exact solutions. */
#include "support.h"

enum {
    VARIABLES = BNDG_VARIABLES(1),
    USUAL_ELEMENTS = 100,
    EXACT_POINTS = 2000
};

typedef struct {
    const char *name, *title;
    double left[VARIABLES], right[VARIABLES]; /* alpha1, rho1, u1, p1, rho2, u2, p2 */
    Gas gases[2];
    double x0, end_time, epsilon_nu;
    /* The paper gives only plots. These errors, for each preset, are those of an independent
     * implementation on USUAL_ELEMENTS. */
    double reference[2];
} Problem;

static const Problem PROBLEMS[] = {
    {.name = "rp1",
     .title = "a material interface in a uniform flow",
     .left = {0.1, 1, 1, 1, 1.5, 1, 1},
     .right = {0.9, 2, 1, 1, 1, 1, 1},
     .gases = {{3, 0.1, 1}, {1.4, 0, 1}},
     .end_time = 0.25,
     .epsilon_nu = 0.2,
     .reference = {0.0078, 0.0115}},
    {.name = "rp2",
     .title = "a gas and a stiff solid",
     .left = {0.8, 2, 0, 3, 1900, 0, 10},
     .right = {0.1, 1, 0, 1, 1950, 0, 1000},
     .gases = {{1.35, 0, 1}, {3, 3400, 1}},
     .end_time = 0.15,
     .epsilon_nu = 0.2,
     .reference = {0.0138, 0.0238}},
    {.name = "rp3",
     .title = "rarefactions to near vacuum",
     .left = {0.2, 0.99988, -1.99931, 0.4, 0.99988, -1.99931, 0.4},
     .right = {0.5, 0.99988, 1.99931, 0.4, 0.99988, 1.99931, 0.4},
     .gases = {{1.4, 0, 1}, {1.4, 0, 1}},
     .end_time = 0.15,
     .epsilon_nu = 0.2,
     .reference = {0.0178, 0.0159}},
    {.name = "rp4",
     .title = "strong shocks",
     .left = {0.3, 1, -19.59741, 1000, 1, -19.59716, 1000},
     .right = {0.8, 1, -19.59741, 0.01, 1, -19.59741, 0.01},
     .gases = {{1.4, 0, 1}, {3, 100, 1}},
     .x0 = 0.3,
     .end_time = 0.007,
     .epsilon_nu = 0.2,
     .reference = {0.0241, 0.0251}},
    {.name = "rp5",
     .title = "nearly pure phases",
     .left = {0.999, 1.6, 1.79057, 5, 2, 1, 10},
     .right = {0.001, 2, 1, 10, 2.67183, 1.78888, 15},
     .gases = {{3, 0, 1}, {1.4, 0, 1}},
     .end_time = 0.05,
     .epsilon_nu = 0.1,
     .reference = {0.0096, 0.0162}},
};

static bndg_reply two_states(void *context, int dim, size_t n, const double *x, double *primitive) {
    (void)dim;
    const Problem *problem = context;
    for (size_t v = 0; v < VARIABLES; v++)
        for (size_t i = 0; i < n; i++)
            primitive[v * n + i] = x[i] < problem->x0 ? problem->left[v] : problem->right[v];
    return BNDG_CONTINUE;
}

static Solver solve(Problem problem, bndg_preset preset, size_t elements) {
    bndg_mesh *mesh;
    ok(bndg_mesh_create_box(&mesh, 1, &(double){-0.5}, &(double){0.5}, &elements));
    const Solver solver = create_solver(create_model(problem.gases), mesh, 3, preset, BNDG_SSPRK33);
    if (preset == BNDG_PRESET_PAPER) {
        bndg_flux *flux;
        ok(bndg_flux_create(&flux, solver.model, BNDG_FLUX_ENTROPY_STABLE));
        ok(bndg_flux_set_dissipation(flux, problem.epsilon_nu));
        ok(bndg_scheme_set_surface_flux(solver.scheme, flux));
        bndg_flux_destroy(flux);
    }
    ok(bndg_field_set_primitive(solver.field, two_states, &problem));
    run(&solver, problem.name, problem.end_time);
    return solver;
}

/* The primitive states at n positions, as one array. */
typedef struct {
    size_t n;
    double *x, *weights, *primitive;
} Profile;

static Profile allocate_profile(size_t n) {
    double *numbers = allocate((2 + VARIABLES) * n, sizeof(double));
    return (Profile){n, numbers, numbers + n, numbers + 2 * n};
}

static void sample_exactly(const Problem *problem, const bndg_model *model, Profile profile) {
    bndg_riemann *riemann;
    double *x_over_t = allocate(profile.n, sizeof(double));
    for (size_t i = 0; i < profile.n; i++)
        x_over_t[i] = (profile.x[i] - problem->x0) / problem->end_time;
    ok(bndg_riemann_create(&riemann, model, problem->left, problem->right));
    ok(bndg_riemann_sample(riemann, profile.n, x_over_t, profile.primitive));
    bndg_riemann_destroy(riemann);
    free(x_over_t);
}

/* alpha1, or a variable times the volume fraction of its phase. */
static double weighted(Profile profile, size_t v, size_t i) {
    const double alpha1 = profile.primitive[i], value = profile.primitive[v * profile.n + i];
    return v == BNDG_INDEX_ALPHA1 ? value
                                  : value * (v < BNDG_INDEX_DENSITY(1, 2) ? alpha1 : 1 - alpha1);
}

/* The mean over the weighted variables of the relative L1 error. */
static double measure_error(const Problem *problem, const bndg_model *model, Profile nodes) {
    const Profile exact = allocate_profile(nodes.n);
    /* Where a jump ends on a face, each of the two nodes there is held to its own side. */
    for (size_t i = 0; i < nodes.n; i++)
        exact.x[i] = nodes.x[i] + (i % 4 == 0 ? 1e-12 : -1e-12);
    sample_exactly(problem, model, exact);
    double mean = 0;
    for (size_t v = 0; v < VARIABLES; v++) {
        double error = 0, size = 0;
        for (size_t i = 0; i < nodes.n; i++) {
            error += nodes.weights[i] * fabs(weighted(nodes, v, i) - weighted(exact, v, i));
            size += nodes.weights[i] * fabs(weighted(exact, v, i));
        }
        mean += error / size / VARIABLES;
    }
    free(exact.x);
    return mean;
}

static void plot_profiles(const Problem *problem, const bndg_model *model, Profile nodes,
                          const char *label, const char *path) {
    static const char *const names[] = {"α₁", "ρ₁", "u₁", "p₁", "ρ₂", "u₂", "p₂"};
    static const size_t order[] = {1, 2, 3, 4, 5, 6, 0};
    const Profile exact = allocate_profile(EXACT_POINTS);
    for (size_t i = 0; i < exact.n; i++)
        exact.x[i] = (double)i / (EXACT_POINTS - 1) - 0.5;
    sample_exactly(problem, model, exact);
    char title[BNDG_MAX_TEXT];
    snprintf(title, sizeof title, "RP%s: %s, t = %g", problem->name + 2, problem->title,
             problem->end_time);
    bndg_plot *plot;
    ok(bndg_plot_create(&plot, title, 3));
    for (size_t panel = 0; panel < VARIABLES; panel++) {
        const size_t v = order[panel];
        ok(bndg_plot_add_panel(plot, "x", BNDG_SCALE_LINEAR, names[v], BNDG_SCALE_LINEAR));
        ok(bndg_plot_add_curve(plot, label, BNDG_STYLE_LINE, nodes.n, nodes.x,
                               nodes.primitive + v * nodes.n));
        ok(bndg_plot_add_curve(plot, "exact", BNDG_STYLE_DASHED, exact.n, exact.x,
                               exact.primitive + v * exact.n));
    }
    ok(bndg_plot_write_svg(plot, path));
    bndg_plot_destroy(plot);
    free(exact.x);
}

static void study(const Problem *problem, bndg_preset preset, size_t elements, const char *out) {
    Solver solver = solve(*problem, preset, elements);
    const Profile nodes = allocate_profile(bndg_scheme_nodes(solver.scheme));
    ok(bndg_scheme_get_nodes(solver.scheme, 0, elements, nodes.x, nodes.weights));
    ok(bndg_field_get_values(solver.field, BNDG_PRIMITIVE, 0, elements, nodes.primitive));

    const double error = measure_error(problem, solver.model, nodes);
    const double ratio = error / problem->reference[preset];
    printf("%-7s %7zu %9zu %8.4f", problem->name,
           bndg_stepper_count(solver.stepper, BNDG_COUNT_STEPS),
           bndg_stepper_count(solver.stepper, BNDG_COUNT_REJECTED_STEPS), error);
    /* The reference is the same scheme only for the paper's preset; the other may do better. */
    if (elements == USUAL_ELEMENTS)
        printf(" %10.4f %6.2f  %s", problem->reference[preset], ratio,
               verdict(ratio <= 1.2 && (ratio >= 0.8 || preset != BNDG_PRESET_PAPER)));
    printf("\n");

    char label[64];
    snprintf(label, sizeof label, "%s preset, %zu elements of degree 3", PRESETS[preset], elements);
    plot_profiles(problem, solver.model, nodes, label,
                  path_in(out, "%s_%s.svg", problem->name, PRESETS[preset]));
    free(nodes.x);
    destroy_solver(&solver);
}

int main(int argc, char **argv) {
    int preset = BNDG_PRESET_PAPER, elements = USUAL_ELEMENTS, only = 0;
    const char *out = ".";
    const Option options[] = {
        {"--preset", "the scheme", .integer = &preset, .choices = PRESETS},
        {"--elements", "of degree 3; only 100 has a reference", .integer = &elements,
         .range = {1, 1e6}},
        {"--problem", "1 to 5, or 0 for all", .integer = &only, .range = {0, 5}},
        {"--out", "the folder for the plots", .text = &out},
        {0}};
    parse_options(argc, argv,
                  "Solves the Riemann problems RP1 to RP5 of Coquel et al. and plots them over\n"
                  "the exact solutions. Each error must be within 20% of its reference.",
                  options);
    printf("Riemann problems, %s preset, %d elements: mean relative L1 error\n", PRESETS[preset],
           elements);
    printf("problem   steps  rejected    error%s\n",
           elements == USUAL_ELEMENTS ? "  reference  ratio" : "");
    for (int i = 0; i < (int)COUNT(PROBLEMS); i++)
        if (only == 0 || only == i + 1)
            study(&PROBLEMS[i], (bndg_preset)preset, (size_t)elements, out);
    printf("Plots: %s\n", path_in(out, "rp*_%s.svg", PRESETS[preset]));
    return conclude();
}
