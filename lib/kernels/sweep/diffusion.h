/* Viscosity and heat conduction, with the faces of kernels/diffusion/lifting.h.
 *
 * A pass before the stage finds all that an element can know, and stores it: the force and the
 * heating at its nodes, and on each side its half of the fluxes. The stage only takes away the
 * neighbours' halves. Both are linear in what they read across a face.
 *
 * The power of a stress is u . div(tau) + tau : grad(u). Summation by parts makes that a
 * divergence, and its heat is never negative. */
#ifndef BNDG_LIB_KERNELS_SWEEP_DIFFUSION_H
#define BNDG_LIB_KERNELS_SWEEP_DIFFUSION_H

#include "kernels/capillary/ripple.h"
#include "kernels/diffusion/lifting.h"
#include "kernels/diffusion/spacing.h"
#include "kernels/diffusion/surroundings.h"

#include <string.h>

/* ---- Potentials and coefficients ---- */

/* Across a boundary the jump is twice the way to the value that it holds, if any. That of a slip
 * wall is already so, since its outer states are mirrored. */
FORMULA void jump_at_boundary(const DiffusionTerm *term, const Surrounding *around, int j,
                              const vec inner[DIM], vec jump[DIM]) {
    const Wall *wall = &around->walls[j];
    if (term->diffused == HEAT) {
        jump[0] = choose(around->boundary, splat(0), jump[0]);
        jump[0] = choose(wall->T > 0, 2 * (wall->T - inner[0]), jump[0]);
        return;
    }
    FOR_EACH_AXIS (a) {
        const vec open = choose(around->held, 2 * jump[a], splat(0));
        jump[a] = choose(around->boundary & ~around->slip, open, jump[a]);
        jump[a] = choose(around->no_slip, 2 * (wall->u[a] - inner[a]), jump[a]);
    }
}

FORMULA bool is_throttled(const DiffusionTerm *term) {
    return term->diffused == HEAT || term->phase != BOTH_PHASES;
}

FORMULA void load_nodes(const Batch *batch, const DiffusionTerm *term) {
    const DiffusionScratch *work = &batch->diffusion;
    const int count = batch->count;
    vec least = splat(INFINITY), most = splat(0);
    for (int i = 0; i < count; i++) {
        vec potential[DIM];
        work->supplies[i] = find_potential(&batch->physics, term, &batch->states[i], potential);
        work->coefficients[i] = coefficient_of(term, &batch->states[i]);
        least = vmin(least, work->supplies[i]);
        most = vmax(most, work->supplies[i]);
        for (int c = 0; c < term->width; c++)
            work->potentials[c * count + i] = potential[c];
    }
    if (is_throttled(term) && any(most > steepest_supply * least))
        for (int i = 0; i < count; i++)
            work->coefficients[i] = throttled(work->coefficients[i], work->supplies[i], least);
}

FORMULA void load_jumps(const Batch *batch, const DiffusionTerm *term, const Surrounding *around,
                        int side) {
    const DiffusionScratch *work = &batch->diffusion;
    const bool bounded = any(around->boundary);
    for (int j = 0; j < batch->face_count; j++) {
        const int node = side_nodes(batch, side)[j];
        vec inner[DIM], outer[DIM], *jump = jumps_of(batch, side, j);
        const vec supply = find_potential(&batch->physics, term,
                                          &around->outer.base[around->outer.index[j]], outer);
        for (int c = 0; c < term->width; c++) {
            inner[c] = work->potentials[c * batch->count + node];
            jump[c] = outer[c] - inner[c];
        }
        if (bounded)
            jump_at_boundary(term, around, j, inner, jump);
        if (is_throttled(term) && any(work->supplies[node] > steepest_supply * supply))
            work->coefficients[node] =
                throttled(work->coefficients[node], work->supplies[node], supply);
    }
}

