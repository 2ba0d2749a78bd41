/* Heat exchange beside a sharp interface. A node that the interface crosses holds both fluids, but
 * side by side and not mixed. They exchange only what conduction carries over the width of the
 * node.
 */
#ifndef BNDG_LIB_KERNELS_SWEEP_INTERFACE_HEAT_H
#define BNDG_LIB_KERNELS_SWEEP_INTERFACE_HEAT_H

#include "kernels/diffusion/spacing.h"
#include "kernels/sweep/interfaces.h"

/* A node whose odds alpha1 / alpha2 are within this ratio of those on one side of an interface
 * belongs to that side, which may be a true mixture. */
static const double same_side_ratio = 1.5;

/* The lanes with an interface, and what lies on its two sides. */
typedef struct {
    mask lanes;
    AlphaExtremes sides;
} Interfaces;

FORMULA void widen_extremes(AlphaExtremes *extremes, int count, StateList states) {
    for (int i = 0; i < count; i++) {
        extremes->lowest = vmin(extremes->lowest, states.base[states.index[i]].alpha);
        extremes->highest = vmax(extremes->highest, states.base[states.index[i]].alpha);
    }
}

/* An interface that is not sharpened spreads until nothing tells it from a mixture. A stage also
 * holds a share of the start of its step, at which the interface lay elsewhere. */
ROUTINE Interfaces locate_interfaces(const Batch *batch) {
    Interfaces interfaces = {~everywhere(), {splat(0), splat(1)}};
    if (!HAS_SHARP_INTERFACES || !sharpens(&batch->method) ||
        batch->physics.model->mass_transfer > 0)
        return interfaces;
    interfaces.sides = alpha_extremes(batch);
    interfaces.lanes = find_interfaces(batch, interfaces.sides, everywhere());
    if (!any(interfaces.lanes))
        return interfaces;
    widen_extremes(&interfaces.sides, batch->count,
                   state_array(batch, states_of(batch, batch->sweep->start, batch->index)));
    for (int side = 0; side < SIDES; side++) {
        widen_extremes(&interfaces.sides, batch->face_count,
                       outer_states(batch, side, batch->layer_states[0], batch->layer_nodes));
        widen_extremes(&interfaces.sides, batch->face_count,
                       second_outer_alphas(batch, side, batch->layer_states[0]));
    }
    return interfaces;
}

FORMULA mask has_higher_odds(vec alpha, vec than) {
    return alpha * (1 - than) > same_side_ratio * than * (1 - alpha);
}

/* H for heat that crosses half a node of either fluid. The interface's area is shared among the
 * nodes as 4 alpha1 alpha2, so a sliver of a fluid takes as long to cool as its bulk beside it. */
FORMULA vec layer_conductance(const Batch *batch, int node, const State *state) {
    const double *k = batch->physics.model->conductivity;
    if (k[0] == 0 || k[1] == 0)
        return splat(0);
    Spacing spacing;
    find_spacing(batch, is_curved(batch), node, &spacing);
    const vec per_width = spacing.directed * batch->sharpness[0].mean_widths;
    const vec area = 4 * state->alpha * (1 - state->alpha) * per_width;
    return area * 2 * per_width / (1 / k[0] + 1 / k[1]);
}

/* The most that H may be in n states, which belong to the nodes from `first` on. */
ROUTINE void find_heat_ceilings(const Batch *batch, const Interfaces *interfaces, int first, int n,
                                const State *states, vec *ceilings) {
    for (int j = 0; j < n; j++) {
        const mask crossed = interfaces->lanes &
                             has_higher_odds(states[j].alpha, interfaces->sides.lowest) &
                             has_higher_odds(interfaces->sides.highest, states[j].alpha);
        ceilings[j] =
            choose(crossed, layer_conductance(batch, first + j, &states[j]), splat(INFINITY));
    }
}

#endif
