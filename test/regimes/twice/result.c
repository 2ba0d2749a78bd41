#include "regimes/twice/result.h"

#include "command/command.h"

#include <signal.h>
#include <stdio.h>

const double MOST_STEPS = 4;

const char *quantity_name(Quantity quantity) {
    static const char *const names[] = {"alpha1", "mass1", "mass2", "pressure", "gap in pressure"};
    return quantity >= Q_SLIP ? "slip" : quantity >= Q_VELOCITY ? "velocity" : names[quantity];
}

/* ---- Nodes ---- */

typedef struct {
    const Flow *flow;
    const double *x[AXES], *weight, *alpha1;
    const double *rho[PHASES], *p[PHASES], *u[PHASES][AXES];
} Columns;

static const double *phase_column(Csv csv, const char *stem, int number) {
    char name[8];
    snprintf(name, sizeof name, "%s%d", stem, number);
    return csv_column(csv, name);
}

static Columns columns_of(const Flow *flow, Csv csv) {
    static const char *const axes[AXES] = {"x", "y", "z"}, *const velocities[] = {"u", "v", "w"};
    Columns c = {flow, .weight = csv_column(csv, "weight"), .alpha1 = csv_column(csv, "alpha1")};
    const double *zeros = scratch_array(csv.rows);
    for (int a = 0; a < AXES; a++)
        c.x[a] = a < flow->dim ? csv_column(csv, axes[a]) : zeros;
    for (int k = 0; k < PHASES; k++) {
        const int number = flow->frame.exchanged ? 2 - k : 1 + k;
        c.rho[k] = phase_column(csv, "rho", number);
        c.p[k] = phase_column(csv, "p", number);
        for (int a = 0; a < AXES; a++)
            c.u[k][a] = a < flow->dim ? phase_column(csv, velocities[a], number) : zeros;
    }
    return c;
}

static void read_vector(const Frame *frame, const double *const columns[AXES], size_t node,
                        Units dimension, double own[AXES]) {
    const double unit = unit_of(frame, dimension);
    double posed[AXES];
    for (int i = 0; i < AXES; i++)
        posed[i] = columns[i][node] / unit;
    turn_back(frame, posed, own);
}

static void read_quantities(const Columns *c, size_t node, double q[QUANTITIES]) {
    const Frame *frame = &c->flow->frame;
    const double alpha1 = frame->exchanged ? 1 - c->alpha1[node] : c->alpha1[node];
    const double alpha2 = 1 - alpha1;
    const double density = unit_of(frame, DENSITY), stress = unit_of(frame, STRESS);
    q[Q_ALPHA1] = alpha1;
    q[Q_MASS1] = alpha1 * c->rho[0][node] / density;
    q[Q_MASS2] = alpha2 * c->rho[1][node] / density;
    q[Q_PRESSURE] = (alpha1 * c->p[0][node] + alpha2 * c->p[1][node]) / stress;
    q[Q_GAP] = alpha1 * alpha2 * (c->p[0][node] - c->p[1][node]) / stress;
    double u[PHASES][AXES];
    for (int k = 0; k < PHASES; k++)
        read_vector(frame, c->u[k], node, SPEED, u[k]);
    for (int a = 0; a < AXES; a++) {
        q[Q_VELOCITY + a] = alpha1 * u[0][a] + alpha2 * u[1][a] - frame->velocity[a];
        q[Q_SLIP + a] = alpha1 * alpha2 * (u[0][a] - u[1][a]);
    }
}

/* Whether the element of this node lies beyond the flow's own domain. */
static bool is_padding(const Columns *c, size_t node) {
    const Flow *flow = c->flow;
    const size_t nodes = (size_t)pow(flow->degree + 1, flow->dim), first = node - node % nodes;
    double corners[2][AXES];
    read_vector(&flow->frame, c->x, first, LENGTH, corners[0]);
    read_vector(&flow->frame, c->x, first + nodes - 1, LENGTH, corners[1]);
    for (int a = 0; a < flow->dim; a++)
        if (fabs(corners[0][a] + corners[1][a] - flow->size[a]) > flow->size[a])
            return true;
    return false;
}

/* ---- Windows ---- */

/* The windows lie on a lattice with this many intervals along each axis. */
static const int INTERVALS[AXES][AXES] = {{6, 0, 0}, {3, 2, 0}, {2, 2, 2}};

static double window_at(const Flow *flow, int window, const double x[AXES]) {
    double height = 1;
    for (int a = 0; a < flow->dim; a++) {
        const int intervals = INTERVALS[flow->dim - 1][a];
        const double place = (x[a] - flow->frame.velocity[a] * flow->end) / flow->size[a];
        double distance = place * intervals - window % (intervals + 1);
        if (flow->boundaries[a][0].condition == PERIODIC)
            distance = remainder(distance, intervals);
        if (fabs(distance) >= 1)
            return 0;
        height *= 1 + cos(M_PI * distance);
        window /= intervals + 1;
    }
    return window == 0 ? height : 0;
}

