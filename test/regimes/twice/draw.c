/* Random flows over all the features that combine. Each function draws one group of them, and
 * leaves out only what the command refuses or warns of. */
#include "regimes/twice/flow.h"

#define ONE_OF(array) ((array)[random_index(COUNT(array))])

int random_index(size_t count) {
    return (int)random_uniform(0, (double)count);
}

bool one_in(int count) {
    return random_index((size_t)count) == 0;
}

/* It has no part along a radius, where a uniform one would be singular. */
void random_vector(const Flow *flow, double length, double vector[AXES]) {
    const int only = one_in(2) ? random_index((size_t)flow->dim) : -1;
    for (int a = 0; a < AXES; a++) {
        const bool free = a < flow->dim && !is_radius(flow, a) && (only < 0 || a == only);
        vector[a] = free ? length * random_uniform(-1, 1) : 0;
    }
}

/* ---- The mesh ---- */

/* Counts are multiples of 2^levels, so that a pose may coarsen the roots. */
static void draw_mesh(Flow *flow) {
    static const int dims[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3};
    static const int degrees[AXES][8] = {
        {1, 2, 3, 3, 3, 4, 5, 7}, {1, 2, 2, 3, 3, 3, 3, 4}, {1, 2, 2, 2, 2, 3, 3, 3}};
    static const int counts[AXES][AXES] = {{24, 1, 1}, {6, 4, 1}, {4, 2, 2}};
    const int dim = flow->dim = ONE_OF(dims);
    flow->degree = ONE_OF(degrees[dim - 1]);
    if (dim < 3 && one_in(4))
        flow->symmetry = dim == 2 ? AXISYMMETRIC : one_in(2) ? CYLINDRICAL : SPHERICAL;
    if (one_in(3))
        flow->mesh = (MeshKind)(GRADED_BOX + random_index(dim == 1 ? 1 : dim == 2 ? 3 : 2));
    flow->levels = dim < 3 && flow->mesh != TRIANGLES && one_in(6) ? 1 + (dim == 1) : 0;
    const double width = random_log_uniform(1e-5, 0.1);
    for (int a = 0; a < AXES; a++) {
        flow->size[a] = counts[dim - 1][a] * width * random_uniform(1, 1.3);
        flow->elements[a] = a < dim ? counts[dim - 1][a] >> flow->levels : 1;
    }
}

/* ---- The fluids and their states ---- */

typedef struct {
    Fluid fluids[PHASES];
    double T, greatest_rise; /* of the pressure, in bar */
    bool gases, boils;
} Pair;

static const Pair PAIRS[] = {
    /* helium and air; air and sulphur hexafluoride */
    {{{.gas = {5. / 3, 0, 3116, 0, 0}}, {.gas = {1.4, 0, 718, 0, 0}}}, 300, 100, true, false},
    {{{.gas = {1.4, 0, 718, 0, 0}}, {.gas = {1.1, 0, 570, 0, 0}}}, 300, 100, true, false},
    /* air and real water, twice as often; air and softened water; air and glass */
    {{{.gas = {1.4, 0, 718, 0, 0}}, {.gas = {4.4, 6e8, 588, 0, 0}}}, 300, 1e4, false, false},
    {{{.gas = {1.4, 0, 718, 0, 0}}, {.gas = {4.4, 6e8, 588, 0, 0}}}, 300, 10, false, false},
    {{{.gas = {1.4, 0, 718, 0, 0}}, {.gas = {4.4, 1e7, 9.9, 0, 0}}}, 300, 100, false, false},
    {{{.gas = {1.4, 0, 718, 0, 0}}, {.gas = {3, 2e8, 133, 0, 0}}}, 300, 100, false, false},
    /* epoxy and spinel */
    {{{.gas = {2.43, 5.3e9, 10426, 0, 0}}, {.gas = {1.62, 141e9, 209300, 0, 0}}},
     300,
     1e5,
     false,
     false},
    /* steam and water, near their saturation */
    {{{.gas = {1401. / 955, 0, 955, 0, 2077616}, .q_prime = 14317},
      {.gas = {4285. / 3610, 7.028e8, 3610, 6.61e-4, -1177788}}},
     373,
     10,
     false,
     true}};

static const double BAR = 1e5;

/* None, finite or instant. A finite rate is marked by 1 until the time step is known. */
static double draw_rate(void) {
    return ONE_OF(((const double[]){0, 1, INFINITY}));
}

