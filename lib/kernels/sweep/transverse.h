/* What the flow does along a face, from the layers of nodes on either side of it. */
#ifndef BNDG_LIB_KERNELS_SWEEP_TRANSVERSE_H
#define BNDG_LIB_KERNELS_SWEEP_TRANSVERSE_H

#include "kernels/capillary/ripple.h"

/* Shocks count from a pressure ratio of 2, and fully from one of 4. Weaker fronts stay plane. */
static const double weakest_unstable_shock = 1 - 1. / 2, fully_unstable_shock = 1 - 1. / 4;

/* Errors in the curvature stir both fluids, all through an element. With this factor on the
 * impedance of a ripple, a drop's currents die away as they do where sound is thirty times as fast
 * as its oscillation, whatever its own sound speed. */
static const double ripple_impedance_factor = 2;

typedef struct {
    vec lowest, highest;
} Extremes;

FORMULA void widen(Extremes *extremes, vec value) {
    *extremes = (Extremes){vmin(extremes->lowest, value), vmax(extremes->highest, value)};
}

/* Pressures count from -p_inf, so that a liquid's shocks are weak. The order of the nodes does not
 * matter, so both elements at a side find the same bits. */
ROUTINE vec shock_within(const Batch *batch, NodeList layer) {
    Extremes p = {layer.base[*layer.index].p_I, layer.base[*layer.index].p_I};
    vec stiffest = splat(0);
    for (int j = 0; j < batch->face_count; j++) {
        const Node *node = node_at(layer, j);
        vec stiffened = node->p_I;
        FOR_EACH_PHASE (i)
            stiffened += node->phase[i].alpha * batch->physics.gas[i].p_inf;
        widen(&p, node->p_I);
        stiffest = vmax(stiffest, stiffened);
    }
    const vec excess = p.highest - p.lowest - weakest_unstable_shock * stiffest;
    if (!any(excess > 0))
        return splat(0);
    return clamp(excess / ((fully_unstable_shock - weakest_unstable_shock) * stiffest), 0, 1);
}

/* Between elements, `along` is raised by each of the sides that meet. */
FORMULA void survey_side(const Batch *batch, NodeList side, Transverse *along) {
    if (READS_TRANSVERSE_FLOW && DIM > 1)
        along->shock = vmax(along->shock, shock_within(batch, side));
}

/* About the mean of the corners. A radial velocity spreads as it turns about the axis. */
FORMULA vec spread_within(const Batch *batch, NodeList layer) {
    const int last = batch->face_count - 1, row = DIM == 3 ? batch->points - 1 : 0;
    vec middle[DIM], most = splat(0);
    FOR_EACH_AXIS (a)
        middle[a] = mean(mean(node_at(layer, 0)->u_I[a], node_at(layer, last)->u_I[a]),
                         mean(node_at(layer, row)->u_I[a], node_at(layer, last - row)->u_I[a]));
    if (turns_of(batch) > 0)
        middle[DIM - 1] = splat(0);
    for (int j = 0; j <= last; j++) {
        vec offset[DIM];
        FOR_EACH_AXIS (a)
            offset[a] = node_at(layer, j)->u_I[a] - middle[a];
        most = vmax(most, dot(offset, offset));
    }
    return vsqrt(most);
}

/* The range of pressures is what gravity or surface tension holds over the layer, so this is the
 * heavier density times the speed of a wave of that length. */
FORMULA vec wave_impedance_within(const Batch *batch, NodeList layer) {
    Extremes p = {splat(INFINITY), splat(-INFINITY)}, rho = p;
    for (int j = 0; j < batch->face_count; j++) {
        const Node *node = node_at(layer, j);
        widen(&p, node->p_I);
        widen(&rho, carried_density(node, 0));
    }
    const vec held = vsqrt((p.highest - p.lowest) * (rho.highest - rho.lowest));
    if (!has_tension(batch))
        return held;
    const vec k = ripple_wavenumber(batch, batch->count / 2);
    return vmax(held, ripple_impedance_factor *
                          vsqrt(batch->physics.model->surface_tension * rho.highest * k));
}

FORMULA Transverse survey_layer(const Batch *batch, NodeList layer) {
    Transverse along = {splat(0), spread_within(batch, layer), wave_impedance_within(batch, layer)};
    survey_side(batch, layer, &along);
    return along;
}

/* For the faces between the subcells. A plane flow in 1D leaves them 0. */
ROUTINE void survey_inner_layers(const Batch *batch) {
    for (int axis = 0; axis < DIM && (DIM > 1 || turns_of(batch) > 0); axis++) {
        Transverse below = survey_layer(batch, layer(batch, axis, 0));
        for (int k = 1; k < batch->points; k++) {
            const Transverse above = survey_layer(batch, layer(batch, axis, k));
            batch->transverse[axis * batch->points + k - 1] =
                (Transverse){vmax(below.shock, above.shock), vmax(below.spread, above.spread),
                             vmax(below.wave_impedance, above.wave_impedance)};
            below = above;
        }
    }
}

#endif
