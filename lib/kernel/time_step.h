/* The limits on a forward Euler step, each as 1 / dt: those of the axes then add up. */
#ifndef BNDG_LIB_KERNEL_TIME_STEP_H
#define BNDG_LIB_KERNEL_TIME_STEP_H

#include "formula/paper_flux.h"
#include "kernel/neighbours.h"

FORMULA vec signal_speed(const Physics *physics, const Node *node, int axis) {
    return physics->equilibrium ? vabs(node->u_I[axis]) + node->mixture.c
                                : fastest_wave(node, axis);
}

/* If the interface moves with a light phase and feels the pressure of a stiff one, a jump in alpha
 * oscillates like a small mass on a hard spring. This is the speed of sound that asks for as short
 * a step. */
FORMULA vec interface_signal_speed(const Node *node, int carrier, double jump) {
    return jump * vsqrt(bulk_modulus(&node->phase[1 - carrier]) / node->phase[carrier].rho);
}

/* The CFL condition, for the fastest waves in the narrowest subcells. */
ROUTINE vec inverse_cfl_dt(const Batch *batch, const State *states) {
    const int carrier = batch->physics.model->closure == BNDG_CHI_ZERO;
    const double jump = batch->method.stiff_jump;
    vec highest = splat(0);
    for (int first = 0; first < batch->count; first += CHUNK) {
        const int n = next_chunk(first, batch->count);
        Node *nodes = batch->nodes;
        evaluate_nodes(&batch->physics, n, state_array(batch, states + first), nodes);
        for (int i = 0; i < n; i++) {
            vec inverse_dt = splat(0);
            const vec least =
                jump > 0 ? interface_signal_speed(&nodes[i], carrier, jump) : splat(0);
            FOR_EACH_AXIS (a)
                inverse_dt += vmax(signal_speed(&batch->physics, &nodes[i], a), least) *
                              batch->metric[a].courant;
            highest = vmax(highest, inverse_dt);
        }
    }
    return highest;
}

/* In the positivity theorem of Coquel et al., the mean of an element after a step is a sum over its
 * nodes' values, whose coefficients stay positive while dt times these rates stays below 1. */
typedef struct {
    vec alpha, mass[2];
} Outflow;

FORMULA void add_volume_outflow(const Batch *batch, int axis, Outflow *outflows) {
    const int n = batch->points, stride = batch->stride[axis];
    for (int j = 0; j < batch->face_count; j++) {
        const int first = side_nodes(batch, 2 * axis)[j];
        for (int k = 0; k < n; k++) {
            vec inflow = splat(0);
            for (int l = 0; l < n; l++)
                inflow += batch->metric[axis].pair[k * n + l] *
                          batch->nodes[first + l * stride].u_I[axis];
            outflows[first + k * stride].alpha -= 0.5 * inflow;
        }
    }
}

FORMULA void add_face_outflow(const Batch *batch, int side, Outflow *outflows) {
    const int axis = side / 2;
    const vec lift = batch->metric[axis].lift[side % 2];
    const double epsilon_nu = batch->method.surface_flux.epsilon_nu;
    Node *outer = batch->layer_nodes;
    load_outer_nodes(batch, side, outer);
    for (int j = 0; j < batch->face_count; j++) {
        const Node *inner = node_at(inner_nodes(batch, side), j);
        Outflow *outflow = &outflows[side_nodes(batch, side)[j]];
        outflow->alpha += 0.5 * lift * upwind_speed(inner, &outer[j], axis);
        for (int i = 0; i < 2; i++)
            outflow->mass[i] += lift * paper_outflow_speed(&batch->physics, epsilon_nu, inner,
                                                           &outer[j], i, axis, outward(side));
    }
}

ROUTINE vec inverse_positivity_dt(const Batch *batch) {
    Outflow *outflows = (Outflow *)batch->host;
    for (int i = 0; i < batch->count; i++)
        outflows[i] = (Outflow){0};
    evaluate_nodes(&batch->physics, batch->count, state_array(batch, batch->states), batch->nodes);
    for (int axis = 0; axis < DIM; axis++)
        add_volume_outflow(batch, axis, outflows);
    for (int side = 0; side < SIDES; side++)
        add_face_outflow(batch, side, outflows);
    vec highest = splat(0);
    for (int i = 0; i < batch->count; i++)
        highest =
            vmax(vmax(highest, outflows[i].alpha), vmax(outflows[i].mass[0], outflows[i].mass[1]));
    return highest;
}

#endif
