/* The frequencies whose reciprocals bound a forward Euler step. */
#ifndef BNDG_LIB_KERNEL_FREQUENCY_H
#define BNDG_LIB_KERNEL_FREQUENCY_H

#include "formula/paper_flux.h"
#include "kernel/neighbours.h"

/* How often the fastest waves cross the narrowest subcells. */
ROUTINE vec wave_frequency(const Batch *batch, const State *states) {
    vec highest = splat(0);
    for (int first = 0; first < batch->count; first += CHUNK) {
        const int n = next_chunk(first, batch->count);
        Node *nodes = batch->nodes;
        evaluate_nodes(&batch->physics, n, state_array(batch, states + first), nodes);
        for (int i = 0; i < n; i++) {
            vec frequency = splat(0);
            FOR_EACH_AXIS (a)
                frequency += fastest_wave(&nodes[i], a) * batch->metric[a].courant;
            highest = vmax(highest, frequency);
        }
    }
    return highest;
}

/* In the positivity theorem of Coquel et al., the mean of an element after a step is a sum over its
 * nodes' values, whose coefficients stay positive while dt times these rates stays below 1. */
typedef struct {
    vec alpha, mass[2];
} Drain;

FORMULA void add_transport_drain(const Batch *batch, int axis, Drain *drains) {
    const int n = batch->points, stride = batch->stride[axis];
    for (int j = 0; j < batch->face_count; j++) {
        const int first = side_nodes(batch, 2 * axis)[j];
        for (int k = 0; k < n; k++) {
            vec inflow = splat(0);
            for (int l = 0; l < n; l++)
                inflow += batch->metric[axis].pair[k * n + l] *
                          batch->nodes[first + l * stride].u_I[axis];
            drains[first + k * stride].alpha -= 0.5 * inflow;
        }
    }
}

FORMULA void add_face_drain(const Batch *batch, int side, Drain *drains) {
    const int axis = side / 2;
    const vec lift = batch->metric[axis].lift[side % 2];
    const double epsilon_nu = batch->method.surface_flux.epsilon_nu;
    Node *outer = batch->layer_nodes;
    load_outer_nodes(batch, side, outer);
    for (int j = 0; j < batch->face_count; j++) {
        const Node *inner = node_at(inner_nodes(batch, side), j);
        Drain *drain = &drains[side_nodes(batch, side)[j]];
        drain->alpha += 0.5 * lift * upwind_speed(inner, &outer[j], axis);
        for (int i = 0; i < 2; i++)
            drain->mass[i] += lift * paper_drain(&batch->physics, epsilon_nu, inner, &outer[j], i,
                                                 axis, outward(side));
    }
}

ROUTINE vec drain_frequency(const Batch *batch) {
    Drain *drains = (Drain *)batch->host;
    for (int i = 0; i < batch->count; i++)
        drains[i] = (Drain){0};
    evaluate_nodes(&batch->physics, batch->count, state_array(batch, batch->states), batch->nodes);
    for (int axis = 0; axis < DIM; axis++)
        add_transport_drain(batch, axis, drains);
    for (int side = 0; side < SIDES; side++)
        add_face_drain(batch, side, drains);
    vec highest = splat(0);
    for (int i = 0; i < batch->count; i++)
        highest = vmax(vmax(highest, drains[i].alpha), vmax(drains[i].mass[0], drains[i].mass[1]));
    return highest;
}

#endif
