#include "scheme/surface.h"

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
    SurfacePass pass;
    double stiffest; /* the blur at the interface, or 0 if there is none */
    double highest;  /* of what the last pass returned, on this rank */
} Search;

static bndg_status run_pass(Search *search, Selection selection, const Relay *arriving) {
    const Sweep sweep = {.kind = SWEEP_SURFACE,
                         .in = search->solution,
                         .arriving = arriving,
                         .surface = search->pass};
    return bndgi_workers_run(search->scheme->workers, search->method, &sweep, selection,
                             &search->highest);
}

/* A pass over all the elements, none of which can fail. */
static bndg_status make_pass(Search *search, SurfaceTask task) {
    search->pass.task = task;
    search->highest = 0;
    return run_pass(search, ALL_BATCHES, NULL);
}

/* As make_pass, and then brings the sides that it has left in a relay to the neighbours.
 * Collective. */
static bndg_status pass_on(Search *search, SurfaceTask task, const Relay *relay) {
    const Layout *layout = search->scheme->layout;
    TRY(make_pass(search, task));
    TRY(bndgi_relay_send(relay, &layout->space, deal_of(layout), &layout->halo));
    TRY(bndgi_wait(layout->space.mesh));
    return layout->mortars.batches > 0 ? run_pass(search, MORTARS, relay) : BNDG_OK;
}

/* As make_pass, with its highest result on any rank. Collective. */
static bndg_status find_highest(Search *search, SurfaceTask task, double *highest) {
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
    TRY(make_pass(search, SURFACE_PACE));
    for (int filter = 0; filter < by.filters; filter++)
        for (int k = 1; k <= (int)degree; k++) {
            search->pass.inertia = k > 1 ? (2.0 * k - 3) / (2 * k + 1) : 0;
            search->pass.step = step * (8 * k - 4) / (2 * k + 1);
            TRY(pass_on(search, SURFACE_FLUX, &blurred->fluxes));
            TRY(pass_on(search, SURFACE_SPREAD, &blurred->values));
        }
    return BNDG_OK;
}

/* Elements hear only of those across their sides, so an edge or a corner takes several rounds.
 * Collective. */
static bndg_status join_normals(Search *search) {
    for (double changed = 1; changed > 0;) {
        TRY(pass_on(search, SURFACE_OFFER, &search->scheme->layout->surface.normals));
        TRY(find_highest(search, SURFACE_JOIN, &changed));
    }
    return BNDG_OK;
}

/* Collective. */
static bndg_status fit_blurred(Layout *layout, Blurred *blurred, size_t width) {
    TRY(bndgi_layout_fit_relay(layout, &blurred->values, width, RELAYS_VALUES));
    return bndgi_layout_fit_relay(layout, &blurred->fluxes, width, RELAYS_FLUXES);
}

/* Collective. */
static bndg_status fit_surface(Layout *layout) {
    Surface *surface = &layout->surface;
    TRY(fit_blurred(layout, &surface->colour, 1));
    TRY(fit_blurred(layout, &surface->gradients, (size_t)layout->space.dim));
    TRY(bndgi_layout_fit_relay(layout, &surface->normals, 2 * (size_t)layout->space.dim,
                               RELAYS_VALUES));
    TRY(bndgi_layout_fit_relay(layout, &surface->pace, 1, RELAYS_VALUES));
    return bndgi_layout_fit_relay(layout, &surface->curvature, 1, RELAYS_VALUES);
}

bndg_status bndgi_find_surface(bndg_scheme *scheme, const Discretisation *method,
                               const Solution *solution) {
    Surface *surface = &scheme->layout->surface;
    Search search = {.scheme = scheme, .method = method, .solution = solution};
    search.pass.variance = colour_blur.width * colour_blur.width;
    surface->source = NULL;
    TRY(fit_surface(scheme->layout));
    TRY(pass_on(&search, SURFACE_COLOUR, &surface->colour.values));
    TRY(pass_on(&search, SURFACE_DECAY, &surface->pace));
    TRY(find_highest(&search, SURFACE_SPACING, &search.pass.spacing));
    TRY(find_highest(&search, SURFACE_STIFFNESS, &search.stiffest));
    TRY(blur(&search, &surface->colour, colour_blur));
    TRY(pass_on(&search, SURFACE_GRADIENTS, &surface->gradients.values));
    TRY(blur(&search, &surface->gradients, gradient_blur));
    TRY(make_pass(&search, SURFACE_NORMALS));
    TRY(join_normals(&search));
    TRY(pass_on(&search, SURFACE_CURVATURE, &surface->curvature));
    surface->source = solution;
    return BNDG_OK;
}
