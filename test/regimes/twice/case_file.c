/* Writes a flow as a case file, in the axes, the units and the order of phases of its frame. */
#include "regimes/twice/flow.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const Units LENGTH = {0, 1, 0, 0}, SPEED = {0, 1, -1, 0}, DENSITY = {1, -3, 0, 0},
            STRESS = {1, -1, -2, 0};
static const Units NUMBER = {0, 0, 0, 0}, TIME = {0, 0, 1, 0}, TEMPERATURE = {0, 0, 0, 1},
                   HEAT_CAPACITY = {0, 2, -2, -1};

const char *const BOUNDARY_NAMES[AXES][ENDS] = {
    {"x_lower", "x_upper"}, {"y_lower", "y_upper"}, {"z_lower", "z_upper"}};

/* ---- The frame ---- */

void turn_vector(const Frame *frame, const double own[AXES], double posed[AXES]) {
    for (int i = 0; i < AXES; i++) {
        posed[i] = 0;
        for (int a = 0; a < AXES; a++)
            posed[i] += frame->turn[i][a] * own[a];
    }
}

void turn_back(const Frame *frame, const double posed[AXES], double own[AXES]) {
    for (int a = 0; a < AXES; a++) {
        own[a] = 0;
        for (int i = 0; i < AXES; i++)
            own[a] += frame->turn[i][a] * posed[i];
    }
}

double unit_of(const Frame *frame, Units dimension) {
    const Units *units = &frame->units;
    return pow(units->mass, dimension.mass) * pow(units->length, dimension.length) *
           pow(units->time, dimension.time) * pow(units->temperature, dimension.temperature);
}

/* The axis of a box's case file along which one of the flow's lies. */
static int posed_axis(const Frame *frame, int axis) {
    int i = 0;
    while (frame->turn[i][axis] == 0)
        i++;
    return i;
}

/* ---- Numbers and expressions ---- */

typedef struct {
    FILE *file;
    const Flow *flow;
    const Frame *frame;
} Writer;

__attribute__((format(printf, 2, 3))) static void put(const Writer *w, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(w->file, format, arguments);
    va_end(arguments);
}

static void put_key(const Writer *w, const char *key, double value, Units dimension) {
    put(w, "%s = %.17g\n", key, value * unit_of(w->frame, dimension));
}

/* For a key whose default is 0. */
static void put_option(const Writer *w, const char *key, double value, Units dimension) {
    if (value != 0)
        put_key(w, key, value, dimension);
}

static void put_vector(const Writer *w, const char *key, const double own[AXES], Units dimension) {
    double posed[AXES];
    turn_vector(w->frame, own, posed);
    put(w, "%s =", key);
    for (int i = 0; i < w->flow->dim; i++)
        put(w, " %.17g", posed[i] * unit_of(w->frame, dimension));
    put(w, "\n");
}

/* The distance from the shape's centre along a direction of the flow, in radii. */
static void put_distance(const Writer *w, const double direction[AXES]) {
    const double unit = unit_of(w->frame, LENGTH);
    double posed[AXES], centre[AXES];
    turn_vector(w->frame, direction, posed);
    turn_vector(w->frame, w->flow->centre, centre);
    put(w, "(0");
    for (int i = 0; i < w->flow->dim; i++)
        if (posed[i] != 0)
            put(w, " + %.17g * (%c - %.17g)", posed[i] / (w->flow->radius * unit), "xyz"[i],
                centre[i] * unit);
    put(w, ")");
}

static void put_squared_radius(const Writer *w) {
    for (int a = 0; a < w->flow->dim; a++) {
        put(w, a == 0 ? "(" : " + ");
        put_distance(w, (const double[AXES]){a == 0, a == 1, a == 2});
        put(w, "^2");
    }
    put(w, ")");
}

/* The value that is `far` but for a bump to `centre`. */
static void put_blend(const Writer *w, const char *key, double far, double centre,
                      Units dimension) {
    const double unit = unit_of(w->frame, dimension);
    put(w, "%s = %.17g", key, far * unit);
    if (centre != far) {
        put(w, " + %.17g * max(0, 1 - ", (centre - far) * unit);
        put_squared_radius(w);
        put(w, ")^3");
    }
}

static void put_pulse(const Writer *w, double pulse) {
    if (pulse != 0)
        put(w, " * (1 + %.17g * sin(pi * t / %.17g)^2)", pulse,
            w->flow->end * unit_of(w->frame, TIME));
    put(w, "\n");
}

/* ---- Sections ---- */

