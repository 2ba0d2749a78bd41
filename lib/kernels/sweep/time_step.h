/* The limits on a forward Euler step, each as 1 / dt: those of the axes then add up. */
#ifndef BNDG_LIB_KERNELS_SWEEP_TIME_STEP_H
#define BNDG_LIB_KERNELS_SWEEP_TIME_STEP_H

#include "kernels/diffusion/spacing.h"
#include "kernels/sweep/diffusion.h"

/* How often signals cross the narrowest subcells, with sound along every axis at once and with
 * sound in the one direction in which it crosses them most often. */
typedef struct {
    vec summed, directed;
    vec axial; /* as `directed`, for the oscillation at an axis */
} Crossings;

FORMULA vec speed_across(const Spacing *spacing, bool curved, const vec u[DIM], int axis) {
    return vabs(component(curved ? on_vector(spacing->normal[axis]) : on_axis(axis), u));
}

FORMULA void count_crossings(const Spacing *spacing, bool curved, const vec u[DIM], vec c,
                             Crossings *most) {
    vec summed = splat(0), carried = splat(0);
    FOR_EACH_AXIS (a) {
        const vec speed = speed_across(spacing, curved, u, a);
        summed += (speed + c) * spacing->courant[a];
        carried += speed * spacing->courant[a];
    }
    most->summed = vmax(most->summed, summed);
    most->directed = vmax(most->directed, carried + c * spacing->directed);
}

FORMULA void count_node_crossings(const Batch *batch, const Spacing *spacing, bool curved,
                                  const Node *node, Crossings *most) {
    vec summed = splat(0);
    FOR_EACH_AXIS (a) {
        vec fastest = splat(0);
        FOR_EACH_VALUE (i, SIGNALS)
            fastest = vmax(fastest, speed_across(spacing, curved, signal_velocity(node, i), a) +
                                        signal_speed(node, i));
        summed += fastest * spacing->courant[a];
    }
    most->summed = vmax(most->summed, summed);
    for (int i = 0;
         i < SIGNALS && (batch->sweep->limits.waves > 0 || batch->sweep->limits.axis > 0); i++)
        count_crossings(spacing, curved, signal_velocity(node, i), signal_speed(node, i), most);
    if (batch->method.stiff_jump > 0)
        count_crossings(spacing, curved, (vec[DIM]){0},
                        interface_signal_speed(&batch->physics, node, batch->method.stiff_jump),
                        most);
}

/* A node on the axis has little volume, and oscillates against the next, undamped and faster than
 * sound crosses its subcell. The factors are measured, and hold for every degree. Its own
 * radial area may vanish, so all the nodes of its element speak for it. */
ROUTINE void count_axial_crossings(const Batch *batch, int first, int n, Crossings *most) {
    const int axis = DIM - 1;
    const bool sphere = radial_power(&batch->layout->space, axis) == 2;
    const double factor = !sphere ? 1.9 : batch->points == 2 ? 1.7 : 1.05;
    const bool curved = is_curved(batch);
    vec least_radius = splat(INFINITY);
    for (int side = 0; side < SIDES; side++)
        for (int j = 0; j < batch->face_count; j += batch->points - 1)
            least_radius =
                vmin(least_radius, node_position(batch, side_nodes(batch, side)[j], axis));
    for (int i = 0; i < n; i++) {
        Spacing spacing;
        find_spacing(batch, curved, first + i, &spacing);
        vec squares = splat(0); /* of the subcells in a unit of radius */
        FOR_EACH_AXIS (a) {
            const vec radial =
                spacing.courant[a] * (curved ? spacing.normal[a][axis] : splat(a == axis));
            squares += radial * radial;
        }
        const mask reaches = least_radius * vsqrt(squares) < 1;
        if (!any(reaches))
            continue;
        Crossings own = {splat(0), splat(0), splat(0)};
        spacing.directed =
            vsqrt(spacing.directed * spacing.directed + (factor * factor - 1) * squares);
        count_node_crossings(batch, &spacing, curved, &batch->nodes[i], &own);
        most->axial = vmax(most->axial, choose(reaches, own.directed, splat(0)));
    }
}

