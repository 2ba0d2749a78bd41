/* All that the fluxes need of a state, computed once a node. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_NODE_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_NODE_H

#include "kernels/equations/common/state.h"

typedef struct {
    vec alpha, rho, u[DIM], p;
    vec rho_e;
    Thermal thermal;
} PhaseNode;

typedef struct {
    vec rho, c;       /* c is the frozen sound speed */
    vec modulus;      /* rho c^2 for the sound speed of Wood (1930) */
    vec nonlinearity; /* of waves at that speed: 1 in a pure fluid, 1 / alpha of the gas in a foam
                       */
    vec dilatation_share; /* of the first phase */
} MixtureNode;

/* In the equilibrium limit, u_I and p_I are the velocity and pressure of the mixture. */
typedef struct {
    PhaseNode phase[2];
    vec u_I[DIM], p_I;
    MixtureNode mixture; /* in that limit only */
} Node;

/* Some of the nodes or states of an array: item j is base[index[j]]. */
typedef struct {
    const Node *base;
    const int *index;
} NodeList;

typedef struct {
    const State *base;
    const int *index;
} StateList;

static const int in_order[CHUNK] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

FORMULA const Node *node_at(NodeList list, int j) {
    return &list.base[list.index[j]];
}

enum {
    NODE_VALUES = sizeof(Node) / sizeof(vec),
    PHASE_NODE_VALUES = offsetof(Node, mixture) / sizeof(vec) /* that the seven equations use */
};

/* Unlike an assignment, this moves whole vectors. */
FORMULA void copy_node(Node *to, const Node *from) {
    UNROLLED for (int v = 0; v < NODE_VALUES; v++)((vec *)to)[v] = ((const vec *)from)[v];
}

FORMULA vec sound_speed(const PhaseNode *node) {
    return vsqrt(node->thermal.c2);
}

/* The spectral radius along an axis. */
FORMULA vec fastest_wave(const Node *node, int axis) {
    const PhaseNode *a = &node->phase[0], *b = &node->phase[1];
    return vmax(vabs(a->u[axis]) + sound_speed(a), vabs(b->u[axis]) + sound_speed(b));
}

FORMULA vec impedance(const Node *node) {
    return node->mixture.rho * node->mixture.c;
}

FORMULA void set_alpha(Node *node, vec alpha) {
    node->phase[0].alpha = alpha;
    node->phase[1].alpha = 1 - alpha;
}

FORMULA void phase_state(const PhaseNode *node, PhaseState *state) {
    state->mass = node->alpha * node->rho;
    FOR_EACH_AXIS (a)
        state->momentum[a] = state->mass * node->u[a];
    state->energy = node->alpha * node->rho_e + 0.5 * dot(state->momentum, node->u);
}

FORMULA void conserved_state(const Node *node, State *state) {
    state->alpha = node->phase[0].alpha;
    FOR_EACH_PHASE (i)
        phase_state(&node->phase[i], &state->phase[i]);
}

FORMULA void primitive_state(const Node *node, State *state) {
    state->alpha = node->phase[0].alpha;
    FOR_EACH_PHASE (i) {
        state->primitive[i].rho = node->phase[i].rho;
        FOR_EACH_AXIS (a)
            state->primitive[i].u[a] = node->phase[i].u[a];
        state->primitive[i].p = node->phase[i].p;
    }
}

/* ---- The equations of state ---- */

ROUTINE void ask_host_pressures(const Physics *physics, int phase, int count, Node *nodes) {
    const Eos *eos = &physics->model->eos[phase];
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        vec rho[CHUNK], e[CHUNK], p[CHUNK] = {0}, c[CHUNK] = {0}, T[CHUNK] = {0};
        for (int j = 0; j < n; j++) {
            rho[j] = nodes[first + j].phase[phase].rho;
            e[j] = nodes[first + j].phase[phase].rho_e / rho[j];
        }
        CALL_HOST(physics->outcome, "EOS",
                  eos->host.evaluate(eos->context, (size_t)n * LANES, (double *)rho, (double *)e,
                                     (double *)p, (double *)c, (double *)T));
        for (int j = 0; j < n; j++) {
            PhaseNode *node = &nodes[first + j].phase[phase];
            node->p = p[j];
            node->thermal = (Thermal){1 / T[j], c[j] * c[j]};
            const int lane = first_lane(~(is_finite(p[j] + c[j]) & (c[j] > 0) & (T[j] > 0)));
            if (lane < LANES)
                bndgi_note_failure(physics->outcome, BNDG_ERROR_INADMISSIBLE,
                                   "the host's EOS of phase %d gave p = %g, c = %g, T = %g for "
                                   "rho = %g, e = %g",
                                   phase + 1, p[j][lane], c[j][lane], T[j][lane], rho[j][lane],
                                   e[j][lane]);
        }
    }
}