/* The greatest coefficient that may reach a state at or across from a node. */
ROUTINE vec coefficient_ceiling(const Batch *batch, const DiffusionTerm *term, const State *state,
                                int node) {
    Spacing spacing;
    find_spacing(batch, is_curved(batch), node, &spacing);
    return free_streaming_limit(&batch->physics, term, state, 1 / spacing.directed);
}

FORMULA const State *outer_state_at(const Surrounding *around, int j) {
    return &around->outer.base[around->outer.index[j]];
}

FORMULA bool meets_rarefied(const Batch *batch, const DiffusionTerm *term,
                            const Surrounding around[SIDES]) {
    mask found = ~everywhere();
    for (int i = 0; i < batch->count; i++)
        found |= is_rarefied(term, &batch->states[i]);
    for (int side = 0; side < SIDES; side++)
        for (int j = 0; j < batch->face_count; j++)
            found |= is_rarefied(term, outer_state_at(&around[side], j));
    return any(found);
}

/* Of the element and what it meets. */
FORMULA vec highest_temperature(const Batch *batch) {
    const vec *T = batch->diffusion.potentials;
    vec highest = splat(0);
    for (int i = 0; i < batch->count; i++)
        highest = vmax(highest, T[i]);
    for (int side = 0; side < SIDES; side++)
        for (int j = 0; j < batch->face_count; j++)
            highest = vmax(highest, T[side_nodes(batch, side)[j]] + jumps_of(batch, side, j)[0]);
    return highest;
}

/* The highest temperature drives a heat flux that may as well drain a node far colder. */
FORMULA vec bearable_coefficient(const Batch *batch, const DiffusionTerm *term, const State *state,
                                 int node, vec hottest) {
    const vec ceiling = coefficient_ceiling(batch, term, state, node);
    if (term->diffused == MOMENTUM)
        return ceiling;
    vec T[DIM];
    find_potential(&batch->physics, term, state, T);
    return ceiling * vmin(T[0] / hottest, splat(1));
}

/* A coefficient reaches all the nodes of its element, and from a side the node across it. */
ROUTINE void spare_rarefied(const Batch *batch, const DiffusionTerm *term,
                            const Surrounding around[SIDES]) {
    vec *coefficients = batch->diffusion.coefficients, ceiling = splat(INFINITY);
    const vec hottest = term->diffused == HEAT ? highest_temperature(batch) : splat(0);
    for (int i = 0; i < batch->count; i++)
        ceiling = vmin(ceiling, bearable_coefficient(batch, term, &batch->states[i], i, hottest));
    for (int i = 0; i < batch->count; i++)
        coefficients[i] = vmin(coefficients[i], ceiling);
    for (int side = 0; side < SIDES; side++)
        for (int j = 0; j < batch->face_count; j++) {
            const int node = side_nodes(batch, side)[j];
            const State *outer = outer_state_at(&around[side], j);
            coefficients[node] =
                vmin(coefficients[node], bearable_coefficient(batch, term, outer, node, hottest));
        }
}

/* The same term, but with a kind and a width that the compiler knows. */
FORMULA DiffusionTerm known_as(const DiffusionTerm *term, Diffused diffused) {
    DiffusionTerm known = *term;
    known.diffused = diffused;
    known.width = diffused == MOMENTUM ? DIM : 1;
    return known;
}

/* Each choice of phases has its own copy of the loops. */
FORMULA void load_as(const Batch *batch, DiffusionTerm term, const Surrounding around[SIDES]) {
    UNROLLED for (int phase = 0; phase <= BOTH_PHASES; phase++) {
        if (phase != term.phase)
            continue;
        DiffusionTerm known = term;
        known.phase = phase;
        load_nodes(batch, &known);
        for (int side = 0; side < SIDES; side++)
            load_jumps(batch, &known, &around[side], side);
        if (meets_rarefied(batch, &known, around))
            spare_rarefied(batch, &known, around);
    }
}

