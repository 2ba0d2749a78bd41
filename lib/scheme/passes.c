#include "scheme/passes.h"

#include "mesh/collective.h"

/* The batches that need nothing from other ranks are swept while an exchange is under way. */
static bndg_status sweep_while_waiting(bndg_scheme *scheme, const Discretisation *method,
                                       const Sweep *sweep, double *inverse_dt) {
    const bool alone = scheme->mesh->communicator.ranks == 1;
    if (!alone) {
        const bndg_status inner =
            bndgi_workers_run(scheme->workers, method, sweep, INNER_BATCHES, inverse_dt);
        TRY(bndgi_wait(scheme->mesh));
        TRY(inner);
    }
    if (scheme->layout->mortars.batches > 0)
        TRY(bndgi_workers_run(scheme->workers, method, sweep, MORTARS, inverse_dt));
    return bndgi_workers_run(scheme->workers, method, sweep, alone ? ALL_BATCHES : HALO_BATCHES,
                             inverse_dt);
}

/* The model may have changed since the last sweep. Collective. */
static bndg_status fit_relay(Layout *layout, Relay *relay, size_t width) {
    if (relay->width == width)
        return BNDG_OK;
    bndgi_relay_release(relay);
    const bndg_status status = bndgi_agree(
        layout->space.mesh, bndgi_relay_allocate(relay, &layout->space, deal_of(layout),
                                                 &layout->halo, layout->mortars.sides, width));
    if (status != BNDG_OK)
        bndgi_relay_release(relay);
    return status;
}

/* Makes a pass, and starts to exchange what it leaves. Collective. */
static bndg_status pass_on(bndg_scheme *scheme, const Discretisation *method, Sweep pass) {
    const Layout *layout = scheme->layout;
    double no_dt = 0;
    TRY(bndgi_agree(scheme->mesh, sweep_while_waiting(scheme, method, &pass, &no_dt)));
    return bndgi_relay_send(pass.leaving, &layout->space, deal_of(layout), &layout->halo);
}

/* ---- The colours of surface tension ---- */

/* A filter of Fejer's is order - 1 steps of the heat equation, each of which removes one mode. It
 * covers as much time as (order^2 - 1) / 3 stable steps. */
typedef struct {
    int order;
    double time; /* for which it is repeated, in squared mean spacings of the nodes */
} Filter;

/* The wide colour goes on from the narrow one. A smaller time leaves more spurious currents, and a
 * larger one weakens the waves on a small drop. */
static const Filter filters[] = {[NARROW_COLOUR] = {4, 1}, [WIDE_COLOUR] = {7, 1.6}};

/* A bound on the eigenvalues of the reference element's Laplacian, found at every degree. */
static double fastest_smoothing(const Space *space) {
    const double degree = space->basis->points - 1, narrowest = space->basis->weights[0];
    return space->dim * (0.41 + 1.05 / (degree * degree)) / (narrowest * narrowest);
}

/* Short and long steps take turns, so that no mode grows much on the way. */
static double step_share(int order, int k) {
    const int mode = k % 2 ? k / 2 + 1 : order / 2 - k / 2;
    const double root = sin(M_PI * mode / order);
    return 3 / ((order * order - 1) * root * root);
}

/* The passes take turns with the spare relay, and end in the colour's own. Collective. */
static bndg_status smooth(bndg_scheme *scheme, const Discretisation *method, const Solution *in,
                          int colour) {
    const Relay *relays = scheme->layout->colours;
    const int order = filters[colour].order;
    const double spacing = 2.0 / scheme->space.basis->points;
    const double time = filters[colour].time * spacing * spacing;
    const int repeats =
        (int)ceil(3 * time * fastest_smoothing(&scheme->space) / (order * order - 1));
    const Relay *from = colour == WIDE_COLOUR ? &relays[NARROW_COLOUR] : NULL;
    for (int k = 0, passes = repeats * (order - 1); k < passes; k++) {
        const Relay *to = &relays[(passes - k) % 2 ? colour : SPARE_COLOUR];
        const double step = time / repeats * step_share(order, k % (order - 1));
        TRY(pass_on(
            scheme, method,
            (Sweep){
                .kind = SWEEP_SMOOTHING, .in = in, .dt = step, .arriving = from, .leaving = to}));
        from = to;
    }
    return BNDG_OK;
}

/* ---- All of them ---- */

/* Collective. */
static bndg_status fit_relays(Layout *layout, const Discretisation *method) {
    for (int c = 0; c < COLOURS && method->model->surface_tension > 0; c++)
        TRY(fit_relay(layout, &layout->colours[c], 1));
    return fit_relay(layout, &layout->diffusion, (size_t)method->channels.rates);
}

/* Collective. */
static bndg_status relay_diffusion(bndg_scheme *scheme, const Discretisation *method,
                                   const Solution *in) {
    Sweep pass = {.kind = SWEEP_DIFFUSION, .in = in, .leaving = &scheme->layout->diffusion};
    if (method->model->surface_tension > 0) {
        TRY(smooth(scheme, method, in, NARROW_COLOUR));
        TRY(smooth(scheme, method, in, WIDE_COLOUR));
        pass.arriving = &scheme->layout->colours[WIDE_COLOUR];
    }
    return pass_on(scheme, method, pass);
}

bndg_status bndgi_make_passes(bndg_scheme *scheme, const Discretisation *method, const Sweep *sweep,
                              double *inverse_dt) {
    if (sweep->kind == SWEEP_RELAX || sweep->kind == SWEEP_CFL_DT)
        return bndgi_workers_run(scheme->workers, method, sweep, ALL_BATCHES, inverse_dt);
    const bool diffuses =
        method->channels.count > 0 && (sweep->kind == SWEEP_STAGE || sweep->kind == SWEEP_RATE);
    if (diffuses)
        TRY(fit_relays(scheme->layout, method));
    if (scheme->mesh->communicator.ranks > 1)
        TRY(bndgi_solution_send_halo(sweep->in, halo_layers(method)));
    Sweep last = *sweep;
    if (diffuses) {
        TRY(relay_diffusion(scheme, method, sweep->in));
        last.arriving = &scheme->layout->diffusion;
    }
    return sweep_while_waiting(scheme, method, &last, inverse_dt);
}
