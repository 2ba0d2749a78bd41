/* The volume term of the DGSEM, by flux differencing (Fisher and Carpenter 2013; for
 * nonconservative systems, Renac 2019): along each line, node k loses
 *
 *     sum over l != k of (A_kl / V_k) (h(U_k, U_l) + c(U_k) (alpha_l - alpha_k) / 2).
 *
 * On a curved element h and c are taken along the mean of the two nodes' contravariant vectors
 * (Gassner, Winters and Kopriva 2016). The terms l = k cancel the physical flux in the fluctuations
 * at the faces. */
#ifndef BNDG_LIB_KERNELS_SWEEP_VOLUME_H
#define BNDG_LIB_KERNELS_SWEEP_VOLUME_H

#include "kernels/batch/pairs.h"
#include "kernels/equations/seven/face_flux.h"
#include "kernels/sweep/faces.h"
#include "kernels/sweep/prefetch.h"

/* One line of nodes, the fluxes at its ends, and its rates. */
typedef struct {
    const Batch *batch;
    bool *has_logs; /* of each phase, in the batch */
    const Node *nodes;
    const State *lower, *upper;
    State *rate;
    const Metric *metric;
    PrefetchPlan *plan;
    int points, stride, axis;
    bool curved;
    vec (*areas)[DIM]; /* of its pairs, if it is */
} Line;

/* Of the pair k < l. */
FORMULA int pair_index(Line line, int k, int l) {
    return k * (2 * line.points - k - 3) / 2 + l - 1;
}

/* A_kl / V_k */
FORMULA vec pair_coefficient(Line line, int k, int l) {
    return line.metric->pair[k * line.points + l];
}

FORMULA Direction pair_direction(Line line, int k, int l) {
    return line.curved ? on_vector(line.areas[pair_index(line, k, l)]) : on_axis(line.axis);
}

FORMULA const PhaseNode *phase_at(Line line, int k, int phase) {
    return &line.nodes[k * line.stride].phase[phase];
}

/* Unlike an assignment, this leaves the values in registers. */
FORMULA void copy_phase(PhaseState *to, const PhaseState *from) {
    FOR_EACH_PHASE_VARIABLE (v)
        to->v[v] = from->v[v];
}

FORMULA void add_to_phase(PhaseState *sum, vec factor, const PhaseState *term) {
    FOR_EACH_PHASE_VARIABLE (v)
        sum->v[v] += factor * term->v[v];
}

/* Logarithms are taken once a node, and relative to the element's first. Those of a wide pair
 * differ by 0.2 or more, so little cancels. */
ROUTINE void take_logs(const Batch *batch, int phase) {
    const Gas gas = batch->physics.gas[phase];
    const Operands first = operands_of(&gas, &batch->nodes[0].phase[phase]);
    for (int i = 0; i < batch->count; i++)
        batch->logs[phase][i] = log_ratios(first, operands_of(&gas, &batch->nodes[i].phase[phase]));
}

FORMULA Operands logs_between(Line line, int phase, int k, int l) {
    const Operands *logs = line.batch->logs[phase] + (line.nodes - line.batch->nodes);
    const Operands a = logs[k * line.stride], b = logs[l * line.stride];
    return (Operands){b.r - a.r, b.theta - a.theta};
}

FORMULA Operands operands_at(Line line, const Gas *gas, int phase, int k) {
    return operands_of(gas, phase_at(line, k, phase));
}

FORMULA void widen_line(Line line, const Gas *gas, int phase, Means *means) {
    if (!line.has_logs[phase])
        take_logs(line.batch, phase);
    line.has_logs[phase] = true;
    Operands at[MAX_POINTS];
    EACH_POINT(k, 0, line.points, at[k] = operands_at(line, gas, phase, k));
    EACH_PAIR(k, l, line.points,
              widen_means(means++, at[k], at[l], logs_between(line, phase, k, l)));
}

/* The divisions, the series and the fluxes each have a loop: short chains of dependent operations
 * let the processor overlap more pairs than one long chain does. */
