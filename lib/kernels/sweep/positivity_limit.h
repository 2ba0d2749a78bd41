/* The step that keeps the means of the elements admissible with the fluxes of Coquel et al. */
#ifndef BNDG_LIB_KERNELS_SWEEP_POSITIVITY_LIMIT_H
#define BNDG_LIB_KERNELS_SWEEP_POSITIVITY_LIMIT_H

#include "kernels/batch/neighbours.h"

#if HAS_POSITIVITY_THEOREM

/* In the positivity theorem of Coquel et al., the mean of an element after a step is a sum over its
 * nodes' values, whose coefficients stay positive while dt times these rates stays below 1. */
typedef struct {
    vec alpha, mass[2];
} Outflow;

/* u_I of node l of a line, through the area between it and node k. */
FORMULA vec pair_velocity(const Batch *batch, int axis, int first, int k, int l) {
    const vec *u = batch->nodes[first + l * batch->stride[axis]].u_I;
    if (!is_curved(batch))
        return u[axis];
    vec area[DIM];
    set_pair_area(batch, axis, first, batch->stride[axis], k < l ? k : l, k < l ? l : k, area);
    return dot(area, u);
}

FORMULA void add_volume_outflow(const Batch *batch, int axis, Outflow *outflows) {
    const int n = batch->points, stride = batch->stride[axis];
    for (int j = 0; j < batch->face_count; j++) {
        const int first = side_nodes(batch, 2 * axis)[j];
        for (int k = 0; k < n; k++) {
            vec inflow = splat(0);
            for (int l = 0; l < n; l++)
                inflow +=
                    batch->metric[axis].pair[k * n + l] * pair_velocity(batch, axis, first, k, l);
            outflows[first + k * stride].alpha -=
                0.5 * over_jacobian(batch, first + k * stride, inflow);
        }
    }
}

FORMULA void add_face_outflow(const Batch *batch, int side, Outflow *outflows) {
    const int axis = normal_axis(batch, side / 2);
    const double epsilon_nu = batch->method.surface_flux.epsilon_nu;
    const Node *outer = batch->layer_nodes;
    const NodeList own = load_side(batch, side, ~everywhere());
    for (int j = 0; j < batch->face_count; j++) {
        const Node *inner = node_at(own, j);
        const int node = side_nodes(batch, side)[j];
        const vec area = is_curved(batch) ? batch->frames[j].length : splat(1);
        const vec lift = area * over_jacobian(batch, node, batch->metric[side / 2].lift[side % 2]);
        Outflow *outflow = &outflows[node];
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

#endif
