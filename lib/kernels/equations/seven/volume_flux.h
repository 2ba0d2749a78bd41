/* The volume term of the seven equations along a line, one phase at a time. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_VOLUME_FLUX_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_VOLUME_FLUX_H

#include "kernels/equations/common/line.h"
#include "kernels/equations/seven/symmetric_flux.h"

#include "physics/flux.h"

FORMULA const PhaseNode *phase_at(Line line, int k, int phase) {
    return &line.nodes[k * line.stride].phase[phase];
}

FORMULA Operands *logs_of(const WholeElement *element, int phase) {
    return (Operands *)element->scratch + phase * element->count;
}

/* Logarithms are taken once a node, and relative to the element's first. Those of a wide pair
 * differ by 0.2 or more, so little cancels. */
ROUTINE void take_logs(const WholeElement *element, int phase) {
    const Gas gas = element->physics->gas[phase];
    const Operands first = operands_of(&gas, &element->nodes[0].phase[phase]);
    for (int i = 0; i < element->count; i++)
        logs_of(element, phase)[i] =
            log_ratios(first, operands_of(&gas, &element->nodes[i].phase[phase]));
}

FORMULA Operands logs_between(Line line, int phase, int k, int l) {
    const Operands *logs = logs_of(line.element, phase) + (line.nodes - line.element->nodes);
    const Operands a = logs[k * line.stride], b = logs[l * line.stride];
    return (Operands){b.r - a.r, b.theta - a.theta};
}

FORMULA Operands operands_at(Line line, const Gas *gas, int phase, int k) {
    return operands_of(gas, phase_at(line, k, phase));
}

FORMULA void widen_line(Line line, const Gas *gas, int phase, Means *means) {
    if (!line.element->prepared[phase])
        take_logs(line.element, phase);
    line.element->prepared[phase] = true;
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
    PAIR_ARRAY(Spread, spreads, line, 2);
    EACH_POINT(k, 0, n, at[k] = operands_at(line, gas, phase, k));
    EACH_PAIR(k, l, n, {
        spreads[pair_index(line, k, l)] = spread_of(at[k], at[l]);
        BARRIER();
    });
    vec widest = splat(0);
    ROLLED for (int pair = 0; pair < count_pairs(n); pair++) {
        means[pair] = series_means(spreads[pair], &widest);
    }
    if (may_be_wide(widest))
        widen_line(line, gas, phase, means);
    if (RARELY(gas->has_covolume))
        EACH_PAIR(k, l, n, restore_covolume(gas, means++));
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
        add_scaled(&sum, line.metric->lift[0], &line.lower->phase[phase]);
    if (k == line.points - 1)
        add_scaled(&sum, -line.metric->lift[1], &line.upper->phase[phase]);
    EACH_OTHER(l, pair, k, line.points, add_scaled(&sum, -pair_coefficient(line, k, l), &h[pair]));
    copy_values(rate, &sum);
}

/* The fluxes of all pairs come first, so that one node's sums at a time fill the registers. */
FORMULA void add_phase(Line line, bool entropic, const Gas *gas, int phase) {
    PAIR_ARRAY(Means, means, line, 0);
    PAIR_ARRAY(PhaseState, h, line, 1);
    if (entropic)
        find_means(line, gas, phase, means);
    EACH_PAIR(k, l, line.points,
              find_phase_flux(line, gas, phase, k, l, entropic ? means : NULL, h));
    EACH_POINT(k, 0, line.points, add_phase_fluxes(line, phase, k, h));
    advance_streams(line.next, line.curved, line.points, 1);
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
        add_fraction_product(rate, node, on_vector(slope), splat(-0.5));
    else
        add_fraction_product(rate, node, on_axis(line.axis), -0.5 * slope[0]);
}

FORMULA void add_interface_terms(Line line) {
    EACH_POINT(k, 0, line.points, add_interface_term(line, k));
    line.rate[0].alpha += line.metric->lift[0] * line.lower->alpha;
    line.rate[(line.points - 1) * line.stride].alpha -= line.metric->lift[1] * line.upper->alpha;
}

FORMULA bool is_usual_volume_flux(const Flux *flux) {
    return flux->kind != BNDG_FLUX_CENTRAL;
}

FORMULA void add_line(Line line, bool usual) {
    for (int phase = 0; phase < 2; phase++)
        add_phase(line, usual, &line.gas[phase], phase);
    add_interface_terms(line);
}

#endif