FORMULA void find_means(Line line, const Gas *gas, int phase, Means *means) {
    const int n = line.points;
    Operands at[MAX_POINTS];
    Spread spreads[MAX_PAIRS];
    EACH_POINT(k, 0, n, at[k] = operands_at(line, gas, phase, k));
    EACH_PAIR(k, l, n, {
        spreads[pair_index(line, k, l)] = spread_of(at[k], at[l]);
        BARRIER();
    });
    vec widest = splat(0);
    ROLLED for (int pair = 0; pair < n * (n - 1) / 2; pair++) {
        means[pair] = series_means(spreads[pair], &widest);
    }
    if (may_be_wide(widest))
        widen_line(line, gas, phase, means);
    if (RARELY(gas->has_covolume))
        EACH_PAIR(k, l, n, restore_covolume(gas, means++));
}

/* Of a pair's flux for one or both phases. */
FORMULA void finish_pair(Line line, int k, int l, int phases) {
    if (l == k + 1)
        prefetch_share(line.plan, line.curved, line.points, k, phases);
    BARRIER();
}

/* Without `means`, the flux is the central one. */
FORMULA void find_phase_flux(Line line, const Gas *gas, int phase, int k, int l, const Means *means,
                             PhaseState *h) {
    const PhaseNode *a = phase_at(line, k, phase), *b = phase_at(line, l, phase);
    const int pair = pair_index(line, k, l);
    symmetric_flux(means != NULL ? entropic_mean(gas, means[pair]) : arithmetic_mean(a, b), a, b,
                   pair_direction(line, k, l), &h[pair]);
    finish_pair(line, k, l, 1);
}

/* The lines along the first axis start the rates, and the others add to them. */
FORMULA void add_phase_fluxes(Line line, int phase, int k, const PhaseState *h) {
    PhaseState sum, *rate = &line.rate[k * line.stride].phase[phase];
    FOR_EACH_PHASE_VARIABLE (v)
        sum.v[v] = line.axis == 0 ? splat(0) : rate->v[v];
    if (k == 0)
        add_to_phase(&sum, line.metric->lift[0], &line.lower->phase[phase]);
    if (k == line.points - 1)
        add_to_phase(&sum, -line.metric->lift[1], &line.upper->phase[phase]);
    EACH_OTHER(l, pair, k, line.points,
               add_to_phase(&sum, -pair_coefficient(line, k, l), &h[pair]));
    copy_phase(rate, &sum);
}

/* The fluxes of all pairs come first, so that one node's sums at a time fill the registers. */
FORMULA void add_phase(Line line, bool entropic, const Gas *gas, int phase) {
    Means means[MAX_PAIRS];
    PhaseState h[MAX_PAIRS];
    if (entropic)
        find_means(line, gas, phase, means);
    EACH_PAIR(k, l, line.points,
              find_phase_flux(line, gas, phase, k, l, entropic ? means : NULL, h));
    EACH_POINT(k, 0, line.points, add_phase_fluxes(line, phase, k, h));
    advance_plan(line.plan, line.curved, line.points, 1);
}

/* Differences keep a uniform alpha uniform to the bit. On a box the slope has one component. */
FORMULA void add_to_slope(Line line, int k, int l, int pair, vec slope[DIM]) {
    const vec jump = alpha_jump(&line.nodes[k * line.stride], &line.nodes[l * line.stride]);
    const vec change = pair_coefficient(line, k, l) * jump;
    if (line.curved)
        FOR_EACH_AXIS (d)
            slope[d] += change * line.areas[pair][d];
    else
        slope[0] += change;
}

FORMULA void add_interface_term(Line line, int k) {
    const Node *node = &line.nodes[k * line.stride];
    State *rate = &line.rate[k * line.stride];
    vec slope[DIM] = {0};
    EACH_OTHER(l, pair, k, line.points, add_to_slope(line, k, l, pair, slope));
    if (line.axis == 0)
        rate->alpha = splat(0);
    if (line.curved)
        add_nonconservative(rate, node, on_vector(slope), splat(-0.5));
    else
        add_nonconservative(rate, node, on_axis(line.axis), -0.5 * slope[0]);
}

FORMULA void add_interface_terms(Line line) {
    EACH_POINT(k, 0, line.points, add_interface_term(line, k));
    line.rate[0].alpha += line.metric->lift[0] * line.lower->alpha;
    line.rate[(line.points - 1) * line.stride].alpha -= line.metric->lift[1] * line.upper->alpha;
}

