#include "regimes/twice/poses.h"

static bool mirror(Flow *flow) {
    const int axis = random_index((size_t)flow->dim);
    flow->frame.turn[axis][axis] = -1;
    return !is_radius(flow, axis);
}

static void rotate(Frame *frame, int from, int to, double cosine, double sine) {
    for (int a = 0; a < AXES; a++) {
        const double x = frame->turn[from][a], y = frame->turn[to][a];
        frame->turn[from][a] = cosine * x - sine * y;
        frame->turn[to][a] = sine * x + cosine * y;
    }
}

static bool turn_squarely(Flow *flow) {
    for (int a = 1; a < flow->dim; a++)
        rotate(&flow->frame, a - 1, a, 0, one_in(2) ? 1 : -1);
    return flow->dim > 1 && flow->symmetry == CARTESIAN;
}

static bool turn_freely(Flow *flow) {
    for (int a = 1; a < flow->dim; a++) {
        const double angle = random_uniform(0, 2 * M_PI);
        rotate(&flow->frame, a - 1, a, cos(angle), sin(angle));
    }
    return flow->mesh >= SKEWED_CELLS && flow->symmetry == CARTESIAN;
}

/* Along the periodic axes. An open boundary remembers the data where they were at the start. */
static bool move(Flow *flow) {
    for (int a = 0; a < flow->dim; a++) {
        const Boundary *ends = flow->boundaries[a];
        if (ends[0].condition > NO_SLIP || ends[1].condition > NO_SLIP)
            return false;
        if (ends[0].condition == PERIODIC)
            flow->frame.velocity[a] =
                (one_in(2) ? 1 : -1) * slowest_sound(flow) * random_log_uniform(0.01, 1);
    }
    return largest(AXES, flow->frame.velocity) > 0;
}

static bool change_units(Flow *flow) {
    flow->frame.units.mass = random_log_uniform(1e-6, 1e6);
    flow->frame.units.length = random_log_uniform(1e-3, 1e6);
    flow->frame.units.time = random_log_uniform(1e-3, 1e6);
    flow->frame.units.temperature = random_log_uniform(1e-3, 10);
    return true;
}

static bool exchange_phases(Flow *flow) {
    flow->frame.exchanged = true;
    return flow->particle_diameter == 0;
}

static bool take_a_mesh_file(Flow *flow) {
    const bool applies = flow->dim > 1 && flow->mesh < SKEWED_CELLS;
    flow->mesh = flow->dim == 2 && flow->levels == 0 && one_in(2) ? TRIANGLES : SKEWED_CELLS;
    return applies;
}

/* The finest elements are those of the first pose. */
static bool adapt(Flow *flow) {
    const bool applies = flow->levels == 0 && flow->mesh != TRIANGLES;
    flow->levels = flow->dim == 1 ? 2 : 1;
    for (int a = 0; a < flow->dim; a++)
        flow->elements[a] >>= flow->levels;
    return applies;
}

static bool in_equilibrium(const FlowState *state) {
    return state->phase[0].p == state->phase[1].p && state->phase[0].T == state->phase[1].T &&
           largest_difference(AXES, state->phase[0].u, state->phase[1].u) == 0;
}

/* The fluid beyond the domain must stay as it is until waves come from within. */
static bool is_quiet_outside(const Flow *flow) {
    for (int side = 0; side < ENDS * flow->dim && flow->dim > 1; side++) {
        const int a = side / ENDS, end = side % ENDS;
        const Condition condition = flow->boundaries[a][end].condition;
        const bool parallel = flow->states[0].phase[0].u[a] == 0;
        const bool clear = fabs(flow->centre[a] - end * flow->size[a]) > flow->radius;
        if (condition != PERIODIC && !(condition == NONREFLECTING && clear) &&
            !(condition == WALL && parallel))
            return false;
    }
    return largest(AXES, flow->gravity) == 0 && flow->rates[PHASE_CHANGE] == 0 &&
           (flow->shape != HALF_SPACE || (flow->dim == 1 && in_equilibrium(&flow->states[1])));
}