/* Fills the potentials, their jumps and the coefficients. */
ROUTINE void load_term(const Batch *batch, const DiffusionTerm *term,
                       const Surrounding around[SIDES]) {
    if (term->diffused == MOMENTUM)
        load_as(batch, known_as(term, MOMENTUM), around);
    else
        load_as(batch, known_as(term, HEAT), around);
}

/* ---- Fluxes ---- */

FORMULA void find_heat_fluxes(const Batch *batch) {
    const DiffusionScratch *work = &batch->diffusion;
    for (int i = 0; i < batch->count; i++)
        FOR_EACH_AXIS (d)
            work->fluxes[i].along[d] *= work->coefficients[i];
}

/* Turns the gradients into stresses, and finds their dissipation. */
FORMULA void find_stresses(const Batch *batch, int turns, vec *dissipation) {
    const DiffusionScratch *work = &batch->diffusion;
    const int count = batch->count, r = DIM - 1;
    for (int i = 0; i < count; i++) {
        Tensor gradient = {.hoop = splat(0)}, stress;
        FOR_EACH_AXIS (a)
            FOR_EACH_AXIS (d)
                gradient.row[a].along[d] = work->fluxes[a * count + i].along[d];
        const vec share = turns > 0 ? radial_share(batch, i) : splat(1);
        if (turns > 0) {
            gradient.hoop = (hoop_at(batch, i) * work->potentials[r * count + i] +
                             (1 - share) * gradient.row[r].along[r]) /
                            (double)turns;
            gradient.row[r].along[r] *= share;
        }
        dissipation[i] = viscous_stress(work->coefficients[i], &gradient, turns, &stress);
        if (turns > 0) {
            stress.row[r].along[r] = mix(stress.hoop, stress.row[r].along[r], share);
            work->hoop_stresses[i] = stress.hoop;
        }
        FOR_EACH_AXIS (a)
            FOR_EACH_AXIS (d)
                work->fluxes[a * count + i].along[d] = stress.row[a].along[d];
    }
}

/* ---- Sides ---- */

/* A boundary bears a flux only in what it holds. So an open one is free of viscous stress, and all
 * but a wall with a temperature are adiabatic. There is no neighbour to add the other half. */
FORMULA void flux_at_boundary(const Batch *batch, const DiffusionTerm *term,
                              const Surrounding *around, int side, int j, vec half[DIM]) {
    if (term->diffused == HEAT) {
        const vec whole = choose(around->walls[j].T > 0, 2 * half[0], splat(0));
        half[0] = choose(around->boundary, whole, half[0]);
        return;
    }
    vec normal[DIM];
    set_normal(batch, side, j, normal);
    const vec force = choose(around->slip, dot(half, normal), splat(0));
    FOR_EACH_AXIS (a) {
        const vec borne = choose(around->no_slip | around->held, half[a], force * normal[a]);
        half[a] = choose(around->boundary, 2 * borne, half[a]);
    }
}

/* Adds the element's half of the outward fluxes to its rates, and stores it. With the neighbour's
 * velocity, the half of a stress gives that of its power. */
FORMULA void add_own_halves(const Batch *batch, const DiffusionTerm *term,
                            const Surrounding *around, int side, vec *rates) {
    const DiffusionScratch *work = &batch->diffusion;
    const int count = batch->count, n = batch->face_count;
    const bool bounded = any(around->boundary);
    vec *stored =
        auxiliary_side(batch, &batch->layout->diffusion, batch->index, side) + term->first_rate * n;
    for (int j = 0; j < n; j++) {
        const int node = side_nodes(batch, side)[j];
        const vec *jump = jumps_of(batch, side, j), lift = lift_at(batch, side, j);
        const vec penalty = penalty_at(batch, side, j, work->coefficients[node]);
        vec half[DIM], power = splat(0);
        for (int c = 0; c < term->width; c++)
            half[c] = half_flux(batch, side, j, c, penalty);
        if (bounded)
            flux_at_boundary(batch, term, around, side, j, half);
        for (int c = 0; c < term->width; c++) {
            rates[c * count + node] += lift * half[c];
            stored[c * n + j] = half[c];
            power += (work->potentials[c * count + node] + jump[c]) * half[c];
        }
        if (term->diffused == MOMENTUM) {
            rates[DIM * count + node] += lift * penalty * dot(jump, jump);
            stored[DIM * n + j] = power;
        }
    }
}