/* ---- The same line in the equilibrium limit ---- */

typedef struct {
    State h;
    vec u;
} MixturePair;

FORMULA void find_mixture_flux(Line line, int k, int l, MixturePair *pairs) {
    const int pair = pair_index(line, k, l);
    pairs[pair].u = central_mixture_flux(&line.nodes[k * line.stride], &line.nodes[l * line.stride],
                                         pair_direction(line, k, l), &pairs[pair].h);
    finish_pair(line, k, l, 2);
}

FORMULA void add_mixture_fluxes(Line line, int k, const MixturePair *pairs) {
    State sum, *rate = &line.rate[k * line.stride];
    vec dilatation = splat(0);
    if (line.axis == 0)
        clear_state(&sum);
    else
        copy_state(&sum, rate);
    if (k == 0)
        add_scaled_mixture(&sum, line.metric->lift[0], line.lower);
    if (k == line.points - 1)
        add_scaled_mixture(&sum, -line.metric->lift[1], line.upper);
    EACH_OTHER(l, pair, k, line.points,
               add_scaled_mixture(&sum, -pair_coefficient(line, k, l), &pairs[pair].h),
               dilatation += pair_coefficient(line, k, l) * pairs[pair].u);
    add_dilatation(&sum, &line.nodes[k * line.stride], dilatation);
    copy_state(rate, &sum);
}

FORMULA void add_mixture(Line line) {
    MixturePair pairs[MAX_PAIRS];
    EACH_PAIR(k, l, line.points, find_mixture_flux(line, k, l, pairs));
    EACH_POINT(k, 0, line.points, add_mixture_fluxes(line, k, pairs));
    advance_plan(line.plan, line.curved, line.points, 2);
}

/* ---- All lines ---- */

typedef enum {
    ENTROPIC_PAIRS,
    CENTRAL_PAIRS,
    MIXTURE_PAIRS
} PairFlux;

ROUTINE void divide_by_jacobians(const Batch *batch, State *rate) {
    for (int i = 0; i < batch->count; i++) {
        const vec per_jacobian = batch->terms[i].per_jacobian;
        FOR_EACH_VARIABLE (v)
            rate[i].v[v] *= per_jacobian;
    }
}

FORMULA void add_line(Line line, PairFlux flux, const Gas gas[2], int j) {
    for (int phase = 0; phase < 2; phase++) {
        prefetch_sides(line.plan, line.curved, 2 * line.axis + phase, j);
        if (flux != MIXTURE_PAIRS)
            add_phase(line, flux == ENTROPIC_PAIRS, &gas[phase], phase);
    }
    if (flux == MIXTURE_PAIRS)
        add_mixture(line);
    else
        add_interface_terms(line);
}

/* `line` arrives with what all lines share. */
FORMULA void add_lines_along(Line line, int axis, PairFlux flux, const Gas gas[2], State *rate) {
    const Batch *batch = line.batch;
    line.axis = axis;
    line.stride = axis == 0 ? 1 : axis == 1 ? line.points : line.points * line.points;
    line.metric = &batch->metric[axis];
    for (int j = 0; j < batch->face_count; j++) {
        const int first = side_nodes(batch, 2 * axis)[j];
        line.nodes = batch->nodes + first;
        line.lower = batch->faces[2 * axis].flux + j;
        line.upper = batch->faces[2 * axis + 1].flux + j;
        line.rate = rate + first;
        if (line.curved)
            EACH_PAIR(k, l, line.points,
                      set_pair_area(batch, axis, first, line.stride, k, l,
                                    line.areas[pair_index(line, k, l)]));
        add_line(line, flux, gas, j);
    }
}

/* A known axis simplifies a box's fluxes, and any line of known length. Others share one copy of
 * the code. */
