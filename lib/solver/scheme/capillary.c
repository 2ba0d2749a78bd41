#include "solver/scheme/capillary.h"

#include "mesh/collective.h"

/* A blur is some equal filters, whose product is close to a Gaussian. */
typedef struct {
    double width; /* its standard deviation, in mean node spacings */
    int filters;
} Blur;

/* The second smooths away the errors of taking the gradient. Narrower ones leave more spurious
 * currents, and wider ones slow the waves on a small drop. */
static const Blur colour_blur = {2, 6}, gradient_blur = {1.2, 3};

/* Elements so flat that they would need longer filters are blurred less. */
enum {
    LONGEST_FILTER = 64
};

typedef struct {
    bndg_scheme *scheme;
    const Discretisation *method;
    const Solution *solution;
    CapillaryPass pass;
    double stiffest; /* the blur at the interface, or 0 if there is none */
    double highest;  /* of what the last pass returned, on this rank */
} Search;

static bndg_status run_pass(Search *search, Selection selection, const Auxiliary *arriving) {
    const Sweep sweep = {.kind = SWEEP_CAPILLARY,
                         .in = search->solution,
                         .arriving = arriving,
                         .capillary = search->pass};
    return bndgi_workers_run(search->scheme->workers, search->method, &sweep, selection,
                             &search->highest);
}

/* A pass over all the elements, none of which can fail. */
static bndg_status make_pass(Search *search, CapillaryTask task) {
    search->pass.task = task;
    search->highest = 0;
    return run_pass(search, ALL_BATCHES, NULL);
}

/* As make_pass, and then brings the sides that it has left in an auxiliary field to the neighbours.
 * Collective. */
static bndg_status pass_on(Search *search, CapillaryTask task, const Auxiliary *auxiliary) {
    const Layout *layout = search->scheme->layout;
    TRY(make_pass(search, task));
    TRY(bndgi_auxiliary_send(auxiliary, &layout->space, lane_map(layout), &layout->halo));
    TRY(bndgi_wait(layout->space.mesh));
    return layout->mortars.batches > 0 ? run_pass(search, MORTARS, auxiliary) : BNDG_OK;
}

/* As make_pass, with its highest result on any rank. Collective. */
static bndg_status find_highest(Search *search, CapillaryTask task, double *highest) {
    TRY(make_pass(search, task));
    *highest = search->highest;
    return bndgi_reduce_highest(search->scheme->mesh, 1, highest);
}

/* A filter is the Chebyshev polynomial of the fourth kind of the Laplacian (Lottes 2023). With a
 * degree of k, it covers as much time as k (k + 1) / 3 of the longest stable Euler steps.
 * Collective. */
static bndg_status blur(Search *search, const Blurred *blurred, Blur by) {
    if (search->stiffest == 0)
        return BNDG_OK;
    const double time = 0.5 * by.width * by.width / by.filters;
    const double degree =
        fmin(ceil(sqrt(0.25 + 1.5 * time * search->stiffest) - 0.5), LONGEST_FILTER);
    const double step = 1.5 * time / (degree * (degree + 1));
    search->pass.blurred = blurred;
    search->pass.stiffest = 1 / step;
    TRY(make_pass(search, CAPILLARY_PACE));
    for (int filter = 0; filter < by.filters; filter++)
        for (int k = 1; k <= (int)degree; k++) {
            search->pass.inertia = k > 1 ? (2.0 * k - 3) / (2 * k + 1) : 0;
            search->pass.step = step * (8 * k - 4) / (2 * k + 1);
            TRY(pass_on(search, CAPILLARY_FLUX, &blurred->fluxes));
            TRY(pass_on(search, CAPILLARY_SPREAD, &blurred->values));
        }
    return BNDG_OK;
}

/* Elements hear only of those across their sides, so an edge or a corner takes several rounds.
 * Collective. */
static bndg_status join_normals(Search *search) {
    for (double changed = 1; changed > 0;) {
        TRY(pass_on(search, CAPILLARY_OFFER, &search->scheme->layout->capillary.normals));
        TRY(find_highest(search, CAPILLARY_JOIN, &changed));
    }
    return BNDG_OK;
}

/* Collective. */
static bndg_status fit_blurred(Layout *layout, Blurred *blurred, size_t width) {
    TRY(bndgi_layout_fit_auxiliary(layout, &blurred->values, width, AUXILIARY_VALUES));
    return bndgi_layout_fit_auxiliary(layout, &blurred->fluxes, width, AUXILIARY_FLUXES);
}

/* Collective. */
static bndg_status fit_capillary(Layout *layout) {
    Capillary *capillary = &layout->capillary;
    TRY(fit_blurred(layout, &capillary->colour, 1));
    TRY(fit_blurred(layout, &capillary->gradients, (size_t)layout->space.dim));
    TRY(bndgi_layout_fit_auxiliary(layout, &capillary->normals, 2 * (size_t)layout->space.dim,
                                   AUXILIARY_VALUES));
    TRY(bndgi_layout_fit_auxiliary(layout, &capillary->pace, 1, AUXILIARY_VALUES));
    return bndgi_layout_fit_auxiliary(layout, &capillary->curvature, 1, AUXILIARY_VALUES);
}

bndg_status bndgi_find_normals(bndg_scheme *scheme, const Discretisation *method,
                               const Solution *solution) {
    Capillary *capillary = &scheme->layout->capillary;
    Search search = {.scheme = scheme, .method = method, .solution = solution};
    search.pass.variance = colour_blur.width * colour_blur.width;
    capillary->found_for = NULL;
    TRY(fit_capillary(scheme->layout));
    TRY(pass_on(&search, CAPILLARY_COLOUR, &capillary->colour.values));
    TRY(pass_on(&search, CAPILLARY_DECAY, &capillary->pace));
    TRY(find_highest(&search, CAPILLARY_SPACING, &search.pass.spacing));
    TRY(find_highest(&search, CAPILLARY_STIFFNESS, &search.stiffest));
    TRY(blur(&search, &capillary->colour, colour_blur));
    TRY(pass_on(&search, CAPILLARY_GRADIENTS, &capillary->gradients.values));
    TRY(blur(&search, &capillary->gradients, gradient_blur));
    TRY(make_pass(&search, CAPILLARY_NORMALS));
    TRY(join_normals(&search));
    TRY(pass_on(&search, CAPILLARY_CURVATURE, &capillary->curvature));
    capillary->found_for = solution;
    return BNDG_OK;
}