ROUTINE void ask_host_energies(const Physics *physics, int phase, int count, Node *nodes) {
    const Eos *eos = &physics->model->eos[phase];
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        vec rho[CHUNK], p[CHUNK], e[CHUNK] = {0};
        for (int j = 0; j < n; j++) {
            rho[j] = nodes[first + j].phase[phase].rho;
            p[j] = nodes[first + j].phase[phase].p;
        }
        CALL_HOST(physics->outcome, "EOS",
                  eos->host.energy(eos->context, (size_t)n * LANES, (double *)rho, (double *)p,
                                   (double *)e));
        for (int j = 0; j < n; j++)
            nodes[first + j].phase[phase].rho_e = rho[j] * e[j];
    }
}

/* ---- The closure ---- */

ROUTINE void ask_host_closure(const Physics *physics, int count, Node *nodes) {
    const Model *model = physics->model;
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        vec primitive[VARIABLES * CHUNK], u_I[DIM * CHUNK] = {0}, p_I[CHUNK] = {0};
        for (int j = 0; j < n; j++) {
            State state;
            primitive_state(&nodes[first + j], &state);
            pack_state(primitive, n, j, &state);
        }
        CALL_HOST(physics->outcome, "closure",
                  model->host_closure(model->closure_context, DIM, (size_t)n * LANES,
                                      (double *)primitive, (double *)u_I, (double *)p_I));
        for (int j = 0; j < n; j++) {
            Node *node = &nodes[first + j];
            FOR_EACH_AXIS (a)
                node->u_I[a] = u_I[a * n + j];
            node->p_I = p_I[j];
            const vec speed = vsqrt(dot(node->u_I, node->u_I));
            const int lane = first_lane(~is_finite(speed + p_I[j]));
            if (lane < LANES)
                bndgi_note_failure(physics->outcome, BNDG_ERROR_INADMISSIBLE,
                                   "the host's closure gave |u_I| = %g, p_I = %g", speed[lane],
                                   p_I[j][lane]);
        }
    }
}

/* chi = 1/2: the interface moves with the centre of mass. */
FORMULA void close_with_centre_of_mass(Node *node) {
    const PhaseNode *one = &node->phase[0], *two = &node->phase[1];
    const vec m1 = one->alpha * one->rho, m2 = two->alpha * two->rho;
    const vec weight1 = m2 * one->thermal.theta, weight2 = m1 * two->thermal.theta;
    const vec beta = m1 / (m1 + m2);
    FOR_EACH_AXIS (a)
        node->u_I[a] = two->u[a] + beta * (one->u[a] - two->u[a]);
    node->p_I = (weight1 * one->p + weight2 * two->p) / (weight1 + weight2);
}

/* chi = 0 or 1: the interface moves with one phase, and feels the pressure of the other. */
FORMULA void close_with_carrier(int carrier, Node *node) {
    FOR_EACH_AXIS (a)
        node->u_I[a] = node->phase[carrier].u[a];
    node->p_I = node->phase[1 - carrier].p;
}

FORMULA vec bulk_modulus(const PhaseNode *node) {
    return node->rho * node->thermal.c2;
}

FORMULA void weigh_mixture(Node *node) {
    const PhaseNode *one = &node->phase[0], *two = &node->phase[1];
    const vec rho = one->alpha * one->rho + two->alpha * two->rho;
    const vec modulus = one->alpha * bulk_modulus(one) + two->alpha * bulk_modulus(two);
    node->mixture.rho = rho;
    node->mixture.c = vsqrt(modulus * (1 / rho));
}

/* A phase expands at most this many times as fast as the mixture within a stage. */
static const double fastest_compaction = 2;

/* The equilibrium limit. The pressure is the one at which the phases would meet, so that of a
 * stiff phase, which rounding blurs, cannot spoil that of a gas near a vacuum. The same weights
 * share out the dilatation in the model of Kapila et al. (2001). A little gas in a liquid would
 * take more of it than an explicit step can bear, and gets the rest by relaxation. */