/* The nodes from `first` on are the batch's first n. */
FORMULA void count_chunk_crossings(const Batch *batch, bool curved, int first, int n,
                                   Crossings *most) {
    Spacing spacing;
    for (int i = 0; i < n; i++) {
        if (curved || i == 0)
            find_spacing(batch, curved, first + i, &spacing);
        count_node_crossings(batch, &spacing, curved, &batch->nodes[i], most);
    }
}

/* The CFL condition of the batch in one of the solutions. */
ROUTINE vec inverse_cfl_dt(const Batch *batch, const Solution *solution) {
    const State *states = states_of(batch, solution, batch->index);
    const CourantLimits limits = batch->sweep->limits;
    Crossings most = {splat(0), splat(0), splat(0)};
    for (int first = 0; first < batch->count; first += CHUNK) {
        const int n = next_chunk(first, batch->count);
        evaluate_nodes(&batch->physics, n, state_array(batch, states + first), batch->nodes);
        if (is_curved(batch))
            count_chunk_crossings(batch, true, first, n, &most);
        else
            count_chunk_crossings(batch, false, first, n, &most);
        if (DIM < 3 && limits.axis > 0)
            count_axial_crossings(batch, first, n, &most);
    }
    const vec axial = limits.axis > 0 ? most.axial / limits.axis : splat(0);
    if (limits.waves == 0)
        return vmax(most.summed, axial);
    const vec limit = choose(*blending_of(solution, batch->index) > 0, splat(limits.subcells),
                             splat(limits.dissipation));
    return vmax(vmax(most.summed / limit, most.directed / limits.waves), axial);
}

/* The coefficient with which the neighbour's half of the flux reaches node j of a side. */
FORMULA vec outer_coefficient(const Batch *batch, const DiffusionTerm *term, StateList outer,
                              int side, int j) {
    const State *state = &outer.base[outer.index[j]];
    vec potential[DIM];
    const vec supply = find_potential(&batch->physics, term, state, potential);
    const int node = side_nodes(batch, side)[j];
    const vec coefficient =
        throttled(coefficient_of(term, state), supply, batch->diffusion.supplies[node]);
    return any(is_rarefied(term, &batch->states[node]))
               ? vmin(coefficient, coefficient_ceiling(batch, term, &batch->states[node], node))
               : coefficient;
}

/* A node feels the coefficients of its whole element, so a gas beside a viscous liquid is stiff. */
FORMULA vec term_decay(const Batch *batch, const DiffusionTerm *term, const Surrounding *around) {
    const vec added = term->diffused == MOMENTUM && has_tension(batch)
                          ? interface_viscosity(batch, around)
                          : splat(0);
    vec *felt = batch->diffusion.coefficients, most = splat(0), decay = splat(0);
    for (int i = 0; i < batch->count; i++)
        most = vmax(most, felt[i]);
    for (int i = 0; i < batch->count; i++)
        felt[i] = most;
    for (int side = 0; side < SIDES; side++)
        for (int j = 0; j < batch->face_count; j++) {
            vec *own = &felt[side_nodes(batch, side)[j]];
            *own = vmax(*own, outer_coefficient(batch, term, around[side].outer, side, j));
        }
    for (int i = 0; i < batch->count; i++)
        decay = vmax(decay, (felt[i] + added) * fastest_decay(batch, i) /
                                inertia_of(&batch->physics, term, &batch->states[i]));
    return term->diffused == MOMENTUM ? 4. / 3 * decay : decay;
}

/* An Euler step is stable up to twice the time of the fastest decay. */
ROUTINE vec inverse_diffusion_dt(const Batch *batch) {
    const DiffusionTerms *diffusion = &batch->method.diffusion;
    Surrounding around[SIDES];
    find_surroundings(batch, around);
    vec decay = splat(0);
    for (int k = 0; k < diffusion->count; k++) {
        const DiffusionTerm *term = &diffusion->each[k];
        load_term(batch, term, around);
        decay = vmax(decay, term_decay(batch, term, around));
    }
    return has_tension(batch) ? 0.5 * decay + inverse_ripple_dt(batch) : 0.5 * decay;
}

#endif
