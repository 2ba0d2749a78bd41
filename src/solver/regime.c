#include "solver/regime.h"

#include "solver/points.h"

#include <math.h>

enum {
    STEPS_BETWEEN_LOOKS = 200 /* a look costs about one step */
};

/* Mach numbers, below which the seven equations damp a flow on subcells, a softer fluid would save
 * steps, and all motion is round-off. */
static const double DAMPED = 0.05, SLOW = 0.01, AT_REST = 1e-9;

/* Of each the greatest value is taken. A node counts for the phase that fills most of it, so no
 * trace has a say. */
enum {
    SPEED1,
    SPEED2,
    SOUND,
    ALPHA1,
    ALPHA2,
    MEASURES
};

typedef struct {
    double crossings; /* of the mesh by the fastest sound, since t = 0 */
    bool has_interface;
} Look;

/* NOLINTBEGIN(readability-non-const-parameter): it is a bndg_measure_fn. */
static bndg_reply evaluate(void *context, int dim, size_t n, int count, int boundary,
                           const double *x, const double *state, const double *face, double *values,
                           double *inside) {
    (void)context, (void)count, (void)boundary, (void)inside;
    const double *T = state + (size_t)BNDG_VARIABLES(dim) * n, *c = T + 2 * n;
    const Arrays arrays = {dim, n, 0, x, state, T, c, face};
    Block block;
    for (size_t first = 0; first < n; first += BLOCK) {
        take_block(&block, &arrays, first, only(VARIABLE_SPEED), false);
        for (size_t i = first; i < first + block.points.n; i++) {
            const double speed = block.points.variables[VARIABLE_SPEED][i - first];
            const bool is_first = state[i] > 0.5;
            values[SPEED1 * n + i] = is_first ? speed : 0;
            values[SPEED2 * n + i] = is_first ? 0 : speed;
            values[SOUND * n + i] = is_first ? c[i] : c[n + i];
            values[ALPHA1 * n + i] = state[i];
            values[ALPHA2 * n + i] = 1 - state[i];
        }
    }
    return BNDG_CONTINUE;
}
/* NOLINTEND(readability-non-const-parameter) */

static double longest_side(const Domain *domain) {
    double length = 0;
    for (int a = 0; a < domain->dim; a++)
        length = fmax(length, domain->upper[a] - domain->lower[a]);
    return length;
}

static double mean_node_spacing(const Solver *solver) {
    const Domain *domain = &solver->domain;
    double volume = 1;
    for (int a = 0; a < domain->dim; a++)
        volume *= domain->upper[a] - domain->lower[a];
    return pow(volume / solver_nodes(solver), 1.0 / domain->dim);
}

static bool take_look(Regime *regime, const Solver *solver, Look *look) {
    int boundaries[MEASURES], statistics[MEASURES];
    for (int m = 0; m < MEASURES; m++) {
        boundaries[m] = BNDG_VOLUME;
        statistics[m] = BNDG_STATISTIC_MAX;
    }
    double most[MEASURES];
    if (!succeeds(bndg_field_measure(solver->field, MEASURES, boundaries, statistics, evaluate,
                                     NULL, most)))
        return false;
    for (int phase = 0; phase < 2; phase++) {
        regime->speeds[phase] = fmax(regime->speeds[phase], most[SPEED1 + phase]);
        regime->mach = fmax(regime->mach, most[SPEED1 + phase] / most[SOUND]);
    }
    look->crossings = bndg_field_time(solver->field) * most[SOUND] / longest_side(&solver->domain);
    look->has_interface = most[ALPHA1] > 0.99 && most[ALPHA2] > 0.99;
    return true;
}

/* A problem of acoustics has a tiny Mach number too, but lasts only a few crossings. */
static bool is_costly(const Regime *regime, Look look) {
    return regime->mach < SLOW && look.crossings > 200;
}

/* A slow flow along a straight line is uniform, so it has nothing to damp. */
static bool is_damped(const Regime *regime, const Solver *solver, Look look) {
    const Parts *parts = &solver->c->parts;
    const bool hllem = parts->surface_flux == FROM_PRESET ? parts->preset == BNDG_PRESET_ROBUST
                                                          : parts->surface_flux == BNDG_FLUX_HLLEM;
    const bool seven = !solver->equilibrium || !hllem;
    const bool straight = solver->domain.dim == 1 && solver->domain.geometry == BNDG_CARTESIAN;
    return seven && !straight && look.has_interface && regime->mach < DAMPED && look.crossings > 10;
}

/* A film of liquid in a subcell of gas runs downhill, and takes the gas with it. It shows once the
 * liquid could have fallen through a subcell, if it is far slower than that fall and the gas. */
static bool has_ripples(const Regime *regime, const Solver *solver, Look look) {
    const double *gravity = solver->c->physics.gravity, *speeds = regime->speeds;
    const double g = hypot(hypot(gravity[0], gravity[1]), gravity[2]);
    const double fall = sqrt(g * mean_node_spacing(solver));
    const double liquid = fmin(speeds[0], speeds[1]), gas = fmax(speeds[0], speeds[1]);
    return solver->domain.dim > 1 && look.has_interface &&
           g * bndg_field_time(solver->field) > 2 * fall && liquid < 0.1 * fall &&
           gas > 10 * liquid;
}

static bool is_news(bool found, bool *noted) {
    const bool news = found && !*noted;
    *noted = *noted || found;
    return news;
}

bool watch_regime(Regime *regime, const Solver *solver, Phrase *note) {
    if (solver_steps(solver) % STEPS_BETWEEN_LOOKS != 1)
        return true;
    Look look;
    if (!take_look(regime, solver, &look))
        return false;
    if (regime->mach < AT_REST)
        return true;
    if (is_news(is_costly(regime, look), &regime->noted_cost))
        append(note,
               "Note: the Mach number has not passed %.1g, so the steps are many. Unless sound "
               "matters, a softer fluid would do; see regimes.md in the manual.\n",
               regime->mach);
    if (is_news(is_damped(regime, solver, look), &regime->noted_damping))
        append(note, "Note: the seven equations damp so slow a flow at an interface. The "
                     "equilibrium limit, with the default scheme, does not.\n");
    if (is_news(has_ripples(regime, solver, look), &regime->noted_ripples))
        append(note, "Note: the surface's waves are too low for the mesh, so the gas next to it "
                     "has false currents.\n");
    return true;
}
