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

/* A strong shock in a mixture is steep enough to be sharpened, but does not change the ratio of the
 * two masses by anything like this. */
static const double least_mass_contrast = 1e3;

/* The lanes with an interface, and what lies on its two sides. */
typedef struct {
    mask lanes;
    AlphaExtremes sides;
    vec least_mass_ratio, most_mass_ratio;
} Interfaces;

FORMULA void widen_fractions(Interfaces *interfaces, int count, StateList states) {
    AlphaExtremes *sides = &interfaces->sides;
    for (int i = 0; i < count; i++) {
        sides->lowest = vmin(sides->lowest, states.base[states.index[i]].alpha);
        sides->highest = vmax(sides->highest, states.base[states.index[i]].alpha);
    }
}

ROUTINE void widen_sides(Interfaces *interfaces, int count, StateList states) {
    widen_fractions(interfaces, count, states);
    for (int i = 0; i < count; i++) {
        const State *state = &states.base[states.index[i]];
        const vec ratio = state->phase[0].mass / state->phase[1].mass;
        interfaces->least_mass_ratio = vmin(interfaces->least_mass_ratio, ratio);
        interfaces->most_mass_ratio = vmax(interfaces->most_mass_ratio, ratio);
    }
}

FORMULA mask has_higher_odds(vec alpha, vec than, double ratio) {
    return alpha * (1 - than) > ratio * than * (1 - alpha);
}

/* An interface has a tail, which is too faint to be sharpened. Yet if the gas of a tail shrinks,
 * the pressure of a liquid falls by kilopascals. */
FORMULA mask has_tail(AlphaExtremes alpha) {
    const double least_fall = 30;
    return (vmin(alpha.lowest, 1 - alpha.highest) < 10 * trace_level) &
           has_higher_odds(alpha.highest, alpha.lowest, least_fall);
}

/* An interface that is not sharpened spreads until nothing tells it from a mixture. A stage also
 * holds a share of the start of its step, at which the interface lay elsewhere. */
ROUTINE Interfaces locate_interfaces(const Batch *batch) {
    Interfaces found = {~everywhere(), {splat(1), splat(0)}, splat(INFINITY), splat(0)};
    if (HAS_SHARP_INTERFACES && sharpens(&batch->method) &&
        batch->physics.model->mass_transfer == 0) {
        const AlphaExtremes alpha = alpha_extremes(batch);
        found.lanes = has_tail(alpha) | find_interfaces(batch, alpha, everywhere());
    }
    if (!any(found.lanes))
        return found;
    widen_sides(&found, batch->count, state_array(batch, batch->states));
    widen_sides(&found, batch->count,
                state_array(batch, states_of(batch, batch->sweep->start, batch->index)));
    State *ghosts = batch->layer_states[0];
    for (int side = 0; side < SIDES; side++) {
        widen_sides(&found, batch->face_count,
                    outer_states(batch, side, ghosts, batch->layer_nodes));
        widen_fractions(&found, batch->face_count, second_outer_alphas(batch, side, ghosts));
    }
    found.lanes &= has_tail(found.sides) |
                   (found.most_mass_ratio > least_mass_contrast * found.least_mass_ratio);
    return found;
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
        const mask crossed =
            interfaces->lanes &
            has_higher_odds(states[j].alpha, interfaces->sides.lowest, same_side_ratio) &
            has_higher_odds(interfaces->sides.highest, states[j].alpha, same_side_ratio);
        ceilings[j] =
            choose(crossed, layer_conductance(batch, first + j, &states[j]), splat(INFINITY));
    }
}

#endif