/* Widens the extremes, and replaces the means. */
static void read_frame(const Flow *flow, const char *name, const char *file, Result *result) {
    char path[128];
    snprintf(path, sizeof path, "%s.out/%s", name, file);
    const Csv csv = read_csv(path);
    const Columns c = columns_of(flow, csv);
    double sums[QUANTITIES][WINDOWS] = {{0}}, volumes[WINDOWS] = {0};
    for (size_t node = 0; node < csv.rows; node++) {
        if (is_padding(&c, node))
            continue;
        double x[AXES], q[QUANTITIES];
        read_vector(&flow->frame, c.x, node, LENGTH, x);
        read_quantities(&c, node, q);
        for (int i = 0; i < QUANTITIES; i++) {
            result->lowest[i] = smaller(result->lowest[i], q[i]);
            result->highest[i] = larger(result->highest[i], q[i]);
        }
        for (int w = 0; w < WINDOWS; w++) {
            const double volume = c.weight[node] * window_at(flow, w, x);
            volumes[w] += volume;
            for (int i = 0; i < QUANTITIES; i++)
                sums[i][w] += volume * q[i];
        }
    }
    for (int i = 0; i < QUANTITIES; i++)
        for (int w = 0; w < WINDOWS; w++)
            result->means[i][w] = volumes[w] == 0 ? 0 : sums[i][w] / volumes[w];
}

/* ---- Running ---- */

bool takes_too_many_steps(const Result *result) {
    return result->steps > MOST_STEPS * result->expected_steps;
}

/* The command is stopped after each second of processor time, and goes on from its checkpoint
 * unless it has taken too many steps. So no verdict depends on the speed of the machine. */
Result run_flow(const Flow *flow, const char *name, bool from_start) {
    Result result = {.expected_steps = ceil(flow->end / expected_step(flow))};
    char folder[64];
    snprintf(folder, sizeof folder, "%s.out", name);
    write_case(flow, name, from_start);
    Ending ending = {0};
    do {
        ending = run_shell("ulimit -S -t 1; exec ${BNDG_TWICE_COMMAND:-$BNDG} run %s.ini "
                           "--threads 1 %s",
                           name, ending.status == 0 ? "--overwrite" : "--restart");
        result.message = ending.err;
        if (ending.status != 0 && ending.status != 128 + SIGXCPU)
            return result;
        result.steps = summary_number(folder, "steps") + summary_number(folder, "rejected_steps");
    } while (ending.status != 0 && !takes_too_many_steps(&result));
    if (ending.status != 0)
        return result;
    result.done = true;
    for (int i = 0; i < QUANTITIES; i++) {
        result.lowest[i] = INFINITY;
        result.highest[i] = -INFINITY;
    }
    if (from_start)
        read_frame(flow, name, "frame_0000.csv", &result);
    read_frame(flow, name, "final.csv", &result);
    return result;
}

/* ---- Comparing ---- */

static double range_of(const Result *result, int first, int count) {
    double range = 0;
    for (int i = first; i < first + count; i++)
        range = larger(range, result->highest[i] - result->lowest[i]);
    return range;
}

/* A quantity that is uniform still has round-off, so its range counts as at least this share of
 * its size: 1, rho, rho c^2 or c. Slip and gap count as at least this share of the range of the
 * velocity and the pressure. */
static const double LEAST_RANGE = 1e-5, LEAST_DISEQUILIBRIUM = 1e-2;

static double scale_of(const Flow *flow, const Result *result, Quantity quantity) {
    const double c =
        larger(phase_sound_speed(flow, flow->states, 0), phase_sound_speed(flow, flow->states, 1));
    const double rho[PHASES] = {phase_density(flow, flow->states, 0),
                                phase_density(flow, flow->states, 1)};
    const double sizes[] = {1, rho[0], rho[1],
                            rho[1] * pow(phase_sound_speed(flow, flow->states, 1), 2)};
    if (quantity <= Q_PRESSURE)
        return range_of(result, (int)quantity, 1) + LEAST_RANGE * sizes[quantity];
    if (quantity == Q_GAP)
        return range_of(result, Q_GAP, 1) + LEAST_DISEQUILIBRIUM * range_of(result, Q_PRESSURE, 1) +
               LEAST_RANGE * sizes[Q_PRESSURE];
    const double speed = range_of(result, Q_VELOCITY, AXES);
    return LEAST_RANGE * c + (quantity < Q_SLIP
                                  ? speed
                                  : range_of(result, Q_SLIP, AXES) + LEAST_DISEQUILIBRIUM * speed);
}

Differences differences(const Flow *flow, const Result *first, const Result *one,
                        const Result *other) {
    Differences d;
    for (Quantity i = 0; i < QUANTITIES; i++)
        d.of[i] =
            largest_difference(WINDOWS, one->means[i], other->means[i]) / scale_of(flow, first, i);
    return d;
}
