/* The velocity and the pressure of the interface. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_CLOSURE_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_CLOSURE_H

#include "kernels/equations/common/node.h"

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

FORMULA void apply_closure(const Physics *physics, int count, Node *nodes) {
    const bndg_closure closure = physics->model->closure;
    if (RARELY(physics->model->host_closure != NULL))
        ask_host_closure(physics, count, nodes);
    else if (closure == BNDG_CHI_HALF)
        for (int j = 0; j < count; j++)
            close_with_centre_of_mass(&nodes[j]);
    else
        for (int j = 0; j < count; j++)
            close_with_carrier(closure == BNDG_CHI_ZERO, &nodes[j]);
}

#endif