static void put_box(const Writer *w) {
    const Flow *flow = w->flow;
    double lower[AXES] = {0}, upper[AXES] = {0};
    int elements[AXES] = {0};
    for (int a = 0; a < flow->dim; a++) {
        const int i = posed_axis(w->frame, a);
        const Boundary *ends = flow->boundaries[a];
        const double width = flow->size[a] / flow->elements[a];
        const bool reversed = w->frame->turn[i][a] < 0;
        (reversed ? upper : lower)[a] = -ends[0].padding * width;
        (reversed ? lower : upper)[a] = flow->size[a] + ends[1].padding * width;
        elements[i] = flow->elements[a] + ends[0].padding + ends[1].padding;
        if (flow->mesh == GRADED_BOX)
            put(w, "%c_spacing = 1 + abs(%c) / %.17g\n", "xyz"[i], "xyz"[i],
                flow -> size[a] * unit_of(w->frame, LENGTH));
    }
    put_vector(w, "lower", lower, LENGTH);
    put_vector(w, "upper", upper, LENGTH);
    put(w, "elements =");
    for (int i = 0; i < flow->dim; i++)
        put(w, " %d", elements[i]);
    put(w, "\n");
}

static void put_mesh(const Writer *w, const char *name) {
    static const char *const geometries[] = {"cartesian", "axisymmetric", "cylindrical",
                                             "spherical"};
    const Flow *flow = w->flow;
    put(w, "[mesh]\ndegree = %d\ngeometry = %s\n", flow->degree, geometries[flow->symmetry]);
    if (flow->mesh >= SKEWED_CELLS) {
        put(w, "file = %s.msh\n", name);
        write_mesh(flow, name);
    } else {
        put_box(w);
    }
    if (flow->levels > 0)
        put(w, "\n[adapt]\nlevels = %d\n", flow->levels);
}

static int posed_phase(const Writer *w, int phase) {
    return w->frame->exchanged ? 2 - phase : 1 + phase;
}

/* The entropy holds the logarithms of T and p, so its constant takes up their units. */
static void put_fluid(const Writer *w, int phase) {
    const Fluid *fluid = &w->flow->fluids[phase];
    const Gas *gas = &fluid->gas;
    put(w, "\n[phase%d]\n%s", posed_phase(w, phase), gas->q != 0 ? "eos = noble_abel\n" : "");
    put_key(w, "gamma", gas->gamma, NUMBER);
    put_key(w, "cv", gas->cv, HEAT_CAPACITY);
    put_option(w, "p_inf", gas->p_inf, STRESS);
    put_option(w, "b", gas->b, (Units){-1, 3, 0, 0});
    put_option(w, "q", gas->q, (Units){0, 2, -2, 0});
    put_option(w, "viscosity", fluid->viscosity, (Units){1, -1, -1, 0});
    put_option(w, "conductivity", fluid->conductivity, (Units){1, 1, -3, -1});
    const double shift = gas->gamma * log(unit_of(w->frame, TEMPERATURE)) -
                         (gas->gamma - 1) * log(unit_of(w->frame, STRESS));
    if (w->flow->rates[PHASE_CHANGE] > 0)
        put_key(w, "q_prime", fluid->q_prime - gas->cv * shift, HEAT_CAPACITY);
}

static void put_model(const Writer *w) {
    static const struct {
        const char *key;
        Units dimension;
    } rates[RELAXATIONS] = {[DRAG] = {"velocity_relaxation", {1, -3, -1, 0}},
                            [COMPACTION] = {"pressure_relaxation", {-1, 1, 1, 0}},
                            [HEAT_EXCHANGE] = {"thermal_relaxation", {1, -1, -3, -1}},
                            [PHASE_CHANGE] = {"phase_change", {1, -5, 1, 0}}};
    const Flow *flow = w->flow;
    put(w, "\n[model]\nchi = %g\n", w->frame->exchanged ? 1 - flow->chi : flow->chi);
    for (Relaxation r = 0; r < RELAXATIONS; r++)
        if (r == DRAG && flow->particle_diameter > 0)
            put(w, "%s = particles\n", rates[r].key);
        else if (flow->rates[r] == 0 || isinf(flow->rates[r]))
            put(w, "%s = %s\n", rates[r].key, flow->rates[r] == 0 ? "none" : "instant");
        else
            put_key(w, rates[r].key, flow->rates[r], rates[r].dimension);
    put_option(w, "particle_diameter", flow->particle_diameter, LENGTH);
    put_option(w, "surface_tension", flow->surface_tension, (Units){1, 0, -2, 0});
    if (largest(AXES, flow->gravity) > 0)
        put_vector(w, "gravity", flow->gravity, (Units){0, 1, -2, 0});
}

static void put_velocity(const Writer *w, const char *suffix, const double *far,
                         const double *centre) {
    double moving[2][AXES], posed[2][AXES];
    for (int a = 0; a < AXES; a++) {
        moving[0][a] = far[a] + w->frame->velocity[a];
        moving[1][a] = centre[a] + w->frame->velocity[a];
    }
    turn_vector(w->frame, moving[0], posed[0]);
    turn_vector(w->frame, moving[1], posed[1]);
    for (int i = 0; i < w->flow->dim; i++) {
        put(w, "%c", "uvw"[i]);
        put_blend(w, suffix, posed[0][i], posed[1][i], SPEED);
        put(w, "\n");
    }
}

