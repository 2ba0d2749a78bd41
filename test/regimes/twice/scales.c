/* The speeds and times of a flow, from its data alone. */
#include "regimes/twice/flow.h"

#include <string.h>

double volume_fraction(const FlowState *state, int phase) {
    return phase == 0 ? state->alpha1 : 1 - state->alpha1;
}

double phase_density(const Flow *flow, const FlowState *state, int phase) {
    const Gas *gas = &flow->fluids[phase].gas;
    const double p = state->phase[phase].p, T = state->phase[phase].T;
    return 1 / (gas->b + (gas->gamma - 1) * gas->cv * T / (p + gas->p_inf));
}

static double bulk_modulus(const Flow *flow, const FlowState *state, int phase) {
    const Gas *gas = &flow->fluids[phase].gas;
    return gas->gamma * (state->phase[phase].p + gas->p_inf) /
           (1 - gas->b * phase_density(flow, state, phase));
}

double phase_sound_speed(const Flow *flow, const FlowState *state, int phase) {
    return sqrt(bulk_modulus(flow, state, phase) / phase_density(flow, state, phase));
}

double slowest_sound(const Flow *flow) {
    return smaller(phase_sound_speed(flow, flow->states, 0),
                   phase_sound_speed(flow, flow->states, 1));
}

bool in_equilibrium_limit(const Flow *flow) {
    return isinf(flow->rates[DRAG]) && isinf(flow->rates[COMPACTION]) &&
           strstr(flow->scheme, "surface_flux") == NULL;
}

bool is_radius(const Flow *flow, int axis) {
    return flow->symmetry != CARTESIAN && axis == flow->dim - 1;
}

/* The thinnest element of each kind of mesh, over that of the box. */
double narrowest_subcell(const Flow *flow) {
    static const double thinnest[] = {
        [BOX] = 1, [GRADED_BOX] = 0.7, [SKEWED_CELLS] = 0.75, [TRIANGLES] = 0.45};
    double width = INFINITY;
    for (int a = 0; a < flow->dim; a++)
        width = smaller(width, flow->size[a] / flow->elements[a]);
    return ldexp(thinnest[flow->mesh] * width, -flow->levels) / (flow->degree * (flow->degree + 1));
}

/* ---- The time step ---- */

/* A phase with less of the volume in every state is a trace, and may set no rate of diffusion. */
static const double TRACE = 1e-4;

/* Over the states in the domain and on its boundaries. */
typedef struct {
    double sound, speed, pressure[2], impedance;
    double density[PHASES], mixture_density, mixture_capacity;
} Extremes;

static void include_state(const Flow *flow, const FlowState *state, double pulse, Extremes *e) {
    double density = 0, modulus = 0, capacity = 0;
    for (int k = 0; k < PHASES; k++) {
        const double alpha = volume_fraction(state, k), rho = phase_density(flow, state, k);
        const double *u = state->phase[k].u, *v = flow->frame.velocity;
        density += alpha * rho;
        modulus += alpha * bulk_modulus(flow, state, k);
        capacity += alpha * rho * flow->fluids[k].gas.cv;
        e->speed = larger(e->speed, hypot(hypot(u[0] + v[0], u[1] + v[1]), u[2] + v[2]));
        e->pressure[0] = smaller(e->pressure[0], state->phase[k].p);
        e->pressure[1] = larger(e->pressure[1], state->phase[k].p * (1 + pulse));
        if (alpha >= TRACE)
            e->density[k] = smaller(e->density[k], rho);
        if (!in_equilibrium_limit(flow))
            e->sound = larger(e->sound, phase_sound_speed(flow, state, k));
    }
    e->sound = larger(e->sound, sqrt(modulus / density));
    e->impedance = smaller(e->impedance, sqrt(modulus * density));
    e->mixture_density = smaller(e->mixture_density, density);
    e->mixture_capacity = smaller(e->mixture_capacity, capacity);
}

static Extremes extremes_of(const Flow *flow) {
    Extremes e = {0, 0, {INFINITY, 0}, INFINITY, {INFINITY, INFINITY}, INFINITY, INFINITY};
    for (size_t i = 0; i < COUNT(flow->states); i++)
        include_state(flow, &flow->states[i], 0, &e);
    for (int a = 0; a < flow->dim; a++)
        for (int end = 0; end < ENDS; end++) {
            const Boundary *boundary = &flow->boundaries[a][end];
            if (boundary->condition >= PRESSURE || boundary->condition == NO_SLIP)
                include_state(flow, &boundary->outside, boundary->pulse, &e);
        }
    return e;
}

/* Where the phases share a velocity or a temperature, either's coefficient may meet the lightest
 * state at an interface. */
static double diffusivity(const Flow *flow, const Extremes *e) {
    double most = 0;
    for (int k = 0; k < PHASES; k++) {
        const Fluid *fluid = &flow->fluids[k];
        if (isinf(e->density[k]))
            continue;
        const double inertia = isinf(flow->rates[DRAG]) ? e->mixture_density : e->density[k];
        const double capacity =
            isinf(flow->rates[HEAT_EXCHANGE]) ? e->mixture_capacity : e->density[k] * fluid->gas.cv;
        most = larger(most, 4. / 3 * fluid->viscosity / inertia);
        most = larger(most, fluid->conductivity / capacity);
    }
    return most;
}

/* The jump in pressure drives a flow, which is acoustic until it reaches the speed of sound. */
double expected_step(const Flow *flow) {
    const Extremes e = extremes_of(flow);
    const double driven = smaller((e.pressure[1] - e.pressure[0]) / e.impedance, e.sound);
    const double h = narrowest_subcell(flow);
    const double waves = (e.sound + e.speed + driven) / h;
    const double ripples = sqrt(flow->surface_tension / (e.mixture_density * h * h * h));
    const double rate = flow->dim * (waves + 0.5 * diffusivity(flow, &e) / (h * h)) + ripples;
    return flow->method.euler_steps * flow->method.cfl / rate;
}

/* ---- Coefficients ---- */

/* For equal volumes of the first state's phases. */
double relaxation_rate(const Flow *flow, Relaxation relaxation, double time) {
    const FlowState *state = flow->states;
    const Gas *light = &flow->fluids[0].gas;
    const double mass = 0.5 * phase_density(flow, state, 0);
    const double capacities[RELAXATIONS] = {
        [DRAG] = mass,
        [COMPACTION] = 0.5 / (bulk_modulus(flow, state, 0) + bulk_modulus(flow, state, 1)),
        [HEAT_EXCHANGE] = mass * light->cv,
        [PHASE_CHANGE] = mass / ((light->gamma - 1) * light->cv * state->phase[0].T)};
    return capacities[relaxation] / time;
}

double viscosity_for(const Flow *flow, double time) {
    return phase_density(flow, flow->states, 0) * pow(narrowest_subcell(flow), 2) / time;
}

double conductivity_for(const Flow *flow, double time) {
    return viscosity_for(flow, time) * flow->fluids[0].gas.cv;
}

double surface_tension_for(const Flow *flow, double time) {
    return viscosity_for(flow, time) * narrowest_subcell(flow) / time;
}
