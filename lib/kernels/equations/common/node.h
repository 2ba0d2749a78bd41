/* All that the fluxes need of a state, computed once a node. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_NODE_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_NODE_H

#include "kernels/equations/choice.h"

#include SYSTEM_HEADER(types.h)

/* Some of the nodes or states of an array: item j is base[index[j]]. */
typedef struct {
    const Node *base;
    const int *index;
} NodeList;

typedef struct {
    const State *base;
    const int *index;
} StateList;

static const int in_order[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
_Static_assert(CHUNK <= sizeof in_order / sizeof *in_order, "it lists a chunk");

FORMULA const Node *node_at(NodeList list, int j) {
    return &list.base[list.index[j]];
}

enum {
    NODE_VALUES = sizeof(Node) / sizeof(vec)
};

/* Unlike an assignment, this moves whole vectors. */
FORMULA void copy_node(Node *to, const Node *from) {
    UNROLLED for (int v = 0; v < NODE_VALUES; v++)((vec *)to)[v] = ((const vec *)from)[v];
}

/* The spectral radius along an axis. */
FORMULA vec fastest_wave(const Node *node, int axis) {
    const PhaseNode *a = &node->phase[0], *b = &node->phase[1];
    return vmax(vabs(a->u[axis]) + sound_speed(a), vabs(b->u[axis]) + sound_speed(b));
}

FORMULA void set_alpha(Node *node, vec alpha) {
    node->phase[0].alpha = alpha;
    node->phase[1].alpha = 1 - alpha;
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

FORMULA vec alpha_jump(const Node *left, const Node *right) {
    return right->phase[0].alpha - left->phase[0].alpha;
}

enum {
    NODE_VELOCITIES = 3
};

/* u_I, and then those of the phases. */
FORMULA vec *velocity_of(Node *node, int i) {
    return i == 0 ? node->u_I : node->phase[i - 1].u;
}

/* Each origin is one lane of a node. */
FORMULA void gather_node(const double *const origins[LANES], Node *node) {
    ROLLED for (int v = 0; v < NODE_VALUES; v++) {
        ((vec *)node)[v] = gather(origins, v);
    }
}

#endif