static void put_state(const Writer *w, const char *name, const FlowState *far,
                      const FlowState *centre, double pulse) {
    const int first = w->frame->exchanged;
    put(w, "\n[state %s]\n", name);
    put_blend(w, "alpha1", volume_fraction(far, first), volume_fraction(centre, first), NUMBER);
    put(w, "\n");
    for (int k = 0; k < PHASES; k++) {
        const char *number = posed_phase(w, k) == 1 ? "1" : "2";
        put_velocity(w, number, far->phase[k].u, centre->phase[k].u);
        put(w, "T");
        put_blend(w, number, far->phase[k].T, centre->phase[k].T, TEMPERATURE);
        put(w, "\np");
        put_blend(w, number, far->phase[k].p, centre->phase[k].p, STRESS);
        put_pulse(w, pulse);
    }
}

static void put_initial_data(const Writer *w) {
    const Flow *flow = w->flow;
    put_state(w, "first", &flow->states[0], &flow->states[flow->shape == BUMP], 0);
    if (flow->shape == BUMP)
        return;
    put_state(w, "second", &flow->states[1], &flow->states[1], 0);
    put(w, "where = ");
    if (flow->shape == BALL)
        put_squared_radius(w);
    else
        put_distance(w, flow->normal);
    put(w, flow->shape == BALL ? " < 1\n" : " > 0\n");
}

/* A mesh file names its groups by the flow's own axes. */
static const char *boundary_name(const Writer *w, int axis, int end) {
    if (w->flow->mesh >= SKEWED_CELLS)
        return BOUNDARY_NAMES[axis][end];
    const int i = posed_axis(w->frame, axis);
    return BOUNDARY_NAMES[i][w->frame->turn[i][axis] < 0 ? 1 - end : end];
}

static void put_condition(const Writer *w, int axis, int end) {
    static const char *const words[] = {"periodic",      "wall",        "no_slip",
                                        "nonreflecting", "extrapolate", "pressure",
                                        "state",         "inflow",      "tank"};
    const Boundary *boundary = &w->flow->boundaries[axis][end];
    const Condition condition = boundary->condition;
    if (condition == PERIODIC && end == 1)
        return;
    put(w, "%s = %s", boundary_name(w, axis, end), words[condition]);
    if (condition == PERIODIC || condition == NO_SLIP || condition >= STATE)
        put(w, " %s", boundary_name(w, axis, condition == PERIODIC ? 1 : end));
    if (condition == PRESSURE)
        put(w, " %.17g", boundary->outside.phase[0].p * unit_of(w->frame, STRESS));
    put_pulse(w, condition == PRESSURE ? boundary->pulse : 0);
}

static void put_outside(const Writer *w, int axis, int end) {
    const Boundary *boundary = &w->flow->boundaries[axis][end];
    const FlowState *outside = &boundary->outside;
    if (boundary->condition >= STATE)
        put_state(w, boundary_name(w, axis, end), outside, outside, boundary->pulse);
    if (boundary->condition == NO_SLIP) {
        put(w, "\n[wall %s]\n", boundary_name(w, axis, end));
        put_velocity(w, "", outside->phase[0].u, outside->phase[0].u);
        put_key(w, "T", outside->phase[0].T, TEMPERATURE);
    }
}

static void put_boundaries(const Writer *w) {
    put(w, "\n[boundary]\n");
    for (int side = 0; side < ENDS * w->flow->dim; side++)
        put_condition(w, side / ENDS, side % ENDS);
    for (int side = 0; side < ENDS * w->flow->dim; side++)
        put_outside(w, side / ENDS, side % ENDS);
}

static void put_stepping(const Writer *w, bool frames) {
    const Flow *flow = w->flow;
    put(w, "\n[scheme]\n%s\n\n[time]\nmethod = %s\n", flow->scheme, flow->method.name);
    if (flow->method.cfl < 0.9)
        put(w, "cfl = %g\n", flow->method.cfl);
    put_key(w, "end", flow->end, TIME);
    put(w, "\n[output]\nformats = csv\n");
    put_option(w, "every", frames ? flow->end : 0, TIME);
}

void write_case(const Flow *flow, const char *name, bool frames) {
    char path[64];
    snprintf(path, sizeof path, "%s.ini", name);
    const Writer w = {fopen(scratch_path(path), "w"), flow, &flow->frame};
    CHECK_OK(w.file != NULL ? BNDG_OK : BNDG_ERROR_IO);
    put_mesh(&w, name);
    for (int k = 0; k < PHASES; k++)
        put_fluid(&w, k);
    put_model(&w);
    put_initial_data(&w);
    put_boundaries(&w);
    put_stepping(&w, frames);
    CHECK(fclose(w.file) == 0);
}