/* ---- The pass before the stage ---- */

FORMULA void store_term(const Batch *batch, DiffusionTerm term, const Surrounding around[SIDES]) {
    const DiffusionScratch *work = &batch->diffusion;
    const int count = batch->count, turns = turns_of(batch);
    vec *rates = auxiliary_nodes(batch, &batch->layout->diffusion) + term.first_rate * count;
    find_lifted_gradients(batch, term.width, work->potentials);
    if (term.diffused == HEAT)
        find_heat_fluxes(batch);
    else if (turns > 0)
        find_stresses(batch, turns, rates + DIM * count);
    else
        find_stresses(batch, 0, rates + DIM * count);
    find_divergences(batch, (Components){term.width, rates, work->fluxes});
    UNROLLED for (int side = 0; side < SIDES; side++)
        add_own_halves(batch, &term, &around[side], side, rates);
    for (int i = 0; i < count && term.diffused == MOMENTUM && turns > 0; i++)
        rates[(DIM - 1) * count + i] -= hoop_at(batch, i) * work->hoop_stresses[i];
}

ROUTINE void find_diffusion(const Batch *batch) {
    const DiffusionTerms *diffusion = &batch->method.diffusion;
    Surrounding around[SIDES];
    find_surroundings(batch, around);
    for (int k = 0; k < diffusion->count; k++) {
        const DiffusionTerm *term = &diffusion->each[k];
        load_term(batch, term, around);
        if (term->diffused == MOMENTUM && has_tension(batch))
            add_interface_viscosity(batch, around);
        if (term->diffused == MOMENTUM)
            store_term(batch, known_as(term, MOMENTUM), around);
        else
            store_term(batch, known_as(term, HEAT), around);
    }
}

/* ---- The stage ---- */

FORMULA void add_term(const Batch *batch, DiffusionTerm term, Unknowns *rate) {
    const Physics physics = batch->physics;
    const int count = batch->count, first = term.first_rate * count;
    const vec *own = auxiliary_nodes(batch, &batch->layout->diffusion) + first;
    const vec *lost = batch->diffusion.losses + first;
    /* The viscosity of an interface belongs to neither phase, least of all to a trace. */
    const bool of_phases = !has_tension(batch);
    const int last = term.diffused == MOMENTUM ? DIM * count : 0;
    for (int i = 0; i < count; i++) {
        Gain gain = {.power = own[last + i] - lost[last + i]};
        if (term.diffused == MOMENTUM) {
            vec u[DIM];
            find_potential(&physics, &term, &batch->states[i], u);
            gain.dissipation = of_phases ? own[last + i] : splat(0);
            FOR_EACH_AXIS (a) {
                gain.force[a] = own[a * count + i] - lost[a * count + i];
                gain.power += u[a] * own[a * count + i];
            }
        }
        add_gain(&physics, &term, &batch->states[i], &gain, &rate[i]);
    }
}

ROUTINE void add_diffusion(const Batch *batch, Unknowns *rate) {
    const DiffusionTerms *diffusion = &batch->method.diffusion;
    vec *losses = batch->diffusion.losses;
    memset(losses, 0, (size_t)(diffusion->rates * batch->count) * sizeof *losses);
    for (int side = 0; side < SIDES; side++)
        add_outer_halves(batch, &batch->layout->diffusion, side, splat(1), losses);
    for (int k = 0; k < diffusion->count; k++)
        if (diffusion->each[k].diffused == MOMENTUM)
            add_term(batch, known_as(&diffusion->each[k], MOMENTUM), rate);
        else
            add_term(batch, known_as(&diffusion->each[k], HEAT), rate);
}

#endif