FORMULA void sweep_lines(const Batch *batch, bool curved, PairFlux flux, int points, State *rate) {
    const Gas gas[2] = {batch->physics.gas[0], batch->physics.gas[1]};
    bool has_logs[2] = {false, false};
    vec areas[MAX_PAIRS][DIM];
    PrefetchPlan plan;
    plan_prefetch(batch, &plan);
    const Line line = {.batch = batch,
                       .has_logs = has_logs,
                       .plan = &plan,
                       .points = points,
                       .curved = curved,
                       .areas = areas};
    if (flux == CENTRAL_PAIRS || (curved && !__builtin_constant_p(points)))
        ROLLED for (int axis = 0; axis < DIM; axis++) add_lines_along(line, axis, flux, gas, rate);
    else
        FOR_EACH_AXIS (axis)
            add_lines_along(line, axis, flux, gas, rate);
    if (curved)
        divide_by_jacobians(batch, rate);
}

/* Subtracts factor * flux from the k-th node of every line. */
ROUTINE void subtract_from_layer(const Batch *batch, int axis, int k, vec factor, const State *flux,
                                 State *rate) {
    const int *first = side_nodes(batch, 2 * axis);
    for (int j = 0; j < batch->face_count; j++) {
        const int node = first[j] + k * batch->stride[axis];
        add_scaled(&rate[node], -over_jacobian(batch, node, factor), &flux[j]);
    }
}

FORMULA void solve_layers(const Batch *batch, int axis, int k, int l, FaceFlux flux) {
    const int count = batch->face_count;
    NodeList left = layer(batch, axis, k), right = layer(batch, axis, l);
    if (is_curved(batch)) {
        set_pair_frames(batch, axis, k, l);
        turn_nodes(count, batch->frames, left, batch->turned_nodes);
        turn_nodes(count, batch->frames, right, batch->layer_nodes);
        left = node_array(batch, batch->turned_nodes);
        right = node_array(batch, batch->layer_nodes);
    }
    face_fluxes(&batch->physics, &batch->method.volume_flux, normal_axis(batch, axis), count, left,
                right, flux);
    if (is_curved(batch)) {
        turn_fluxes_back(&batch->physics, count, batch->frames, flux.below);
        turn_fluxes_back(&batch->physics, count, batch->frames, flux.above);
    }
}

/* The host's fluctuations need not be symmetric, so each pair is taken in both orders. */
ROUTINE void add_host_lines(const Batch *batch, State *rate) {
    const int n = batch->points;
    const FaceFlux flux = {batch->layer_states[0], batch->layer_states[1]};
    for (int axis = 0; axis < DIM; axis++)
        for (int k = 0; k < n; k++)
            for (int l = 0; l < n; l++) {
                if (l == k)
                    continue;
                const vec *pair = batch->metric[axis].pair;
                solve_layers(batch, axis, k, l, flux);
                subtract_from_layer(batch, axis, k, 0.5 * pair[k * n + l], flux.below, rate);
                subtract_from_layer(batch, axis, l, 0.5 * pair[l * n + k], flux.above, rate);
            }
}

/* The usual degree has a copy of the loops, which the compiler unrolls. */
FORMULA void sweep_any_degree(const Batch *batch, bool curved, PairFlux flux, State *rate) {
    if (flux != CENTRAL_PAIRS && batch->points == 4)
        sweep_lines(batch, curved, flux, 4, rate);
    else
        sweep_lines(batch, curved, flux, batch->points, rate);
}

FORMULA void sweep_any_flux(const Batch *batch, bool curved, State *rate) {
    if (batch->physics.equilibrium)
        sweep_any_degree(batch, curved, MIXTURE_PAIRS, rate);
    else if (batch->method.volume_flux.kind == BNDG_FLUX_CENTRAL)
        sweep_any_degree(batch, curved, CENTRAL_PAIRS, rate);
    else
        sweep_any_degree(batch, curved, ENTROPIC_PAIRS, rate);
}

ROUTINE void sweep_box(const Batch *batch, State *rate) {
    sweep_any_flux(batch, false, rate);
}

ROUTINE void sweep_curved(const Batch *batch, State *rate) {
    sweep_any_flux(batch, true, rate);
}

/* Sets the rates to the surface and volume terms. */
FORMULA void set_dg_terms(const Batch *batch, State *rate) {
    if (batch->method.volume_flux.host != NULL) {
        set_surface_terms(batch, rate);
        add_host_lines(batch, rate);
    } else if (is_curved(batch)) {
        sweep_curved(batch, rate);
    } else {
        sweep_box(batch, rate);
    }
}

#endif
