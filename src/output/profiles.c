#include "output/profiles.h"

#include "process/ranks.h"
#include "solver/shock_tube.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    COLUMNS = 3,
    EXACT_POINTS = 2001,
    MAX_POINTS = 1 << 16 /* of a computed curve; a finer mesh is sampled evenly */
};

/* A row for the mixture, then one for each phase. */
static const bndg_quantity panels[] = {BNDG_ALPHA1, BNDG_DENSITY, BNDG_PRESSURE, BNDG_RHO1, BNDG_U1,
                                       BNDG_P1,     BNDG_RHO2,    BNDG_U2,       BNDG_P2};

enum {
    PANELS = sizeof panels / sizeof *panels
};

typedef struct {
    size_t points;
    double *x;
    double *values; /* [panel][point] */
} Profiles;

static bool allocate_profiles(Profiles *profiles, size_t points) {
    double *x = allocate((1 + PANELS) * points, sizeof *x);
    if (x != NULL)
        *profiles = (Profiles){points, x, x + points};
    return x != NULL;
}

static double between(const Domain *domain, double share) {
    return fmin(domain->lower[0] + share * (domain->upper[0] - domain->lower[0]), domain->upper[0]);
}

/* Of the elements that the finest level would have. `within` runs from 0 to 1 across one. */
static double inside_element(const Solver *solver, size_t element, double within) {
    const size_t parts = (size_t)1 << solver->domain.levels, root = element / parts;
    const double share = ((double)(element % parts) + within) / (double)parts;
    if (solver->mesh.edges == NULL)
        return between(&solver->domain,
                       ((double)root + share) / (double)solver->domain.elements[0]);
    const double *edges = &solver->mesh.edges[root];
    return edges[0] + share * (edges[1] - edges[0]);
}

/* Just inside each node, so that the jumps between elements show. */
static bool place_points(Profiles *profiles, const Solver *solver) {
    const Domain *domain = &solver->domain;
    const double finest = ldexp(domain_nodes(domain), domain->levels);
    const bool nodal = finest <= MAX_POINTS;
    bndg_basis *basis = NULL;
    const bool ok = succeeds(bndg_basis_create_lobatto(&basis, domain->degree)) &&
                    allocate_profiles(profiles, nodal ? (size_t)finest : MAX_POINTS);
    const size_t nodes = (size_t)domain->degree + 1;
    for (size_t i = 0; i < profiles->points; i++) {
        const double within = 0.5 + (0.5 - 1e-9) * bndg_basis_nodes(basis)[i % nodes];
        profiles->x[i] = nodal ? inside_element(solver, i / nodes, within)
                               : between(domain, (double)i / (MAX_POINTS - 1));
    }
    bndg_basis_destroy(basis);
    return ok;
}

static bool sample_field(Profiles *profiles, const Solver *solver) {
    if (!all_agree(place_points(profiles, solver)))
        return false;
    for (size_t p = 0; p < PANELS; p++)
        if (!succeeds(bndg_field_sample(solver->field, panels[p], profiles->points, profiles->x,
                                        profiles->values + p * profiles->points)))
            return false;
    return true;
}

static double mix(const double *primitive, int first, int second) {
    const double alpha1 = primitive[BNDG_INDEX_ALPHA1];
    return alpha1 * primitive[first] + (1 - alpha1) * primitive[second];
}

/* Leaves the profiles empty if there is no exact solution. */
static bool sample_exact(Profiles *profiles, const Solver *solver) {
    const double time = bndg_field_time(solver->field);
    ShockTube tube;
    const bool ok = !shock_tube_solve(&tube, &solver->conditions, time) ||
                    allocate_profiles(profiles, EXACT_POINTS);
    for (size_t i = 0; i < profiles->points; i++) {
        double state[TUBE_VARIABLES];
        profiles->x[i] = between(&solver->domain, (double)i / (EXACT_POINTS - 1));
        shock_tube_sample(&tube, profiles->x[i], time, state);
        double shown[PANELS] = {state[BNDG_INDEX_ALPHA1],
                                mix(state, BNDG_INDEX_DENSITY(1, 1), BNDG_INDEX_DENSITY(1, 2)),
                                mix(state, BNDG_INDEX_PRESSURE(1, 1), BNDG_INDEX_PRESSURE(1, 2))};
        memcpy(shown + COLUMNS, state + 1, (TUBE_VARIABLES - 1) * sizeof *state);
        for (size_t p = 0; p < PANELS; p++)
            profiles->values[p * EXACT_POINTS + i] = shown[p];
    }
    shock_tube_destroy(&tube);
    return ok;
}

/* Leaves out the inner points of level stretches, which are most of an exact solution, and would
 * take most of a frame's time and bytes. */
static bool add_curve(bndg_plot *plot, const char *label, const Profiles *profiles, size_t panel) {
    const size_t n = profiles->points;
    if (n == 0)
        return true;
    const double *values = profiles->values + panel * n;
    double *x = allocate(2 * n, sizeof *x);
    if (x == NULL)
        return false;
    double *y = x + n;
    size_t kept = 0;
    for (size_t i = 0; i < n; i++)
        if (i == 0 || i == n - 1 || values[i] != values[i - 1] || values[i] != values[i + 1]) {
            x[kept] = profiles->x[i];
            y[kept++] = values[i];
        }
    const bool ok = succeeds(bndg_plot_add_curve(plot, label, BNDG_STYLE_LINE, kept, x, y));
    free(x);
    return ok;
}

static bool draw(const Solver *solver, const Profiles *computed, const char *path) {
    Phrase title = {""};
    append(&title, "t = %g, %s", bndg_field_time(solver->field),
           computed->points > 0 ? describe_domain(&solver->domain).text : "exact solution");
    Profiles exact = {.points = 0};
    bndg_plot *plot = NULL;
    bool ok =
        sample_exact(&exact, solver) && succeeds(bndg_plot_create(&plot, title.text, COLUMNS));
    for (size_t p = 0; ok && p < PANELS; p++)
        ok = succeeds(bndg_plot_add_panel(plot, "x", BNDG_SCALE_LINEAR,
                                          bndg_quantity_name(panels[p]), BNDG_SCALE_LINEAR)) &&
             add_curve(plot, "exact", &exact, p) && add_curve(plot, "computed", computed, p);
    ok = ok && succeeds(bndg_plot_write_svg(plot, path));
    bndg_plot_destroy(plot);
    free(exact.x);
    return ok;
}

bool write_profiles(const Solver *solver, bool computed, const char *path) {
    Profiles profiles = {.points = 0};
    const bool ok = (!computed || sample_field(&profiles, solver)) &&
                    all_agree(!is_root() || draw(solver, &profiles, path));
    free(profiles.x);
    return ok;
}