static void draw_model(Flow *flow, const Pair *pair) {
    static const char *const schemes[] = {"subcells = first_order", "surface_flux = rusanov",
                                          "sharpening = off"};
    double *rates = flow->rates;
    const bool equilibrium = one_in(2);
    rates[DRAG] = equilibrium ? INFINITY : draw_rate();
    rates[COMPACTION] = equilibrium ? INFINITY : draw_rate();
    if (rates[COMPACTION] != 1 && one_in(2))
        rates[HEAT_EXCHANGE] = draw_rate();
    if (pair->boils && equilibrium && (rates[PHASE_CHANGE] = draw_rate()) > 0)
        rates[HEAT_EXCHANGE] = INFINITY;
    flow->scheme = one_in(10) ? ONE_OF(schemes) : "";
    /* The command warns of an interface that moves with a much lighter phase. */
    flow->chi = 0.5 * random_index(pair->gases || in_equilibrium_limit(flow) ? 3 : 2);
}

static double draw_fraction(bool pure) {
    const double minor = pure        ? 0
                         : one_in(2) ? random_uniform(0.1, 0.5)
                                     : random_log_uniform(1e-6, 0.1);
    return one_in(2) ? minor : 1 - minor;
}

static double draw_speed(const Flow *flow) {
    return slowest_sound(flow) * random_log_uniform(1e-3, 1.5);
}

static double draw_rise(const Pair *pair) {
    return random_log_uniform(1e-2, pair->greatest_rise);
}

/* The phases are in equilibrium. */
static FlowState state_of(double alpha1, double p, double T, const double u[AXES]) {
    return (FlowState){alpha1, {{p, T, {u[0], u[1], u[2]}}, {p, T, {u[0], u[1], u[2]}}}};
}

static void disturb_equilibrium(const Flow *flow, FlowState *state) {
    if (!isinf(flow->rates[DRAG]) && one_in(3))
        random_vector(flow, 0.3 * draw_speed(flow), state->phase[0].u);
    if (!isinf(flow->rates[COMPACTION]) && one_in(3))
        state->phase[0].p *= random_log_uniform(0.5, 2);
    if (!isinf(flow->rates[HEAT_EXCHANGE]) && one_in(3))
        state->phase[0].T *= random_log_uniform(0.7, 2);
}

static void draw_states(Flow *flow, const Pair *pair) {
    const bool pure = one_in(in_equilibrium_limit(flow) ? 2 : 4);
    double u[AXES] = {0}, p[2] = {BAR, BAR};
    const double alpha1 = draw_fraction(pure);
    flow->states[0] = state_of(alpha1, BAR, pair->T, u);
    if (one_in(2))
        random_vector(flow, draw_speed(flow), u);
    if (!one_in(4))
        p[one_in(4) ? 0 : 1] *= 1 + draw_rise(pair);
    flow->states[0] = state_of(alpha1, p[0], pair->T, u);
    if (one_in(3))
        random_vector(flow, draw_speed(flow), u);
    const double other = one_in(4) ? alpha1 : pure ? 1 - alpha1 : draw_fraction(false);
    flow->states[1] =
        state_of(other, p[1], pair->T * (one_in(3) ? random_uniform(0.9, 1.2) : 1), u);
    if (!pure)
        disturb_equilibrium(flow, &flow->states[1]);
}

/* One edge in two of a half space lies on the faces of a box. */
static void draw_shape(Flow *flow) {
    flow->shape = (Shape)random_index(BUMP + 1);
    const bool on_faces = flow->shape == HALF_SPACE && one_in(2);
    flow->radius = flow->size[0] * random_uniform(0.15, 0.34);
    for (int a = 0; a < flow->dim; a++) {
        const bool on_axis = is_radius(flow, a) && flow->shape != HALF_SPACE;
        flow->centre[a] = on_axis ? 0 : flow->size[a] * random_uniform(0.35, 0.65);
        flow->normal[a] = on_faces ? a == 0 : random_uniform(-1, 1);
    }
    if (on_faces)
        flow->centre[0] = flow->size[0] / flow->elements[0] * floor(0.5 * flow->elements[0]);
}

/* ---- Other terms ---- */

static bool has_interface(const Flow *flow) {
    return fabs(flow->states[0].alpha1 - flow->states[1].alpha1) == 1 && flow->shape != BUMP;
}

/* The second phase's is from none to 50 times the first's, as for water in air. */
static void draw_coefficients(double scale, double *first, double *second) {
    *first = scale * random_log_uniform(1e-4, 1);
    *second = one_in(4) ? 0 : *first * random_log_uniform(1, 50);
}

