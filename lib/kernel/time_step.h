/* The limits on a forward Euler step, each as 1 / dt: those of the axes then add up. */
#ifndef BNDG_LIB_KERNEL_TIME_STEP_H
#define BNDG_LIB_KERNEL_TIME_STEP_H

#include "formula/paper_flux.h"
#include "kernel/neighbours.h"

/* If the interface moves with a light phase and feels the pressure of a stiff one, a jump in alpha
 * oscillates like a small mass on a hard spring. This is the speed of sound that asks for as short
 * a step. */
FORMULA vec interface_signal_speed(const Node *node, int carrier, double jump) {
    return jump * vsqrt(bulk_modulus(&node->phase[1 - carrier]) / node->phase[carrier].rho);
}

/* How often signals cross the narrowest subcells, with sound along every axis at once and with
 * sound in the one direction in which it crosses them most often. */
typedef struct {
    vec summed, directed;
} Crossings;

FORMULA void count_crossings(const Batch *batch, const vec u[DIM], vec c, Crossings *most) {
    vec summed = splat(0), carried = splat(0), squares = splat(0);
    FOR_EACH_AXIS (a) {
        const vec courant = batch->metric[a].courant;
        summed += (vabs(u[a]) + c) * courant;
        carried += vabs(u[a]) * courant;
        squares += courant * courant;
    }
    most->summed = vmax(most->summed, summed);
    most->directed = vmax(most->directed, carried + c * vsqrt(squares));
}

FORMULA void count_node_crossings(const Batch *batch, const Node *node, Crossings *most) {
    if (batch->physics.equilibrium) {
        count_crossings(batch, node->u_I, node->mixture.c, most);
        return;
    }
    vec summed = splat(0);
    FOR_EACH_AXIS (a)
        summed += fastest_wave(node, a) * batch->metric[a].courant;
    most->summed = vmax(most->summed, summed);
    for (int i = 0; i < 2 && batch->sweep->limits.waves > 0; i++)
        count_crossings(batch, node->phase[i].u, sound_speed(&node->phase[i]), most);
    if (batch->method.stiff_jump > 0) {
        const int carrier = batch->physics.model->closure == BNDG_CHI_ZERO;
        count_crossings(batch, (vec[DIM]){0},
                        interface_signal_speed(node, carrier, batch->method.stiff_jump), most);
    }
}

/* The CFL condition of the batch in one of the solutions. */
ROUTINE vec inverse_cfl_dt(const Batch *batch, const Solution *solution) {
    const State *states = states_of(batch, solution, batch->index);
    Crossings most = {splat(0), splat(0)};
    for (int first = 0; first < batch->count; first += CHUNK) {
        const int n = next_chunk(first, batch->count);
        evaluate_nodes(&batch->physics, n, state_array(batch, states + first), batch->nodes);
        for (int i = 0; i < n; i++)
            count_node_crossings(batch, &batch->nodes[i], &most);
    }
    const CourantLimits limits = batch->sweep->limits;
    if (limits.waves == 0)
        return most.summed;
    const vec limit = choose(*blending_of(solution, batch->index) > 0, splat(limits.subcells),
                             splat(limits.dissipation));
    return vmax(most.summed / limit, most.directed / limits.waves);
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