/* Beyond the boundaries that let waves out. */
static bool enlarge(Flow *flow) {
    bool enlarged = false;
    for (int side = 0; side < ENDS * flow->dim; side++) {
        Boundary *boundary = &flow->boundaries[side / ENDS][side % ENDS];
        if (boundary->condition == NONREFLECTING) {
            boundary->padding = flow->dim == 1 ? 2 * flow->elements[0] : 2;
            enlarged = true;
        }
    }
    return enlarged && flow->mesh == BOX && flow->dim < 3 && is_quiet_outside(flow);
}

static bool shorten_the_step(Flow *flow) {
    flow->method.cfl /= 4;
    return true;
}

static bool fill(double *coefficient, double value) {
    const bool absent = *coefficient == 0;
    *coefficient = value;
    return absent;
}

/* One that would take a million times the run to act on the narrowest subcell. */
static bool add_a_faint_term(Flow *flow) {
    const double time = 1e6 * flow->end;
    Fluid *fluid = &flow->fluids[random_index(PHASES)];
    const bool compacts = flow->rates[COMPACTION] > 0 && !isinf(flow->rates[COMPACTION]);
    bool sticks = false; /* then any diffusion at all changes what the boundary holds */
    for (int side = 0; side < ENDS * flow->dim; side++)
        sticks = sticks || flow->boundaries[side / ENDS][side % ENDS].condition == NO_SLIP;
    switch (random_index(7)) {
    case 0:
        return fill(&fluid->viscosity, viscosity_for(flow, time)) && !sticks;
    case 1:
        return fill(&fluid->conductivity, conductivity_for(flow, time)) && !sticks;
    case 2:
        return fill(&flow->surface_tension, surface_tension_for(flow, time)) &&
               in_equilibrium_limit(flow);
    case 3:
        return fill(&flow->gravity[0], narrowest_subcell(flow) / (time * time)) &&
               !is_radius(flow, 0);
    case 4:
        return fill(&flow->rates[DRAG], relaxation_rate(flow, DRAG, time));
    case 5:
        return fill(&flow->rates[COMPACTION], relaxation_rate(flow, COMPACTION, time)) &&
               flow->rates[HEAT_EXCHANGE] == 0;
    default:
        return fill(&flow->rates[HEAT_EXCHANGE], relaxation_rate(flow, HEAT_EXCHANGE, time)) &&
               !compacts;
    }
}

/* An instantaneous relaxation takes a hundred-millionth of a step, if no other needs it. */
static bool make_a_rate_finite(Flow *flow) {
    const Relaxation r = (Relaxation)random_index(RELAXATIONS);
    const bool needed = (r != PHASE_CHANGE && flow->rates[PHASE_CHANGE] > 0) ||
                        (r == COMPACTION && flow->rates[HEAT_EXCHANGE] > 0) ||
                        (r <= COMPACTION && flow->surface_tension > 0);
    const bool instant = isinf(flow->rates[r]);
    flow->rates[r] = relaxation_rate(flow, r, 1e-8 * expected_step(flow));
    if (r <= COMPACTION && flow->chi == 1)
        flow->chi = 0;
    return instant && !needed;
}

/* Round-off may grow by ten digits. A hundredth is what the adapter's criterion lets pass, and
 * stands in where the estimate of the error happens to vanish. A condition of first order reflects
 * 17% of a wave that meets it at 45 degrees. */
#define ROUND_OFF 1e-6
#define SMALL 0.01
#define REFLECTED 0.17

const Pose POSES[POSE_COUNT] = {{"mirrored", mirror, 3, NEITHER, ROUND_OFF},
                                {"turned", turn_squarely, 2, NEITHER, ROUND_OFF},
                                {"tilted", turn_freely, 1, NEITHER, ROUND_OFF},
                                {"units", change_units, 4, NEITHER, ROUND_OFF},
                                {"exchanged", exchange_phases, 3, NEITHER, ROUND_OFF},
                                {"moving", move, 1, BOTH, SMALL},
                                {"gmsh", take_a_mesh_file, 3, BOTH, SMALL},
                                {"adaptive", adapt, 3, FIRST, SMALL},
                                {"larger", enlarge, 1, FIRST, REFLECTED},
                                {"quarter_step", shorten_the_step, 6, FIRST, SMALL},
                                {"faint_term", add_a_faint_term, 2, FIRST, SMALL},
                                {"stiff_rate", make_a_rate_finite, 1, BOTH, SMALL}};