/* Finite rates run from a hundred steps to a millionth of one. */
static void draw_terms(Flow *flow, const Pair *pair) {
    const double dt = expected_step(flow);
    Fluid *fluids = flow->fluids;
    const bool particles = flow->rates[DRAG] == 1 && !pair->gases && one_in(3);
    for (Relaxation r = 0; r < RELAXATIONS; r++)
        if (flow->rates[r] == 1)
            flow->rates[r] = relaxation_rate(flow, r, dt / random_log_uniform(1e-2, 1e6));
    if (particles || one_in(4))
        draw_coefficients(viscosity_for(flow, dt), &fluids[0].viscosity, &fluids[1].viscosity);
    if (particles) /* by Stokes's law */
        flow->particle_diameter = sqrt(9 * fluids[0].viscosity / flow->rates[DRAG]);
    if (one_in(5))
        draw_coefficients(conductivity_for(flow, dt), &fluids[0].conductivity,
                          &fluids[1].conductivity);
    if (in_equilibrium_limit(flow) && has_interface(flow) && one_in(2))
        flow->surface_tension = BAR * flow->radius * random_log_uniform(1e-5, 0.1);
    if (one_in(5)) {
        const double most = BAR / (phase_density(flow, flow->states, 1) * flow->size[0]);
        random_vector(flow, most * random_log_uniform(1e-3, 0.5), flow->gravity);
    }
}

/* ---- Boundaries ---- */

static bool diffuses(const Flow *flow) {
    return flow->fluids[0].viscosity + flow->fluids[0].conductivity > 0;
}

/* An inlet pushes inwards, and a tank is at rest under the higher pressure. */
static Boundary draw_boundary(const Flow *flow, Condition condition, int axis, int end) {
    const FlowState *inside = flow->states;
    double p = inside->phase[0].p, T = inside->phase[0].T, u[AXES] = {0};
    if (condition == NO_SLIP) {
        random_vector(flow, one_in(2) ? 0 : draw_speed(flow), u);
        T *= random_uniform(0.9, 1.2);
    }
    for (int a = 0; a < AXES && condition == STATE; a++)
        u[a] = inside->phase[0].u[a];
    if (condition == INFLOW)
        u[axis] = (end == 0 ? 0.5 : -0.5) * draw_speed(flow);
    if (condition == TANK)
        p *= 1 + random_log_uniform(1e-2, 10);
    if (condition == PRESSURE && one_in(2))
        p *= random_log_uniform(0.3, 3);
    const bool pulses = (condition == PRESSURE || condition == STATE) && one_in(2);
    const double pulse = pulses ? random_log_uniform(1e-2, 10) : 0;
    return (Boundary){condition, state_of(flow->states[one_in(3)].alpha1, p, T, u), pulse, 0};
}

/* A fifth of the domains are open all round, and a fifth closed. */
static void draw_boundaries(Flow *flow) {
    static const Condition any[] = {WALL,     WALL,  NONREFLECTING, NONREFLECTING, EXTRAPOLATE,
                                    PRESSURE, STATE, INFLOW,        TANK};
    const bool open = one_in(5), closed = !open && one_in(4);
    for (int a = 0; a < flow->dim; a++) {
        const bool periodic = !open && !is_radius(flow, a) && one_in(4) != closed;
        for (int end = 0; end < ENDS; end++) {
            Condition condition = open ? NONREFLECTING : closed ? WALL : ONE_OF(any);
            if (condition == WALL && diffuses(flow) && !one_in(3))
                condition = NO_SLIP;
            if (is_radius(flow, a) && end == 0)
                condition = WALL;
            flow->boundaries[a][end] = draw_boundary(flow, periodic ? PERIODIC : condition, a, end);
        }
    }
}

/* ---- The whole ---- */

static void draw_method(Flow *flow) {
    static const TimeMethod methods[] = {
        {"ssprk33", 1, 0.9}, {"ssprk43", 2, 0.9}, {"ssprk104", 6, 0.9}};
    flow->method = one_in(4) ? ONE_OF(methods) : (TimeMethod){"auto", 6, 1.2};
}

/* The Euler steps of a run. In 1D, sound crosses the domain up to twice at degree 3. */
static void draw_end(Flow *flow) {
    static const double most[AXES] = {600, 90, 40};
    const double steps = most[flow->dim - 1] * random_log_uniform(flow->dim == 1 ? 0.1 : 0.4, 1);
    flow->end = steps * expected_step(flow) / flow->method.euler_steps;
}

Flow random_flow(void) {
    Flow flow = {.frame = {.turn = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .units = {1, 1, 1, 1}}};
    const Pair *pair = &ONE_OF(PAIRS);
    for (int k = 0; k < PHASES; k++)
        flow.fluids[k] = pair->fluids[k];
    draw_mesh(&flow);
    draw_method(&flow);
    draw_model(&flow, pair);
    draw_states(&flow, pair);
    draw_shape(&flow);
    draw_terms(&flow, pair);
    draw_boundaries(&flow);
    draw_end(&flow);
    return flow;
}