FORMULA void close_in_equilibrium(Node *node) {
    const PhaseNode *one = &node->phase[0], *two = &node->phase[1];
    weigh_mixture(node);
    const vec per_sum = 1 / (one->alpha * bulk_modulus(two) + two->alpha * bulk_modulus(one));
    const vec strain1 = bulk_modulus(two) * per_sum, strain2 = bulk_modulus(one) * per_sum;
    const vec by_softness = one->alpha * strain1;
    node->mixture.modulus = bulk_modulus(one) * strain1;
    node->mixture.nonlinearity = by_softness * strain1 + two->alpha * strain2 * strain2;
    const vec by_mass = one->alpha * one->rho * (1 / node->mixture.rho);
    FOR_EACH_AXIS (a)
        node->u_I[a] = two->u[a] + by_mass * (one->u[a] - two->u[a]);
    node->p_I = two->p + by_softness * (one->p - two->p);
    node->mixture.dilatation_share = vmin(vmax(by_softness, 1 - fastest_compaction * two->alpha),
                                          fastest_compaction * one->alpha);
}

FORMULA void apply_closure(const Physics *physics, int count, Node *nodes) {
    const bndg_closure closure = physics->model->closure;
    if (physics->equilibrium)
        for (int j = 0; j < count; j++)
            close_in_equilibrium(&nodes[j]);
    else if (RARELY(physics->model->host_closure != NULL))
        ask_host_closure(physics, count, nodes);
    else if (closure == BNDG_CHI_HALF)
        for (int j = 0; j < count; j++)
            close_with_centre_of_mass(&nodes[j]);
    else
        for (int j = 0; j < count; j++)
            close_with_carrier(closure == BNDG_CHI_ZERO, &nodes[j]);
}

/* ---- Nodes from states ---- */

FORMULA void read_phase(const State *state, int phase, PhaseNode *node) {
    const PhaseState *s = &state->phase[phase];
    const vec alpha = volume_fraction(state, phase), reciprocal = 1 / (alpha * s->mass);
    const vec per_mass = reciprocal * alpha, per_volume = reciprocal * s->mass;
    vec u[DIM];
    FOR_EACH_AXIS (a)
        u[a] = s->momentum[a] * per_mass;
    const vec rho = s->mass * per_volume,
              rho_e = (s->energy - 0.5 * dot(s->momentum, u)) * per_volume;
    node->alpha = alpha;
    node->rho = rho;
    FOR_EACH_AXIS (a)
        node->u[a] = u[a];
    node->rho_e = rho_e;
}

/* Each division waits for the one before, so short loops let the processor overlap more nodes than
 * one long loop does. A host's EOS overwrites what the built-in formulas give. */
ROUTINE void evaluate_nodes(const Physics *physics, int count, StateList states, Node *nodes) {
    const Gas gas[2] = {physics->gas[0], physics->gas[1]};
    for (int j = 0; j < count; j++)
        FOR_EACH_PHASE (i)
            read_phase(&states.base[states.index[j]], i, &nodes[j].phase[i]);
    for (int j = 0; j < count; j++)
        FOR_EACH_PHASE (i) {
            PhaseNode *node = &nodes[j].phase[i];
            node->p = gas_pressure(&gas[i], node->rho, node->rho_e);
            node->thermal = gas_thermal(&gas[i], node->rho, node->p);
        }
    FOR_EACH_PHASE (i)
        if (RARELY(is_custom(&physics->model->eos[i])))
            ask_host_pressures(physics, i, count, nodes);
    apply_closure(physics, count, nodes);
}

/* Sets alpha, rho, u and p, for complete_nodes to finish. */
FORMULA void set_primitive(Node *node, const State *state) {
    FOR_EACH_PHASE (i) {
        node->phase[i].alpha = volume_fraction(state, i);
        node->phase[i].rho = state->primitive[i].rho;
        FOR_EACH_AXIS (a)
            node->phase[i].u[a] = state->primitive[i].u[a];
        node->phase[i].p = state->primitive[i].p;
    }
}

ROUTINE void complete_nodes(const Physics *physics, int count, Node *nodes) {
    const Gas gas[2] = {physics->gas[0], physics->gas[1]};
    for (int j = 0; j < count; j++)
        FOR_EACH_PHASE (i) {
            PhaseNode *node = &nodes[j].phase[i];
            node->rho_e = gas_energy(&gas[i], node->rho, node->p);
            node->thermal = gas_thermal(&gas[i], node->rho, node->p);
        }
    FOR_EACH_PHASE (i)
        if (RARELY(is_custom(&physics->model->eos[i]))) {
            ask_host_energies(physics, i, count, nodes);
            ask_host_pressures(physics, i, count, nodes);
        }
    apply_closure(physics, count, nodes);
}

#endif
